"""The task weights and the complete search of one-sided lines, against a search that leaves nothing out."""

import random

import numpy as np
import pytest

from taktline.errors import InvalidInputError
from taktline.v1 import solving_pb2 as api
from taktline.v1.line_pb2 import Line
from taktline_service.engines.straight.bounds import Bounds
from taktline_service.engines.straight.bounds import weighing as weighing_module
from taktline_service.engines.straight.bounds.bins import bins_at
from taktline_service.engines.straight.bounds.pricing import STATION_WEIGHT
from taktline_service.engines.straight.bounds.weighing import Weighing
from taktline_service.engines.straight.branching.search import BACKWARD, FORWARD, NARROWER
from taktline_service.engines.straight.branching.tree import Tree, TreeParams
from taktline_service.engines.straight.network.graph import Graph
from taktline_service.jit.loading import load
from taktline_service.problem import check_plan, compile_problem
from taktline_service.solver import solve
from taktline_service.solver.warm_up import kernels_for
from tests.support.brute_force import brute_force
from tests.support.random_lines import random_line, random_rules
from tests.support.random_terms import add_some_terms


@pytest.fixture(scope="module", autouse=True)
def compiled():
    load(kernels_for(api.SolveRequest()), lambda progress: True)


def packed_line(rng, tasks, density):
    """Few tasks to a station, with many equal times, or with a cycle so long that its sums are rounded."""
    cycle, models = rng.choice([10, 20, 150, 1000, 100_003]), rng.choice([1, 1, 1, 2, 5])
    line = Line(cycle_time=cycle, models=[{"name": f"M{model}"} for model in range(models)])
    shortest, longest = rng.choice([(0.0, 0.7), (0.2, 0.6), (0.25, 0.8)])
    for task in range(tasks):
        line.tasks.add(
            id=str(task),
            times=[round(cycle * rng.uniform(shortest, longest)) for _ in range(models)],
            predecessors=[str(other) for other in range(max(0, task - 6), task) if rng.random() < density],
        )
    return line


def every_load(line):
    """For each set of tasks that can be done first, the sets that can be done one station later."""
    before = [sum(1 << int(other) for other in task.predecessors) for task in line.tasks]
    times = [tuple(task.times) for task in line.tasks]

    def grown(done, start, room):
        for task in range(start, len(times)):
            if not (done >> task & 1 or before[task] & ~done):
                left = [free - time for free, time in zip(room, times[task], strict=True)]
                if min(left) >= 0:
                    yield done | 1 << task
                    yield from grown(done | 1 << task, task + 1, left)

    later, layer = {}, {0}
    while layer:
        later |= {done: set(grown(done, 0, [line.cycle_time] * len(line.models))) for done in layer}
        layer = {after for done in layer for after in later[done]} - later.keys()
    return later


def fewest_stations(line, later):
    stations, layer = 0, {0}
    while (1 << len(line.tasks)) - 1 not in layer:
        stations, layer = stations + 1, {after for done in layer for after in later[done]}
    return stations


class Case:
    def __init__(self, line, **options):
        self.request = api.SolveRequest(line=line, options=options)
        self.problem = problem = compile_problem(self.request)
        bounds = Bounds(Graph(problem))
        self.bins, self.closures = bins_at(bounds.graph, problem.cycle), bounds.closures(problem.cycle)
        self.simple_bound = bounds.packing(problem.cycle)[0]

    def weighed(self):
        weighing = Weighing(self.bins, self.closures)
        while not weighing.finished:
            weighing.advance()
        return weighing

    def searched(self, stations, weights, direction, seed, memory=1 << 20):
        """In many short slices and visits, so that it pauses and resumes everywhere."""
        rng = np.random.default_rng(seed)
        value, urgency = rng.random((2, self.problem.size))
        params = TreeParams(direction, value, urgency, int(rng.integers(1, 4)), memory)
        tree = Tree(self.bins, self.closures[0], weights, stations, params)
        while tree.running:
            tree.advance(int(rng.integers(1, 9)))
        return tree


@pytest.fixture(scope="module")
def solved_lines():
    """Every tenth has more tasks than a word has bits."""
    rng = random.Random(0)
    shapes = [(rng.randint(1, 11), rng.choice([0.05, 0.2, 0.4])) if i % 10 else (70, 0.6) for i in range(120)]
    lines = [packed_line(rng, *shape) for shape in shapes]
    lines = [line for line in lines if any(any(task.times) for task in line.tasks)]
    return [(Case(line), later := every_load(line), fewest_stations(line, later)) for line in lines]


@pytest.mark.parametrize("pricing_steps", [3, 20_000])
def test_no_load_outweighs_a_station(solved_lines, monkeypatch, pricing_steps):
    monkeypatch.setattr(weighing_module, "_PRICING_STEPS", pricing_steps)
    stronger = 0
    for case, later, fewest in solved_lines:
        weighing = case.weighed()
        weights = weighing.weights.tolist()
        weight = {done: sum(each for task, each in enumerate(weights) if done >> task & 1) for done in later}
        assert min(weights) >= 0
        assert max(weight[after] - weight[done] for done in later for after in later[done]) <= STATION_WEIGHT
        assert weighing.stations <= fewest
        stronger += weighing.stations > case.simple_bound
    assert stronger >= (20 if pricing_steps > 3 else 1)


@pytest.mark.parametrize("direction", [FORWARD, BACKWARD, NARROWER])
def test_the_search_finds_the_fewest_stations_and_refutes_one_fewer(solved_lines, direction):
    for seed, (case, _, fewest) in enumerate(solved_lines):
        problem = case.problem
        weights = case.weighed().weights if (seed + direction) % 3 == 0 else np.zeros(problem.size, np.int64)
        station, _, rank = case.searched(fewest, weights, direction, seed).layout().arrays
        first, second = problem.arcs.T
        assert station.max() + 1 == fewest, seed
        assert ((station[first] <= station[second]) & (rank[first] < rank[second])).all(), seed
        assert max(problem.times[station == each].sum(axis=0).max() for each in range(fewest)) <= problem.cycle, seed
        assert fewest == 1 or case.searched(fewest - 1, weights, direction, seed).refuted, seed


def test_a_search_that_runs_out_of_memory_proves_nothing(solved_lines):
    case, _, fewest = solved_lines[0]
    tree = case.searched(fewest, np.zeros(case.problem.size, np.int64), FORWARD, 0, memory=1_000)
    assert not tree.refuted
    assert tree.layout() is None


def test_rules_and_terms_are_never_refuted_wrongly():
    compared = 0
    for seed in range(150):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(3, 6), two_sided=False)
        add_some_terms(rng, line)
        line.rules.extend(random_rules(rng, line) if seed % 3 == 0 else [])
        try:
            case = Case(line, no_sharing=seed % 7 == 0)
        except InvalidInputError:  # the terms may leave a task too long for the cycle
            continue
        if case.bins and (truth := brute_force(case.request)):
            fewest, weighing = truth[api.OBJECTIVE_STATIONS], case.weighed()
            assert weighing.stations <= fewest, seed
            assert case.searched(fewest, weighing.weights, seed % 3, seed).layout(), seed
            if case.bins.exact and fewest > 1:
                assert case.searched(fewest - 1, weighing.weights, seed % 3, seed).refuted, seed
            compared += 1
    assert compared >= 50


def test_a_line_of_long_tasks_is_proven_above_the_simple_bounds():
    line = Line(cycle_time=1000, models=[{"name": "M"}])
    rng = random.Random(1)
    for task in range(120):
        before = [str(other) for other in range(max(0, task - 12), task) if rng.random() < 0.2]
        line.tasks.add(id=str(task), times=[rng.randint(250, 750)], predecessors=before)
    options = api.SolveOptions(goal=api.OBJECTIVE_STATIONS, seed=1, threads=1, generations=100)
    result = solve(api.SolveRequest(line=line, options=options))
    assert result.status == api.STATUS_OPTIMAL
    assert result.station_count > Case(line).simple_bound
    assert not check_plan(line, result.plan)
