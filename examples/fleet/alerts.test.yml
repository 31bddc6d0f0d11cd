# promtool test rules alerts.test.yml
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - { series: 'fcr_forced_outage{site="quarry"}', values: 1x300 }
      - { series: 'fcr_forced_outage_deadline_timestamp_seconds{site="quarry"}', values: _x10 15000x290 }
      - { series: 'fcr_measurement_availability_ratio{site="quarry"}', values: 0.96x30 }
      - { series: 'fcr_measurement_availability_ratio{site="harbour"}', values: 0.99x30 }
    alert_rule_test:
      - eval_time: 5m
        alertname: FcrForcedOutage
        exp_alerts:
          - exp_labels: { site: quarry, severity: page }
            exp_annotations: { summary: quarry cannot deliver. Notify Elia and update the bid. }
      - { eval_time: 20m, alertname: FcrForcedOutage, exp_alerts: [] }
      - { eval_time: 3h, alertname: FcrOutageDeadlineNear, exp_alerts: [] }
      - eval_time: 3h15m
        alertname: FcrOutageDeadlineNear
        exp_alerts:
          - exp_labels: { site: quarry, severity: page }
            exp_annotations: { summary: quarry has less than an hour left to restore its volume. }
      - eval_time: 20m
        alertname: FcrMeasurementAvailabilityLow
        exp_alerts:
          - exp_labels: { site: quarry, severity: ticket }
            exp_annotations: { summary: quarry measured only 96% of its Time Steps. }

  # The schedule ends at hour 8, until a new one comes at hour 7.5.
  - interval: 1m
    input_series:
      - { series: 'fcr_schedule_end_timestamp_seconds{site="quarry"}', values: 28800x450 115200x60 }
    alert_rule_test:
      - { eval_time: 1h55m, alertname: FcrScheduleRunsOut, exp_alerts: [] }
      - eval_time: 2h5m
        alertname: FcrScheduleRunsOut
        exp_alerts:
          - exp_labels: { site: quarry, severity: ticket }
            exp_annotations: { summary: quarry has less than 6 hours of schedule left. }
      - { eval_time: 6h55m, alertname: FcrScheduleRunsOutNow, exp_alerts: [] }
      - eval_time: 7h5m
        alertname: FcrScheduleRunsOutNow
        exp_alerts:
          - exp_labels: { site: quarry, severity: page }
            exp_annotations: { summary: "quarry stops delivering within the hour, or has stopped. Send a schedule." }
      - { eval_time: 8h, alertname: FcrScheduleRunsOut, exp_alerts: [] }
