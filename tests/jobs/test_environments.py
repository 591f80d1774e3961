"""Databases as they are found in plants: with standbys, behind a pooler, old, or not in UTF-8."""

import asyncio
import sqlite3

import psycopg
import pytest

import taktline
from taktline.v1.jobs_pb2 import ListJobsRequest
from taktline_service.jobs import reading, tables
from taktline_service.storage.database import Database, parse_url
from taktline_service.storage.requirements import check_encoding, check_sqlite_version
from tests.support.postgres import PASSWORD, PGBOUNCER
from tests.support.servers import ENDLESS, QUICK, chassis, job_with_plan, rank, wait_until
from tests.support.web import ERP


def test_jobs_follow_a_failover_and_no_secret_is_given_away(start_server, postgres, tmp_path):
    (tokens := tmp_path / "tokens").write_text(f"erp:{ERP}\n")
    name = postgres.new_database().rpartition("/")[2]
    with postgres.standby() as standby:
        hosts = f"127.0.0.1:{postgres.port},127.0.0.1:{standby.port}"
        url = f"postgresql://taktline@{hosts}/{name}?password={PASSWORD}&sslpassword=key-{PASSWORD}"
        server = start_server("--workers", "1", "--database", url, "--tokens", str(tokens), "--log-level", "debug")
        with taktline.Client(server.wait_until_ready().address, token=ERP) as client:
            running = job_with_plan(client, client.create_job(chassis(), **ENDLESS).id)
            with postgres.demoted():
                wait_until(lambda: server.logged("database call failed"))
                written = postgres.execute("SELECT pg_current_wal_flush_lsn()")
                wait_until(lambda: standby.execute(f"SELECT pg_last_wal_replay_lsn() >= '{written}'"))
                standby.execute("SELECT pg_promote()")

                later = client.create_job(chassis(), **QUICK)
                cancelled = client.cancel_job(running.id)
                assert cancelled.attempts == 1 and rank(cancelled.result) <= rank(running.result)
                assert client.wait_for_job(later.id, timeout=60).state == taktline.JOB_STATE_SUCCEEDED
        with taktline.Client(server.address, token=ERP + "x") as client, pytest.raises(taktline.TaktlineError) as error:
            client.get_job(later.id)
        shown = server.fetch("/metrics")[1] + str(error.value)
        server.stop()
    shown += server.log_path.read_text()
    assert PASSWORD not in shown and ERP not in shown


@pytest.mark.skipif(PGBOUNCER is None, reason="needs pgbouncer")
def test_jobs_run_behind_pgbouncer_in_transaction_mode_and_in_sql_ascii(start_server, postgres):
    with postgres.pgbouncer() as port:
        url = postgres.new_database("SQL_ASCII").replace(f":{postgres.port}/", f":{port}/")
        server = start_server("--workers", "1", "--database", url).wait_until_ready()
        labels = {"plant": "Łódź 工場"}
        with taktline.Client(server.address) as client:
            ids = [client.create_job(chassis(), **QUICK, labels=labels).id for _ in range(8)]
            client.wait_for_job(ids[-1], timeout=60)
            assert [job.id for job in client.list_jobs(labels=labels, state="succeeded")] == ids[::-1]
        with psycopg.connect(url, client_encoding="UTF8") as neighbour:
            assert neighbour.execute("SHOW idle_in_transaction_session_timeout").fetchone() == ("0",)
        server.stop()
    assert '"level": "warning"' not in server.log_path.read_text()


def test_a_new_database_that_is_not_utf8_is_refused_with_the_fix(start_server, postgres):
    server = start_server("--workers", "1", "--database", postgres.new_database("LATIN1"))
    assert server.process.wait(60) == 3
    log = " ".join(server.log_path.read_text().split())
    assert "encoding LATIN1" in log and "ENCODING 'UTF8'" in log and "Traceback" not in log


def test_one_that_holds_jobs_still_opens_and_says_what_it_cannot_store(postgres):
    database = Database(parse_url(postgres.new_database("LATIN1")))

    async def scenario():
        await database.run(tables.SCHEMA.upgrade)
        await database.run(check_encoding, tables.formats.name)
        assert not (await database.run(reading.list_jobs, "", ListJobsRequest(labels={"plant": "Köln"}))).jobs
        with pytest.raises(taktline.InvalidInputError, match="not UTF-8"):
            await database.run(reading.list_jobs, "", ListJobsRequest(labels={"plant": "Łódź"}))

    asyncio.run(scenario())
    database.engine.dispose()


def test_an_sqlite_without_returning_is_refused_with_the_fix(monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(taktline.ServerError, match=r"SQLite 3\.35 or newer.* 3\.34\.1.*--database"):
        check_sqlite_version()
