"""Fixed equipment: a task may be only at some stations, by a list of its own or through the tools that it needs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from taktline._station_names import station_label
from taktline._terms.equipment import describe_allowed, describe_fixed_tool, in_service
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.faults import Faults, count_faults, range_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_STATIONS
from taktline_service.problem.names import Names
from taktline_service.problem.terms.term import Term, Uses, name_faults, named_size_faults, rules_of
from taktline_service.problem.terms.tools import MAX_TOOLS

MAX_LISTED_STATIONS = 200_000  # over all rules of fixed equipment


def station_lists(line: Line) -> Iterator[tuple[int, list[str], list[int]]]:
    """For each rule of fixed equipment: its index, the tasks that it binds, and the stations that it leaves them."""
    users = defaultdict(list)
    for task in line.tasks if any(rule.HasField("fixed_tool") for rule in line.rules) else ():
        for tool in dict.fromkeys(task.needs):
            users[tool].append(task.id)
    for index, rule in enumerate(line.rules):
        if rule.HasField("allowed_stations"):
            yield index, [rule.allowed_stations.task], sorted(set(rule.allowed_stations.stations))
        elif rule.HasField("fixed_tool"):
            yield index, users[rule.fixed_tool.name], in_service(rule.fixed_tool)


def allowed_stations(line: Line, index: dict[str, int]) -> dict[int, frozenset[int]]:
    """By task, for those that fixed equipment binds. Stations count from 0."""
    allowed: dict[int, frozenset[int]] = {}
    for _, tasks, listed in station_lists(line):
        stations = frozenset(station - 1 for station in listed)
        for task in map(index.__getitem__, tasks):
            allowed[task] = allowed[task] & stations if task in allowed else stations
    return allowed


def _uses(line: Line) -> Uses:
    for kind, words in (("allowed_stations", "allowed stations"), ("fixed_tool", "fixed tools (--tool-at, --down)")):
        yield from ((field, words) for field, _ in islice(rules_of(line, kind), 1))


def _size_faults(line: Line) -> Faults:
    yield from named_size_faults("fixed_tool", MAX_TOOLS, line)
    lists = [rule.stations for kind in ("allowed_stations", "fixed_tool") for _, rule in rules_of(line, kind)]
    listed = sum(map(len, lists)) + sum(len(tool.down) for _, tool in rules_of(line, "fixed_tool"))
    yield from count_faults("line.rules", "the line", listed, "stations listed for equipment", MAX_LISTED_STATIONS)


def _faults(line: Line, names: Names) -> Faults:
    for field, rule in rules_of(line, "allowed_stations"):
        if rule.task not in names.index:
            yield FieldViolation(f"{field}.task", f"a list of allowed stations names task {names.unknown(rule.task)}")
        if not rule.stations:
            yield FieldViolation(f"{field}.stations", f"the list of stations for task {rule.task[:200]} is empty")
        yield from _station_faults(f"{field}.stations", f"a station for task {rule.task[:200]}", rule.stations)
    yield from name_faults(line, "fixed_tool")
    for field, tool in rules_of(line, "fixed_tool"):
        yield from _station_faults(f"{field}.stations", f"a station of the tool {tool.name}", tool.stations)
        if not tool.stations:
            text = f"no station is known to have the tool {tool.name}: give its stations (--tool-at)"
            yield FieldViolation(f"{field}.stations", text + ", or a plan that uses it" * bool(tool.down))
        elif elsewhere := set(tool.down) - set(tool.stations):
            station = station_label(line.station_names, min(elsewhere))
            stands = describe_fixed_tool(type(tool)(name=tool.name, stations=tool.stations), line.station_names)
            yield FieldViolation(f"{field}.down", f"{stands}, so it cannot be out of service at station {station}")


def _station_faults(field: str, what: str, stations: Sequence[int]) -> Faults:
    for station in sorted({min(stations), max(stations)}) if stations else ():
        yield from range_faults(field, what, station, 1, MAX_STATIONS)


EQUIPMENT = Term(
    Feature.EQUIPMENT,
    ("allowed_stations", "fixed_tool"),
    _uses,
    _faults,
    _size_faults,
    {"allowed_stations": describe_allowed, "fixed_tool": describe_fixed_tool},
)
