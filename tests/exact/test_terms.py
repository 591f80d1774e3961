import math
import random
from itertools import product

import numpy as np
import pytest

from taktline.v1.line_pb2 import Line, Task
from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    EvaluateRequest,
    SolveRequest,
)
from taktline_service.exact import Halt, arrange_station
from taktline_service.problem import NO_LIMIT, Layout, build_plan, check_plan
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.pace import shortest_cycle, station_paces
from tests.exact.test_deciding import CAPS, ask
from tests.support.brute_force import brute_force, soonest_ends
from tests.support.random_lines import random_line, random_rules
from tests.support.random_terms import PLANT_TERMS, add_benches, add_some_terms


def station_count(plan):
    return sum(station.copies or 1 for station in plan.stations)


def tiny_request(seed, most_tasks=5):
    rng = random.Random(seed)
    line = random_line(rng, rng.randint(2, most_tasks))
    line.rules.extend(random_rules(rng, line, rng.choice([0, 0, 1])))
    terms = add_some_terms(rng, line)
    options = {"no_sharing": rng.random() < 0.1, "stations": rng.randint(1, 4) if rng.random() < 0.3 else None}
    return SolveRequest(line=line, options=options), terms


def assert_as_brute_force(request, seed):
    """Each optimum has a valid plan, and one less is refuted."""
    problem = compile_validated(request)
    optima = brute_force(request, float(problem.tick))
    caps = {"cycle": problem.longest_cycle, "stations": NO_LIMIT}
    if optima is None:
        assert ask(problem, **caps).impossible, seed
    for objective, value in (optima or {}).items():
        best = caps[CAPS[objective]] = round(value / problem.tick) if objective == OBJECTIVE_CYCLE_TIME else value
        assert ask(problem, **caps | {CAPS[objective]: best - 1}).impossible, seed
        layout = ask(problem, **caps).layout
        plan = build_plan(problem, layout, problem.cycle_time or caps["cycle"] * problem.tick)
        assert check_plan(request.line, plan, no_sharing=request.options.no_sharing) == [], seed
        assert station_count(plan) <= caps["stations"], seed
        assert plan.operator_count <= caps.get("operators", NO_LIMIT), seed


def assert_arranged_soonest(request, seed):
    line = request.line
    line.ClearField("rules")
    line.parallel = False
    for task in line.tasks:
        task.benches = 0
    problem = compile_validated(SolveRequest(line=line), finest=True)
    placements = [{"task": task.id, "station": 1} for task in line.tasks]
    soonest = math.ceil(soonest_ends(EvaluateRequest(line=line, assignment={"placements": placements}))[1])

    def arrange(enough, or_soonest=False):
        given = {"positions": [0] * problem.size, "starts": {}}
        return arrange_station(problem, **given, enough=enough, or_soonest=or_soonest, effort=5, halt=Halt())[0]

    assert arrange(soonest - 1).layout is None, seed
    assert not arrange(soonest).impossible, seed
    assert arrange(soonest - 10).impossible, seed
    verdict = arrange(0, or_soonest=True)
    assert verdict.bound <= soonest <= math.ceil(station_paces(problem, verdict.layout)[0]) <= soonest + 10, seed


def test_optima_and_refutations_under_every_term_equal_those_of_brute_force():
    met = set()
    for seed in range(40):
        request, terms = tiny_request(seed)
        assert_as_brute_force(request, seed)
        met.update(terms)
    assert met == PLANT_TERMS.keys()


def test_a_station_is_arranged_for_the_quickest_pace_in_millionths():
    for seed in range(12):
        assert_arranged_soonest(tiny_request(seed, 4)[0], seed)


def test_a_detour_may_be_quicker_than_the_direct_set_up():
    line = Line(cycle_time=3, tasks=[Task(id=task, times=[1]) for task in "abc"])
    line.tasks[2].predecessors.append("a")
    line.set_ups.add(from_task="a", to_tasks=["c"], times=[50])
    verdict = ask(compile_validated(SolveRequest(line=line)), cycle=3, stations=1)
    assert verdict.layout.rank.tolist() == [0, 1, 2]


def test_a_shorter_cycle_time_may_fit_where_a_longer_one_takes_a_bench_away():
    line = Line(parallel=True, stations=2, tasks=[Task(id="a", times=[10]), Task(id="b", times=[2])])
    line.rules.add(together={"tasks": ["a", "b"]})
    problem = compile_validated(SolveRequest(line=line))
    verdict = ask(problem, cycle=int(11 / problem.tick), stations=2)
    assert shortest_cycle(problem, verdict.layout) * problem.tick == 6
    assert ask(problem, cycle=int(6 / problem.tick) - 1, stations=2).impossible


def test_an_average_that_fits_exactly_is_not_refuted_where_shares_had_to_be_rounded():
    line = Line(
        cycle_time=9e6, overrun=25, tasks=[Task(id="a", times=[8999999.999999] * 2), Task(id="b", times=[1e-6] * 2)]
    )
    line.models.add(name="A", demand_share=0.1234567891234)
    line.models.add(name="B", demand_share=0.7)
    problem = compile_validated(SolveRequest(line=line))
    assert not problem.terms.mix.exact
    assert not ask(problem, cycle=problem.cycle, stations=1).impossible


def test_the_smoothest_plan_with_benches_is_that_of_trying_every_assignment():
    for seed in range(6):
        line = random_line(rng := random.Random(seed), 4, two_sided=False)
        add_benches(rng, line)
        problem = compile_validated(SolveRequest(line=line))
        stations = ask(problem, cycle=problem.cycle, stations=NO_LIMIT, minimise=OBJECTIVE_STATIONS).bound
        verdict = ask(problem, cycle=problem.cycle, stations=stations, minimise=OBJECTIVE_SMOOTHNESS)
        plans = [
            build_plan(problem, Layout(station, station * 0, np.argsort(problem.order)), problem.cycle_time)
            for station in map(np.array, product(range(min(stations, 4)), repeat=4))
            if (np.diff(station[problem.arcs]) >= 0).all()
        ]
        best = min(plan.smoothness for plan in plans if station_count(plan) == stations and not check_plan(line, plan))
        assert verdict.proven
        assert build_plan(problem, verdict.layout, problem.cycle_time).smoothness == pytest.approx(best)
