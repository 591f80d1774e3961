"""Fixed equipment: tasks that may be only at some stations, and tools that stand at some and may be out of service."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, cast

from taktline._operators import Operator
from taktline._station_names import station_label
from taktline._takt import time_in_unit
from taktline._terms.term import Feature, Flag, Term
from taktline._text import Cell, Table, count, format_time, listed, listing, time_with_unit
from taktline.v1.equipment_pb2 import AllowedStations, FixedTool
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import Result

SLOWER = "A trade-off on today's stations shows the moves that each slower pace takes."
_MOST_NAMED, _FEW_MOVES = 12, 10


def fixed_tools(line: Line) -> list[FixedTool]:
    return [rule.fixed_tool for rule in line.rules if rule.HasField("fixed_tool")]


def in_service(tool: FixedTool) -> list[int]:
    return sorted(set(tool.stations) - set(tool.down))


def locate_tools(line: Line, plan: Assignment) -> None:
    """A tool whose stations are not given stands where the plan uses it."""
    if not (unlocated := {tool.name: tool for tool in fixed_tools(line) if tool.down and not tool.stations}):
        return
    station, used = {placement.task: placement.station for placement in plan.placements}, defaultdict(set)
    for task in line.tasks:
        for name in task.needs if task.id in station else ():
            used[name].add(station[task.id])
    for name, tool in unlocated.items():
        tool.stations[:] = sorted(used[name])


def plan_of(request: Any) -> Assignment:
    """The plan that a request of any kind starts from or asks about."""
    return cast("Assignment", getattr(request, "starting_plan", getattr(request, "assignment", Assignment())))


def some_stations(names: Sequence[str], stations: Iterable[int]) -> str:
    """Such as 'stations 2, 4 and 5'."""
    labels = [station_label(names, station) for station in sorted(set(stations))]
    if len(labels) < 2:
        return f"station {labels[0]}" if labels else "no station"
    return f"stations {listing(labels) if len(labels) <= _MOST_NAMED else listed(labels, _MOST_NAMED)}"


def describe_allowed(rule: AllowedStations, names: Sequence[str]) -> str:
    return f"task {rule.task} is allowed only at {some_stations(names, rule.stations)}"


def describe_fixed_tool(tool: FixedTool, names: Sequence[str]) -> str:
    if not tool.down:
        return f"the tool {tool.name} stands only at {some_stations(names, tool.stations)}"
    down = f"the tool {tool.name} is out of service at {some_stations(names, tool.down)}"
    if left := in_service(tool):
        return f"{down} and works only at {some_stations(names, left)}"
    return f"{down} and stands nowhere else" if tool.stations else down


def describe_failures(line: Line) -> str:
    """Such as 'nutrunner is out of service at station 4'. Empty while all tools work."""
    failed = [tool for tool in fixed_tools(line) if tool.down]
    parts = [f"{tool.name} is out of service at {some_stations(line.station_names, tool.down)}" for tool in failed]
    return listing(parts) if parts else ""


def units_an_hour(line: Line, cycle_time: float) -> float | None:
    """Times with no stated unit are taken as seconds. None for a unit that is not known."""
    hour = time_in_unit(3600, line)
    return round(hour / cycle_time, 2) if hour and cycle_time else None


def describe_pace(line: Line, cycle_time: float) -> str:
    if (units := units_an_hour(line, cycle_time)) is None:
        return f"a unit every {time_with_unit(line, cycle_time)}"
    return f"{format_time(units)} units an hour"


class Equipment(Term):
    features = (
        Feature("allowed_stations", lambda line: any(rule.HasField("allowed_stations") for rule in line.rules)),
        Feature("fixed_tool", fixed_tools),
    )
    flags = (
        Flag(
            name="--tool-at",
            keyword="tool_at",
            kind="stations",
            feature="fixed_tool",
            help="The stations where a tool that tasks need stands. Repeatable.",
            form=("NAME=STATION", "tool", "nutrunner=2,4,5"),
        ),
        Flag(
            name="--down",
            keyword="down",
            kind="stations",
            feature="fixed_tool",
            help="A tool that is out of service at a station. Without --tool-at, it stands where the plan uses it.",
            form=("NAME@STATION", "tool", "nutrunner@4"),
        ),
    )

    def describe_result(self, line: Line, result: Result) -> Iterator[str]:
        if not (failures := describe_failures(line)):
            return
        pace, before = describe_pace(line, result.cycle_time), result.starting_cycle_time
        change = (
            ", as before"
            if before == result.cycle_time
            else f", against {describe_pace(line, before)}"
            if before
            else ""
        )
        assumed = "" if line.time_unit else " (the task times are taken as seconds)"
        yield f"This plan is temporary: {failures}. Until the repair the line builds {pace}{change}{assumed}."
        if result.moves:
            moved = count(len(result.moves), "moved task")
            yield f"The way back: after the repair, return the {moved} and the work sheets to the starting plan's."
        if len(result.moves) > _FEW_MOVES or (
            result.moves and len(result.plan.stations) > len(result.before.plan.stations)
        ):
            yield SLOWER

    def sheet_notice(self, line: Line) -> str:
        failures = describe_failures(line)
        return failures and f"Temporary, while {failures}. Withdraw this sheet after the repair."

    def tables(self, line: Line, staffed: Sequence[Operator]) -> Iterator[Table]:
        def labels(stations: Iterable[int]) -> str:
            return ", ".join(station_label(line.station_names, station) for station in sorted(set(stations)))

        rows: list[list[Cell]] = [
            [tool.name, labels(in_service(tool)), labels(tool.down)] for tool in fixed_tools(line)
        ]
        yield Table("Fixed tools", ["Tool", "In service at", "Out of service at"], rows)
