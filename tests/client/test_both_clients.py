import asyncio
import inspect
import os
import signal

import pytest

import taktline
from tests.evaluation.test_proven import TOO_MANY_TO_PROVE, at_one_station, line_of
from tests.support.servers import ENDLESS, chassis, first_plan


@pytest.mark.parametrize("name", ["Client", "SolveStream"])
def test_help_shows_the_same_methods_arguments_and_docstrings(name):
    def shown(cls):
        methods = inspect.getmembers(cls, inspect.isfunction)
        return cls.__doc__, {
            name: (method.__doc__, list(inspect.signature(method).parameters))
            for name, method in methods
            if not name.startswith("_")
        }

    summary, methods = shown(getattr(taktline, name))
    assert (summary, methods) == shown(getattr(taktline, f"Async{name}"))
    assert summary and methods and all(docstring for docstring, _ in methods.values())


def test_an_undecided_evaluation_names_its_stations_and_no_broken_rule(server, client):
    line = line_of(TOO_MANY_TO_PROVE)

    async def evaluate():
        async with taktline.AsyncClient(server.address) as client:
            return await client.evaluate(line, at_one_station(line))

    for evaluation in (client.evaluate(line, at_one_station(line)), asyncio.run(evaluate())):
        assert (evaluation.valid, evaluation.violations, evaluation.undecided_stations) == (False, [], [1])


def test_the_error_after_a_dead_worker_carries_the_last_plan_received(start_server, client):
    server = start_server("--workers", "1").wait_until_ready()

    def blocking():
        with taktline.Client(server.address) as client, client.stream(chassis(), **ENDLESS) as stream:
            first = first_plan(stream)
            os.kill(server.worker_pids()[-1], signal.SIGKILL)
            with pytest.raises(taktline.ServerError) as raised:
                stream.result()
        return first, stream.best, raised.value

    async def with_asyncio():
        async with taktline.AsyncClient(server.address) as client, client.stream(chassis(), **ENDLESS) as stream:
            first = await anext(event.best async for event in stream if event.best.HasField("plan"))
            os.kill(server.worker_pids()[-1], signal.SIGKILL)
            with pytest.raises(taktline.ServerError) as raised:
                await stream.result()
        return first, stream.best, raised.value

    for first, last, error in (blocking(), asyncio.run(with_asyncio())):
        assert (error.reason, error.best) == ("WORKER_CRASHED", last)
        assert error.best.station_count <= first.station_count
        assert client.evaluate(chassis(), error.best.plan).valid
