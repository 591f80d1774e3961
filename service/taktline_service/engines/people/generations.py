"""The main loop. Threads work apart for one generation; then their finds are merged in a fixed order."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import partial

import numpy as np

from taktline.v1.solving_pb2 import (
    OBJECTIVE_SMOOTHNESS,
    STOP_REASON_GENERATION_LIMIT,
    STOP_REASON_PROVEN,
    STOP_REASON_STALLED,
    SolveOptions,
    StopReason,
)
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.reporting import Reporter
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from .bounds import PeopleBounds
from .construction.beam_pass import BeamPass
from .params import SEARCH
from .scheduler import Scheduler
from .skill_table import new_skill_table
from .thread_state import STEP_SECONDS, PassKind, ThreadState


def search(
    incumbent: Incumbent[PeopleBounds],
    options: SolveOptions,
    rng: np.random.Generator,
    pool: ThreadPool,
    stop: StopCondition,
    reporter: Reporter,
) -> StopReason:
    """Given a number of generations, it counts steps rather than time, and so can be repeated."""
    skills, generations = new_skill_table(incumbent.problem), options.generations
    passes: dict[PassKind, BeamPass] = {}
    states = [
        ThreadState(incumbent, skills, stop, own, passes, reproducible=bool(generations))
        for own in rng.spawn(pool.size)
    ]
    generation, smoothest, smoothed_at = 0, np.inf, 0
    with ExitStack() as stack:
        schedulers = [stack.enter_context(closing(Scheduler(state, proves=state is states[0]))) for state in states]
        while True:
            reporter.note(generation, sum(scheduler.steps for scheduler in schedulers) // _STEPS_PER_TRY, [])
            if incumbent.settled:
                return STOP_REASON_PROVEN
            if generations and generation == generations:
                return STOP_REASON_GENERATION_LIMIT
            if stop.reason:
                return stop.reason
            smoothings, best = schedulers[0].smoothings, incumbent.best
            if best is None or incumbent.open_goals() != (OBJECTIVE_SMOOTHNESS,):
                smoothest, smoothed_at = np.inf, smoothings
            elif best.smoothness < SEARCH.notable * smoothest:
                smoothest, smoothed_at = best.smoothness, smoothings
            elif smoothings - smoothed_at > SEARCH.patience:
                return STOP_REASON_STALLED
            done = generation / generations if generations else stop.elapsed / stop.time_limit
            for scheduler in schedulers:
                scheduler.plan(ending=done > SEARCH.ending)
            enough = _enough(states, stop, counting=bool(generations))
            pool.run_all([partial(scheduler.work, enough) for scheduler in schedulers])
            for state in states:
                state.merge()
            generation += 1


_STEPS_PER_TRY = 20  # of a move or a load, about


def _enough(states: list[ThreadState], stop: StopCondition, *, counting: bool) -> Callable[[int], bool]:
    """When a thread ends its generation. Unless steps are counted, all end together, so that none stands idle."""
    if counting:
        return lambda steps: steps >= SEARCH.generation_steps or bool(stop.reason)
    end = stop.elapsed + SEARCH.generation_steps * STEP_SECONDS
    return lambda _: stop.elapsed >= end or bool(stop.reason) or any(state.has_news for state in states)
