"""The model of a line with crews, work spaces, unattended time or a U shape.

It leaves out what only takes plans away: changeovers, margins, the mix's averages, limits, rules on single operators,
and one order for all models. So its "impossible" is a proof, and its layout a suggestion.
"""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import CpModel, CpSolver, IntervalVar, IntVar, LinearExpr

from taktline_service.exact.halt import Halt, HaltedError
from taktline_service.exact.solving import SOLVED, solve
from taktline_service.exact.verdict import Verdict
from taktline_service.problem.arrays import NONE, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import FLOOR_TERMS, STRAIGHT, Feature, valid_for
from taktline_service.problem.staffing import fastest_times

_MAX_TERMS = 100_000
_MAX_HORIZON = 1 << 50
_RELAXED = STRAIGHT.minus(Feature.BENCHES, Feature.NO_SHARING, Feature.RENUMBERING).plus(Feature.PEOPLE, *FLOOR_TERMS)


@valid_for(_RELAXED, otherwise=Verdict())
def decide_with_crews(
    problem: Problem, *, cycle: int, stations: int, operators: int, moves: int, effort: float, seed: int, halt: Halt
) -> Verdict:
    """Asks for a plan within these caps. `effort` is CP-SAT's deterministic time."""
    workers = problem.side_count * (len(problem.person_names) or problem.operators.crew)
    is_large = problem.size * (stations + problem.times.shape[1]) * workers > _MAX_TERMS
    if is_large or stations * problem.terms.window(cycle) > _MAX_HORIZON:
        return Verdict()
    try:
        line = _Line(problem, cycle, stations, halt)
        line.cap(operators, moves)
        solver, status = solve(line.model, effort, seed, halt, use_lp=True)
    except HaltedError:
        return Verdict()
    return Verdict(line.layout(solver) if status in SOLVED else None, impossible=status == cp_model.INFEASIBLE)


class _Line:
    """A *worker* is a side with an operator's number or, on a line with people, with a person."""

    def __init__(self, problem: Problem, cycle: int, stations: int, halt: Halt) -> None:
        self.problem, self.cycle, self.stations, self.model = problem, cycle, stations, CpModel()
        terms, self.window = problem.terms, int(problem.terms.window(cycle))
        self.is_u = terms.crossing is not None
        self.needs = terms.crew.needs.tolist() if terms.crew else [1] * problem.size
        self.machine = [0] * problem.size if terms.machine is None else terms.machine.tolist()
        each_side = np.flatnonzero(terms.skills.present).tolist() if terms.skills else range(problem.operators.crew)
        self.workers = [(side, who) for side in range(problem.side_count) for who in each_side]
        self.staffed = [self._bools(len(self.workers)) for _ in range(stations)]
        self.does = [self._bools(len(self.workers)) for _ in problem.task_ids]
        self.at_stop = [self._bools(stations * (1 + self.is_u)) for _ in problem.task_ids]
        self.stop = [LinearExpr.weighted_sum(at, range(len(at))) for at in self.at_stop]
        self.right = self._bools(problem.size)
        self.starts: list[dict[int, IntVar]] = []
        for task in range(problem.size):
            halt.check()
            self._place(task)
        self._staff()
        self._keep_rules()
        if self.is_u:
            self._fit_legs()
        for model in range(0 if self.is_u else problem.times.shape[1]):
            halt.check()
            self._time(model)

    def _bools(self, count: int) -> list[IntVar]:
        return [self.model.new_bool_var("") for _ in range(count)]

    def _at(self, task: int, station: int) -> LinearExpr:
        inward = self.at_stop[task][station]
        return inward + self.at_stop[task][-1 - station] if self.is_u else inward

    def _time_of(self, who: int, task: int, model: int) -> int:
        skills = self.problem.terms.skills
        return int(skills.times[who, task, model] if skills else self.problem.times[task, model])

    def _place(self, task: int) -> None:
        problem, model, skills = self.problem, self.model, self.problem.terms.skills
        model.add_exactly_one(self.at_stop[task])
        model.add(sum(self.does[task]) == self.needs[task])
        for (side, who), does in zip(self.workers, self.does[task], strict=True):
            model.add(self.right[task] == side).only_enforce_if(does)
            longest = max(self._time_of(who, task, each) for each in range(problem.times.shape[1]))
            fits = not longest or longest + self.machine[task] <= self.window
            if not (fits and problem.sides[task] >> side & 1) or (skills and not skills.able[who, task]):
                model.add(does == 0)
        for station, staffed in enumerate(self.staffed):
            model.add(self._at(task, station) <= problem.may_be_at(task, station))
            for does, is_staffed in zip(self.does[task], staffed, strict=True):
                model.add(self._at(task, station) + does <= 1 + is_staffed)

    def _staff(self) -> None:
        problem, model = self.problem, self.model
        for station, staffed in enumerate(self.staffed):
            for side in range(problem.side_count):
                crew = [each for (own, _), each in zip(self.workers, staffed, strict=True) if own == side]
                model.add(sum(crew) <= problem.operators.crew * ((station, side) not in problem.closed))
                for one, following in pairwise(() if problem.terms.skills or problem.current_length else crew):
                    model.add_implication(following, one)
        for person in {who for _, who in self.workers} if problem.terms.skills else ():
            own = [number for number, (_, who) in enumerate(self.workers) if who == person]
            model.add_at_most_one(staffed[number] for staffed in self.staffed for number in own)

    def _keep_rules(self) -> None:
        problem, model = self.problem, self.model
        for other, task in problem.arcs.tolist():
            model.add(self.stop[other] <= self.stop[task])
        for task in np.flatnonzero(problem.partner > np.arange(problem.size)).tolist():
            model.add(self.stop[task] == self.stop[problem.partner[task]])
            model.add(self.right[task] != self.right[problem.partner[task]])
        rationed = [(group.tasks, 1) for group in problem.together]
        for tasks, most in rationed + [(tool.tasks, tool.stations) for tool in problem.terms.tools]:
            model.add(sum(has := self._bools(self.stations)) <= most)
            for station in range(self.stations):
                for task in tasks:
                    model.add(self._at(task, station) <= has[station])
        for tasks, by_operator in problem.apart:
            most = problem.operators.per_station if by_operator else 1
            for station in range(self.stations):
                model.add(sum(self._at(task, station) for task in tasks) <= most)

    def _fit_legs(self) -> None:
        problem, model = self.problem, self.model
        assert problem.terms.crossing is not None
        for station, staffed in enumerate(self.staffed):
            peaks, used = [model.new_int_var(0, self.window, "") for _ in "io"], self._bools(2)
            for stop, peak, is_used in zip((station, -1 - station), peaks, used, strict=True):
                here = [at[stop] for at in self.at_stop]
                model.add_max_equality(is_used, here)
                for (_, who), is_staffed in zip(self.workers, staffed, strict=True):
                    for each in range(problem.times.shape[1]):
                        times = [self._time_of(who, task, each) for task in range(problem.size)]
                        model.add(LinearExpr.weighted_sum(here, times) <= peak).only_enforce_if(is_staffed)
            model.add(sum(peaks) <= self.window)
            model.add(sum(peaks) + 2 * problem.terms.crossing <= self.window).only_enforce_if(used)

    def _time(self, column: int) -> None:
        """On one clock, on which each station has its whole window."""
        problem, model, window, horizon = self.problem, self.model, self.window, self.stations * self.window
        least = (fastest_times(problem) if problem.terms.skills else problem.times)[:, column].tolist()
        tasks = np.flatnonzero(problem.times[:, column]).tolist()
        start, finish = ({task: model.new_int_var(0, horizon, "") for task in tasks} for _ in "sf")
        busy, stay, queues = {}, {}, [list[IntervalVar]() for _ in self.workers]
        for task in tasks:
            times = [self._time_of(who, task, column) for _, who in self.workers]
            length = model.new_int_var(least[task], max([least[task], *times]), "")
            busy[task] = model.new_interval_var(start[task], length, finish[task], "")
            stay[task] = model.new_interval_var(
                start[task], length + self.machine[task], finish[task] + self.machine[task], ""
            )
            model.add(start[task] >= window * self.stop[task])
            model.add(finish[task] + self.machine[task] <= window * (self.stop[task] + 1))
            for queue, does, time in zip(queues, self.does[task], times, strict=True):
                model.add(length >= time).only_enforce_if(does)
                queue.append(model.new_optional_interval_var(start[task], length, finish[task], does, ""))
            if problem.partner[task] in start:
                model.add(start[task] == start[problem.partner[task]])
        for queue in queues:
            model.add_no_overlap(queue)
        for _, occupiers, blockers in problem.terms.spaces:
            inside = [stay[task] for task in occupiers if task in stay]
            for others in [[], *([stay[task]] for task in blockers if task in stay)]:
                model.add_no_overlap(inside + others)
        for other, task in self._arcs_between(tasks):
            model.add(start[task] >= finish[other] + self.machine[other])
            if problem.terms.cure is not None and problem.terms.cure[other]:
                skipped = (window - self.cycle) * (self.stop[task] - self.stop[other])
                model.add(start[task] - skipped >= finish[other] + int(problem.terms.cure[other]))
        self._add_redundant([least[task] for task in tasks], tasks, busy.values())
        self.starts.append(start)

    def _arcs_between(self, tasks: list[int]) -> set[tuple[int, int]]:
        """Precedence passes through the other tasks."""
        before, kept = [set[int]() for _ in self.needs], set(tasks)
        rank = np.argsort(self.problem.order)
        for other, task in self.problem.arcs[np.argsort(rank[self.problem.arcs[:, 1]])].tolist():
            before[task] |= {other} if other in kept else before[other]
        return {(other, task) for task in tasks for other in before[task]}

    def _add_redundant(self, times: list[int], tasks: list[int], busy: Iterable[IntervalVar]) -> None:
        """A station has no more work, at one time or in all, than it has operators for."""
        model, needs, absences = self.model, [self.needs[task] for task in tasks], []
        for station, staffed in enumerate(self.staffed):
            work = sum(
                time * need * self._at(task, station) for task, time, need in zip(tasks, times, needs, strict=True)
            )
            model.add(work <= self.window * sum(staffed))
            begins = station * self.window
            absences += [model.new_optional_fixed_size_interval_var(begins, self.window, ~each, "") for each in staffed]
        model.add_cumulative([*busy, *absences], needs + [1] * len(absences), len(self.workers))

    def cap(self, operators: int, moves: int) -> None:
        problem, model = self.problem, self.model
        model.add(sum(map(sum, self.staffed)) <= operators)
        placed = np.flatnonzero(problem.current_station != NONE).tolist() if moves < problem.size else []
        model.add(sum(stays := self._bools(len(placed))) >= len(placed) - moves)
        for task, stay in zip(placed, stays, strict=True):
            home, side = int(problem.current_station[task]), int(problem.current_side[task])
            model.add(stay <= (self._at(task, home) if home < self.stations else 0))
            if side != NONE:
                model.add(self.right[task] == side).only_enforce_if(stay)
            if problem.current_leg is not None and problem.current_leg[task] != NONE:
                model.add(sum(self.at_stop[task][self.stations :]) == problem.current_leg[task]).only_enforce_if(stay)
            numbers = 0 if problem.current_crew is None or problem.terms.skills else int(problem.current_crew[task])
            for number in (number for number in range(problem.operators.crew) if numbers >> number & 1):
                model.add(stay <= sum(self.does[task][number :: problem.operators.crew]))

    def layout(self, solver: CpSolver) -> Layout:
        problem = self.problem
        stop, side = (np.array([solver.value(each) for each in row]) for row in (self.stop, self.right))
        station, (rank, crew) = np.minimum(stop, 2 * self.stations - 1 - stop), np.zeros((2, problem.size), np.int64)
        for starts in self.starts:
            rank[list(starts)] = np.maximum(rank[list(starts)], [solver.value(each) for each in starts.values()])
        staff, people = {}, dict[tuple[int, int], list[int]]()
        for task, row in enumerate(self.does):
            for (own, who), does in zip(self.workers, row, strict=True):
                if solver.value(does):
                    team = people.setdefault((int(station[task]), own), [])
                    team += [who] * (who not in team)
                    number = team.index(who) if problem.terms.skills else who
                    crew[task] |= 1 << number
                    staff[(int(station[task]) * problem.side_count + own) * problem.operators.crew + number] = (who,)
        leg = (stop >= self.stations).astype(np.int64) if self.is_u else None
        return Layout(
            station, side, rank, staff if problem.terms.skills else None, crew if problem.terms.crew else None, leg
        )
