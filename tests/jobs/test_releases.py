"""Replicas of two releases on one database. `benchmarks.load` has the trial with a real earlier release."""

import sqlite3
import subprocess
from contextlib import closing

import pytest
import sqlalchemy as sa

import taktline
from taktline.report.wording import describe_rule
from taktline.v1.jobs_pb2 import CreateJobRequest
from taktline_service.jobs import changes, features, tables, workflows
from taktline_service.jobs.queue import JobQueue
from taktline_service.storage.database import Database, parse_url
from tests.support.releases import MADE_UP, later_release, line_with_made_up_term
from tests.support.servers import ENDLESS, QUICK, TAKTLINE, chassis, job_with_plan, wait_until


def test_a_job_waits_for_a_replica_that_knows_its_features_and_says_so(start_server, postgres, tmp_path):
    flags = ("--workers", "1", "--database", postgres.new_database(), "--replica-timeout-seconds", "2")
    older, later = start_server(*flags), start_server(*flags, env=later_release(tmp_path))
    line = line_with_made_up_term()
    with taktline.Client(older.wait_until_ready().address) as client:
        with taktline.Client(later.wait_until_ready().address) as knowing:
            running = job_with_plan(knowing, knowing.create_job(line, **ENDLESS).id)
            waiting, unwanted = (knowing.create_job(line, **QUICK) for _ in range(2))
            assert not any(job.unknown_features for job in (running, waiting, *knowing.list_jobs()))
        later.process.kill()
        wait_until(lambda: client.get_job(running.id).state == taktline.JOB_STATE_QUEUED)
        assert client.cancel_job(unwanted.id).state == taktline.JOB_STATE_CANCELLED
        plain = client.wait_for_job(client.create_job(chassis(), **QUICK).id, timeout=60)
        assert [entry["job_id"] for entry in older.logged("job started")] == [plain.id]
        assert [job.unknown_features for job in client.list_jobs(state="queued")] == [[MADE_UP]] * 2
        wait_until(lambda: older.metric("taktline_jobs_unsupported") == 2)
        command = [TAKTLINE, "jobs", "get", running.id, "--server", older.address]
        said = subprocess.run(command, capture_output=True, text=True).stderr
        assert f"waits for a replica that knows {MADE_UP}" in said and f"command does not know {MADE_UP}" in said

        start_server(*flags, env=later_release(tmp_path))
        wait_until(lambda: client.get_job(running.id).attempts == 2)
        assert client.cancel_job(running.id).result.HasField("plan")
        assert client.wait_for_job(waiting.id, timeout=60).state == taktline.JOB_STATE_SUCCEEDED
        status, text = older.fetch(f"/v1/jobs/{waiting.id}/report")
        assert status == 400 and f"does not know {MADE_UP}" in text


def test_a_report_invents_no_rule_for_a_term_of_a_later_release():
    assert MADE_UP in describe_rule(taktline.Rule(features={"names": [MADE_UP]}), [])
    assert "later release" in describe_rule(taktline.Rule(), [])


@pytest.fixture
def stored(server, tmp_path):
    """A connection to an emptied copy of a server's database, and a function that stores a job in it."""
    path = tmp_path / "jobs.sqlite"
    with (
        closing(sqlite3.connect(server.log_path.with_name(path.name))) as source,
        closing(sqlite3.connect(path)) as copy,
    ):
        source.backup(copy)
    database = Database(parse_url(str(path)))
    queue = JobQueue(database, "")
    with database.engine.begin() as connection:
        for table in (tables.jobs, workflows.table_in(connection)):
            connection.execute(table.delete())

        def create(*names):
            request = CreateJobRequest(request={"line": {"rules": [{"features": {"names": names}}]}})
            return changes.create_job(connection, "", request, 100, queue.enqueue).id

        yield connection, create
    database.engine.dispose()


def test_only_jobs_that_release_1_1_0_can_run_are_where_it_looks(stored):
    connection, create = stored
    ids = [create(), create("walks", "takt"), create("walks", "b", "a")]
    query = sa.text("SELECT queue_name, application_version, name FROM workflow_status WHERE workflow_uuid = :id")
    rows = [tuple(connection.execute(query, {"id": job_id}).one()) for job_id in ids]
    assert rows == [(queue, "1", "run_job") for queue in ("jobs", "jobs", "jobs+a+b")]
    assert not connection.execute(sa.text("SELECT name FROM queues")).all()


def test_a_replica_takes_the_jobs_that_it_can_run_in_one_order_whatever_their_features(stored, monkeypatch):
    connection, create = stored
    monkeypatch.setattr(features, "KNOWN", ("a", "b"))
    first, _, second, third, fourth = create("a"), create("a", "c"), create(), create("a", "b"), create("a")
    assert workflows.take(connection, "one", 2, []) == [first, second]
    assert workflows.take(connection, "one", 1, [first]) == [second], "it was taken, but the answer was lost"
    assert workflows.take(connection, "two", 5, []) == [third, fourth]
    assert workflows.count_unsupported(connection) == 1


def test_only_its_holder_hands_a_job_back_and_an_ended_job_is_not_taken_again(stored):
    connection, create = stored
    job_id, unsupported = create(), create(MADE_UP)
    assert workflows.take(connection, "one", 2, []) == [job_id]
    workflows.release(connection, "two", job_id)
    assert workflows.take(connection, "two", 2, []) == []
    workflows.release(connection, "one", job_id)
    assert workflows.take(connection, "two", 2, []) == [job_id]
    assert workflows.abandoned(connection) == []
    for each in (job_id, unsupported):
        changes.cancel_job(connection, "", each)
    workflows.release(connection, "two", job_id)
    assert workflows.take(connection, "two", 2, []) == []
    assert workflows.abandoned(connection) == [unsupported]
