"""What an attempt stores, in orders of events that a live server gives only by chance."""

import pytest

import taktline
from taktline.v1.jobs_pb2 import CreateJobRequest
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import STOP_REASON_CANCELLED, STOP_REASON_SHUTDOWN, Progress, Result
from taktline_service.jobs import changes, reading, tables
from taktline_service.jobs.attempt import Attempt
from taktline_service.storage.database import Database, parse_url
from taktline_service.workers.worker import WorkerCrashedError


@pytest.fixture
def connection(tmp_path):
    engine = Database(parse_url(str(tmp_path / "jobs.sqlite"))).engine
    with engine.begin() as connection:
        tables.SCHEMA.upgrade(connection)
        yield connection
    engine.dispose()


@pytest.fixture
def attempt(connection):
    """It has stored a plan of 9 stations."""
    job = changes.create_job(connection, "", CreateJobRequest(), 1, lambda *_: None)
    attempt = Attempt.claim(connection, job.id, "first")
    attempt.report(connection, progress(9), result(9))
    return attempt


def progress(stations):
    return Progress(station_count=stations, best_fitness=stations, evaluations=100 - stations)


def result(stations, **fields):
    return Result(station_count=stations, plan=Plan(cycle_time=60), **fields)


def stored(connection, attempt):
    job = reading.get_job(connection, "", attempt.job.id)
    assert job.progress.station_count == job.progress.best_fitness == job.result.station_count
    return job.state, job.result.station_count


def test_a_job_reports_no_plan_that_it_has_not_stored(connection, attempt):
    attempt.report(connection, progress(8), None)
    assert stored(connection, attempt) == (taktline.JOB_STATE_RUNNING, 9)


def test_a_report_that_arrives_late_does_not_bring_back_a_worse_plan(connection, attempt):
    attempt.report(connection, progress(7), result(7))
    attempt.report(connection, progress(8), result(8))
    assert stored(connection, attempt) == (taktline.JOB_STATE_RUNNING, 7)


@pytest.mark.parametrize(
    ("unstored", "outcome"),
    [
        (None, result(7, stop_reason=STOP_REASON_CANCELLED)),
        (None, result(7, stop_reason=STOP_REASON_SHUTDOWN)),
        (result(7), WorkerCrashedError()),
    ],
)
def test_a_cancelled_job_ends_with_the_last_plan_however_its_search_ends(connection, attempt, unstored, outcome):
    changes.ask_to_cancel(connection, "", attempt.job.id)
    assert not attempt.is_wanted(connection)
    assert not attempt.conclude(connection, progress(7), unstored, outcome)
    assert stored(connection, attempt) == (taktline.JOB_STATE_CANCELLED, 7)


def test_a_cancelled_job_is_not_resumed_when_its_replica_dies(connection, attempt):
    changes.ask_to_cancel(connection, "", attempt.job.id)
    assert Attempt.claim(connection, attempt.job.id, "second") is None
    assert stored(connection, attempt) == (taktline.JOB_STATE_CANCELLED, 9)
