"""The tabu search for a station's loads."""

import random

import numpy as np
import pytest

from benchmarks.generator import hidden_plan_line
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.engines.straight.bounds import Bounds
from taktline_service.engines.straight.construction import beam_pass
from taktline_service.engines.straight.construction.beam import advance_sampled
from taktline_service.engines.straight.construction.beam_pass import BeamPass, params_for
from taktline_service.engines.straight.construction.params import Strategy
from taktline_service.engines.straight.network.graph import Graph
from taktline_service.problem import compile_problem
from taktline_service.problem.schedule import earliest_starts
from taktline_service.search.aim import Aim
from taktline_service.search.scoring import obeys_rules
from tests.support.random_lines import random_line
from tests.support.solving import solved


@pytest.fixture(scope="module", autouse=True)
def _loaded_kernels():
    solved(hidden_plan_line(seed=1, stations=2, models=2), generations=1)
    assert advance_sampled.loaded


def one_pass(problem, stations, size, **changes):
    rng, bounds, aim = np.random.default_rng(1), Bounds(Graph(problem)), Aim(problem.cycle, stations)
    params = params_for(bounds.graph, aim, Strategy(backward=False, chained=0.0), size, rng)
    beam = BeamPass(bounds, aim, params.replace(**changes), rng)
    beam.advance(10**9)
    return beam


def line_with_groups(seed, tasks):
    rng = random.Random(seed)
    line = random_line(rng, tasks, models=rng.choice([1, 2, 5]))
    line.cycle_time *= 2
    for kind in ("apart", "together", "apart"):
        group = getattr(line.rules.add(), kind)
        group.tasks.extend(task.id for task in rng.sample(line.tasks, 2))
        group.scope = rng.choice([1, 2])
    return compile_problem(SolveRequest(line=line))


def test_packing_fills_stations_better_than_more_sampling():
    problem = compile_problem(SolveRequest(line=hidden_plan_line(seed=3, stations=30, models=4)))
    packed, sampled = one_pass(problem, 30, 600), one_pass(problem, 30, 3000, exchanges=0.0)
    left = [problem.reserved[beam.layout().station >= 25].sum() for beam in (packed, sampled)]
    assert packed.steps < sampled.steps
    assert left[0] < left[1]


def test_packed_loads_fit_and_keep_their_groups():
    plans = 0
    for seed in range(60):
        problem = line_with_groups(seed, 10 + 2 * seed)  # the longer lines have more nodes than a knapsack holds
        layout = one_pass(problem, problem.size, 200).layout()
        if layout is not None:
            plans += 1
            assert obeys_rules(problem, layout), seed
            assert (np.diff(layout.station[problem.arcs]) >= 0).all(), seed
            assert (earliest_starts(problem, layout) + problem.reserved).max() <= problem.cycle, seed
    assert plans >= 20


def test_packing_gives_the_same_plan_uncompiled(monkeypatch):
    problem = compile_problem(SolveRequest(line=hidden_plan_line(seed=1, stations=2, models=2)))
    compiled = one_pass(problem, 2, 100)
    monkeypatch.setattr(beam_pass, "advance_sampled", advance_sampled.function)
    uncompiled = one_pass(problem, 2, 100)
    assert uncompiled.steps == compiled.steps
    assert np.array_equal(uncompiled.layout().arrays, compiled.layout().arrays)
