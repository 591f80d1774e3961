"""The solver's entry point."""

import gc
import secrets
from functools import cache

import numba
import numpy as np
from filelock import FileLock

from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import (
    ALGORITHM_HYBRID,
    ALGORITHM_PAPER_GA,
    OBJECTIVE_OPERATORS,
    Caps,
    Result,
    SolveRequest,
)
from taktline_service.cpus import available_cpus
from taktline_service.problem import check_plan, compile_problem, layout_of
from taktline_service.problem.reading import question

from . import hybrid, paper_ga
from .bounds import Bounds
from .conflict import explain
from .crew import Crew
from .given_plans import take_pinned_plan, take_starting_plan
from .graph import Graph
from .kernels import cache as kernel_cache
from .rehearsal import rehearse
from .reporting import Listener, Reporter
from .scoring import score
from .standing import Standing
from .stop import Stop, Watch

DEFAULT_TIME_LIMIT = 30.0


@cache
def warm_up() -> None:
    """Loads the kernels, compiling them if no earlier run has."""
    if numba.config.DISABLE_JIT:
        return
    if kernel_cache.is_complete():
        rehearse()
    else:
        with FileLock(kernel_cache.folder() / "lock"):
            rehearse()
            kernel_cache.mark_complete()
    gc.freeze()  # a full collection would walk the compiler's objects, and stall a search for a tenth of a second


def solve(
    request: SolveRequest,
    *,
    stop: Stop | None = None,
    listener: Listener | None = None,
    resume_from: Plan | None = None,
) -> Result:
    """Searches for the best plan, starting no worse than `resume_from`. Raises `InvalidInputError` for bad input."""
    warm_up()
    options = request.options
    watch = Watch(stop or Stop(), options.time_limit_seconds or DEFAULT_TIME_LIMIT)
    problem = compile_problem(request)
    base = Result(
        seed=options.seed if options.HasField("seed") else secrets.randbits(31),
        threads=options.threads or available_cpus(),
        algorithm=options.algorithm or ALGORITHM_HYBRID,
        no_sharing=options.no_sharing,
        caps=Caps(stations=question(request)[1], moves=options.max_moves if options.HasField("max_moves") else None),
        starting_cycle_time=request.starting_plan.cycle_time or None,
    )
    by_paper = base.algorithm == ALGORITHM_PAPER_GA
    ranking, goals = (
        tuple(objective for objective in objectives if not (by_paper and objective == OBJECTIVE_OPERATORS))
        for objectives in (problem.objectives, problem.objectives[: problem.goal_count])
    )
    standing = Standing(Bounds(Graph(problem)), ranking, goals)
    if request.HasField("starting_plan"):
        base.before.CopyFrom(take_starting_plan(request, standing, watch))
    take_pinned_plan(request, standing, watch)
    if resume_from is not None and not check_plan(request.line, resume_from, no_sharing=options.no_sharing):
        standing.offer(score(problem, layout_of(problem, resume_from)))

    reporter = Reporter(request, base, standing, watch, listener)
    with Crew(base.threads) as crew:
        search = paper_ga.search if by_paper else hybrid.search
        reason = search(standing, options, np.random.default_rng(base.seed), crew, watch, reporter)
    if standing.infeasible:
        base.conflict.CopyFrom(explain(request, watch))
    return reporter.finish(reason)
