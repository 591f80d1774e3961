import numpy as np
import pytest

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT
from taktline.v1.plan_pb2 import Move
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.problem import Layout, build_plan, check_plan, compile_problem, layout_of, list_moves


def planned(rows, *, no_sharing=False, starting_plan=None, **line):
    """Each row is an id, its times on EV and FV, its predecessors, its station and its side, in position order."""
    tasks = [{"id": name, "times": times, "predecessors": list(before)} for name, times, before, _, _ in rows]
    line = {"tasks": tasks, "models": [{"name": "EV"}, {"name": "FV"}], "two_sided": True, "cycle_time": 10, **line}
    request = SolveRequest(line=line, options={"no_sharing": no_sharing}, starting_plan=starting_plan)
    problem = compile_problem(request)
    layout = Layout(*np.array([row[3:] for row in rows]).T, np.arange(len(rows)))
    plan = build_plan(problem, layout, problem.cycle_time)
    assert check_plan(request.line, plan, no_sharing=no_sharing) == []
    return problem, layout, plan


def timings(plan):
    tasks = [task for station in plan.stations for side in station.sides for task in side.tasks]
    return {task.task: {timing.model: (timing.start, timing.finish) for timing in task.timings} for task in tasks}


def test_a_tenth_and_two_tenths_fill_three_tenths():
    *_, plan = planned([("a", [0.1, 0], "", 0, 0), ("b", [0.2, 0], "", 0, 0)], cycle_time=0.3)
    assert timings(plan)["b"] == {"EV": (0.1, 0.3)}
    assert (plan.stations[0].sides[0].loads[0].load, plan.stations[0].sides[0].loads[0].idle) == (0.3, 0)


def test_precedence_passes_through_an_absent_task_that_holds_up_nobody():
    rows = [("a", [4, 4], "", 0, 0), ("b", [0, 1], "a", 0, 1), ("c", [2, 0], "", 0, 1), ("d", [3, 0], "b", 0, 1)]
    *_, plan = planned(rows)
    assert timings(plan)["c"] == {"EV": (0, 2)}
    assert timings(plan)["d"] == {"EV": (4, 7)}
    assert [(load.load, load.wait, load.idle) for load in plan.stations[0].sides[1].loads] == [(5, 2, 5), (1, 4, 9)]
    assert plan.stations[0].shared


def test_a_pair_starts_together_only_on_models_that_have_both():
    rows = [("a", [3, 3], "", 0, 0), ("b", [1, 0], "", 0, 0), ("c", [2, 2], "", 0, 1)]
    *_, plan = planned(rows, sync_pairs=[{"first": "b", "second": "c"}])
    assert timings(plan)["c"] == {"EV": (3, 5), "FV": (0, 2)}
    assert not plan.stations[0].shared


def test_a_task_may_stand_ahead_of_a_predecessor_that_shares_no_model_with_it():
    *_, plan = planned([("b", [5, 0], "a", 0, 0), ("x", [1, 1], "", 0, 0), ("a", [0, 5], "", 0, 0)])
    assert timings(plan)["x"] == {"EV": (5, 6), "FV": (0, 1)}


def test_without_sharing_starts_are_reserved_and_loads_are_real():
    *_, plan = planned([("a", [0, 4], "", 0, 0), ("b", [2, 3], "", 0, 0)], no_sharing=True)
    assert timings(plan)["b"] == {"EV": (4, 6), "FV": (4, 7)}
    assert [load.load for load in plan.stations[0].sides[0].loads] == [2, 7]


def test_empty_sides_and_stations_count_in_the_figures():
    problem, layout, plan = planned([("a", [10, 0], "", 1, 1)])
    assert (len(plan.stations), plan.operator_count) == (2, 1)
    assert [(model.idle, model.balance_rate) for model in plan.models] == [(30, 0.25), (40, 0)]
    assert plan.smoothness == pytest.approx(87.5**0.5)
    assert np.array_equal(layout_of(problem, plan).arrays, layout.arrays)


def test_a_move_is_a_change_of_station_or_of_a_known_side():
    today = [{"task": "a", "station": 1}, {"task": "b", "station": 1, "side": SIDE_LEFT}, {"task": "c", "station": 1}]
    rows = [("a", [1, 1], "", 0, 1), ("b", [1, 1], "", 0, 1), ("c", [1, 1], "", 1, 0), ("new", [1, 1], "", 1, 0)]
    problem, layout, _ = planned(rows, starting_plan={"placements": today})
    assert list_moves(problem, layout) == [
        Move(task="b", from_station=1, from_side=SIDE_LEFT, to_station=1, to_side=SIDE_RIGHT),
        Move(task="c", from_station=1, to_station=2, to_side=SIDE_LEFT),
    ]
