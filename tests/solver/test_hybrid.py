"""The hybrid on lines too large for brute force."""

import random

import numpy as np

from benchmarks.rules import rules_from
from benchmarks.scale import long_line
from taktline._requests import assignment_of
from taktline.v1 import solving_pb2 as api
from taktline_service.exact import Halt, decide
from taktline_service.problem import compile_problem
from taktline_service.solver.aim import Aim
from taktline_service.solver.bounds import Bounds
from taktline_service.solver.construction.beam_pass import BeamPass
from taktline_service.solver.construction.params import BeamParams
from taktline_service.solver.network.graph import Graph
from tests.support.random_lines import random_line
from tests.support.solving import solved


def test_a_complete_beam_pass_agrees_with_cp_sat_in_both_directions():
    refuted = 0
    for seed in range(25):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(10, 16), models=rng.choice([1, 1, 2]), two_sided=False)
        problem = compile_problem(api.SolveRequest(line=line))
        bounds = Bounds(Graph(problem))
        aim = Aim(problem.cycle, stations=-(-int(problem.reserved.sum(axis=0).max()) // problem.cycle))
        verdict = decide(problem, **aim._asdict(), effort=5, seed=0, halt=Halt())
        for backward in (False, True):
            beam = BeamPass(
                bounds, aim, BeamParams(backward=backward, width=2000, effort=10**7), np.random.default_rng(0)
            )
            beam.advance(10**9)
            assert beam.refuted == verdict.impossible, seed
            assert beam.refuted or beam.layout().station.max() < aim.stations, seed
        refuted += verdict.impossible
    assert 3 <= refuted <= 22


def test_rules_drawn_from_a_plan_cost_at_most_one_station():
    line = long_line(200, 3)
    known = solved(line, goal=api.OBJECTIVE_STATIONS, generations=8)
    line.rules.extend(rules_from(known.plan, random.Random(1)))
    assert 0 < solved(line, goal=api.OBJECTIVE_STATIONS, generations=8).station_count <= known.station_count + 1


def test_a_few_longer_tasks_on_a_long_line_move_few_others():
    line = long_line(600, 2)
    today = solved(line, cycle_time=580, goal=api.OBJECTIVE_STATIONS, generations=1)
    for task in line.tasks[::100]:
        task.times[0] += 90
    question = {"cycle_time": 600, "stations": today.station_count, "goal": api.OBJECTIVE_STATIONS}
    result = solved(line, assignment_of(today.plan), generations=12, **question)
    assert not result.before.valid
    assert 1 <= len(result.moves) <= 40  # a plan made afresh moves about 450
