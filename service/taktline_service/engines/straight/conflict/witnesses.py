"""Shows that a conflict needs each of its requirements, by a checked plan that meets all the others."""

import numpy as np

from taktline_service.problem import build_plan, check_plan
from taktline_service.search.given_plans import take_pinned_plan, take_starting_plan
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from ..bounds import Bounds
from ..hybrid.generations import find_first_plan
from .shrinking import drop_needless
from .trial import Trial

_MOST_TASKS, _FEW_RULES = 300, 4
_FIRST_GENERATIONS, _GROWTH = 8, 4


def confirm(trial: Trial, stop: StopCondition, threads: int) -> tuple[Trial, bool]:
    """Drops what a search proves needless, and tells whether all that is left has a witness.

    A witness stays one when other requirements are dropped, so none is searched for twice.
    """
    with ThreadPool(threads) as pool:
        if not trial.refuted_by_bounds and len(trial.rules) > _FEW_RULES:
            trial = _drop_in_bulk(trial, pool, stop)
        doubtful, generations = trial.requirements, _FIRST_GENERATIONS
        while doubtful and trial.problem.size <= _MOST_TASKS:
            undecided = []
            for requirement in doubtful:
                if stop.reason:
                    return trial, False
                rest = trial.without([requirement])
                incumbent = _search(rest, generations, pool, stop)
                if incumbent.infeasible:
                    trial = rest
                elif not _has_checked_plan(rest, incumbent):
                    undecided.append(requirement)
            doubtful, generations = undecided, _GROWTH * generations
    return trial, not doubtful


def _drop_in_bulk(trial: Trial, pool: ThreadPool, stop: StopCondition) -> Trial:
    """For a conflict that only a search proves, where a search for each rule would take too long."""

    def refuted(rest: Trial) -> bool:
        return not stop.reason and _search(rest, _FIRST_GENERATIONS, pool, stop).infeasible

    if (caps := trial.without(trial.rules)).requirements and refuted(caps):
        return caps
    if trial.problem.size > _MOST_TASKS:
        return trial
    with stop.halting() as halt:
        return drop_needless(trial, refuted, halt)


def _search(trial: Trial, generations: int, pool: ThreadPool, stop: StopCondition) -> Incumbent[Bounds]:
    request, objectives = trial.reduced_request, trial.problem.objectives
    incumbent = Incumbent(trial.bounds, objectives, objectives[:1])
    if request.HasField("starting_plan"):
        take_starting_plan(request, incumbent, stop)
    take_pinned_plan(request, incumbent, stop)
    find_first_plan(incumbent, generations, np.random.default_rng(generations), pool, stop)
    return incumbent


def _has_checked_plan(trial: Trial, incumbent: Incumbent[Bounds]) -> bool:
    if (best := incumbent.best) is None:
        return False
    problem, request = trial.problem, trial.reduced_request
    plan = best.checked or build_plan(problem, best.layout, problem.cycle_time or best.uses.cycle * problem.tick)
    return not check_plan(request.line, plan, no_sharing=request.options.no_sharing)
