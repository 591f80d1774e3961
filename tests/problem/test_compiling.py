import random
from fractions import Fraction

import numpy as np
import pytest

from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT
from taktline.v1.solving_pb2 import OBJECTIVE_STATIONS, Objective, SolveRequest
from taktline_service.problem import EITHER, NO_LIMIT, NONE, Group, compile_problem
from tests.support.random_lines import random_line

LINE = {
    "two_sided": True,
    "cycle_time": 0.35,
    "models": [{"name": "EV", "demand_share": 30}, {"name": "FV", "demand_share": 10}],
    "tasks": [{"id": "a", "times": [0.1, 0], "side": SIDE_LEFT}, {"id": "b", "times": [0.2, 0.3]}],
}


def test_decimals_become_whole_ticks():
    problem = compile_problem(SolveRequest(line=LINE, options={"no_sharing": True}))
    assert (problem.tick, problem.cycle_time, problem.cycle) == (Fraction(1, 10), Fraction(7, 20), 3)
    assert problem.times.tolist() == [[1, 0], [2, 3]]
    assert problem.reserved.tolist() == [[1], [3]]
    assert problem.shares.tolist() == [0.75, 0.25]


@pytest.mark.parametrize(
    ("options", "starting_plan", "ranking", "goal_count"),
    [
        ({}, None, "stations operators smoothness", 3),
        ({"goal": OBJECTIVE_STATIONS}, None, "stations operators smoothness", 1),
        ({"goal": OBJECTIVE_STATIONS}, {}, "stations operators moves smoothness", 3),
        ({"goal": OBJECTIVE_STATIONS, "stations": 2}, None, "cycle_time stations operators smoothness", 2),
        ({"goal": OBJECTIVE_STATIONS, "stations": 2, "cycle_time": 1}, {}, "moves stations operators smoothness", 2),
    ],
)
def test_the_question_decides_the_ranking(options, starting_plan, ranking, goal_count):
    problem = compile_problem(SolveRequest(line=LINE, options=options, starting_plan=starting_plan))
    assert problem.objectives == tuple(Objective.Value(f"OBJECTIVE_{name.upper()}") for name in ranking.split())
    assert problem.goal_count == goal_count


def test_rules_and_the_starting_plan_count_from_zero():
    rules = [
        {"pin": {"task": "a", "side": SIDE_RIGHT}},
        {"station_range": {"task": "b", "first_station": 2, "last_station": 5}},
        {"station_range": {"task": "b", "last_station": 3}},
        {"apart": {"tasks": ["b", "a"], "scope": SCOPE_OPERATOR}},
        {"closed_side": {"station": 1}},
        {"max_stations": 4},
    ]
    today = {"placements": [{"task": "b", "station": 2}, {"task": "gone", "station": 1}]}
    problem = compile_problem(SolveRequest(line={**LINE, "rules": rules}, options={"stations": 6}, starting_plan=today))
    assert problem.sides.tolist() == [0, EITHER]
    assert (problem.first_station.tolist(), problem.last_station.tolist()) == ([0, 1], [NO_LIMIT, 2])
    assert (problem.apart, problem.closed, problem.max_stations) == ((Group((1, 0), True),), {(0, 0), (0, 1)}, 4)
    assert (problem.current_station.tolist(), problem.current_side.tolist()) == ([NONE, 1], [NONE, NONE])


def test_the_order_follows_precedence_and_keeps_pairs_next_to_each_other():
    for seed in range(50):
        problem = compile_problem(SolveRequest(line=random_line(random.Random(seed), 30)))
        rank, paired = np.argsort(problem.order), problem.partner != NONE
        assert sorted(problem.order) == list(range(30))
        assert (np.diff(rank[problem.arcs]) > 0).all()
        assert (abs(rank - rank[problem.partner])[paired] == 1).all()
