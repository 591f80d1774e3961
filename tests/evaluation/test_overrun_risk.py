from statistics import NormalDist

import pytest

from taktline import Line
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate
from tests.support.solving import solved


def simulated(cycle_time, places, **line):
    """`places` maps each operator, such as (1, "L"), to the tasks in order."""
    sides = {"": "SIDE_UNSPECIFIED", "L": "SIDE_LEFT", "R": "SIDE_RIGHT"}
    placements = [
        {"task": task, "station": station, "side": sides[side], "position": position}
        for (station, side), tasks in places.items()
        for position, task in enumerate(tasks, 1)
    ]
    request = EvaluateRequest(
        line={"service_level": 50} | line, assignment={"placements": placements}, cycle_time=cycle_time
    )
    return evaluate(request).plan


def task(name, *times, **more):
    return {"id": name, "times": times, **more}


def chances(plan):
    return [side.chance_of_running_over for station in plan.stations for side in station.sides]


def beyond(limit, mean, deviation):
    return 1 - NormalDist(mean, deviation).cdf(limit)


def near(plan, expected):
    return pytest.approx(expected, abs=1.5 * plan.simulation.sampling_error)


def test_a_one_sided_line_agrees_with_the_normal_formula():
    tasks = [task("a", 25, std_dev=3), task("b", 30, std_dev=4), task("c", 52, std_dev=8), task("d", 60)]

    plan = simulated(60, {(1, ""): "ab", (2, ""): "c", (3, ""): "d"}, tasks=tasks)

    first, second = beyond(60, 55, 5), beyond(60, 52, 8)
    assert chances(plan) == near(plan, [first, second, 0])
    assert plan.simulation.chance_of_running_over == near(plan, 1 - (1 - first) * (1 - second))
    assert (plan.simulation.samples, round(plan.simulation.sampling_error, 4)) == (20_000, 0.0069)


def test_units_are_drawn_by_demand_and_run_over_only_past_the_window_of_all_copies():
    models = [{"name": "heavy", "demand_share": 1}, {"name": "light", "demand_share": 3}]
    tasks = [task("a", 145, 50, std_dev=10, benches=2)]

    plan = simulated(60, {(1, ""): "a"}, tasks=tasks, models=models, overrun=25)

    assert chances(plan) == near(plan, [beyond(150, 145, 10) / 4])


def test_walks_set_ups_and_the_return_count():
    tasks = [task("a", 20, std_dev=3, zone="front"), task("b", 20, std_dev=4, zone="rear")]
    walks = [{"from_zone": "front", "to_zone": "rear", "time": 5}]
    set_ups = [{"from_task": "a", "to_tasks": ["b"], "times": [6]}]

    plan = simulated(60, {(1, ""): "ab"}, tasks=tasks, walks=walks, set_ups=set_ups)

    assert chances(plan) == near(plan, [beyond(60, 56, 5)])


def test_a_negative_draw_counts_as_no_time():
    plan = simulated(60, {(1, ""): "ab"}, tasks=[task("a", 1, std_dev=50), task("b", 61)])

    assert chances(plan) == [1]


@pytest.mark.parametrize("link", ["none", "predecessor", "through an absent task", "pair"])
def test_a_wait_across_the_station_raises_the_chance(link):
    after = {"predecessor": ["a"], "through an absent task": ["x"]}.get(link, [])
    tasks = [task("a", 30, std_dev=5), task("x", 0, predecessors=["a"]), task("b", 1)]
    tasks.append(task("c", 25, predecessors=after))
    pairs = [{"first": "b", "second": "c"}] * (link == "pair")

    plan = simulated(60, {(1, "L"): "axb", (1, "R"): "c"}, tasks=tasks, two_sided=True, sync_pairs=pairs)

    assert chances(plan) == near(plan, [0, 0 if link == "none" else beyond(60, 55, 5)])


def test_a_search_simulates_its_plan_only_with_a_service_level():
    line = Line(tasks=[task(name, 25, std_dev=4) for name in "abcd"])
    assert not solved(line, cycle_time=60, generations=1).plan.HasField("simulation")

    line.service_level = 95
    plan = solved(line, cycle_time=60, generations=1).plan

    assert chances(plan) == near(plan, [beyond(60, 50, 32**0.5)] * 2)


def test_a_check_without_the_simulation_still_keeps_the_margin():
    line = Line(service_level=95, cycle_time=60, tasks=[task("a", 58, std_dev=4)])
    request = EvaluateRequest(line=line, assignment={"placements": [{"task": "a", "station": 1}]}, no_simulation=True)
    evaluation = evaluate(request)
    assert "margin" in evaluation.violations[0].message
    assert not evaluation.plan.HasField("simulation")


def test_a_unit_may_run_over_only_for_lack_of_an_option():
    tasks = [task("a", 20, std_dev=1), task("option", 5, take_rate=25), task("b", 20)]
    set_ups = [{"from_task": "a", "to_tasks": ["b"], "times": [30]}]
    plan = simulated(50, {(1, ""): ["a", "option", "b"]}, tasks=tasks, set_ups=set_ups, overrun=10)
    assert plan.simulation.chance_of_running_over == 0
    assert plan.simulation.chance_at_take_rates == near(plan, 0.75)


def test_a_unit_without_its_option_is_timed_with_the_changeover_that_is_left():
    tasks = [task("a", 20, std_dev=4), task("option", 10, take_rate=50), task("b", 20)]
    set_ups = [{"from_task": "a", "to_tasks": ["b"], "times": [8]}]
    plan = simulated(50, {(1, ""): ["a", "option", "b"]}, tasks=tasks, set_ups=set_ups, overrun=4)
    assert plan.simulation.chance_of_running_over == near(plan, beyond(52, 50, 4))
    assert plan.simulation.chance_at_take_rates == near(plan, (beyond(52, 50, 4) + beyond(52, 48, 4)) / 2)
