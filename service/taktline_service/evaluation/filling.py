"""Completes a plan with crews, legs, work spaces or unattended time, whose stations `Arrangement` cannot search.

What the plan leaves open is filled in by one rule. A fault that another choice might mend leaves its station undecided.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np

from taktline.v1.line_pb2 import SCOPE_OPERATOR, Line
from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_PAIR_NOT_FACING,
    VIOLATION_KIND_PLANT_RULE,
    VIOLATION_KIND_SPACE_TAKEN,
    VIOLATION_KIND_STAFFING,
    Assignment,
    Evaluation,
    Violation,
)
from taktline_service import exact
from taktline_service.evaluation.given import Given
from taktline_service.evaluation.proven import is_of_schedule
from taktline_service.evaluation.sides import tie_sides
from taktline_service.evaluation.staff_search import StaffSearch
from taktline_service.problem import NONE, Layout, Problem, check_plan
from taktline_service.problem.arrays import Ints
from taktline_service.problem.compiling import filled_legs, given_crews, given_legs
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.operators import Operator, stops
from taktline_service.problem.pace import benches_at, copies_of, shortest_cycle
from taktline_service.problem.plans import timed_plan
from taktline_service.problem.schedule import GivenStarts, earliest_starts, running_on, schedules_of
from taktline_service.problem.staffing import fastest_times, staffed, staffed_times, tasks_by_operator

_SPACE_EFFORT = 3.0  # CP-SAT's deterministic time, for all models together


class Filling:
    """`chosen` holds the stations at which the layout is only one of several that the plan allows."""

    def __init__(self, problem: Problem, assignment: Assignment, given: Given, *, restaff: bool = False) -> None:
        """With `restaff`, the people that the plan names keep their places only if they can."""
        self._problem, self._given, self.chosen = problem, given, set[int]()
        self._index = index = {task: number for number, task in enumerate(problem.task_ids)}
        self._placements = {index[each.task]: each for each in assignment.placements if each.task in index}
        sides = tie_sides(problem, given)
        self._choose(np.flatnonzero(sides.leader != NONE).tolist())
        self.layout = Layout(given.station, sides.offset, given.position)
        if problem.terms.crossing is not None:
            legs = given_legs(assignment, index)
            self._choose(np.flatnonzero(legs == NONE).tolist())
            self.layout = self.layout._replace(leg=filled_legs(problem, given.station, legs))
        if problem.terms.crew:
            self.layout = self.layout._replace(crew=self._crews(given_crews(assignment, index)))
        self.layout = self.layout._replace(rank=self._ranks())
        self._starts: GivenStarts = given.starts
        if problem.terms.spaces:
            self._take_turns(self._without_spaces(problem))
        if problem.terms.skills:
            self._staff(restaff)

    def evaluation(self, line: Line, no_sharing: bool, halt: exact.Halt) -> Evaluation:
        problem = staffed(self._problem, self.layout)
        evaluation, unsure = self._checked(line, problem, no_sharing), set(self.chosen)
        may_mend = any(_may_be_mended(line, fault) for fault in evaluation.violations)
        if may_mend and (open_turns := self._with_open_turns(problem)):
            must_run_over = problem.cycle is not None and not self._given.is_brief and self._search_turns(problem, halt)
            evaluation = self._checked(line, problem, no_sharing)
            for fault in evaluation.violations if must_run_over else ():
                if fault.station - 1 in open_turns and _may_be_mended(line, fault):
                    fault.message += "; no order in the work spaces lets every station end in time"
            unsure |= set() if must_run_over else open_turns
        if unsure and problem.terms.cure is not None:
            unsure.update(range(min(unsure), len(evaluation.plan.stations)))
        if problem.terms.skills and unsure:  # another choice at one station may free a person for another
            unsure.update(fault.station - 1 for fault in evaluation.violations if fault.kind == VIOLATION_KIND_STAFFING)
        doubtful = [
            fault for fault in evaluation.violations if fault.station - 1 in unsure and _may_be_mended(line, fault)
        ]
        broken = [fault for fault in evaluation.violations if fault not in doubtful]
        undecided = sorted({fault.station for fault in doubtful})
        return Evaluation(valid=evaluation.valid, plan=evaluation.plan, violations=broken, undecided_stations=undecided)

    def first_try(self, line: Line, no_sharing: bool) -> Evaluation:
        """With no search for the turns in work spaces, and with every fault as it is found."""
        return self._checked(line, staffed(self._problem, self.layout), no_sharing)

    def _checked(self, line: Line, problem: Problem, no_sharing: bool) -> Evaluation:
        cycle = problem.cycle or shortest_cycle(problem, self.layout)
        starts = earliest_starts(problem, self.layout, self._starts, cycle)
        plan = timed_plan(problem, self.layout, starts, problem.cycle_time or cycle * problem.tick)
        violations = check_plan(line, plan, no_sharing=no_sharing)
        return Evaluation(valid=not violations, plan=plan, violations=violations)

    def _choose(self, tasks: list[int]) -> None:
        self.chosen.update(self._given.station[tasks].tolist())

    def _crews(self, crews: Ints) -> Ints:
        """A task that is short of operators gets those with the least work."""
        problem, (station, side, *_) = self._problem, self.layout
        assert problem.terms.crew
        size, needs = problem.terms.crew
        crews &= (1 << size) - 1
        loads: dict[tuple[int, int], Ints] = defaultdict(lambda: np.zeros(size, np.int64))
        short = np.bitwise_count(crews) < needs
        self._choose(np.flatnonzero(short).tolist())
        for task in np.argsort(short, kind="stable").tolist():
            load = loads[station[task], side[task]]
            for number in np.argsort(load, kind="stable").tolist():
                crews[task] |= (np.bitwise_count(crews[task]) < needs[task]).item() << number
            load += (crews[task] >> np.arange(size) & 1) * problem.reserved[task].max()
        return crews

    def _ranks(self) -> Ints:
        """One order that keeps each operator's given positions or starts, and otherwise follows precedence."""
        problem, layout, stop = self._problem, self.layout, stops(self.layout).tolist()
        ahead: list[list[int]] = [[] for _ in stop]
        queues: dict[tuple[int, int, int], list[tuple[int, int]]] = defaultdict(list)
        for task, placement in self._placements.items():
            positions = {placement.operator or 1: placement.position}
            positions |= {joint.operator: joint.position for joint in placement.joint_placements}
            for number, position in positions.items():
                if position:
                    queues[stop[task], layout.side[task], number].append((position, task))
        for queue in queues.values():
            for (first, one), (second, following) in pairwise(sorted(queue)):
                ahead[following].append(one)
                self._choose([one] * (first == second))
        numbered = np.bincount([task for queue in queues.values() for _, task in queue], minlength=problem.size)
        unordered = numbered < np.bincount(problem.operators.duties(layout).task, minlength=problem.size)
        self._choose(np.flatnonzero(unordered).tolist())
        for other, task in problem.arcs.tolist():
            if stop[other] == stop[task] and (unordered[other] or unordered[task]):
                ahead[task].append(other)
        start = {task: at for row in self._given.starts.values() for task, at in row.items()}
        return np.argsort(neighbours_first(ahead, sorted(problem.order.tolist(), key=lambda task: start.get(task, 0))))

    def _staff(self, restaff: bool) -> None:
        problem, layout = self._problem, self.layout
        number, named = {name: at for at, name in enumerate(problem.person_names)}, dict[int, tuple[int, ...]]()
        work = tasks_by_operator(problem, layout)
        for task, placement in self._placements.items():
            teams = [(placement.operator or 1, placement.people)]
            for own, people in teams + [(joint.operator, joint.people) for joint in placement.joint_placements]:
                at = problem.operators.number(Operator(int(layout.station[task]), int(layout.side[task]), own - 1))
                if task in work.get(at, ()) and (known := [number[name] for name in people if name in number]):
                    named[at] = tuple(dict.fromkeys([*named.get(at, ()), *known]))
        fixed = {} if restaff else named
        self.layout = layout._replace(staff=fixed)
        if vacant := sorted(work.keys() - fixed.keys()):
            stations = set(problem.operators.stations(np.array(vacant)).tolist())
            self._starts = {  # they were worked out for other people's times
                column: {task: at for task, at in row.items() if layout.station[task] not in stations}
                for column, row in self._starts.items()
            }
            copies = copies_of(layout, benches_at(problem, problem.longest_cycle))
            times = staffed_times(problem, self.layout, otherwise=fastest_times(problem))
            found = StaffSearch(problem, layout, copies, fixed, named).find(times)
            self.layout = layout._replace(staff=found.staff)
            if self.chosen or problem.terms.spaces or not found.refuted:
                self.chosen |= stations

    def _without_spaces(self, problem: Problem) -> Problem:
        return replace(problem, terms=replace(problem.terms, spaces=()))

    def _take_turns(self, relaxed: Problem) -> None:
        """First come, first served."""
        self.layout = self.layout._replace(turns=earliest_starts(relaxed, self.layout, self._starts))

    def _with_open_turns(self, problem: Problem) -> set[int]:
        """The stations at which a task in a work space has no given start."""
        users = {task for space in problem.terms.spaces for task in space.occupiers + space.blockers}
        return {
            int(self.layout.station[task])
            for column, times in enumerate(problem.reserved.T)
            for task in users
            if times[task] and task not in self._starts.get(column, ())
        } - {NONE}

    def _search_turns(self, problem: Problem, halt: exact.Halt) -> bool:
        """Takes the best turns found, and tells whether it is proven that the plan runs over with any."""
        layout, must_run_over = self.layout, False
        assert layout.turns is not None and problem.cycle
        copies = copies_of(layout, benches_at(problem, problem.cycle)).tolist()
        latest = [int(problem.terms.window(copies[station] * problem.cycle)) for station in layout.station.tolist()]
        for column, schedule in enumerate(schedules_of(self._without_spaces(problem), layout, self._starts)):
            turns, proven = exact.space_turns(
                schedule,
                problem.terms.spaces,
                station=layout.station.tolist(),
                running=running_on(problem, column).tolist(),
                latest=latest,
                given=self._starts.get(column, {}),
                effort=_SPACE_EFFORT / problem.reserved.shape[1],
                halt=halt,
            )
            layout.turns[:, column], must_run_over = turns or layout.turns[:, column], must_run_over or proven
        return must_run_over


def _may_be_mended(line: Line, fault: Violation) -> bool:
    """By other sides, operators, legs, orders or people at its station."""
    if fault.kind == VIOLATION_KIND_PLANT_RULE and not is_of_schedule(line, fault):
        rule = line.rules[fault.rule_index]
        return SCOPE_OPERATOR in (rule.together.scope, rule.apart.scope) and not fault.amount
    if fault.kind == VIOLATION_KIND_PAIR_NOT_FACING:
        return not fault.amount
    return fault.kind in (VIOLATION_KIND_SPACE_TAKEN, VIOLATION_KIND_STAFFING) or is_of_schedule(line, fault)
