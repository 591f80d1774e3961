"""format_1.sql was written by the first release with lines. Never change it: later releases must keep reading it."""

import asyncio
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import taktline
from taktline.v1 import revisions_pb2 as messages
from taktline_service.jobs import tables as job_tables
from taktline_service.lines import tables as line_tables
from taktline_service.scenarios import tables as scenario_tables
from taktline_service.storage.database import Database, parse_url
from tests.support.releases import earlier_release
from tests.support.shared_lines import replica, small_line
from tests.support.web import ERP

TABLES = (job_tables.jobs, scenario_tables.scenarios, line_tables.lines)
SCHEMAS = (job_tables.SCHEMA, scenario_tables.SCHEMA, line_tables.SCHEMA)


def test_the_steps_make_the_tables_that_the_code_expects(database):
    for schema in SCHEMAS * 2:
        asyncio.run(database.run(schema.upgrade))
    versions = {schema.versions.name for schema in SCHEMAS}
    with database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": lambda name, *_: name not in versions})
        assert compare_metadata(context, [table.metadata for table in TABLES]) == []


def test_scenarios_made_without_alembic_open_with_no_write(database):
    schema = scenario_tables.SCHEMA
    with database.engine.begin() as connection:
        schema.older_formats.metadata.create_all(connection)
        connection.execute(schema.older_formats.insert().values(version=1))
    before = sa.inspect(database.engine).get_table_names()
    asyncio.run(database.run(schema.upgrade))
    assert sa.inspect(database.engine).get_table_names() == before


def test_format_1_is_read_whole_and_goes_on(tmp_path):
    with closing(sqlite3.connect(tmp_path / "db")) as connection:
        connection.executescript(Path(__file__).with_name("format_1.sql").read_text("utf-8"))
    database = Database(parse_url(str(tmp_path / "db")))

    async def use():
        lines = replica(database)
        history = (await lines.list_revisions("", messages.ListRevisionsRequest(name="Türen"))).revisions
        assert [(each.number, each.author, each.approval.approver, each.state) for each in history] == [
            (3, "ben", "", taktline.REVISION_STATE_DRAFT),
            (2, "ben", "anna", taktline.REVISION_STATE_SCHEDULED),
            (1, "ben", "anna", taktline.REVISION_STATE_IN_FORCE),
        ]
        assert (history[0].restored_number, history[1].changes[0]) == (1, "Task a: time: 4 → 3")
        first = (await lines.get_approved_revision("", messages.GetApprovedRevisionRequest(name="Türen"))).revision
        assert (first.note, first.locks[0].task, first.plan.stations[0].sides[0].tasks[1].task) == ("First", "a", "b")
        assert b"effective 2020-03-01 06:00 UTC+01:00" in taktline.export_revision_work_sheets(first)
        approved = await lines.approve_revision("anna", messages.ApproveRevisionRequest(name="Türen", number=3))
        assert not taktline.diff(first, approved.revision).changes

    asyncio.run(use())
    database.engine.dispose()


def test_release_1_1_0_and_this_one_share_a_database_and_a_token_file(start_server, url, tmp_path):
    try:
        older = earlier_release(tmp_path, "aae2f7e")
    except subprocess.CalledProcessError:
        pytest.skip("it needs the git history")
    (tmp_path / "tokens").write_text(f"erp:{ERP}\n")
    (tmp_path / "rights").write_text("erp:propose,approve:L\n")
    env = {"TAKTLINE_TOKENS": str(tmp_path / "tokens"), "TAKTLINE_RIGHTS": str(tmp_path / "rights")}
    flags = ("--workers", "1", "--database", url)
    # One makes the jobs' tables and the other the scenarios', in either order over the two kinds of database.
    releases = [env | older, env][:: 1 if "://" in url else -1]
    with taktline.Client(start_server(*flags, env=releases[0]).address, token=ERP) as one:
        job = one.cancel_job(one.create_job(small_line()).id)
        with taktline.Client(start_server(*flags, env=releases[1]).address, token=ERP) as other:
            scenario = other.create_scenario("A", small_line())
            old, new = (one, other) if "://" in url else (other, one)
            new.approve_revision("L", new.propose_revision("L", small_line()).number)
            for client in (old, new):
                assert client.get_scenario(scenario.id) == scenario
                assert client.get_job(job.id, include_request=True).request.line == small_line().line
                assert client.create_scenario("B", small_line()).id
            with pytest.raises(taktline.ServerError, match="has no call"):
                old.get_revision("L")
