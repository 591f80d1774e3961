"""A long line's plan without its spaces, machines and cures, which the straight engine builds far sooner."""

from dataclasses import replace

import numpy as np

from taktline_service.engines.straight import Hybrid
from taktline_service.engines.straight.hybrid import find_first_plan
from taktline_service.problem import Layout, Problem
from taktline_service.problem.features import STRAIGHT, Feature, valid_for
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

LONG_LINE = 300  # tasks
_GENERATIONS = 3
_RELAXABLE = STRAIGHT.minus(Feature.STARTING_PLAN).plus(Feature.SPACES, Feature.MACHINES, Feature.CURES)


@valid_for(_RELAXABLE, otherwise=None)
def relaxed_layout(problem: Problem, rng: np.random.Generator, pool: ThreadPool, stop: StopCondition) -> Layout | None:
    if problem.size < LONG_LINE or problem.cycle is None:
        return None
    relaxed = replace(problem, terms=replace(problem.terms, spaces=(), machine=None, cure=None))
    incumbent = Incumbent(Hybrid().bounds(relaxed, compiled=True), relaxed.objectives, relaxed.objectives[:1])
    find_first_plan(incumbent, _GENERATIONS, rng, pool, stop)
    return incumbent.best.layout if incumbent.best else None
