"""The evaluation of a plan on a line with people, who need not be named."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from taktline._operators import describe_place
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import VIOLATION_KIND_STAFFING, Evaluation, Violation
from taktline_service.evaluation.arranging import Arrangement
from taktline_service.evaluation.completing import complete
from taktline_service.evaluation.given import Given, staff_named
from taktline_service.evaluation.proven import is_of_schedule
from taktline_service.evaluation.staff_search import Shortage, Staffing, StaffSearch
from taktline_service.exact import Halt
from taktline_service.problem import NONE, Group, Layout, Problem
from taktline_service.problem.arrays import Staff
from taktline_service.problem.phrases import listing, some_tasks
from taktline_service.problem.staffing import fastest_times, staffed_times, tasks_by_operator, with_times


def complete_with_people(
    line: Line, problem: Problem, given: Given, halt: Halt, *, no_sharing: bool, restaff: bool = False
) -> tuple[Evaluation, Layout]:
    """Those who are named keep their places or, with `restaff`, as many of them as can. A matching finds the others."""
    kept = given._replace(people={}) if restaff else given
    hopeful = _arrangement(problem, kept, halt)
    layout = staff_named(problem, hopeful.layout, kept)
    work, fixed = tasks_by_operator(problem, layout), layout.staff or {}
    vacant = {int(layout.station[tasks[0]]) for operator, tasks in work.items() if operator not in fixed}
    if not vacant:
        return complete(line, hopeful, no_sharing)

    given = _without_starts(given, layout, vacant)
    hopeful = _arrangement(problem, given._replace(people=kept.people), halt)
    if hopeful.open and problem.cycle:
        hopeful.fit(set(hopeful.open), problem.cycle)
    layout = staff_named(problem, hopeful.layout, hopeful.given)
    copies = np.array(hopeful.copies(problem.cycle or hopeful.shortest_cycle()))
    usual = staff_named(problem, layout, given).staff or {}
    found = StaffSearch(problem, layout, copies, layout.staff or {}, usual).find(hopeful.problem.times)
    named = _named(problem, given, layout, found.staff)
    if found.fits:  # that order is known to fit, and another search need not find it again
        named = named._replace(position=np.where(np.isin(layout.station, [*vacant]), layout.rank + 1, given.position))
    evaluation, chosen = complete(line, _arrangement(problem, named, halt), no_sharing)
    if not evaluation.valid:
        _keep_proven(line, problem, hopeful, found, vacant, evaluation)
    return evaluation, chosen


def _arrangement(problem: Problem, given: Given, halt: Halt) -> Arrangement:
    """With the times of those who are named, and elsewhere the fastest that there are."""
    people = dict(given.people)
    places = list(zip(given.station.tolist(), given.side.tolist(), strict=True))
    at_place = {places[task]: names for task, names in people.items() if places[task][1] != NONE}
    people = {task: at_place[place] for task, place in enumerate(places) if place in at_place} | people
    teams: dict[int, dict[frozenset[int], list[int]]] = defaultdict(lambda: defaultdict(list))
    for task, names in people.items():
        teams[places[task][0]][frozenset(names)].append(task)
    if NONE in given.side:  # the names then say which tasks share a side
        same = [Group(tuple(tasks), True) for each in teams.values() for tasks in each.values()]
        other = [Group((a[0], b[0]), True) for each in teams.values() for a, b in combinations(each.values(), 2)]
        problem = replace(problem, together=(*same, *problem.together), apart=(*other, *problem.apart))
    fastest = fastest_times(problem)

    def arranged(layout: Layout) -> Arrangement:
        times = staffed_times(problem, staff_named(problem, layout, given), otherwise=fastest)
        return Arrangement(with_times(problem, times), given, halt)

    if NONE in given.side and people:
        return arranged(Arrangement(with_times(problem, fastest), given, halt).layout)
    return arranged(Layout(given.station, given.side, given.position))


def _without_starts(given: Given, layout: Layout, stations: set[int]) -> Given:
    """Those at these stations were worked out for other people's times. Their order stays."""
    there = np.isin(given.station, [*stations])
    timed = np.zeros(len(there), bool)
    timed[[task for starts in given.starts.values() for task in starts]] = True
    renumbered = np.isin(given.station, given.station[there & timed]) & (timed | (given.position > 0))
    starts = {column: {task: at for task, at in row.items() if not there[task]} for column, row in given.starts.items()}
    return given._replace(position=np.where(renumbered, layout.rank + 1, given.position), starts=starts)


def _named(problem: Problem, given: Given, layout: Layout, staff: Staff) -> Given:
    work = tasks_by_operator(problem, layout)
    people = {task: staff[operator] for operator, tasks in work.items() for task in tasks if staff[operator]}
    return given._replace(side=layout.side, people=people)


def _keep_proven(
    line: Line, problem: Problem, hopeful: Arrangement, found: Staffing, vacant: set[int], evaluation: Evaluation
) -> None:
    """A fault of one choice of people is no fault of the plan."""
    open_sides = set(hopeful.given.station[hopeful.sides.leader != NONE].tolist())
    broken, doubtful = [], set()
    for fault in evaluation.violations:
        station, is_staffing = fault.station - 1, fault.kind == VIOLATION_KIND_STAFFING
        if is_of_schedule(line, fault) and fault.HasField("rule_index"):
            chosen = station in open_sides
        elif is_staffing:
            chosen = not any(problem.task_ids.index(task) in hopeful.given.people for task in fault.tasks)
        else:
            chosen = is_of_schedule(line, fault) and (station in vacant or station in open_sides)
        doubtful.add(station) if chosen else broken.append(fault)
    copies_are_known = problem.cycle is not None or not problem.terms.parallel
    if doubtful and copies_are_known and not found.fits:
        proven = list(_proofs(line, problem, hopeful, found, vacant, open_sides))
        broken, doubtful = broken + proven, set() if proven else doubtful
    undecided = doubtful | {number - 1 for number in evaluation.undecided_stations}
    verdict = Evaluation(violations=broken, undecided_stations=sorted(station + 1 for station in undecided))
    evaluation.ClearField("violations")
    evaluation.ClearField("undecided_stations")
    evaluation.MergeFrom(verdict)


def _proofs(
    line: Line, problem: Problem, hopeful: Arrangement, found: Staffing, vacant: set[int], open_sides: set[int]
) -> Iterator[Violation]:
    layout, skills = hopeful.layout, problem.terms.skills
    assert skills is not None
    work = tasks_by_operator(problem, layout)
    for shortage in found.shortages:
        tasks = [task for operator in shortage.operators for task in work[operator]]
        unknown = [task for task in tasks if not skills.usable[:, task].any()]
        if unknown:
            ids, station = [problem.task_ids[task] for task in unknown], int(layout.station[unknown[0]]) + 1
            text = f"nobody present can do {some_tasks(ids)} at {describe_place(line.station_names, station, 0)}"
            yield Violation(kind=VIOLATION_KIND_STAFFING, message=text, tasks=ids, station=station)
        elif open_sides.isdisjoint(layout.station[tasks].tolist()):
            yield _shortage(line, problem, layout, shortage, work)
    if found.refuted and not found.shortages and vacant.isdisjoint(hopeful.open.keys() | open_sides):
        places = listing([describe_place(line.station_names, station + 1, 0) for station in sorted(found.late)])
        text = f"no choice among those present keeps the cycle time; the nearest runs over at {places}"
        yield Violation(kind=VIOLATION_KIND_STAFFING, message=text, station=min(found.late) + 1)


def _shortage(line: Line, problem: Problem, layout: Layout, short: Shortage, work: dict[int, list[int]]) -> Violation:
    firsts = [work[operator][0] for operator in short.operators]
    places = [
        describe_place(line.station_names, layout.station[task] + 1, (layout.side[task] + 1) * problem.two_sided)
        for task in firsts
    ]
    names = listing([problem.person_names[person] for person in short.people])
    who = f"only {names}" if names else "nobody who is present and free"
    text = f"{listing(places)} cannot be staffed: {who} can do {'its' if len(places) == 1 else 'their'} tasks"
    return Violation(
        kind=VIOLATION_KIND_STAFFING,
        message=text + " within the cycle time" * (problem.cycle is not None),
        tasks=[problem.task_ids[task] for operator in short.operators for task in work[operator]],
        station=int(layout.station[firsts[0]]) + 1,
    )
