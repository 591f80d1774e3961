"""The hybrid's main loop. Threads work apart for one generation; then their finds are merged in a fixed order."""

from collections.abc import Callable
from contextlib import closing
from functools import partial

import numpy as np

from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_SMOOTHNESS,
    STOP_REASON_GENERATION_LIMIT,
    STOP_REASON_PROVEN,
    STOP_REASON_STALLED,
    STOP_REASON_UNSPECIFIED,
    SolveOptions,
    StopReason,
)
from taktline_service.search.aim import within
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.reporting import Reporter
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from ..bounds import Bounds
from .params import SEARCH
from .parts import Parts
from .population import Population
from .scheduler import Scheduler, wants_polish
from .thread_state import ThreadState


class _Evolution:
    def __init__(
        self,
        incumbent: Incumbent[Bounds],
        generations: int | None,
        rng: np.random.Generator,
        pool: ThreadPool,
        stop: StopCondition,
    ) -> None:
        """Given a number of generations, it counts steps rather than time, and so can be repeated."""
        self._incumbent, self._generations, self._pool, self._stop = incumbent, generations, pool, stop
        self._population = Population()
        parts = None if generations else Parts(pool.size)
        new_state = partial(ThreadState, reproducible=bool(generations), parts=parts, alone=pool.size == 1)
        self._schedulers = [
            Scheduler(new_state(incumbent, self._population, stop, own_rng, number))
            for number, own_rng in enumerate(rng.spawn(pool.size))
        ]
        self._generation = self._turns = self._polished = 0
        self._smoothest, self._smoothed_at = np.inf, 0.0

    def close(self) -> None:
        for scheduler in self._schedulers:
            scheduler.close()

    def report(self, reporter: Reporter) -> None:
        valid = [member for member in self._population.members if within(member.uses, self._incumbent.limits)]
        evaluations = sum(scheduler.state.evaluations for scheduler in self._schedulers)
        reporter.note(self._generation, evaluations, [reporter.fitness_of(member) for member in valid])

    def stop_reason(self) -> StopReason:
        if self._incumbent.settled:
            may_polish = self._polished < SEARCH.polishing_generations and self._generation != self._generations
            polishes = may_polish and wants_polish(self._incumbent) and not self._stop.reason
            return STOP_REASON_UNSPECIFIED if polishes else STOP_REASON_PROVEN
        if self._generation == self._generations:
            return STOP_REASON_GENERATION_LIMIT
        return self._stop.reason or (STOP_REASON_STALLED if self._stalled() else STOP_REASON_UNSPECIFIED)

    def _stalled(self) -> bool:
        """Whether only smoothness is left, and it has stopped improving."""
        incumbent, steps = self._incumbent, sum(scheduler.steps for scheduler in self._schedulers)
        if incumbent.best is None or incumbent.open_goals() != (OBJECTIVE_SMOOTHNESS,):
            self._smoothest, self._smoothed_at = np.inf, steps
        elif incumbent.best.smoothness < SEARCH.notable * self._smoothest:
            self._smoothest, self._smoothed_at = incumbent.best.smoothness, steps
        size = incumbent.problem.size
        ratio = size / SEARCH.typical_tasks
        return bool(steps - self._smoothed_at > SEARCH.patience * size * min(ratio, ratio**-0.7))

    def advance(self) -> None:
        incumbent, stop, generations = self._incumbent, self._stop, self._generations
        seconds = max(stop.time_limit - stop.reserve, 1e-9)
        done = self._generation / generations if generations else min(stop.elapsed / seconds, 1)
        budget = generations * SEARCH.generation_steps if generations else seconds / SEARCH.step_seconds
        for scheduler in self._schedulers:
            scheduler.state.steps_left = (1 - done) * budget
            scheduler.plan(ending=done > SEARCH.ending)
        enough = self._enough()
        self._pool.run_all([partial(scheduler.work, enough) for scheduler in self._schedulers])
        for scheduler in self._schedulers:
            self._merge(scheduler.state)
        # The first pass over a very long line takes several turns, and still counts as one generation.
        self._generation += incumbent.best is not None or self._turns >= incumbent.problem.size // 200
        self._turns += 1
        self._polished += incumbent.settled

    def _enough(self) -> Callable[[float], bool]:
        """When a thread ends its generation. Unless steps are counted, all end together, so that none stands idle."""
        stop, states = self._stop, [scheduler.state for scheduler in self._schedulers]
        if self._generations:
            return lambda steps: steps >= SEARCH.generation_steps or bool(stop.reason)
        end = stop.elapsed + SEARCH.generation_steps * SEARCH.step_seconds
        return lambda _: stop.elapsed >= end or bool(stop.reason) or any(state.has_news for state in states)

    def _merge(self, state: ThreadState) -> None:
        incumbent = self._incumbent
        for plan in state.plans:
            incumbent.offer(plan)
        for aim in state.refuted:
            incumbent.refute(aim)
        if state.smoothest:
            incumbent.prove_smoothest(state.smoothest)
        shortening = incumbent.best and OBJECTIVE_CYCLE_TIME in incumbent.open_goals()
        cycle = incumbent.best.uses.cycle - bool(shortening) if incumbent.best else incumbent.limits.cycle
        for plan in state.plans:
            self._population.add(plan, cycle)
        state.plans, state.refuted, state.smoothest, state.has_news = [], [], None, False


def search(
    incumbent: Incumbent[Bounds],
    options: SolveOptions,
    rng: np.random.Generator,
    pool: ThreadPool,
    stop: StopCondition,
    reporter: Reporter,
) -> StopReason:
    with closing(_Evolution(incumbent, options.generations or None, rng, pool, stop)) as evolution:
        if incumbent.best or evolution.stop_reason():
            evolution.report(reporter)
        while not (reason := evolution.stop_reason()):
            evolution.advance()
            evolution.report(reporter)
    return reason


def find_first_plan(
    incumbent: Incumbent[Bounds], generations: int, rng: np.random.Generator, pool: ThreadPool, stop: StopCondition
) -> None:
    """Searches only until there is a plan, or a proof that there is none."""
    with closing(_Evolution(incumbent, generations, rng, pool, stop)) as evolution:
        while incumbent.best is None and not evolution.stop_reason():
            evolution.advance()
