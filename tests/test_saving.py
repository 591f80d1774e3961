"""Each way to save a station comes with a plan that holds for the changed line."""

import random
import time

import pytest

import taktline
from taktline.report.saving_files import saving_tables
from taktline_service.problem import check_plan
from taktline_service.problem.validation.saving import validate_saving
from taktline_service.saving import Saver
from taktline_service.server.balancer import _fit_time_limit
from taktline_service.solver import solve
from tests.support.random_lines import random_line, random_rules
from tests.support.random_terms import add_some_terms


def saved(request, fails=lambda step: False):
    """A step that fails finds nothing, as a search does that runs out of time."""
    saver = Saver(request)
    for step in saver.steps():
        saver.record(taktline.Result() if fails(step) else solve(step.request, resume_from=step.resume_from))
    return saver.savings()


def line_of(*times, **fields):
    return taktline.Line(
        cycle_time=10, tasks=[{"id": f"t{at}", "times": [each]} for at, each in enumerate(times)], **fields
    )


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
        savings = saved(request)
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


def test_a_change_that_its_plan_does_not_need_is_not_suggested():
    line = line_of(5, 5, rules=[{"pin": {"task": "t0", "station": 1}}])
    savings = saved(taktline.SaveStationRequest(line=line, stations=2), lambda step: step.request.line == line)
    assert [saving.kind for saving in savings.savings] == [taktline.SAVING_KIND_REBALANCE]
    assert check_plan(line, savings.savings[0].plan) == []


def test_a_likely_cycle_time_stands_if_the_search_for_the_shortest_finds_none():
    request = taktline.SaveStationRequest(line=line_of(7, 7, 7), stations=3)
    longer = saved(request, lambda step: not step.request.options.HasField("cycle_time")).savings[0]
    assert longer.message == "A cycle time of 15 (+50.0%) allows 2 stations. Not proven the shortest."


def test_a_count_that_is_already_too_low_is_answered_with_what_the_line_needs():
    savings = saved(taktline.SaveStationRequest(line=line_of(9, 9, 9, 9), stations=2))
    assert "fewer cannot do: the line needs at least 4 stations" in savings.message


def test_many_cuts_are_summed_up_in_the_sentence():
    shorter = saved(taktline.SaveStationRequest(line=line_of(4, 4, 4, 4, 4), stations=2)).savings[-1]
    assert shorter.message.startswith("Shortening 5 tasks allows 1 station: tasks t0, t1, t2, t3 and t4, each by 2 at")


def test_a_plan_of_a_saving_shows_its_benches():
    line = line_of(15, 6)
    line.tasks[0].benches = 2
    rows = saving_tables(line, saved(taktline.SaveStationRequest(line=line)))[-1].rows
    assert [row[0] for row in rows] == ["1 (2 benches)"]


def test_steps_share_the_time_to_a_deadline_that_comes_before_the_limit():
    near, far = taktline.SaveStationRequest(), taktline.SolveOptions(time_limit_seconds=5)
    _fit_time_limit(near, time.monotonic() + 10)
    _fit_time_limit(far, time.monotonic() + 100)
    assert (0 < near.time_limit_seconds <= 10, far.time_limit_seconds) == (True, 5)
