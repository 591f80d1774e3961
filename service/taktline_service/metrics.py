"""Every metric. All live in the server's process, and no label holds a caller's text."""

from prometheus_client import Counter, Gauge, Histogram, disable_created_metrics

from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, OBJECTIVE_MOVES, Result, Status

disable_created_metrics()  # type: ignore[no-untyped-call]

_SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 900, 3600, 21600)
_RATIOS = (0, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)

calls = Counter("taktline_calls", "Calls that have ended.", ["method", "code"])
call_seconds = Histogram("taktline_call_seconds", "How long calls took.", ["method"], buckets=_SECONDS)
workers = Gauge("taktline_workers", "Workers that are warm, busy or not.")
worker_restarts = Counter("taktline_worker_restarts", "Workers that were replaced.")
solves_running = Gauge("taktline_solves_running", "Calls and jobs that hold a worker.")
solves_waiting = Gauge("taktline_solves_waiting", "Calls and jobs that wait for a worker of this replica.")
queue_wait_seconds = Histogram(
    "taktline_queue_wait_seconds", "The wait for a worker; for a job, its first.", ["kind"], buckets=_SECONDS
)
solve_seconds = Histogram("taktline_solve_seconds", "How long searches ran.", ["outcome"], buckets=_SECONDS)
solve_gap_ratio = Histogram(
    "taktline_solve_gap_ratio", "A plan's (value - bound) / value in its first objective.", buckets=_RATIOS
)
evaluations = Counter("taktline_evaluations", "Plans, station loads and moves that searches tried.")
jobs = Gauge("taktline_jobs", "Jobs in the database. All replicas report the same, so do not sum it.", ["state"])
jobs_unsupported = Gauge("taktline_jobs_unsupported", "Queued jobs with a feature that this replica does not know.")
jobs_ended = Counter("taktline_jobs_ended", "Jobs that this replica ended.", ["state"])
notices = Counter("taktline_notices", "What came of this replica's attempts to post notices.", ["outcome"])
notices_waiting = Gauge("taktline_notices_waiting", "Notices not delivered yet. All replicas report the same.")
notices_oldest_seconds = Gauge("taktline_notices_oldest_seconds", "The age of the oldest of those, or 0.")
database_up = Gauge("taktline_database_up", "1 while the job database answers.")

# A rate misses the first count of a series that did not start at 0.
for _metric, _values in (
    (queue_wait_seconds, ("call", "job")),
    (solve_seconds, ("optimal", "feasible", "infeasible", "no_plan_found", "error")),
    (jobs, ("queued", "running")),
    (jobs_ended, ("succeeded", "failed", "cancelled")),
    (notices, ("delivered", "retried", "abandoned")),
):
    for _value in _values:
        _metric.labels(_value)


def count_solve(result: Result, seconds: float) -> None:
    solve_seconds.labels(Status.Name(result.status).removeprefix("STATUS_").lower()).observe(seconds)
    if not result.HasField("plan"):
        return
    value, bound = {
        OBJECTIVE_CYCLE_TIME: (result.cycle_time, result.cycle_time_lower_bound),
        OBJECTIVE_MOVES: (len(result.moves), result.move_lower_bound),
    }.get(result.objectives[0], (result.station_count, result.station_lower_bound))
    solve_gap_ratio.observe((value - bound) / value if value else 0)
