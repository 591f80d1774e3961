"""format_1.sql was written by the first release. Never change it: later releases must keep reading it."""

import sqlite3
from contextlib import closing
from pathlib import Path

import taktline
from tests.support.servers import wait_until


def stored(folder, then=""):
    with closing(sqlite3.connect(folder / "jobs.sqlite")) as connection:
        connection.executescript(Path(__file__).with_name("format_1.sql").read_text() + then)
    return str(folder / "jobs.sqlite")


def test_format_1_is_read_and_run_and_takes_scenarios_that_outlast_a_restart_and_its_jobs(start_server, tmp_path):
    server = start_server("--workers", "1", "--database", stored(tmp_path), "--retention-days", "36500")
    with taktline.Client(server.address) as client:
        jobs = {job.request_id: job for job in client.list_jobs(labels={"plant": "north"})}
        assert list(jobs) == ["waiting", "interrupted", "cancelled", "finished"]
        finished = client.get_job(jobs["finished"].id, include_request=True)
        assert len(finished.result.plan.stations) == 2
        assert client.create_job(finished.request, request_id="finished", labels=finished.labels).id == finished.id
        assert list(client.watch_job(finished.id))[-1].job.result == finished.result
        saved = client.create_scenario("old", finished.request, finished.result.plan, job_id=finished.id)
        assert jobs["cancelled"].state == taktline.JOB_STATE_CANCELLED
        for name, attempts in (("interrupted", 2), ("waiting", 1)):
            job = client.wait_for_job(jobs[name].id, timeout=300)
            assert (job.state, job.attempts) == (taktline.JOB_STATE_SUCCEEDED, attempts)
            assert job.result.HasField("plan")

    server.stop()
    with closing(sqlite3.connect(tmp_path / "jobs.sqlite")) as connection:  # Release 1.0.0 can still open it.
        assert connection.execute("SELECT version FROM taktline_format").fetchall() == [(1,)]
    server = start_server("--workers", "1", "--database", str(tmp_path / "jobs.sqlite"), "--retention-days", "1e-9")
    wait_until(lambda: server.logged("jobs expired"))
    with taktline.Client(server.address) as client:
        assert client.get_scenario(saved.id) == saved


def test_retention_removes_all_of_an_old_ended_job_and_no_other(start_server, tmp_path):
    ages = "UPDATE taktline_jobs SET ended = (strftime('%s') - IIF(request_id = 'finished', 31, 29) * 86400) * 1000000"
    database = stored(tmp_path, f"{ages} WHERE ended IS NOT NULL;")
    server = start_server("--workers", "1", "--database", database)
    wait_until(lambda: server.logged("jobs expired"))
    with taktline.Client(server.address) as client:
        assert [job.request_id for job in client.list_jobs()] == ["waiting", "interrupted", "cancelled"]
    with closing(sqlite3.connect(database)) as connection:
        assert connection.execute("PRAGMA foreign_key_check").fetchall() == []


def test_a_newer_format_is_refused(start_server, tmp_path):
    server = start_server("--workers", "1", "--database", stored(tmp_path, "UPDATE taktline_format SET version = 3;"))
    assert server.process.wait(60) == 3
    assert "has format 3, from a newer Taktline" in server.log_path.read_text()


def test_a_file_that_is_no_database_is_refused_and_left_alone(start_server, tmp_path):
    (line := tmp_path / "line.csv").write_text("task,time\n" * 100)
    server = start_server("--workers", "1", "--database", str(line))
    assert server.process.wait(60) == 3
    assert f"cannot use {line} for jobs" in server.log_path.read_text()
    assert line.read_text() == "task,time\n" * 100
