"""The search: threads take turns at the open goals for a generation, and their finds are merged in a fixed order."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from taktline.v1 import solving_pb2 as api
from taktline.v1.solving_pb2 import SolveOptions, StopReason
from taktline_service.engines.u_branching import UBranching
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.reporting import Reporter
from taktline_service.search.scoring import keeps_pace, score
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from ..annealing.placing import Placer
from ..annealing.reshaping import Reshaper
from ..annealing.runs import SLICE
from .attempts import Attempts
from .bounds import CrewBounds
from .relaxing import relaxed_layout

_GENERATION_WORK = 400_000
_WORK_SECONDS = 1e-7  # roughly; only budgets depend on it
_SET_UP_WORK = 20_000  # what starting an attempt costs in Python
_ENDING = 0.95  # of the time or the generations, after which smoothness gets its due
_PATIENCE = 30_000  # work for each task without a smoother plan, once nothing else is open
_NOTABLE = 0.999  # a plan is smoother when it is below this share of the last


@dataclass
class _Turn:
    attempts: Attempts
    due: float  # the turn with the lowest goes next
    share: float = 1.0
    slices: Iterator[int] | None = None


class _Thread:
    def __init__(self, incumbent: Incumbent[CrewBounds], new_attempts: Callable[[api.Objective], Attempts]) -> None:
        self._incumbent, self._new_attempts = incumbent, new_attempts
        self._turns: dict[tuple[api.Objective, bool], _Turn] = {}
        self.done = 0

    def plan(self, work_left: float, *, ending: bool) -> None:
        """A goal gets more time the nearer its last attempt came."""
        incumbent, now = self._incumbent, min((turn.due for turn in self._turns.values()), default=0.0)
        goals = incumbent.open_goals() if incumbent.best else incumbent.goals[:1]
        goals = tuple(goal for goal in goals if goal != api.OBJECTIVE_SMOOTHNESS or ending or len(goals) == 1)
        if incumbent.problem.operators.per_station == 1 and incumbent.bounds.needs_no_empty_station:
            goals = tuple(
                goal for goal in goals if goal != api.OBJECTIVE_OPERATORS or goal == goals[0]
            )  # the same count
        keys = [(goal, incumbent.best is None) for goal in goals]
        self._turns = {key: self._turns.get(key) or _Turn(self._new_attempts(key[0]), now) for key in keys}
        share = 1.0
        for (goal, _), turn in self._turns.items():
            turn.share = 30 if goal == api.OBJECTIVE_SMOOTHNESS else share / (0.3 + turn.attempts.miss)
            share *= min(0.5, 0.005 + turn.attempts.stuck**2 / 8)  # while this one gains, it undoes the next one's work
        for turn in self._turns.values():
            turn.attempts.work_left = work_left * turn.share / sum(each.share for each in self._turns.values())

    @property
    def attempts(self) -> list[Attempts]:
        return [turn.attempts for turn in self._turns.values()]

    @property
    def has_news(self) -> bool:
        return any(each.layouts or each.refuted for each in self.attempts)

    def work(self, enough: Callable[[int], bool]) -> None:
        began = self.done
        while not (self.has_news or enough(self.done - began)):
            turn = min(self._turns.values(), key=lambda turn: turn.due + SLICE / turn.share)
            turn.slices = turn.slices or turn.attempts.attempt()
            if (work := next(turn.slices, None)) is None:
                turn.slices, work = None, _SET_UP_WORK
            turn.due += work / turn.share
            self.done += work


class _Evolution:
    def __init__(
        self,
        incumbent: Incumbent[CrewBounds],
        options: SolveOptions,
        rng: np.random.Generator,
        pool: ThreadPool,
        stop: StopCondition,
    ) -> None:
        """Given a number of generations, it counts work rather than time, and so can be repeated."""
        self._incumbent, self._generations, self._pool, self._stop = incumbent, options.generations, pool, stop
        problem = incumbent.problem
        reshaper, suggestion = Reshaper(Placer(problem)), relaxed_layout(problem, rng, pool, stop)
        new_attempts = partial(Attempts, incumbent, reshaper, suggestion, stop)
        self._threads = [_Thread(incumbent, partial(new_attempts, own)) for own in rng.spawn(pool.size)]
        seeds = rng.integers(1 << 31, size=min(pool.size, 2) * UBranching.applies(problem)).tolist()
        self._branchings = [UBranching(incumbent, stop, seed) for seed in seeds]
        # It finds few plans for several models, since it fits each model on its own.
        self._branching_turns = 3 if problem.times.shape[1] == 1 else 1  # of four generations
        self.generation = self._smoothed_at = 0

    @property
    def done(self) -> int:
        return sum(thread.done for thread in self._threads)

    def stop_reason(self) -> StopReason:
        incumbent = self._incumbent
        if incumbent.settled:
            return api.STOP_REASON_PROVEN
        if self._generations and self.generation == self._generations:
            return api.STOP_REASON_GENERATION_LIMIT
        if incumbent.best is None or incumbent.open_goals() != (api.OBJECTIVE_SMOOTHNESS,):
            self._smoothed_at = self.done
        stalled = self.done > self._smoothed_at + _PATIENCE * (incumbent.problem.size + 20)
        return self._stop.reason or (api.STOP_REASON_STALLED if stalled else api.STOP_REASON_UNSPECIFIED)

    def advance(self) -> None:
        stop, generations = self._stop, self._generations
        passed = self.generation / generations if generations else stop.elapsed / stop.time_limit
        budget = generations * _GENERATION_WORK if generations else stop.time_limit / _WORK_SECONDS
        for thread in self._threads:
            thread.plan((1 - passed) * budget, ending=passed > _ENDING)
        enough = partial(self._is_enough, stop.elapsed + _GENERATION_WORK * _WORK_SECONDS)
        calls = [partial(thread.work, enough) for thread in self._threads]
        for number, branching in enumerate(self._branchings[: self._branching_turns]):
            if branching.has_work and self.generation % 4 >= 4 - self._branching_turns:
                calls[number] = partial(self._branch, branching, enough)
        self._pool.run_all(calls)
        for branching in self._branchings:
            branching.settle()
        for attempts in (each for thread in self._threads for each in thread.attempts):
            self._merge(attempts)
        self.generation += 1

    @staticmethod
    def _branch(branching: UBranching, enough: Callable[[int], bool]) -> None:
        branching.step()
        while branching.has_work and not (branching.has_news or enough(_GENERATION_WORK)):
            branching.step()

    def _is_enough(self, end: float, work: int) -> bool:
        """Unless work is counted, all threads end together, so that none stands idle."""
        if self._stop.reason or self._generations:
            return bool(self._stop.reason) or work >= _GENERATION_WORK
        if any(each.is_proving for thread in self._threads for each in thread.attempts):
            return False
        has_news = [thread.has_news for thread in self._threads] + [each.has_news for each in self._branchings]
        return any(has_news) or self._stop.elapsed >= end

    def _merge(self, attempts: Attempts) -> None:
        incumbent, problem = self._incumbent, self._incumbent.problem
        while attempts.layouts:
            layout = attempts.layouts.pop()
            if not keeps_pace(problem, layout):
                continue
            plan, best = score(problem, layout), incumbent.best
            if incumbent.offer(plan) and best and plan.smoothness < _NOTABLE * best.smoothness:
                self._smoothed_at = self.done
        while attempts.refuted:
            incumbent.refute(attempts.refuted.pop())


def search(
    incumbent: Incumbent[CrewBounds],
    options: SolveOptions,
    rng: np.random.Generator,
    pool: ThreadPool,
    stop: StopCondition,
    reporter: Reporter,
) -> StopReason:
    evolution = _Evolution(incumbent, options, rng, pool, stop)
    reporter.note(0, 0, [])
    while not (reason := evolution.stop_reason()):
        evolution.advance()
        reporter.note(evolution.generation, evolution.done, [])
    return reason
