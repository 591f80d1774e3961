"""Tasks keep to the stations that fixed equipment leaves them, and every proof about that is true."""

import random

import pytest

from taktline.errors import InvalidInputError
from taktline.v1 import solving_pb2 as api
from taktline_service.solver import solve
from tests.solver.test_against_brute_force import tiny_request, values_and_bounds
from tests.support.brute_force import brute_force
from tests.support.random_terms import add_equipment, add_some_terms


def test_tiny_lines_with_fixed_equipment_agree_with_brute_force():
    plans = 0
    for seed in range(70):
        request, rng = tiny_request(seed, api.ALGORITHM_HYBRID), random.Random(-seed)
        if seed % 3 == 0 and len(request.line.tasks) < 6:
            add_some_terms(rng, request.line)
        add_equipment(rng, request.line)
        try:
            result = solve(request)
        except InvalidInputError:  # a term left some task too long
            continue
        truth = brute_force(request, result.cycle_time_step)
        assert result.status == (api.STATUS_OPTIMAL if truth else api.STATUS_INFEASIBLE), seed
        for objective, best in (truth or {}).items():
            assert values_and_bounds(result)[objective] == pytest.approx((best, best), abs=1e-9), seed
        plans += truth is not None
    assert plans > 15
