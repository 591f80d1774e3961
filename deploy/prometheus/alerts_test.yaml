rule_files:
  - alerts.yaml
evaluation_interval: 1m
tests:
  - name: the last warm worker goes at 10m
    interval: 1m
    input_series:
      - series: taktline_workers{namespace="plant", instance="a"}
        values: 1x9 0x20
      - series: taktline_workers{namespace="plant", instance="b"}
        values: 0x30
    alert_rule_test:
      - {alertname: TaktlineDown, eval_time: 9m, exp_alerts: []}
      - {alertname: TaktlineDown, eval_time: 11m, exp_alerts: []}
      - alertname: TaktlineDown
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No replica has a warm worker, or none is scraped.
  - name: nothing is scraped
    interval: 1m
    input_series: []
    alert_rule_test:
      - {alertname: TaktlineDown, eval_time: 1m, exp_alerts: []}
      - alertname: TaktlineDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No replica has a warm worker, or none is scraped.
  - name: one replica stops answering and one loses its workers at 10m
    interval: 1m
    input_series:
      - series: up{namespace="plant", instance="a", job="taktline"}
        values: 1x9 0x20
      - series: taktline_workers{namespace="plant", instance="b"}
        values: 1x9 0x20
      - series: taktline_workers{namespace="plant", instance="c"}
        values: 1x30
      - series: up{namespace="plant", instance="d", job="other"}
        values: 0x30
    alert_rule_test:
      - {alertname: TaktlineReplicaDown, eval_time: 9m, exp_alerts: []}
      - {alertname: TaktlineReplicaDown, eval_time: 14m, exp_alerts: []}
      - alertname: TaktlineReplicaDown
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant, instance: a, job: taktline}
            exp_annotations:
              summary: A replica does not answer, or has no warm worker.
          - exp_labels: {severity: warning, namespace: plant, instance: b}
            exp_annotations:
              summary: A replica does not answer, or has no warm worker.
  - name: a short outage at 3m and a long one from 10m
    interval: 1m
    input_series:
      - series: taktline_database_up{namespace="plant", instance="a"}
        values: 1 1 1 0 1x5 0x20
      - series: taktline_database_up{namespace="plant", instance="b"}
        values: 1x30
    alert_rule_test:
      - {alertname: TaktlineDatabaseDown, eval_time: 4m, exp_alerts: []}
      - {alertname: TaktlineDatabaseDown, eval_time: 11m, exp_alerts: []}
      - alertname: TaktlineDatabaseDown
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: critical, namespace: plant}
            exp_annotations:
              summary: A replica cannot reach the job database.
  - name: callers' mistakes all along and one fault at 10m
    interval: 1m
    input_series:
      - series: taktline_calls_total{namespace="plant", instance="a", code="INVALID_ARGUMENT"}
        values: 0+5x30
      - series: taktline_calls_total{namespace="plant", instance="a", code="INTERNAL"}
        values: 0x9 1x20
    alert_rule_test:
      - {alertname: TaktlineCallsFailing, eval_time: 9m, exp_alerts: []}
      - {alertname: TaktlineCallsFailing, eval_time: 25m, exp_alerts: []}
      - alertname: TaktlineCallsFailing
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant}
            exp_annotations:
              summary: A call has failed through a fault of the server.
  - name: one burst at 2m and steady refusals from 20m
    interval: 1m
    input_series:
      - series: taktline_calls_total{namespace="plant", instance="a", code="RESOURCE_EXHAUSTED"}
        values: 0 0 9x17 10+1x20
    alert_rule_test:
      - {alertname: TaktlineCallsRefused, eval_time: 5m, exp_alerts: []}
      - {alertname: TaktlineCallsRefused, eval_time: 13m, exp_alerts: []}
      - {alertname: TaktlineCallsRefused, eval_time: 25m, exp_alerts: []}
      - alertname: TaktlineCallsRefused
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant}
            exp_annotations:
              summary: Calls or jobs keep being refused because a queue is full.
  - name: jobs wait all along and calls from 30m
    interval: 1m
    input_series:
      - series: taktline_queue_wait_seconds_bucket{namespace="plant", instance="a", kind="call", le="30.0"}
        values: 0+10x29 290x40
      - series: taktline_queue_wait_seconds_bucket{namespace="plant", instance="a", kind="call", le="60.0"}
        values: 0+10x70
      - series: taktline_queue_wait_seconds_bucket{namespace="plant", instance="a", kind="call", le="+Inf"}
        values: 0+10x70
      - series: taktline_queue_wait_seconds_bucket{namespace="plant", instance="a", kind="job", le="30.0"}
        values: 0x70
      - series: taktline_queue_wait_seconds_bucket{namespace="plant", instance="a", kind="job", le="60.0"}
        values: 0+50x70
      - series: taktline_queue_wait_seconds_bucket{namespace="plant", instance="a", kind="job", le="+Inf"}
        values: 0+50x70
    alert_rule_test:
      - {alertname: TaktlineCallsWaiting, eval_time: 29m, exp_alerts: []}
      - {alertname: TaktlineCallsWaiting, eval_time: 40m, exp_alerts: []}
      - alertname: TaktlineCallsWaiting
        eval_time: 60m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant}
            exp_annotations:
              summary: One call in ten waits over 30 s for a worker.
  - name: two replicas report the same 15 jobs, then 25 from 40m, and a third has old figures
    interval: 1m
    input_series:
      - series: taktline_jobs{namespace="plant", instance="a", state="queued"}
        values: 15x39 25x40
      - series: taktline_jobs{namespace="plant", instance="b", state="queued"}
        values: 15x39 25x40
      - series: taktline_jobs{namespace="plant", instance="c", state="queued"}
        values: 99x80
      - series: taktline_database_up{namespace="plant", instance="a"}
        values: 1x80
      - series: taktline_database_up{namespace="plant", instance="b"}
        values: 1x80
      - series: taktline_database_up{namespace="plant", instance="c"}
        values: 0x80
    alert_rule_test:
      - {alertname: TaktlineJobsPilingUp, eval_time: 39m, exp_alerts: []}
      - {alertname: TaktlineJobsPilingUp, eval_time: 65m, exp_alerts: []}
      - alertname: TaktlineJobsPilingUp
        eval_time: 72m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant}
            exp_annotations:
              summary: Over 20 jobs have been waiting for half an hour.
  - name: cancellations all along and one failure at 10m
    interval: 1m
    input_series:
      - series: taktline_jobs_ended_total{namespace="plant", instance="a", state="cancelled"}
        values: 0+1x30
      - series: taktline_jobs_ended_total{namespace="plant", instance="a", state="failed"}
        values: 0x9 1x20
    alert_rule_test:
      - {alertname: TaktlineJobsFailing, eval_time: 9m, exp_alerts: []}
      - {alertname: TaktlineJobsFailing, eval_time: 28m, exp_alerts: []}
      - alertname: TaktlineJobsFailing
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant}
            exp_annotations:
              summary: A job has failed.
  - name: two restarts by 20m and a third at 25m
    interval: 1m
    input_series:
      - series: taktline_worker_restarts_total{namespace="plant", instance="a"}
        values: 0x17 1 1 2x4 3x20
    alert_rule_test:
      - {alertname: TaktlineWorkersRestarting, eval_time: 24m, exp_alerts: []}
      - {alertname: TaktlineWorkersRestarting, eval_time: 42m, exp_alerts: []}
      - alertname: TaktlineWorkersRestarting
        eval_time: 26m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant}
            exp_annotations:
              summary: Three or more workers were replaced in 15 minutes.
  - name: a notice that waits from the start, and is given up at 40m
    interval: 1m
    input_series:
      - series: taktline_notices_oldest_seconds{namespace="plant", instance="a"}
        values: 0+60x39 0x20
      - series: taktline_database_up{namespace="plant", instance="a"}
        values: 1x60
      - series: taktline_notices_total{namespace="plant", instance="a", outcome="retried"}
        values: 0+1x60
      - series: taktline_notices_total{namespace="plant", instance="a", outcome="abandoned"}
        values: 0x39 1x20
    alert_rule_test:
      - {alertname: TaktlineNoticesLate, eval_time: 29m, exp_alerts: []}
      - {alertname: TaktlineNoticesLate, eval_time: 41m, exp_alerts: []}
      - alertname: TaktlineNoticesLate
        eval_time: 32m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant}
            exp_annotations:
              summary: A notice has not been delivered for half an hour.
      - {alertname: TaktlineNoticesAbandoned, eval_time: 39m, exp_alerts: []}
      - alertname: TaktlineNoticesAbandoned
        eval_time: 41m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: plant}
            exp_annotations:
              summary: A notice has been given up.
