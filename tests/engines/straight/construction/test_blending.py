import random

import numpy as np
import pytest

from benchmarks.generator import hidden_plan_line
from taktline import InvalidInputError, SolveRequest
from taktline.v1.solving_pb2 import OBJECTIVE_STATIONS, SolveOptions
from taktline_service.engines.straight.bounds import Bounds
from taktline_service.engines.straight.construction.beam_pass import BeamPass, may_blend, params_for
from taktline_service.engines.straight.construction.params import Strategy
from taktline_service.engines.straight.hybrid.backtracking import Backtracking
from taktline_service.engines.straight.hybrid.parts import Parts
from taktline_service.engines.straight.hybrid.population import Population
from taktline_service.engines.straight.hybrid.thread_state import ThreadState
from taktline_service.engines.straight.network.embedding import embed
from taktline_service.engines.straight.network.graph import Graph
from taktline_service.jit.loading import load
from taktline_service.problem import build_plan, check_plan, compile_problem
from taktline_service.search.aim import Aim
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.scoring import score
from taktline_service.solver import solve
from taktline_service.solver.warm_up import kernels_for
from tests.support.random_lines import random_line
from tests.support.random_terms import add_some_terms
from tests.support.seeds import seeds


def bounds_of(line):
    load(kernels_for(SolveRequest(line=line)), lambda progress: True)
    return Bounds(Graph(compile_problem(SolveRequest(line=line))))


def one_pass(bounds, size, seed, *, backward=False, stretch=None):
    rng, aim = np.random.default_rng(seed), Aim(bounds.problem.cycle, 2 * bounds.problem.size)
    params = params_for(bounds.graph, aim, Strategy(backward, 0, may_blend(bounds.graph)), size, rng)
    beam = BeamPass(bounds, aim, params, rng, stretch)
    while beam.running:
        beam.advance(1 << 20)
    return beam.layout()


def checked_stations(line, problem, layout):
    assert check_plan(line, build_plan(problem, layout, problem.cycle_time)) == []
    return score(problem, layout).uses.stations


def test_with_32_models_a_pass_comes_within_a_station_of_the_hidden_plan():
    bounds = bounds_of(line := hidden_plan_line(101, 24, 32))
    passes = [one_pass(bounds, 1500, seed) for seed in range(3)]
    assert min(checked_stations(line, bounds.problem, layout) for layout in passes) <= 25


@pytest.mark.parametrize("line_seed", [4, 6])
def test_going_back_keeps_a_long_line_within_a_station_of_the_hidden_plan(line_seed):
    line = hidden_plan_line(line_seed, 50, 32)
    options = SolveOptions(goal=OBJECTIVE_STATIONS, cycle_time=line.cycle_time, generations=45, threads=2, seed=1)
    assert solve(SolveRequest(line=line, options=options)).station_count <= 51


def backtracked(bounds, steps, seed=0):
    incumbent = Incumbent(bounds, (OBJECTIVE_STATIONS,), (OBJECTIVE_STATIONS,))
    state = ThreadState(incumbent, Population(), None, np.random.default_rng(seed), 0, True, steps_left=steps)
    backtracking = Backtracking(state, Aim(bounds.problem.cycle, 30), 700)
    for taken in backtracking.run():
        state.steps_left -= taken
    return backtracking


def test_a_load_that_is_seldom_found_costs_empty_sides_and_not_the_rest_of_the_line():
    bounds = bounds_of(line := hidden_plan_line(102, 24, 32))  # its eleventh station is such a one
    for seed in range(3):
        backtracking = backtracked(bounds, 1.5e7, seed)
        assert backtracking.is_complete and checked_stations(line, bounds.problem, backtracking.layout) <= 26


def test_a_blended_pass_that_runs_out_of_time_still_places_every_task():
    bounds = bounds_of(line := hidden_plan_line(3, 20, 32))
    backtracking = backtracked(bounds, 1.25e6)
    assert not backtracking.is_complete
    beam, _ = backtracking.last_pass()
    assert backtracking.layout.station.max() >= 0
    while beam.running:
        beam.advance(1 << 20)
    assert checked_stations(line, bounds.problem, beam.layout(backtracking.layout)) <= 23


def test_blended_plans_are_valid_from_either_end_and_under_a_plants_terms():
    blended = 0
    for seed in seeds(16, 200):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(1, 25), models=25)
        if seed % 4 > 1:
            add_some_terms(rng, line)
        try:
            bounds = bounds_of(line)
        except InvalidInputError:
            continue
        if may_blend(bounds.graph) and not bounds.refutes(Aim(bounds.problem.cycle, bounds.horizon)):
            layout = one_pass(bounds, 512, seed, backward=seed % 2 == 1)
            blended += checked_stations(line, bounds.problem, layout) > 0
    assert blended > 5


def test_a_task_with_no_predecessor_lies_just_before_its_successor():
    positions = embed(np.array([[0, 1], [1, 2], [2, 3], [4, 3]]), 5)
    assert positions - positions[0] == pytest.approx([0, 1, 2, 3, 2], abs=0.1)


def test_parts_of_a_long_line_join_into_a_valid_plan_as_each_is_repacked():
    bounds = bounds_of(line := hidden_plan_line(1, 260, 2))
    plan, parts = score(bounds.problem, one_pass(bounds, 1, 0)), Parts(threads=3)
    *claimed, none_left = (parts.claim(bounds.graph, plan) for _ in range(3))
    assert none_left is None and sum(part.stations for part in claimed) == plan.uses.stations
    joined = [parts.join(one_pass(bounds, 30, 0, stretch=part.stretch)) for part in claimed]
    one, both = (checked_stations(line, bounds.problem, layout) for layout in joined)
    assert plan.uses.stations > one > both
