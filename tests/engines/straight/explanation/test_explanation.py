"""A result says why it has so many stations, and a conflict holds no needless rule."""

import random

import pytest

from taktline import InvalidInputError
from taktline.v1 import explanation_pb2 as api
from taktline.v1.line_pb2 import Line
from tests.support.random_lines import random_line, random_rules
from tests.support.random_terms import add_some_terms
from tests.support.solving import solved


def test_the_chassis_line_is_explained_by_its_heavier_model(chassis):
    why = solved(chassis, cycle_time=60, goal="OBJECTIVE_STATIONS").station_explanation
    assert why.message == "Why 7 stations: FV has 732 of work: 13 operators at 60, so 7 stations with two sides."
    assert (why.cause, why.stations, why.model) == (api.BOUND_CAUSE_WORK, 7, "FV")


def test_a_chain_is_named():
    line = Line(two_sided=True, cycle_time=10)
    for task, before in zip("abc", ["", *"ab"], strict=True):
        line.tasks.add(id=task, times=[6], predecessors=before)
    why = solved(line).station_explanation
    assert (why.cause, why.stations, why.tasks) == (api.BOUND_CAUSE_PRECEDENCE, 3, ["a", "b", "c"])


def test_no_explanation_claims_more_stations_than_a_checked_plan_has():
    causes = set()
    for seed in range(45):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(3, 8))
        line.rules.extend(random_rules(rng, line, seed % 3))
        if seed % 2:
            add_some_terms(rng, line)
        try:
            result = solved(line, goal="OBJECTIVE_STATIONS", generations=2, threads=1)
        except InvalidInputError:
            continue
        assert result.station_explanation.stations <= result.station_count, seed
        assert bool(result.station_explanation.message) == result.HasField("plan"), seed
        causes.add(result.station_explanation.cause)
    assert len(causes) >= 5


@pytest.mark.parametrize("size", [50, 150, 300])
def test_each_rule_of_a_conflict_on_a_long_line_is_needed(size):
    rng, line = random.Random(size), Line(cycle_time=20)
    for task in range(size):
        before = [str(rng.randrange(5, task))] if task > 5 else []
        line.tasks.add(id=str(task), times=[rng.randint(1, 6)], predecessors=before)
    for task in range(10, size - 1, 8):
        line.rules.add(apart={"tasks": [str(task), str(task + 1)]})
    first = len(line.rules)
    line.rules.add(together={"tasks": ["0", "1"]})
    line.rules.add(pin={"task": "0", "station": 2})
    line.rules.add(pin={"task": "1", "station": 3})

    conflict = solved(line, time_limit_seconds=20).conflict

    assert (conflict.rule_indexes, conflict.minimal) == ([first, first + 1, first + 2], True)
