"""A plain CP-SAT model of the whole line, with two workers and default parameters.

Each task takes one operator within the stations that its predecessors' and successors' work allow. A two-sided
line adds a schedule for each model. A greedy plan gives the horizon and a hint, but only CP-SAT's own plans count.
"""

import math
from collections import defaultdict
from itertools import combinations

import numpy as np
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import LinearExpr

from taktline_service.problem import EITHER, NONE, Layout

from ..cases import Case
from ..outcome import Outcome
from .greedy import fill_stations, shortest_greedy_cycle, station_count
from .trial import Run, Trial, is_plain


def applies(case: Case) -> bool:
    return is_plain(case, but_for="limit")


def run(case: Case) -> Outcome:
    return timed_run(case).outcome


def timed_run(case: Case) -> Run:
    trial = Trial(case)
    try:
        line = _WholeLine(trial)
    except TimeoutError:
        return trial.finish(0, False)
    trial.begin_search()
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = trial.seconds_left
    status = solver.solve(line.model, line)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise RuntimeError(f"{case.name}: the model is {solver.status_name(status)} although a greedy plan exists")
    bound = round(solver.best_objective_bound)
    return trial.finish(
        float(bound * trial.problem.tick) if case.seeks_cycle else bound // line.station_weight,
        status == cp_model.OPTIMAL,
    )


class _WholeLine(cp_model.CpSolverSolutionCallback):
    def __init__(self, trial: Trial) -> None:
        super().__init__()
        self.trial, self.problem, self.model = trial, trial.problem, cp_model.CpModel()
        problem = self.problem
        self.times: list[list[int]] = problem.times.tolist()
        self.longest = problem.cycle or shortest_greedy_cycle(problem)
        self.greedy = fill_stations(problem, self.longest)
        self.horizon = problem.max_stations if trial.case.seeks_cycle else station_count(self.greedy)
        self.work_per_side = math.ceil(problem.times.sum(axis=0).max() / problem.side_count)
        shortest = problem.cycle or max(int(problem.times.max()), math.ceil(self.work_per_side / self.horizon))
        self.cycle = self._integer(shortest, self.longest, self.longest)
        self.station_weight = 2 * self.horizon + 1 if len(trial.case.best_known) == 2 else 1

        self.precedes = np.zeros((problem.size, problem.size), bool)
        position = np.argsort(problem.order)
        for other, task in problem.arcs[np.argsort(position[problem.arcs[:, 1]])].tolist():
            self.precedes[:, task] |= self.precedes[:, other]
            self.precedes[other, task] = True

        self.stations: list[cp_model.IntVar] = []
        self.on_right: list[cp_model.IntVar] = []
        self.windows: list[range] = []
        self.takes: dict[tuple[int, int], dict[int, cp_model.IntVar]] = defaultdict(dict)
        self.ranks: list[cp_model.IntVar] = []
        self._assign()
        self._load()
        if problem.two_sided:
            self._schedule()

    def on_solution_callback(self) -> None:
        station, side, rank = (
            np.array([self.value(each) for each in group], np.int64)
            for group in (self.stations, self.on_right, self.ranks)
        )
        without_gaps = np.unique(station, return_inverse=True)[1]
        layout = Layout(without_gaps, side, rank if self.ranks else np.argsort(self.problem.order))
        self.trial.record(layout, self.value(self.cycle))

    def _integer(self, low: int, high: int, hint: int) -> cp_model.IntVar:
        if not self.trial.seconds_left:
            raise TimeoutError
        variable = self.model.new_int_var(low, high, "")
        self.model.add_hint(variable, int(hint))
        return variable

    def _assign(self) -> None:
        problem, model = self.problem, self.model
        room = self.longest * problem.side_count
        for task in range(problem.size):
            head, tail = (
                max(math.ceil((problem.times[task] + problem.times[others].sum(axis=0)).max() / room), 1)
                for others in (self.precedes[:, task], self.precedes[task])
            )
            window, hint = range(head - 1, self.horizon - tail + 1), self.greedy[task]
            sides = [side for side in (0, 1) if problem.sides[task] >> side & 1]
            places = [(station, side) for station in window for side in sides]
            chosen = [self._integer(0, 1, place == (hint.station, hint.side)) for place in places]
            for place, literal in zip(places, chosen, strict=True):
                self.takes[place][task] = literal
            model.add_exactly_one(chosen)
            self.windows.append(window)
            self.stations.append(self._integer(window[0], window[-1], hint.station))
            self.on_right.append(self._integer(sides[0], sides[-1], hint.side))
            model.add(self.stations[task] == LinearExpr.weighted_sum(chosen, [station for station, _ in places]))
            model.add(self.on_right[task] == LinearExpr.weighted_sum(chosen, [side for _, side in places]))
        for other, task in problem.arcs.tolist():
            model.add(self.stations[other] <= self.stations[task])

    def _load(self) -> None:
        model, seeks_cycle = self.model, self.trial.case.seeks_cycle
        staffed = {(place.station, place.side) for place in self.greedy.values()}
        fewest = self.horizon if seeks_cycle else math.ceil(self.work_per_side / self.longest)
        opened = [self._integer(int(station < fewest), 1, 1) for station in range(self.horizon)]
        for station in range(1, self.horizon):
            model.add_implication(opened[station], opened[station - 1])
        operators = []
        for (station, side), tasks in self.takes.items():
            used = opened[station]
            if self.station_weight > 1:
                operators.append(used := self._integer(0, 1, (station, side) in staffed))
                model.add_implication(used, opened[station])
            model.add_bool_and([~literal for literal in tasks.values()]).only_enforce_if(~used)
            for times in self.problem.times[list(tasks)].T.tolist():
                load = LinearExpr.weighted_sum(list(tasks.values()), times)
                model.add(load <= (self.cycle if seeks_cycle else self.longest * used))
            for limit in self.problem.terms.limits:
                uses = limit.uses[list(tasks)].tolist()
                model.add(LinearExpr.weighted_sum(list(tasks.values()), uses) <= limit.amount * used)
        model.minimize(self.cycle if seeks_cycle else self.station_weight * sum(opened) + sum(operators))

    def _schedule(self) -> None:
        """Each model has one time axis, on which the stations follow each other."""
        problem, model, stride = self.problem, self.model, self.longest
        starts: list[list[cp_model.IntVar]] = [[] for _ in self.times]
        busy: dict[tuple[int, int], list[cp_model.IntervalVar]] = defaultdict(list)
        for task, times in enumerate(self.times):
            hint, opening = self.greedy[task], stride * self.stations[task]
            for column, time in enumerate(times):
                start = self._integer(0, stride * self.horizon, stride * hint.station + hint.starts[column])
                starts[task].append(start)
                model.add(start >= opening)
                model.add(start + time <= opening + self.cycle)
                for side, there in enumerate((~self.on_right[task], self.on_right[task])):
                    if time and problem.sides[task] >> side & 1:
                        busy[side, column].append(model.new_optional_fixed_size_interval_var(start, time, there, ""))
        for intervals in busy.values():
            model.add_no_overlap(intervals)
        for other, task in problem.arcs.tolist():
            for column, time in enumerate(self.times[other]):
                model.add(starts[other][column] + time <= starts[task][column])
        for task, other in enumerate(problem.partner.tolist()):
            if other != NONE and task < other:
                model.add(self.stations[task] == self.stations[other])
                model.add(self.on_right[task] != self.on_right[other])
                for column in self._shared_models(task, other):
                    model.add(starts[task][column] == starts[other][column])
        if len(problem.model_names) == 1:
            self.ranks = [start for (start,) in starts]
        else:
            self._keep_one_order(starts)

    def _keep_one_order(self, starts: list[list[cp_model.IntVar]]) -> None:
        """An operator does the tasks in the same order on every model."""
        problem, model = self.problem, self.model
        placed = {task: rank for rank, task in enumerate(self.greedy)}
        self.ranks = [self._integer(0, problem.size - 1, placed[task]) for task in range(problem.size)]
        sides = problem.sides.tolist()
        for one, other in combinations(problem.order.tolist(), 2):
            first, second = self.windows[one], self.windows[other]
            shared = self._shared_models(one, other)
            if not (shared and sides[one] & sides[other] and first.start < second.stop and second.start < first.stop):
                continue
            # One of the two orders always holds for tasks on one side, and neither is forced across the line.
            related = bool(self.precedes[one, other])
            same_side = self.greedy[one].side == self.greedy[other].side
            orders = []
            for early, late in [(one, other)] if related else [(one, other), (other, one)]:
                orders.append(ahead := self._integer(0, 1, same_side and placed[early] < placed[late]))
                model.add(self.ranks[early] < self.ranks[late]).only_enforce_if(ahead)
                for column in () if related else shared:
                    finish = starts[early][column] + self.times[early][column]
                    model.add(finish <= starts[late][column]).only_enforce_if(ahead)
            if EITHER in (sides[one], sides[other]):
                model.add_bool_or([*orders, self.on_right[one], self.on_right[other]])
                model.add_bool_or([*orders, ~self.on_right[one], ~self.on_right[other]])
            else:
                model.add_bool_or(orders)

    def _shared_models(self, one: int, other: int) -> list[int]:
        return [column for column, time in enumerate(self.times[one]) if time and self.times[other][column]]
