"""Looks for a few tasks to shorten, and by little.

It cuts what overruns in the plan with the shortest cycle time. Searches then try with fewer of those tasks, and with
smaller cuts. Each plan found takes back what it does not need.
"""

import math
import time
from collections.abc import Callable
from itertools import groupby

import numpy as np

from taktline.report.figures import station_count
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.saving_pb2 import SAVING_KIND_SHORTEN_TASKS, Saving, TaskCut
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, Result
from taktline_service.problem.arrays import Ints
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.phrases import count, listing, time_in
from taktline_service.problem.reading import MILLION
from taktline_service.what_if.save_station.cutting import Cutter, shortened
from taktline_service.what_if.searches import Searches, Steps, copy_of

_TASK_PRICE = 0.1  # one task fewer is worth cuts of this share of the cycle time
_TRY_SHARE = 0.15  # of the time for shortening, for each search
_GRACE_SECONDS = 0.05  # enough to finish cutting a short line after a stop, and well within a deadline's margin
_MOST_DESCRIBED = 30  # further tasks are left to the table of cuts


def shorten_tasks(searches: Searches, stations: int, longer: Result, keep: Callable[[Saving], None]) -> Steps[None]:
    """`longer` is the result of a search for the shortest cycle time. `keep` gets each better answer."""
    if longer.status == STATUS_INFEASIBLE:
        message = "Shorter tasks cannot save a station, since no cycle time does."
        keep(Saving(kind=SAVING_KIND_SHORTEN_TASKS, proven=True, message=message))
        return
    message = "No tasks were found that save a station when shortened by up to half."
    keep(Saving(kind=SAVING_KIND_SHORTEN_TASKS, message=message))
    if longer.HasField("plan"):
        yield from _Shortening(searches, stations, keep).steps(longer.plan)


class _Shortening:
    def __init__(self, searches: Searches, stations: int, keep: Callable[[Saving], None]) -> None:
        self._searches, self._stations, self._keep = searches, stations, keep
        self._problem = problem = compile_validated(searches.request(searches.line, searches.cycle_time), finest=True)
        self._cycle, self._seconds = problem.longest_cycle, _TRY_SHARE * searches.seconds_left
        # The last digit that the times use, from the cycle time's second to its fourth.
        steps = [10 ** max(len(str(self._cycle)) - digit, 0) for digit in (2, 3, 4)]
        divisor = math.gcd(self._cycle, int(np.gcd.reduce(problem.times, axis=None)))
        self._step: int = next((step for step in steps if divisor % step == 0), steps[-1])
        self._most = problem.reserved // (2 * self._step)
        self._best: Ints | None = None
        self._lessening_seconds = 0.0

    def steps(self, plan: Plan) -> Steps[None]:
        first = self._cutter(plan).choose(self._most)
        cuts = None if first is None else self._offer(plan, first)
        if cuts is None:
            cuts = yield from self._try(self._most, persist=True)
        if cuts is None:
            return
        fewest = yield from self._fewer_tasks(cuts)
        yield from self._smaller_cuts(fewest)
        if self._best is not None and (self._best.any(axis=1) != fewest.any(axis=1)).any():
            yield from self._smaller_cuts(self._best)

    def _fewer_tasks(self, cuts: Ints) -> Steps[Ints]:
        """Bisects on how many tasks are halved: those with the most time on the models that need cuts."""
        gain = self._most @ cuts.sum(axis=0)
        ranked = np.argsort(-gain * (1 + cuts.any(axis=1) / 2), kind="stable")
        too_few, enough = 0, int(cuts.any(axis=1).sum())
        while enough - too_few > 1 and not self._searches.over:
            tasks, trial = ranked[: (too_few + enough) // 2], np.zeros_like(cuts)
            trial[tasks] = self._most[tasks]
            if (found := (yield from self._try(trial))) is None:
                too_few = len(tasks)
            else:
                cuts, enough = found, int(found.any(axis=1).sum())
        return cuts

    def _smaller_cuts(self, cuts: Ints) -> Steps[None]:
        """Lowers each task's cuts in turn, by an amount that halves once none of them can lose it."""
        amount = max(1, int(cuts.max()) // 3)
        while amount and not self._searches.over:
            before = cuts
            tasks = np.flatnonzero(cuts.any(axis=1))
            for lowered in [tasks, *tasks[:, None]] if len(tasks) > 1 else [tasks]:
                trial = cuts.max(axis=1, keepdims=True).repeat(cuts.shape[1], axis=1)
                trial[lowered] -= amount
                trial = trial.clip(0, self._most)
                if cuts[lowered].any() and trial.any() and (found := (yield from self._try(trial))) is not None:
                    cuts = found
            amount //= 2 if cuts is before else 1

    def _try(self, cuts: Ints, *, persist: bool = False) -> Steps[Ints | None]:
        searches = self._searches
        # A plan found with no time left to lessen its cuts would halve each task.
        seconds = min(self._seconds, searches.seconds_left - self._lessening_seconds)
        if searches.over or seconds <= 0:
            return None
        question = self._line(cuts), searches.cycle_time, self._stations
        result = yield from searches.solve(*question, seconds)
        if persist:
            result = yield from searches.persist(result, *question)
        return self._offer(result.plan, cuts) if result.HasField("plan") else None

    def _cutter(self, plan: Plan) -> Cutter:
        end = time.monotonic() + _GRACE_SECONDS
        return Cutter(self._problem, self._step, plan, lambda: self._searches.over and time.monotonic() > end)

    def _offer(self, plan: Plan, enough: Ints) -> Ints | None:
        """The cuts that the plan needs, if it passes the checker. Smaller ones may change a task's benches."""
        began = time.monotonic()
        lessened = self._cutter(plan).lessen(enough)
        self._lessening_seconds = time.monotonic() - began
        for cuts in (lessened, enough):
            line = self._line(cuts)
            if cuts.any() and (timed := self._searches.retimed(line, plan, self._stations)):
                if self._best is None or self._cost(cuts) < self._cost(self._best):
                    self._best = cuts
                    self._keep(self._saving(cuts, line, timed))
                return cuts
        return None

    def _cost(self, cuts: Ints) -> tuple[float, int]:
        longest, lost = cuts.max(axis=1), self._problem.times - self._times(cuts)
        return self._step * longest.sum() + _TASK_PRICE * self._cycle * np.count_nonzero(longest), int(lost.sum())

    def _times(self, cuts: Ints) -> Ints:
        return shortened(self._problem, self._step * cuts)

    def _line(self, cuts: Ints) -> Line:
        line, times = copy_of(self._searches.line), self._times(cuts)
        for task in np.flatnonzero(cuts.any(axis=1)).tolist():
            line.tasks[task].times[:] = (times[task] / MILLION).tolist()
        return line

    def _saving(self, cuts: Ints, line: Line, plan: Plan) -> Saving:
        problem, times = self._problem, self._times(cuts)
        saving = Saving(kind=SAVING_KIND_SHORTEN_TASKS, line=line, plan=plan)
        for task, model in np.argwhere(times < problem.times).tolist():
            before, after = problem.times[task, model] / MILLION, times[task, model] / MILLION
            saving.cuts.add(
                task=problem.task_ids[task], model=problem.model_names[model], from_time=before, to_time=after
            )
        by_task = {task: list(own) for task, own in groupby(saving.cuts, lambda cut: cut.task)}
        described = [self._describe(task, own) for task, own in by_task.items()]
        changes = listing(described, "more in the table of cuts", _MOST_DESCRIBED)
        saving.proven = bool(((problem.times - times).sum(axis=0) == self._surplus(problem.times)).all())
        known = "Proven the least time to cut" if saving.proven else "Not proven the least"
        if (surplus := self._surplus(problem.reserved)).any() and not saving.proven:
            known += f": at least {time_in(line, surplus.max() / MILLION)} must go"
            if len(problem.model_names) > 1:
                heaviest = problem.model_names[surplus.argmax()]
                known += " from the tasks' longest times" if self._searches.no_sharing else f" on {heaviest}"
        saving.message = (
            f"Shortening {count(len(by_task), 'task')} allows {count(station_count(plan), 'station')}:"
            f" {changes}. {known}."
        )
        return saving

    def _surplus(self, times: Ints) -> Ints:
        """By column: the work that cannot fit the operators' time. With an overrun, nothing is known of it."""
        room = self._stations * self._problem.operators.per_station * self._cycle
        return np.asarray(np.maximum(times.sum(axis=0) - room, 0) * (self._problem.terms.mix is None))

    def _describe(self, task: str, cuts: list[TaskCut]) -> str:
        line, models = self._searches.line, dict[str, list[str]]()
        for cut in cuts:
            change = f"from {time_in(line, cut.from_time)} to {time_in(line, cut.to_time)}"
            models.setdefault(change, []).append(cut.model)
        if len(models) == 1 and len(cuts) == len(self._problem.model_names):
            return f"task {task} {next(iter(models))}"
        changes = (f"{change} on {listing(names, most=len(names))}" for change, names in models.items())
        return f"task {task} ({'; '.join(changes)})"
