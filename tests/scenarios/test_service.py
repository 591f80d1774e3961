import asyncio

import pytest

import taktline
from taktline import Lock, Plan, Scenario, SolveRequest
from taktline.v1.scenarios_pb2 import CreateScenarioRequest, ListScenariosRequest, UpdateScenarioRequest
from taktline_service.scenarios import store, tables
from taktline_service.scenarios.service import Scenarios
from taktline_service.storage.database import Database, parse_url
from tests.support.servers import QUICK, chassis

REQUEST = SolveRequest(line={"tasks": [{"id": "a", "times": [5]}]}, options={"cycle_time": 3})


def creation(request_id="", **fields):
    return CreateScenarioRequest(scenario=Scenario(**{"name": "A", "request": REQUEST} | fields), request_id=request_id)


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    url = str(tmp_path / "db") if request.param == "sqlite" else request.getfixturevalue("postgres").new_database()
    database = Database(parse_url(url))
    yield database
    database.engine.dispose()


def replica(database):
    return Scenarios(database, lambda: asyncio.sleep(0))


def test_replicas_that_race_make_one_scenario_and_let_one_update_win(database):
    async def race():
        replicas = [replica(database) for _ in range(4)]
        first, *others = await asyncio.gather(*(each.create("erp", creation("key")) for each in replicas))
        assert others == [first] * 3
        updates = [UpdateScenarioRequest(scenario={"id": first.id, "etag": first.etag, "name": n}) for n in "WXYZ"]
        outcomes = await asyncio.gather(
            *(each.update("erp", update) for each, update in zip(replicas, updates, strict=True)),
            return_exceptions=True,
        )
        [won] = [each for each in outcomes if not isinstance(each, taktline.AbortedError)]
        scenarios = replicas[0]
        assert await scenarios.update("erp", updates[outcomes.index(won)]) == won
        assert await scenarios.create("erp", creation("key")) == won
        with pytest.raises(taktline.AlreadyExistsError, match=first.id):
            await scenarios.create("erp", creation("key", name="B"))
        assert (await scenarios.create("mes", creation("key"))).id != first.id

    asyncio.run(race())


def test_the_limits_are_each_callers_own_and_a_list_has_each_scenario_once(database, monkeypatch):
    monkeypatch.setattr(store, "MAX_SCENARIOS", 3)
    monkeypatch.setattr(store, "MAX_STORED_BYTES", 1000)

    async def fill():
        scenarios = replica(database)
        made = [await scenarios.create("erp", creation(name=name)) for name in "ABC"]
        with pytest.raises(taktline.FailedPreconditionError, match="3 scenarios"):
            await scenarios.create("erp", creation())
        await scenarios.create("mes", creation())
        made[0].name = "renamed at the limit"
        made[0] = await scenarios.update("erp", UpdateScenarioRequest(scenario=made[0]))
        made[0].request.line.name = "x" * 1000
        with pytest.raises(taktline.FailedPreconditionError, match="MiB"):
            await scenarios.update("erp", UpdateScenarioRequest(scenario=made[0]))
        first = await scenarios.list_page("erp", ListScenariosRequest(page_size=2))
        last = await scenarios.list_page("erp", ListScenariosRequest(page_size=2, page_token=first.next_page_token))
        assert [each.name for each in (*first.scenarios, *last.scenarios)] == ["C", "B", "renamed at the limit"]
        assert not last.next_page_token

    asyncio.run(fill())


def test_missing_tables_are_made_again_and_a_newer_format_is_left_alone(database):
    async def use():
        scenarios = replica(database)
        await scenarios.create("", creation())
        await database.run(tables.formats.metadata.drop_all)
        with pytest.raises(taktline.UnavailableError):
            await scenarios.create("", creation())
        await scenarios.create("", creation())
        await database.run(lambda connection: connection.execute(tables.formats.update().values(version=2)))
        with pytest.raises(taktline.ServerError, match="format 2, from a newer Taktline"):
            await scenarios.create("", creation())

    asyncio.run(use())


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"name": " "}, "scenario.name", "needs a name"),
        ({"name": "a\0"}, "scenario.name", "not printable"),
        ({"request": None}, "scenario.request.line.tasks", "no tasks"),
        ({"request": SolveRequest(line=REQUEST.line)}, "scenario.request.options.cycle_time", "give a cycle time"),
        ({"plan": Plan(stations=[{"sides": [{"tasks": [{"task": "a"}]}]}])}, "scenario.plan", "station of task a"),
        ({"plan": Plan(stations=[{"number": 1, "sides": [{}] * 3}])}, "scenario.plan", "more than two sides"),
        ({"locks": [Lock(task="b")]}, "scenario.locks[0].task", "names task b"),
        ({"locks": [Lock(task="a", station=1)]}, "scenario.locks[0]", "either a task"),
        ({"locks": [Lock(station=1, side=taktline.SIDE_LEFT)]}, "scenario.locks[0].side", "one-sided"),
    ],
)
def test_a_scenario_that_could_not_be_opened_is_refused(fields, field, words):
    with pytest.raises(taktline.InvalidInputError) as refusal:
        asyncio.run(replica(None).create("", creation(**fields)))
    assert refusal.value.violations[0].field == field
    assert words in refusal.value.violations[0].description


def test_the_sdk_keeps_a_scenario_whole_and_renames_one_from_a_list(client):
    plan, locks = client.solve(chassis(), **QUICK).plan, [Lock(station=1), Lock(task=chassis().tasks[0].id)]
    created = client.create_scenario("today", chassis(), plan, locks=locks, job_id="gone", overrun=10, **QUICK)
    assert (created.plan, created.locks, created.request.options.seed) == (plan, locks, 1)
    assert created.request.line == taktline.with_terms(chassis(), overrun=10)

    listed = next(client.list_scenarios())
    assert (listed.station_count, listed.plan.operator_count) == (len(plan.stations), plan.operator_count)
    assert listed.ByteSize() < 300
    listed.name = "yesterday"
    renamed = client.update_scenario(listed)
    assert (renamed.name, renamed.plan, renamed.locks, renamed.job_id) == ("yesterday", plan, locks, "gone")

    del created.locks[:], renamed.locks[:]
    with pytest.raises(taktline.AbortedError):
        client.update_scenario(created)
    assert client.update_scenario(renamed) == client.get_scenario(created.id)
    assert not client.get_scenario(created.id).locks
    client.delete_scenario(created.id)
    with pytest.raises(taktline.NotFoundError, match="no scenario"):
        client.get_scenario(created.id)
