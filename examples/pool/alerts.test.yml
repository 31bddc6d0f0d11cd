# promtool test rules alerts.test.yml
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - { series: 'fcrpool_forced_outage{pool="north"}', values: 1x300 }
      - { series: 'fcrpool_forced_outage_deadline_timestamp_seconds{pool="north"}', values: _x10 15000x290 }
      - { series: 'fcrpool_obligation_end_timestamp_seconds{pool="north"}', values: 16200x300 }
      - { series: 'fcrpool_alarm{pool="north",name="system_split",subject="pool"}', values: 1x20 }
      - { series: 'fcrpool_alarm{pool="north",name="site_silent",subject="quarry"}', values: 1x20 }
    alert_rule_test:
      - eval_time: 5m
        alertname: FcrPoolForcedOutage
        exp_alerts:
          - exp_labels: { pool: north, severity: page }
            exp_annotations: { summary: north cannot cover its obligation. Notify Elia and update the bid. }
      - { eval_time: 20m, alertname: FcrPoolForcedOutage, exp_alerts: [] }
      - eval_time: 1m
        alertname: FcrPoolUrgentAlarm
        exp_alerts:
          - exp_labels: { pool: north, name: system_split, subject: pool, severity: page }
            exp_annotations: { summary: north has the alarm system_split. }
      - { eval_time: 4m, alertname: FcrPoolAlarm, exp_alerts: [] }
      - eval_time: 6m
        alertname: FcrPoolAlarm
        exp_alerts:
          - exp_labels: { pool: north, name: site_silent, subject: quarry, severity: ticket }
            exp_annotations: { summary: north has had the alarm site_silent (quarry) for 5 minutes. }
      - { eval_time: 20m, alertname: FcrPoolObligationEnding, exp_alerts: [] }
      - eval_time: 1h
        alertname: FcrPoolObligationEnding
        exp_alerts:
          - exp_labels: { pool: north, severity: ticket }
            exp_annotations: { summary: "The obligation of north ends within 4 hours. Send the next awards, if there are any." }
      - { eval_time: 5h, alertname: FcrPoolObligationEnding, exp_alerts: [] }
