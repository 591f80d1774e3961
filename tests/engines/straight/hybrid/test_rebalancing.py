"""Lines that already exist: nothing moves without a gain, and pinned lines need no search."""

import random

import pytest

from taktline._requests import assignment_of
from taktline.v1 import solving_pb2 as api
from tests.support.random_lines import random_line
from tests.support.solving import solved


def pin_all(line, plan):
    for placement in assignment_of(plan).placements:
        line.rules.add(pin={"task": placement.task, "station": placement.station, "side": placement.side})


def places(plan):
    return {each.task: (each.station, each.side) for each in assignment_of(plan).placements}


def test_an_optimal_plan_on_the_unchanged_line_moves_nothing(chassis):
    today = solved(chassis, goal=api.OBJECTIVE_OPERATORS).plan

    result = solved(chassis, assignment_of(today), seed=2)

    assert (result.status, result.station_count, len(result.moves)) == (api.STATUS_OPTIMAL, 7, 0)
    assert places(result.plan) == places(today)
    assert result.before.valid


@pytest.mark.parametrize(
    ("tasks", "algorithm"),
    [
        (58, api.ALGORITHM_HYBRID),
        (1000, api.ALGORITHM_HYBRID),
        (58, api.ALGORITHM_PAPER_GA),
        (1000, api.ALGORITHM_PAPER_GA),
    ],
)
def test_a_line_with_every_task_pinned_is_settled_without_a_search(tasks, algorithm):
    line = random_line(random.Random(tasks), tasks, models=3, two_sided=True)
    today = solved(line, generations=1, goal=api.OBJECTIVE_STATIONS, time_limit_seconds=1).plan
    pin_all(line, today)

    result = solved(line, algorithm=algorithm, time_limit_seconds=10)

    assert (result.status, result.stop_reason) == (api.STATUS_OPTIMAL, api.STOP_REASON_PROVEN)
    assert result.history[-1].generation <= 1
    assert places(result.plan) == places(today)


@pytest.fixture(scope="module")
def long_plan():
    line = random_line(random.Random(5), 600, models=2, two_sided=True)
    return line, solved(line, generations=1, goal=api.OBJECTIVE_STATIONS).plan


def test_a_plan_that_may_not_move_is_settled_without_a_search(long_plan):
    line, today = long_plan
    result = solved(line, assignment_of(today), max_moves=0, cycle_time=2 * line.cycle_time)
    assert (result.status, result.history[-1].generation) == (api.STATUS_OPTIMAL, 0)


def test_a_plan_out_of_order_that_may_not_move_is_refuted_without_a_search(long_plan):
    line, today = long_plan
    start = assignment_of(today)
    stations = {each.task: each for each in start.placements}
    task = next(task for task in line.tasks if task.predecessors and 5 < stations[task.id].station < 9)
    stations[task.predecessors[0]].station = stations[task.id].station + 1
    result = solved(line, start, max_moves=0, cycle_time=20 * line.cycle_time)
    assert (result.status, result.history[-1].generation) == (api.STATUS_INFEASIBLE, 0)


def test_a_starting_plan_that_time_leaves_as_it_is_is_not_timed_again(long_plan):
    line, today = long_plan
    start = assignment_of(today)
    for placement in start.placements:
        for model in list(placement.starts):  # writing to a protobuf map disturbs a walk through it
            placement.starts[model] += 1
    result = solved(line, start, time_limit_seconds=1e-6, cycle_time=line.cycle_time + 1)
    assert result.plan == result.before.plan


def test_tasks_out_of_order_on_a_long_line_are_put_back_with_no_other_move(long_plan):
    line, today = long_plan
    start, rng = assignment_of(today), random.Random(1)
    for placement in start.placements:
        placement.ClearField("starts")
        placement.ClearField("position")
    for placement in rng.sample(list(start.placements), 25):
        placement.station = min(max(placement.station + rng.choice([-3, -2, 2, 3]), 1), len(today.stations))
    question = {"cycle_time": line.cycle_time, "stations": len(today.stations), "goal": api.OBJECTIVE_STATIONS}
    result = solved(line, start, generations=12, **question)
    assert 10 < result.move_lower_bound <= len(result.moves) <= 25


def test_a_station_is_inserted_where_a_new_task_needs_it(long_plan):
    line, today = type(long_plan[0])(), long_plan[1]
    line.CopyFrom(long_plan[0])
    before, after = ([task.task for side in today.stations[at].sides for task in side.tasks] for at in (9, 10))
    line.tasks.add(id="new", times=[line.cycle_time] * 2, predecessors=before)
    for task in line.tasks:
        task.predecessors.extend(["new"] * (task.id in after))
    question = {"cycle_time": line.cycle_time, "stations": len(today.stations) + 1, "goal": api.OBJECTIVE_STATIONS}
    result = solved(line, assignment_of(today), generations=12, renumber_stations=True, **question)
    assert (len(result.moves), result.station_count) == (0, len(today.stations) + 1)
