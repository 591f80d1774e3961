"""The part of the model that says when each task starts on each model.

All stations share one clock, on which station k begins at k windows. A predecessor at an earlier
station has then finished by itself, and each side of the line does one task at a time.
"""

from collections.abc import Iterable
from itertools import combinations, pairwise

import numpy as np
from ortools.sat.python.cp_model import CpSolver, IntervalVar, IntVar, LinearExprT, LiteralT

from taktline_service.exact.places import Places
from taktline_service.problem.arrays import Ints
from taktline_service.problem.graph import neighbours_first


class Timing:
    """Each model may order an operator's tasks its own way, until `share_order` is called for them."""

    def __init__(self, places: Places, latest_finish: LinearExprT) -> None:
        self.places = places
        self.times: list[list[int]] = places.problem.reserved.T.tolist()
        self.starts = [self._add_model(*each, latest_finish) for each in zip(self.times, places.durations, strict=True)]
        self.ahead: dict[tuple[int, int], IntVar] = {}  # true when one operator does the first before the second
        self._positions: dict[int, IntVar] = {}

    def share_order(self, tasks: Iterable[int]) -> None:
        """Any of these tasks that share an operator are done in one order on all models."""
        places, model = self.places, self.places.model
        for one, other in combinations(tasks, 2):
            common = places.at[one].keys() & places.at[other].keys()
            if (one, other) in self.ahead or not common:
                continue
            places.halt.check()
            either = [self._ahead(one, other), self._ahead(other, one)]
            for place in sorted(common):
                model.add_bool_or([~places.at[one][place], ~places.at[other][place], *either])

    def ranks(self, solver: CpSolver, by_operator: list[list[int]]) -> Ints | None:
        """One order of each operator's tasks that suits all models in a solution, if there is one."""
        after: list[list[int]] = [[] for _ in range(self.places.problem.size)]
        for tasks in by_operator:
            for times, starts in zip(self.times, self.starts, strict=True):
                timed = sorted((solver.value(starts[task]), task) for task in tasks if times[task])
                for (_, one), (_, other) in pairwise(timed):
                    after[other].append(one)
        operator_of = {task: number for number, tasks in enumerate(by_operator) for task in tasks}
        for (one, other), ahead in self.ahead.items():
            if operator_of[one] == operator_of[other] and solver.boolean_value(ahead):
                after[other].append(one)
        rank = np.argsort(neighbours_first(after, self.places.problem.order.tolist()))
        return rank if all(rank[one] < rank[task] for task, ones in enumerate(after) for one in ones) else None

    def _ahead(self, one: int, other: int) -> IntVar:
        model = self.places.model
        for task in (one, other):
            if task not in self._positions:
                self._positions[task] = model.new_int_var(0, self.places.problem.size, "")
        ahead = self.ahead[one, other] = model.new_bool_var("")
        model.add(self._positions[one] < self._positions[other]).only_enforce_if(ahead)
        for times, durations, starts in zip(self.times, self.places.durations, self.starts, strict=True):
            if times[one] and times[other]:
                model.add(starts[one] + durations[one] <= starts[other]).only_enforce_if(ahead)
        return ahead

    def _add_model(self, times: list[int], durations: list[IntVar | int], latest_finish: LinearExprT) -> list[IntVar]:
        """A task that the model lacks has a start too, to pass precedence on."""
        places, model, problem, window = self.places, self.places.model, self.places.problem, self.places.window
        starts = []
        for task, time in enumerate(times):
            places.halt.check()
            first, last = places.first[task], places.last[task]
            start = model.new_int_var(first * window, (last + 1) * window - time, "")
            starts.append(start)
            for station in range(first, last + 1):
                by = places.by(task, station)
                model.add(start + durations[task] <= station * window + latest_finish).only_enforce_if(by)
                if station < last:
                    model.add(start >= (station + 1) * window).only_enforce_if(~by)
        for other, task in problem.arcs.tolist():
            model.add(starts[other] + durations[other] <= starts[task])
        for task, other in enumerate(problem.partner.tolist()):
            if other > task and times[task] and times[other]:
                model.add(starts[task] == starts[other])
        for side in range(problem.side_count):
            places.halt.check()
            model.add_no_overlap(
                self._interval(starts[task], durations[task], right if side else ~right)
                for task, (right, mask) in enumerate(zip(places.right, problem.sides, strict=True))
                if times[task] and mask >> side & 1
            )
        return starts

    def _interval(self, start: IntVar, duration: IntVar | int, present: LiteralT) -> IntervalVar:
        places, model = self.places, self.places.model
        if isinstance(duration, int):
            return model.new_optional_fixed_size_interval_var(start, duration, present, "")
        end = model.new_int_var(0, places.stations * places.window, "")
        return model.new_optional_interval_var(start, duration, end, present, "")
