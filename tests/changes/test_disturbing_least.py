import random

import pytest

from taktline import Assignment, Line
from taktline._operators import operators_of
from taktline._requests import assignment_of
from taktline.v1.solving_pb2 import EvaluateRequest, Result, SolveRequest
from taktline_service.evaluation import evaluate
from taktline_service.evaluation.keeping_order import in_starting_order
from taktline_service.exact import Halt
from tests.support.random_lines import random_line
from tests.support.random_terms import add_walking
from tests.support.solving import solved


def work(plan):
    return {(each.station, each.side): [task.task for task in each.work.tasks] for each in operators_of(plan)}


def plan_of(*stations):
    return Assignment(
        placements=[
            {"task": task, "station": station, "position": position}
            for station, tasks in enumerate(stations, 1)
            for position, task in enumerate(tasks, 1)
        ]
    )


def fits(line, result, place, order):
    """Whether the result stays valid with this order for one operator."""
    plan = assignment_of(result.plan)
    for placement in plan.placements:
        placement.ClearField("starts")
        if (placement.station, placement.side) == place:
            placement.position = order.index(placement.task) + 1
    return evaluate(EvaluateRequest(line=line, assignment=plan)).valid


@pytest.mark.parametrize("seed", range(12))
def test_an_operator_with_the_same_tasks_gets_a_new_order_only_if_the_old_one_does_not_fit(seed):
    rng = random.Random(seed)
    line = random_line(rng, 16)
    if seed % 3 == 0:
        add_walking(rng, line)
    options = {"cycle_time": 3 * max(max(task.times) for task in line.tasks), "generations": 2, "goal": 2, "threads": 1}
    today = solved(line, **options)
    for task in rng.sample(list(line.tasks), 3):
        task.times[:] = [round(time * 1.6, 4) for time in task.times]
    result = solved(line, assignment_of(today.plan), seed=seed, **options)
    old, new = work(today.plan), work(result.plan)
    for place, tasks in new.items():
        if sorted(tasks) == sorted(old.get(place, [])) and tasks != old.get(place, []):
            assert not fits(line, result, place, old[place])
    listed = {(each.station, each.side) for each in result.changeover_list.operators}
    sheets = [
        {(each.station, each.side): list(each.work.tasks) for each in operators_of(one.plan)} for one in (today, result)
    ]
    assert listed >= {place for place in {*old, *new} if sheets[0].get(place, []) != sheets[1].get(place, [])}


def test_one_move_leaves_all_other_orders_alone_and_lists_its_two_operators():
    line = Line(tasks=[{"id": task, "times": [10]} for task in "abcdefghijk"])
    line.tasks[0].times[0], line.tasks[0].needs[:] = 15, ["lift"]
    line.rules.add(pin={"task": "a", "station": 4})
    result = solved(line, plan_of("cab", "fed", "ihg", "kj"), cycle_time=35, stations=4, generations=2)
    assert list(work(result.plan).values())[:3] == [[*"cb"], [*"fed"], [*"ihg"]]
    assert [task for task in work(result.plan)[4, 0] if task != "a"] == [*"kj"]
    first, last = result.changeover_list.operators
    assert [(task.task, task.detail) for task in (*first.goes, *last.comes)] == [
        ("a", "to station 4"),
        ("a", "from station 1"),
    ]
    assert [shift.message for shift in result.changeover_list.tools] == ["Shift lift from station 1 to station 4."]


@pytest.mark.parametrize(("is_halted", "first"), [(False, "cab"), (True, "abc")])
def test_with_no_time_left_only_a_station_whose_first_try_fails_keeps_the_searchs_order(is_halted, first):
    line = Line(tasks=[{"id": task, "times": [10]} for task in "abcde"], cycle_time=30)
    line.tasks[1].predecessors.append("a")
    found = evaluate(EvaluateRequest(line=line, assignment=plan_of("abc", "de"))).plan
    halt = Halt()
    if is_halted:
        halt.set()
    request = SolveRequest(line=line, starting_plan=plan_of("ca", "ed"))
    plan = in_starting_order(request, Result(plan=found, cycle_time=30), halt)
    assert list(work(plan).values()) == [[*first], [*"ed"]]


def test_an_order_that_a_new_link_forbids_is_changed_and_listed():
    line = Line(tasks=[{"id": task, "times": [10]} for task in "abcd"])
    line.tasks[1].predecessors.append("a")
    result = solved(line, plan_of("ba", "dc"), cycle_time=20, generations=2)
    assert list(work(result.plan).values()) == [[*"ab"], [*"dc"]]
    assert [(each.station, each.reordered) for each in result.changeover_list.operators] == [(1, True)]
