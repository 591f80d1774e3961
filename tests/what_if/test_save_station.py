"""Each way to save a station comes with a plan that holds for the changed line."""

import copy
import random
import time
from collections import Counter
from itertools import product

import pytest

import taktline
from taktline.report.saving_files import saving_tables
from taktline_service.problem import check_plan
from taktline_service.server.balancer import _fit_time_limit
from taktline_service.solver import solve
from taktline_service.what_if.save_station import Saver
from taktline_service.what_if.validation import validate_saving
from tests.support.brute_force import brute_force
from tests.support.random_lines import random_line, random_rules
from tests.support.random_terms import add_some_terms


def saved(request, fails=lambda step: False):
    """A step that fails finds nothing, as a search does that runs out of time."""
    saver = Saver(request)
    for step in saver.steps():
        nothing = taktline.Result(history=[{"elapsed_seconds": step.request.options.time_limit_seconds}])
        saver.record(nothing if fails(step) else solve(step.request, resume_from=step.resume_from))
    return saver.answer()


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


@pytest.mark.parametrize("count", [4, 12])
def test_the_sentence_gives_the_cut_of_each_task(count):
    line = line_of(*[20] * count)
    line.cycle_time = 10 * count
    shorter = saved(taktline.SaveStationRequest(line=line, stations=2)).savings[-1]
    assert all(f"task t{at} from 20 to 10" in shorter.message for at in range(count))


def two_models(*times):
    tasks = [{"id": "abcd"[at], "times": each, "predecessors": "abcd"[:at][-1:]} for at, each in enumerate(times)]
    return taktline.Line(cycle_time=10, models=[{"name": "A"}, {"name": "B"}], tasks=tasks)


@pytest.mark.parametrize(("times", "task"), [([[6, 6], [6, 1]], "b"), ([[6, 1], [6, 6]], "a")])
def test_without_sharing_the_cut_goes_where_fewest_models_lose(times, task):
    shorter = saved(taktline.SaveStationRequest(line=two_models(*times), no_sharing=True)).savings[-1]
    assert list(shorter.cuts) == [taktline.TaskCut(task=task, model="A", from_time=6, to_time=4)]
    assert shorter.proven


def test_without_sharing_a_cut_that_another_model_could_take_is_not_proven():
    shorter = saved(taktline.SaveStationRequest(line=two_models([6, 1], [1, 6]), no_sharing=True)).savings[-1]
    assert not shorter.proven
    assert shorter.message.endswith("Not proven the least: at least 2 must go from the tasks' longest times.")


def fits(line, stations, no_sharing, cycle_time=None):
    options = {"cycle_time": cycle_time or line.cycle_time, "stations": stations, "no_sharing": no_sharing}
    return brute_force(taktline.SolveRequest(line=line, options=options)) is not None


def fits_with_less(line, model, lost, stations, no_sharing):
    """With a whole unit less cut from this model, in any way, and all the others halved."""
    for cuts in product(*(range(int(task.times[model]) // 2 + 1) for task in line.tasks)):
        if sum(cuts) == lost - 1:
            changed = copy.deepcopy(line)
            for task, cut in zip(changed.tasks, cuts, strict=True):
                task.times[:] = [time - cut if at == model else time / 2 for at, time in enumerate(task.times)]
            if fits(changed, stations, no_sharing):
                return True
    return False


@pytest.mark.parametrize("no_sharing", [False, True])
def test_what_is_proven_holds_against_brute_force(no_sharing):
    proven = Counter()
    for seed in range(16):
        rng = random.Random(seed)
        line = two_models(*([rng.randint(1, 8), rng.randint(0, 8)] for _ in range(rng.randint(2, 4))))
        savings = saved(taktline.SaveStationRequest(line=line, no_sharing=no_sharing, seed=1, threads=1))
        if not (fewer := savings.station_count - 1):
            continue
        longer, shorter = savings.savings
        assert savings.change_needed and not fits(line, fewer, no_sharing), seed
        assert longer.proven and not fits(line, fewer, no_sharing, longer.plan.cycle_time - 0.001), seed
        proven[shorter.proven] += 1
        for model, name in enumerate("AB" * shorter.proven):
            lost = sum(cut.from_time - cut.to_time for cut in shorter.cuts if cut.model == name)
            assert not fits_with_less(line, model, lost, fewer, no_sharing), seed
    assert proven[True] >= 3 <= proven[False]


def test_a_cycle_time_above_the_limit_is_not_suggested():
    line = line_of(6e6, 6e6)
    line.cycle_time = 1e7
    longer, shorter = saved(taktline.SaveStationRequest(line=line)).savings
    assert longer.message == "No cycle time up to the limit of 10,000,000 allows 1 station."
    assert longer.proven and not longer.HasField("plan")
    assert shorter.station_count == 1


def test_a_cycle_time_at_the_limit_is_suggested():
    line = line_of(5e6, 5e6)
    line.cycle_time = 9e6
    assert saved(taktline.SaveStationRequest(line=line)).savings[0].plan.cycle_time == 1e7


def needs_seconds(least, applies):
    return lambda step: applies(step.request) and step.request.options.time_limit_seconds < least


def test_the_first_plan_may_take_more_than_its_share_of_the_time():
    request = taktline.SaveStationRequest(line=line_of(7, 7, 7), time_limit_seconds=100)
    first = needs_seconds(30, lambda asked: not asked.options.stations)
    assert [saving.station_count for saving in saved(request, first).savings] == [2, 2]
    assert "though one may exist" in saved(request, lambda step: True).message


def test_no_way_is_given_up_while_time_is_left():
    line = line_of(5, 5, 4, rules=[{"apart": {"tasks": ["t0", "t1", "t2"]}}])
    request = taktline.SaveStationRequest(line=line, stations=3, time_limit_seconds=100)
    savings = saved(request, needs_seconds(50, lambda asked: not asked.line.rules)).savings
    assert (list(savings[1].rule_indexes), savings[1].proven) == ([0], True)

    request = taktline.SaveStationRequest(line=line_of(7, 7, 7), stations=3, time_limit_seconds=100)
    savings = saved(request, needs_seconds(30, lambda asked: asked.options.cycle_time != 10))
    assert [saving.station_count for saving in savings.savings] == [2, 2]


def test_a_proof_that_comes_late_also_settles_the_rule():
    line = line_of(5, 5, rules=[{"apart": {"tasks": ["t0", "t1"]}}])
    request = taktline.SaveStationRequest(line=line, stations=2, time_limit_seconds=100)
    savings = saved(request, needs_seconds(30, lambda asked: asked.line == line and asked.options.cycle_time == 10))
    assert savings.change_needed and savings.savings[1].proven


def test_a_cap_below_the_stations_wanted_is_a_rule_in_the_way():
    line = line_of(7, 7, 7, rules=[{"max_stations": 2}])
    dropped = saved(taktline.SaveStationRequest(line=line, stations=4)).savings[1]
    assert (list(dropped.rule_indexes), dropped.station_count) == ([0], 3)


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
