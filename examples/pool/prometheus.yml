# For a Prometheus on the pool's own machine. examples/fleet shows how to scrape over a network, with TLS and the token.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["127.0.0.1:9093"]

scrape_configs:
  - job_name: fcrpool
    static_configs:
      - targets: ["127.0.0.1:8090"]
        labels: { pool: north }
