"""The hybrid on lines too large for brute force."""

import random

import numpy as np

from benchmarks.generator import hidden_plan_line
from benchmarks.rules import rules_from
from benchmarks.scale import long_line
from taktline._requests import assignment_of
from taktline.v1 import solving_pb2 as api
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, Line
from taktline_service.engines.straight.bounds import Bounds
from taktline_service.engines.straight.construction.beam_pass import BeamPass, params_for
from taktline_service.engines.straight.construction.params import BeamParams, Strategy
from taktline_service.engines.straight.network.graph import Graph
from taktline_service.exact import Halt, decide
from taktline_service.problem import compile_problem
from taktline_service.search.aim import Aim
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


def first_pass(line, stations, size, **changes):
    problem, rng = compile_problem(api.SolveRequest(line=line)), np.random.default_rng(1)
    bounds, aim = Bounds(Graph(problem)), Aim(problem.cycle, stations)
    params = params_for(bounds.graph, aim, Strategy(backward=False, chained=0.0), size, rng)
    beam = BeamPass(bounds, aim, params.replace(**changes), rng)
    beam.advance(10**9)
    return beam.layout()


def test_urgency_shortens_a_long_line():
    line = hidden_plan_line(seed=7, stations=100, models=4)
    urgent, plain = first_pass(line, 100, 300), first_pass(line, 100, 300, urgency_bonus=0.0, urgency_appeal=0.0)
    assert urgent.station.max() < min(plain.station.max(), 100)


def test_a_group_is_placed_that_fits_only_while_one_side_waits():
    line = Line(two_sided=True, cycle_time=100)
    line.models.add(name="M")
    line.tasks.add(id="first", times=[30], side=SIDE_RIGHT)
    line.tasks.add(id="middle", times=[30], side=SIDE_RIGHT, predecessors=["first"])
    line.tasks.add(id="last", times=[40], side=SIDE_LEFT, predecessors=["middle"])
    line.tasks.add(id="tempting", times=[70], side=SIDE_LEFT, predecessors=["first"])
    line.rules.add().together.tasks.extend(["first", "last"])
    assert first_pass(line, 2, 4, effort=8, rebuilds=1).station.tolist() == [0, 0, 0, 1]


def test_a_few_longer_tasks_on_a_long_line_move_few_others():
    line = long_line(600, 2)
    today = solved(line, cycle_time=580, goal=api.OBJECTIVE_STATIONS, generations=1)
    for task in line.tasks[::100]:
        task.times[0] += 90
    question = {"cycle_time": 600, "stations": today.station_count, "goal": api.OBJECTIVE_STATIONS}
    result = solved(line, assignment_of(today.plan), generations=12, **question)
    assert not result.before.valid
    assert 1 <= len(result.moves) <= 40  # a plan made afresh moves about 450


def test_decimal_times_do_not_slow_the_search_for_a_cycle_time():
    line = long_line(300, 3)
    line.ClearField("cycle_time")
    whole = solved(line, stations=22, goal=api.OBJECTIVE_STATIONS, generations=6)
    for number, task in enumerate(line.tasks):
        task.times[:] = [time and time - number % 97 / 10_000 for time in task.times]
    decimal = solved(line, stations=22, goal=api.OBJECTIVE_STATIONS, generations=6)
    assert decimal.plan.cycle_time < 1.015 * whole.plan.cycle_time


def test_a_starting_plan_that_is_far_from_fitting_does_not_hold_up_the_first_plan():
    line, options = hidden_plan_line(seed=1, stations=40, models=2), {"generations": 2, "threads": 1, "goal": 1}
    today = solved(line, cycle_time=600, **options)
    options |= {"cycle_time": max(570, *(max(task.times) for task in line.tasks)), "stations": today.station_count + 1}
    assert solved(line, **options).HasField("plan")
    assert solved(line, assignment_of(today.plan), **options).HasField("plan")
