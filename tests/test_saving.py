"""Each way to save a station comes with a plan that holds for the changed line."""

import random

import pytest

import taktline
from taktline_service.problem import check_plan
from taktline_service.problem.validation.saving import validate_saving
from taktline_service.saving import Saver
from taktline_service.solver import solve
from tests.support.random_lines import random_line, random_rules
from tests.support.random_terms import add_some_terms


def test_every_suggestion_has_a_valid_plan_with_fewer_stations():
    kinds = set()
    for seed in range(10):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(4, 7))
        line.rules.extend(random_rules(rng, line, seed % 3))
        if seed % 2:
            add_some_terms(rng, line)
        request = taktline.SaveStationRequest(line=line, time_limit_seconds=60, seed=1, threads=1)
        try:
            validate_saving(request)
        except taktline.InvalidInputError:
            continue
        saver = Saver(request)
        for step in saver.steps():
            saver.record(solve(step))
        savings = saver.savings()
        for saving in (each for each in savings.savings if each.HasField("plan")):
            assert check_plan(saving.line if saving.HasField("line") else line, saving.plan) == [], seed
            assert saving.station_count < savings.station_count, seed
            assert saving.kind == taktline.SAVING_KIND_CYCLE_TIME or saving.plan.cycle_time == savings.cycle_time, seed
            kinds.add(saving.kind)
    assert len(kinds) >= 3


def test_a_server_finds_the_least_changes(client):
    line = taktline.Line(cycle_time=10, tasks=[{"id": "a", "times": [8]}, {"id": "b", "times": [4]}])
    savings = client.save_station(line)
    longer, shorter = savings.savings
    assert (savings.station_count, longer.plan.cycle_time, longer.proven, shorter.proven) == (2, 12, True, True)
    assert [cut.from_time - cut.to_time for cut in shorter.cuts] == [2]
    assert b"Shortening 1 task" in taktline.export(line, savings, ".html")
    assert [saving.kind for saving in client.save_station(line, stations=3).savings] == [taktline.SAVING_KIND_REBALANCE]
    with pytest.raises(taktline.InvalidInputError, match="number of stations"):
        client.save_station(line, stations=0)
