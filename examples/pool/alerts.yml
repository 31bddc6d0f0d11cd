groups:
  - name: fcrpool
    rules:
      - alert: FcrPoolDown
        expr: up{job="fcrpool"} == 0 or fcrpool_mqtt_connected == 0
        for: 1m
        labels: { severity: page }
        annotations: { summary: "{{ $labels.pool }} or its broker is down. The sites go on, but none is covered if it fails." }

      - alert: FcrPoolForcedOutage
        expr: fcrpool_forced_outage == 1 unless fcrpool_forced_outage_deadline_timestamp_seconds
        labels: { severity: page }
        annotations: { summary: "{{ $labels.pool }} cannot cover its obligation. Notify Elia and update the bid." }

      - alert: FcrPoolOutageDeadlineNear
        expr: fcrpool_forced_outage_deadline_timestamp_seconds - time() < 3600
        labels: { severity: page }
        annotations: { summary: "{{ $labels.pool }} has less than an hour left to restore its volume." }

      - alert: FcrPoolTradeDue
        expr: fcrpool_trades_due > 0
        labels: { severity: page }
        annotations: { summary: "{{ $labels.pool }} has an untraded quarter-hour whose gate is near." }

      - alert: FcrPoolUrgentAlarm
        expr: fcrpool_alarm{name=~"system_split|test_.*"}
        labels: { severity: page }
        annotations: { summary: "{{ $labels.pool }} has the alarm {{ $labels.name }}." }

      - alert: FcrPoolUncovered
        expr: fcrpool_uncovered_quarter_hours > 0
        for: 2m
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.pool }} cannot hold {{ $value }} coming quarter-hours." }

      - alert: FcrPoolObligationEnding
        expr: 0 < fcrpool_obligation_end_timestamp_seconds - time() < 4 * 3600
        labels: { severity: ticket }
        annotations: { summary: "The obligation of {{ $labels.pool }} ends within 4 hours. Send the next awards, if there are any." }

      - alert: FcrPoolAlarm
        expr: fcrpool_alarm{name!~"system_split|test_.*|trade_due|forced_outage|obligation_uncovered|mqtt_disconnected"}
        for: 5m
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.pool }} has had the alarm {{ $labels.name }} ({{ $labels.subject }}) for 5 minutes." }

      - alert: FcrPoolSumsLate
        expr: fcrpool_sum_delay_seconds > 1
        for: 5m
        labels: { severity: ticket }
        annotations: { summary: "The sums of {{ $labels.pool }} take more than a second to reach the broker." }

      - alert: FcrPoolBadMessages
        expr: increase(fcrpool_discarded_messages_total{reason=~"malformed|oversized|future_dated"}[15m]) > 10
        labels: { severity: ticket }
        annotations: { summary: "A site of {{ $labels.pool }} sends {{ $labels.reason }} messages. The page says which." }
