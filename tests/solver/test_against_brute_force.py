"""On lines small enough to search in full, every answer, bound and proof must be true."""

import random

import pytest

from taktline.v1 import solving_pb2 as api
from taktline_service.solver import solve
from tests.support.brute_force import brute_force
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.seeds import seeds


def tiny_request(seed, algorithm):
    rng = random.Random(seed)
    line = random_line(rng, rng.randint(2, 7))
    options = api.SolveOptions(seed=seed, threads=1, algorithm=algorithm, goal=api.OBJECTIVE_OPERATORS)
    options.no_sharing = rng.random() < 0.1
    if seed % 4:
        line.rules.extend(random_rules(rng, line))
    if rng.random() < 0.35:
        options.stations = rng.randint(1, 4)
        if rng.random() < 0.6:
            options.cycle_time = line.cycle_time
    request = api.SolveRequest(line=line, options=options)
    if rng.random() < 0.5:
        request.starting_plan.CopyFrom(random_starting_plan(rng, line))
        if rng.random() < 0.3:
            request.options.max_moves = rng.randint(0, 3)
        request.options.renumber_stations = algorithm == api.ALGORITHM_HYBRID and rng.random() < 0.5
    return request


def values_and_bounds(result):
    return {
        api.OBJECTIVE_CYCLE_TIME: (result.cycle_time, result.cycle_time_lower_bound),
        api.OBJECTIVE_STATIONS: (result.station_count, result.station_lower_bound),
        api.OBJECTIVE_OPERATORS: (result.operator_count, result.operator_lower_bound),
        api.OBJECTIVE_MOVES: (len(result.moves), result.move_lower_bound),
    }


def test_the_hybrid_finds_and_proves_the_optimum():
    for seed in seeds(100, 300):
        request = tiny_request(seed, api.ALGORITHM_HYBRID)
        truth, result = brute_force(request), solve(request)
        assert result.status == (api.STATUS_OPTIMAL if truth else api.STATUS_INFEASIBLE), seed
        for objective, best in (truth or {}).items():
            assert values_and_bounds(result)[objective] == pytest.approx((best, best), abs=1e-9), seed


def test_the_papers_algorithm_claims_nothing_false():
    found = possible = 0
    for seed in seeds(40, 80):
        request = tiny_request(seed, api.ALGORITHM_PAPER_GA)
        request.options.generations = 5
        truth, result = brute_force(request), solve(request)
        possible += truth is not None
        if truth is None:
            assert result.status in (api.STATUS_INFEASIBLE, api.STATUS_NO_PLAN_FOUND), seed
            continue
        assert result.status != api.STATUS_INFEASIBLE, seed
        first, best = next(iter(truth.items()))
        value, bound = values_and_bounds(result)[first]
        assert bound <= best + 1e-9, seed
        if result.HasField("plan"):
            found += 1
            assert value == pytest.approx(best) if result.proven else value >= best - 1e-9, seed
    assert found >= 0.9 * possible
