"""The part of the model that puts walks and set-ups between the neighbours in each operator's run.

Only neighbours count: a detour by a third task may be quicker than the direct changeover.
"""

from itertools import combinations

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from taktline_service.exact.timing import Timing
from taktline_service.problem.compiled import Problem
from taktline_service.problem.terms.changeovers import Changeovers


class Runs:
    def __init__(self, timing: Timing, changeovers: Changeovers) -> None:
        self._places, self._model = timing.places, timing.places.model
        problem = self._places.problem
        tasks = np.arange(problem.size)
        self._onward: list[list[int]] = changeovers.between(tasks[:, None], tasks).tolist()
        self._return: list[list[int]] = changeovers.between(tasks[:, None], tasks, returning=True).tolist()
        self._earlier = _all_predecessors(problem)
        self._same_operator = self._pair_up()
        self._opens = [self._model.new_bool_var("") for _ in tasks]  # first of its operator on some model
        self.backs: list[dict[int, IntVar]] = []  # by model and task: the return after it, if it is last
        self.totals: list[LinearExpr] = []  # by model: all changeovers of the line
        for each in zip(timing.times, timing.places.durations, timing.starts, strict=True):
            self._add_model(*each)

    def _pair_up(self) -> list[dict[int, IntVar]]:
        places, model = self._places, self._model
        operator = [model.new_int_var(0, 2 * places.stations, "") for _ in places.at]
        for number, at in zip(operator, places.at, strict=True):
            model.add(number == sum((2 * station + side) * there for (station, side), there in at.items()))
        same: list[dict[int, IntVar]] = [{} for _ in places.at]
        for one, other in combinations(range(len(same)), 2):
            if common := sorted(places.at[one].keys() & places.at[other].keys()):
                places.halt.check()
                both = same[one][other] = same[other][one] = model.new_bool_var("")
                model.add(operator[one] == operator[other]).only_enforce_if(both)
                for place in common:
                    model.add_bool_or([~places.at[one][place], ~places.at[other][place], both])
        return same

    def _add_model(self, times: list[int], durations: list[IntVar | int], starts: list[IntVar]) -> None:
        model, window = self._model, self._places.window
        run = [task for task, time in enumerate(times) if time]
        first, last = ({task: model.new_bool_var("") for task in run} for _ in range(2))
        into = {task: [first[task]] for task in run}
        gaps = []
        for task in run:
            self._places.halt.check()
            onward = [last[task]]
            for other, same in self._same_operator[task].items():
                if other < task and times[other]:
                    model.add_bool_or([~same, ~first[task], ~first[other]])
                    model.add_bool_or([~same, ~last[task], ~last[other]])
                gap = self._onward[task][other]
                if 0 < times[other] <= window - times[task] - gap and not self._earlier[task] >> other & 1:
                    follows = model.new_bool_var("")
                    model.add_implication(follows, same)
                    model.add(starts[task] + durations[task] + gap <= starts[other]).only_enforce_if(follows)
                    onward.append(follows)
                    into[other].append(follows)
                    gaps.append(gap * follows)
            model.add_exactly_one(onward)
            model.add_implication(first[task], self._opens[task])
        for choices in into.values():
            model.add_exactly_one(choices)
        self.backs.append({task: self._back(task, last[task]) for task in run})
        self.totals.append(LinearExpr.sum([*gaps, *self.backs[-1].values()]))

    def _back(self, task: int, last: IntVar) -> IntVar:
        """The longest return to the first task of any of the operator's runs."""
        model, times = self._model, self._return[task]
        back = model.new_int_var(0, max(times), "")
        model.add(back >= times[task]).only_enforce_if([last, self._opens[task]])
        for other, same in self._same_operator[task].items():
            if times[other]:
                model.add(back >= times[other]).only_enforce_if([last, self._opens[other], same])
        return back


def _all_predecessors(problem: Problem) -> list[int]:
    """A bit set for each task."""
    earlier = [0] * problem.size
    for other, task in problem.arcs[np.argsort(np.argsort(problem.order)[problem.arcs[:, 1]])].tolist():
        earlier[task] |= earlier[other] | 1 << other
    return earlier
