"""The complete search of U-lines, against searches that leave nothing out."""

import random
from itertools import product

import numpy as np
import pytest

from taktline import InvalidInputError, Line
from taktline.v1 import solving_pb2 as api
from taktline_service.engines import engine_for
from taktline_service.engines.straight.branching.search import FORWARD
from taktline_service.engines.straight.branching.tree import TreeParams
from taktline_service.engines.u_branching import UBranching
from taktline_service.engines.u_branching.packing import Packing
from taktline_service.engines.u_branching.strategies import Plans
from taktline_service.jit.loading import load
from taktline_service.problem import Layout, build_plan, check_plan, compile_problem
from taktline_service.problem.pace import shortest_cycle
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.stop import Stop, StopCondition
from tests.support import random_terms
from tests.support.brute_force.crews import fewest_on_a_u
from tests.support.random_lines import random_line, random_rules
from tests.support.seeds import seeds
from tests.support.solving import solved


@pytest.fixture(scope="module", autouse=True)
def compiled():
    load(UBranching.kernels, lambda progress: True)


def packed_u(rng, tasks, density, models=1):
    """Few tasks to a station, with many equal times, or with a cycle so long that its sums are rounded."""
    cycle = rng.choice([6, 10, 20, 150, 100_003])
    crossing = round(cycle * rng.choice([0, 0, 0, 0.05, 0.1, 0.2, 0.5, 0.6]))
    line = Line(cycle_time=cycle, shape="SHAPE_U", crossing=crossing, models=[{"name": name} for name in "AB"[:models]])
    shortest, longest = rng.choice([(0.0, 0.7), (0.2, 0.6), (0.1, 0.9)])
    for task in range(tasks):
        times = [max(round(cycle * rng.uniform(shortest, longest)), task == 0) for _ in range(models)]
        before = [str(other) for other in range(max(0, task - 4), task) if rng.random() < density]
        line.tasks.add(id=str(task), times=times, predecessors=before)
    return line


def fewest_stations(line, cycle):
    """Of one model, by every load on either leg of each station in turn."""
    times, everyone = [task.times[0] for task in line.tasks], range(len(line.tasks))
    before = [sum(1 << int(other) for other in task.predecessors) for task in line.tasks]
    after = [sum(1 << other for other in everyone if before[other] >> task & 1) for task in everyone]

    def grown(done, room, tasks, waits):
        yield done, room
        for at, task in enumerate(tasks):
            if not (done >> task & 1 or waits[task] & ~done) and times[task] <= room:
                yield from grown(done | 1 << task, room - times[task], tasks[at + 1 :], waits)

    def loads(done):
        for way_in, room in grown(done, cycle, everyone, before):
            crossings = 2 * line.crossing * (way_in != done)
            yield from (both for both, _ in grown(way_in, room - crossings, everyone[::-1], after))

    stations, layer, seen = 0, {0}, set()
    while (1 << len(times)) - 1 not in layer:
        seen |= layer
        stations, layer = stations + 1, {later for done in layer for later in loads(done)} - seen
    return stations


def searched(packing, cycle, weights, stations, seed):
    """In many short slices and visits, so that it pauses and resumes everywhere."""
    rng = np.random.default_rng(seed)
    value, urgency = rng.random((2, len(weights)))
    params = TreeParams(FORWARD, value, urgency, int(rng.integers(1, 4)), 1 << 22)
    tree = packing.tree(packing.bins(cycle), weights, stations, params, Plans.ALL)
    while tree.running:
        tree.advance(int(rng.integers(1, 9)))
    return tree


def branched(request):
    """The incumbent once the method, on its own, has no more to do."""
    problem = compile_problem(request)
    goals = tuple(goal for goal in problem.objectives if goal != api.OBJECTIVE_SMOOTHNESS)
    incumbent = Incumbent(engine_for(request).bounds(problem, compiled=True), problem.objectives, goals)
    method = UBranching(incumbent, StopCondition(Stop(), 600))
    assert method.applies(problem)
    for _ in range(1000):
        method.step()
        method.settle()
        if not method.has_work:
            break
    assert not method.has_work
    if best := incumbent.best:
        assert (
            check_plan(
                request.line, build_plan(problem, best.layout, problem.cycle_time or best.uses.cycle * problem.tick)
            )
            == []
        )
    return incumbent


def test_a_tree_finds_the_fewest_stations_and_refutes_one_fewer():
    """Every thirtieth line has more twins than a word has bits."""
    for seed in seeds(120, 3000):
        rng = random.Random(seed)
        line = packed_u(rng, *((rng.randint(2, 11), rng.choice([0.1, 0.3, 0.6, 0.9])) if seed % 30 else (34, 0.95)))
        problem = compile_problem(api.SolveRequest(line=line))
        packing, fewest = Packing(problem), fewest_stations(line, line.cycle_time)
        weighing = packing.weighing(problem.cycle)
        while seed % 3 == 0 and not weighing.finished:
            weighing.advance()
        given = packing, problem.cycle, weighing.weights * (seed % 3 == 0)
        layout = packing.with_legs(searched(*given, fewest, seed).layout())
        assert weighing.stations <= layout.station.max() + 1 == fewest, seed
        assert check_plan(line, build_plan(problem, layout, problem.cycle_time)) == [], seed
        assert fewest == 1 or searched(*given, fewest - 1, seed).refuted, seed


def test_the_shortest_cycle_of_a_team_is_found_and_proven():
    for seed in seeds(12, 400):
        rng = random.Random(seed)
        line, team = packed_u(rng, rng.randint(4, 9), 0.6), rng.randint(1, 4)
        line.ClearField("cycle_time")
        incumbent = branched(api.SolveRequest(line=line, options={"stations": team}))
        cycle = incumbent.best.uses.cycle * incumbent.problem.tick
        assert incumbent.settled, seed
        assert fewest_stations(line, cycle) == incumbent.best.uses.stations <= team, seed
        assert cycle == max(task.times[0] for task in line.tasks) or fewest_stations(line, cycle - 1) > team, seed


def test_machines_need_only_fit_the_cycle():
    for seed in seeds(8, 100):
        rng = random.Random(seed)
        line = packed_u(rng, 4, 0.7)
        for task in line.tasks:
            task.machine_time = rng.randint(0, int(line.cycle_time - task.times[0])) * (task.times[0] > 0)
        incumbent = branched(api.SolveRequest(line=line))
        assert incumbent.settled, seed
        assert incumbent.best.uses[1:3] == fewest_on_a_u(line, line.cycle_time), seed


def fits_somehow(request, problem, stations):
    """Whether the checker passes any choice of stations and legs, with the tasks in one order."""
    first, second = problem.arcs.T
    for stops in map(np.array, product(range(2 * stations), repeat=problem.size)):
        if (stops[first] <= stops[second]).all():
            station = np.minimum(stops, 2 * stations - 1 - stops)
            layout = Layout(station, 0 * station, np.argsort(problem.order), leg=stops // stations)
            if shortest_cycle(problem, layout) <= problem.cycle and not check_plan(
                request.line, build_plan(problem, layout, problem.cycle_time)
            ):
                return True
    return False


@pytest.mark.parametrize("term", ["models", "rules", "mix", "walking", "set_ups", "spread", "limits", "tools"])
def test_other_terms_get_only_valid_plans_and_true_proofs(term):
    compared = 0
    for seed in seeds(6, 60):
        rng = random.Random(seed)
        line = random_line(rng, 4, two_sided=False)
        line.shape, line.crossing = "SHAPE_U", round(line.cycle_time * rng.choice([0, 0.05, 0.1]), 6)
        if term == "rules":
            line.rules.extend(random_rules(rng, line))
        elif term != "models":
            getattr(random_terms, f"add_{term}")(rng, line)
        try:
            incumbent = branched(request := api.SolveRequest(line=line))
        except InvalidInputError:  # the terms may leave a task too long for the cycle
            continue
        too_few = min(incumbent.floor(api.OBJECTIVE_STATIONS) - 1, 2)
        assert not (too_few and fits_somehow(request, incumbent.problem, too_few)), seed
        compared += 1
    assert compared >= 3


def chain(*times, **terms):
    tasks = [{"id": str(at), "times": [time], "predecessors": [str(at - 1)][:at]} for at, time in enumerate(times)]
    return Line(tasks=tasks, shape="SHAPE_U", **terms)


def test_a_solve_proves_more_than_bin_packing_can():
    result = solved(chain(3, 8, 2, 7, crossing=1), cycle_time=10, generations=20, goal="OBJECTIVE_OPERATORS")
    assert (result.status, result.station_count) == (api.STATUS_OPTIMAL, 3)


def test_too_small_a_team_is_proven_so_with_the_reason():
    result = solved(chain(3, 8, 2, 7, crossing=1), cycle_time=10, stations=2, generations=20, threads=1)
    assert result.status == api.STATUS_INFEASIBLE
    assert "on 2 stations" in result.conflict.message


def test_only_a_u_loads_the_kernels():
    for shape, needed in ("SHAPE_U", True), (None, False):
        request = api.SolveRequest(line=Line(tasks=[{"id": "a", "times": [1], "machine_time": 1}], shape=shape))
        assert set(UBranching.kernels).isdisjoint(engine_for(request).kernels_for(request)) != needed
