"""Drops requirements for as long as the rest is proven to leave no plan."""

import threading
from collections.abc import Callable

from taktline_service.exact import Halt
from taktline_service.search.stop import StopCondition

from .trial import Trial

_MOST_SECONDS = 4.0
_EFFORT = 0.5  # CP-SAT's deterministic time for one trial
_SMALL_LINE = 30  # tasks; on longer lines CP-SAT seldom shortens what the bounds have left, and takes seconds


def shrink(trial: Trial, stop: StopCondition) -> Trial:
    """`trial` has no plan, and nor has the one returned. Only running out of time makes the outcome vary."""
    with stop.halting() as halt:
        timer = threading.Timer(_MOST_SECONDS, halt.set)
        timer.start()
        try:
            if trial.refuted_by_bounds:
                trial = drop_needless(trial, lambda rest: rest.refuted_by_bounds, halt)
                if trial.problem.size > _SMALL_LINE:
                    return trial
            return drop_needless(
                trial, lambda rest: rest.refuted_by_bounds or rest.refuted_exactly(_EFFORT, halt), halt
            )
        finally:
            timer.cancel()


def drop_needless(trial: Trial, refuted: Callable[[Trial], bool], halt: Halt) -> Trial:
    """Tries halves, then quarters, down to single requirements: a few among n take about log(n) trials each."""
    # Only terms that change the timing can leave a valid line with no plan under no requirement.
    if trial.requirements and trial.problem.terms.changes_timing and refuted(bare := trial.without(trial.requirements)):
        return bare
    size = len(trial.requirements)
    while size > 1:
        size, requirements = (size + 1) // 2, trial.requirements
        for start in range(0, len(requirements), size):
            if halt.is_set():
                return trial
            rest = trial.without(requirements[start : start + size])
            if rest.requirements and refuted(rest):
                trial = rest
    return trial
