groups:
  - name: fcr
    rules:
      - alert: FcrSiteDown
        expr: up{job="fcr"} == 0 or fcr_loop_turning == 0
        for: 1m
        labels: { severity: page }
        annotations: { summary: "{{ $labels.site }} does not answer, or its control loop has stopped." }

      - alert: FcrForcedOutage
        expr: fcr_forced_outage == 1 unless fcr_forced_outage_deadline_timestamp_seconds
        labels: { severity: page }
        annotations: { summary: "{{ $labels.site }} cannot deliver. Notify Elia and update the bid." }

      - alert: FcrOutageDeadlineNear
        expr: fcr_forced_outage_deadline_timestamp_seconds - time() < 3600
        labels: { severity: page }
        annotations: { summary: "{{ $labels.site }} has less than an hour left to restore its volume." }

      # On a day without an award, send periods of 0 MW: they show that the day was not forgotten.
      - alert: FcrScheduleRunsOut
        expr: fcr_schedule_end_timestamp_seconds - time() < 6 * 3600
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.site }} has less than 6 hours of schedule left." }

      - alert: FcrScheduleRunsOutNow
        expr: fcr_schedule_end_timestamp_seconds - time() < 3600
        labels: { severity: page }
        annotations: { summary: "{{ $labels.site }} stops delivering within the hour, or has stopped. Send a schedule." }

      - alert: FcrStopUnconfirmed
        expr: fcr_alarm{name=~"stop_unconfirmed|power_wrong_way"} == 1
        labels: { severity: page }
        annotations: { summary: "{{ $labels.site }}: {{ $labels.subject }} may be moving power that nobody asked for." }

      - alert: FcrAlarm
        expr: fcr_alarm == 1
        for: 5m
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.site }}: {{ $labels.name }} ({{ $labels.subject }})." }

      # Elia asks 95 %; this warns while there is still room.
      - alert: FcrMeasurementAvailabilityLow
        expr: fcr_measurement_availability_ratio < 0.97
        for: 15m
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.site }} measured only {{ $value | humanizePercentage }} of its Time Steps." }

      - alert: FcrReserveLow
        expr: (fcr_upward_reserve_seconds < 1500 or fcr_downward_reserve_seconds < 1500) and fcr_alert_state == 0
        for: 15m
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.site }} has less than 25 minutes of reserve one way." }

      - alert: FcrSlowReaction
        expr: histogram_quantile(0.99, rate(fcr_reaction_seconds_bucket[10m])) > 0.05
        for: 10m
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.site }} takes more than 50 ms from sample to setpoint." }

      - alert: FcrBrokerLost
        expr: fcr_mqtt_connected == 0
        for: 2m
        labels: { severity: page }
        annotations: { summary: "{{ $labels.site }} sends no real-time data." }
