# Written by 'make alerts' from deploy/prometheus/alerts.yaml.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: taktline
spec:
  groups:
    - name: taktline
      rules:
        - alert: TaktlineDown
          expr: absent(taktline_workers > 0)
          for: 2m
          labels:
            severity: critical
          annotations:
            summary: No replica has a warm worker, or none is scraped.
        - alert: TaktlineReplicaDown
          expr: up{job="taktline"} == 0 or taktline_workers == 0
          for: 5m
          labels:
            severity: warning
          annotations:
            summary: A replica does not answer, or has no warm worker.
        - alert: TaktlineDatabaseDown
          expr: min by (namespace) (taktline_database_up) == 0
          for: 2m
          labels:
            severity: critical
          annotations:
            summary: A replica cannot reach the job database.
        - alert: TaktlineCallsFailing
          expr: sum by (namespace) (increase(taktline_calls_total{code="INTERNAL"}[10m])) > 0
          labels:
            severity: warning
          annotations:
            summary: A call has failed through a fault of the server.
        - alert: TaktlineCallsRefused
          expr: sum by (namespace) (rate(taktline_calls_total{code="RESOURCE_EXHAUSTED"}[5m])) > 0
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: Calls or jobs keep being refused because a queue is full.
        - alert: TaktlineCallsWaiting
          expr: >-
            histogram_quantile(0.9, sum by (namespace, le) (rate(taktline_queue_wait_seconds_bucket{kind="call"}[10m])))
            > 30
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: One call in ten waits over 30 s for a worker.
        # Every replica reports the same queue, hence the maximum.
        - alert: TaktlineJobsPilingUp
          expr: max by (namespace) (taktline_jobs{state="queued"} and on (instance) taktline_database_up == 1) > 20
          for: 30m
          labels:
            severity: warning
          annotations:
            summary: Over 20 jobs have been waiting for half an hour.
        - alert: TaktlineJobsFailing
          expr: sum by (namespace) (increase(taktline_jobs_ended_total{state="failed"}[15m])) > 0
          labels:
            severity: warning
          annotations:
            summary: A job has failed.
        - alert: TaktlineWorkersRestarting
          expr: sum by (namespace) (increase(taktline_worker_restarts_total[15m])) > 2.5
          labels:
            severity: warning
          annotations:
            summary: Three or more workers were replaced in 15 minutes.
        - alert: TaktlineNoticesLate
          expr: max by (namespace) (taktline_notices_oldest_seconds and on (instance) taktline_database_up == 1) > 1800
          labels:
            severity: warning
          annotations:
            summary: A notice has not been delivered for half an hour.
        - alert: TaktlineNoticesAbandoned
          expr: sum by (namespace) (increase(taktline_notices_total{outcome="abandoned"}[15m])) > 0
          labels:
            severity: warning
          annotations:
            summary: A notice has been given up.
