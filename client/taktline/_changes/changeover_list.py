"""What must be done on the floor to go from one plan to another: see `ChangeoverList` in changeover.proto."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from taktline._changes.lines import LinePair
from taktline._changes.plans import Place, PlanPair
from taktline._text import listing
from taktline.v1.changeover_pb2 import ChangedTask, ChangeoverList, OperatorChange, ToolShift
from taktline.v1.line_pb2 import Task
from taktline.v1.plan_pb2 import LEG_OUT

# These bind the planner. The task's operator does the same work whatever they say.
_NOT_THE_OPERATORS = ("predecessors", "side")


def changeover_list(lines: LinePair, plans: PlanPair, *, all_sheets: bool) -> ChangeoverList:
    """`all_sheets` says that something on every work sheet has changed, such as the cycle time."""
    places = sorted({*plans.old_work, *plans.new_work}, key=lambda place: (place.station or place.old_station, place))
    changes = {place: _operator_change(lines, plans, place) for place in places}
    stations: dict[tuple[int, int], list[Place]] = defaultdict(list)
    for place in places:
        stations[place[:2]].append(place)
    return ChangeoverList(
        added=lines.added,
        dropped=lines.dropped,
        retimed=lines.retimed,
        operators=[
            change
            for place, change in changes.items()
            if all_sheets or _is_affected(lines, plans, place, change, stations[place[:2]])
        ],
        tools=_tool_shifts(lines, plans),
    )


def _is_affected(lines: LinePair, plans: PlanPair, place: Place, change: OperatorChange, station: list[Place]) -> bool:
    if change.comes or change.goes or change.changes or change.reordered or change.people:
        return True
    old = _from_neighbours(lines.old_tasks, plans.old_work, place, station)
    new = _from_neighbours(lines.new_tasks, plans.new_work, place, station)
    return old != new or any(plans.new_starts(place)) or plans.name(place, is_new=False) != change.place


def _from_neighbours(
    tasks: Mapping[str, Task], work: Mapping[Place, list[str]], place: Place, station: list[Place]
) -> tuple[int, set[tuple[str, str]]]:
    """What the station's other operators put on a work sheet: the benches, and the tasks to wait for."""
    others = {task for each in station if each != place for task in work.get(each, ())} & tasks.keys()
    own = [tasks[task] for task in work[place] if task in tasks]
    benches = max(task.benches or 1 for task in (*own, *map(tasks.__getitem__, others), Task()))
    return benches, {(task.id, other) for task in own for other in task.predecessors if other in others}


def _operator_change(lines: LinePair, plans: PlanPair, place: Place) -> OperatorChange:
    def entry(task: str, detail: str) -> ChangedTask:
        known = lines.new_tasks.get(task) or lines.old_tasks.get(task) or Task()
        return ChangedTask(task=task, name=known.name, detail=detail)

    change = OperatorChange(
        station=place.station,
        old_station=place.old_station,
        operator=place.number if place.number > 1 else None,
        place=plans.name(place, is_new=bool(place.station)),
        reordered=any(plans.new_order(place)),
        reprint=place in plans.new_work,
    )
    change.side = place.side  # type: ignore[assignment]
    old_people, people = (
        {person for task in work.get(place, ()) for person in teams[task][place].people}
        for teams, work in ((plans.old_teams, plans.old_work), (plans.new_teams, plans.new_work))
    )
    if old_people and people and old_people != people:
        change.old_people[:], change.people[:] = sorted(old_people), sorted(people)
    for task in plans.new_work.get(place, ()):
        team, details = list(plans.old_teams.get(task, ())), list(_task_changes(lines, task))
        if place not in team:
            source = f"from {plans.team_name(plans.leavers(task) or team, is_new=False)}" if team else "new"
            change.comes.append(entry(task, "; ".join([source, *details])))
        elif details := [*_place_changes(plans, task), *details]:
            change.changes.append(entry(task, "; ".join(details)))
    for task in plans.old_work.get(place, ()):
        if place not in (team := list(plans.new_teams.get(task, ()))):
            target = plans.joiners(task) or team
            gone = "without a place" if task in lines.new_tasks else "dropped"
            change.goes.append(entry(task, f"to {plans.team_name(target, is_new=True)}" if target else gone))
    return change


def _place_changes(plans: PlanPair, task: str) -> Iterator[str]:
    """What an operator who keeps the task must know of its place."""
    if plans.changes_leg(task):
        yield f"now on the way {'out' if plans.new[task].leg == LEG_OUT else 'in'}"
    if plans.leavers(task) or plans.joiners(task):
        yield f"now done by {plans.team_name(list(plans.new_teams[task]), is_new=True)}"


def _task_changes(lines: LinePair, task: str) -> Iterator[str]:
    if task in lines.old_tasks and task in lines.new_tasks:
        for found in lines.comparison.differences(lines.old_tasks[task], lines.new_tasks[task]):
            if found.path not in _NOT_THE_OPERATORS:
                yield found.sentence


def _tool_shifts(lines: LinePair, plans: PlanPair) -> Iterator[ToolShift]:
    old, new = (
        _stations_of_tools(lines.old_tasks, plans.old_places),
        _stations_of_tools(lines.new_tasks, plans.new_places),
    )
    for tool in sorted({*old, *new}):
        sources = sorted(old_station for _, old_station in old[tool] - new[tool])
        targets = sorted(station for station, _ in new[tool] - old[tool])
        gone, come = _stations(plans, sources, is_new=False), _stations(plans, targets, is_new=True)
        if gone or come:
            text = f"Shift {tool} from {gone} to {come}." if gone else f"Put {tool} at {come}."
            text = text if come else f"Take {tool} away from {gone}."
            yield ToolShift(tool=tool, from_stations=sources, to_stations=targets, message=text)


def _stations_of_tools(tasks: Mapping[str, Task], places: Mapping[str, Place]) -> dict[str, set[tuple[int, int]]]:
    stations: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for task, place in places.items():
        for tool in tasks[task].needs if task in tasks else ():
            stations[tool].add((place.station, place.old_station))
    return stations


def _stations(plans: PlanPair, numbers: list[int], *, is_new: bool) -> str:
    labels = [plans.station_name(number, is_new=is_new) for number in numbers]
    return f"station{'s' * (len(labels) > 1)} {listing(labels)}" if labels else ""
