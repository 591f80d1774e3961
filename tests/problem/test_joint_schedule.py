import random

import numpy as np

from taktline import InvalidInputError, SolveRequest
from taktline_service.problem import NONE, Layout, compile_problem
from taktline_service.problem.joint_schedule import joint_starts
from taktline_service.problem.schedule import schedules_of, starts_in
from tests.support.random_lines import random_line
from tests.support.random_terms import add_some_terms
from tests.support.seeds import seeds


def test_all_models_at_once_start_as_each_does_alone():
    compared = declined = 0
    for seed in seeds(80, 800):
        rng, draws = random.Random(seed), np.random.default_rng(seed)
        line = random_line(rng, rng.randint(2, 25))
        add_some_terms(rng, line)
        try:
            problem = compile_problem(SolveRequest(line=line))
        except InvalidInputError:
            continue
        rank = np.argsort(problem.order) if seed % 4 else draws.permutation(problem.size)
        station = draws.integers(NONE if seed % 10 == 0 else 0, 3, problem.size)
        layout = Layout(station, draws.integers(problem.side_count, size=problem.size), rank)
        if (starts := joint_starts(problem, layout)) is None:
            declined += 1
        else:
            assert starts.tolist() == starts_in(schedules_of(problem, layout)).tolist(), seed
            compared += 1
    assert compared > declined > 0
