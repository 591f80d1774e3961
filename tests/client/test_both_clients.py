import asyncio
import inspect

import pytest

import taktline
from tests.evaluation.test_proven import TOO_MANY_TO_PROVE, at_one_station, line_of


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
