# Sends what needs action at once to whoever is on call, and the rest to the desk. Put in your own addresses.
global:
  smtp_smarthost: mail.example:587
  smtp_from: fcr@provider.example

route:
  receiver: desk
  group_by: [pool, alertname]
  group_wait: 1m
  repeat_interval: 12h
  routes:
    - matchers: [severity = page]
      receiver: on-call
      group_wait: 5s
      group_interval: 1m
      repeat_interval: 30m

receivers:
  - name: on-call
    email_configs:
      - { to: on-call@provider.example, send_resolved: true }
  - name: desk
    email_configs:
      - { to: desk@provider.example }

# While a pool is down, its lesser alerts say nothing new.
inhibit_rules:
  - source_matchers: [alertname = FcrPoolDown]
    target_matchers: [severity = ticket]
    equal: [pool]
