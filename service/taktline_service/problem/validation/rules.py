"""Plant rules that make no sense even on their own."""

from taktline._features import KNOWN, describe_lack
from taktline._station_names import station_label
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line, Pin, Scope, Side, StationRange, TaskGroup
from taktline_service.problem.limits import MAX_STATIONS
from taktline_service.problem.validation.names import Names
from taktline_service.problem.validation.numbers import Faults, range_faults

SIDES = frozenset(Side.values())


def rule_faults(line: Line, names: Names) -> Faults:
    for index, rule in enumerate(line.rules):
        kind = rule.WhichOneof("kind")
        field = f"line.rules[{index}].{kind}"
        if kind == "pin":
            yield from _pin_faults(field, rule.pin, names, line.two_sided)
        elif kind == "station_range":
            yield from _range_faults(field, rule.station_range, names, line)
        elif kind == "together":
            yield from _group_faults(field, "a rule to keep tasks together", rule.together, names)
        elif kind == "apart":
            yield from _group_faults(field, "a rule to keep tasks apart", rule.apart, names)
        elif kind == "closed_side":
            closed = rule.closed_side
            yield from range_faults(f"{field}.station", "the station to close", closed.station, 1, MAX_STATIONS)
            whose = f"closing station {station_label(line.station_names, closed.station)}"
            yield from side_faults(f"{field}.side", whose, closed.side, line.two_sided)
        elif kind == "max_stations":
            yield from range_faults(field, "the cap on stations", rule.max_stations, 1, MAX_STATIONS)
        elif kind == "features":
            if unknown := [name[:40] for name in rule.features.names[:100] if name not in KNOWN]:
                yield FieldViolation(field, describe_lack("this server", unknown))
            if index != len(line.rules) - 1:
                yield FieldViolation(field, "the features must be the last rule")
        elif kind is None:
            yield FieldViolation(f"line.rules[{index}]", f"rule number {index + 1} is empty, or of an unknown kind")


def side_faults(field: str, whose: str, side: int, two_sided: bool) -> Faults:
    if side not in SIDES:
        yield FieldViolation(field, f"{whose} names side {side}, which is neither left nor right")
    elif side and not two_sided:
        yield FieldViolation(field, f"{whose} names a side, but the line is one-sided")


def _pin_faults(field: str, pin: Pin, names: Names, two_sided: bool) -> Faults:
    whose = f"the pin of task {pin.task[:200]}"
    if pin.task not in names.index:
        yield FieldViolation(f"{field}.task", f"a pin names task {names.unknown(pin.task)}")
    if pin.station:
        yield from range_faults(f"{field}.station", f"the station in {whose}", pin.station, 1, MAX_STATIONS)
    elif not pin.side:
        yield FieldViolation(field, f"{whose} names neither a station nor a side")
    yield from side_faults(f"{field}.side", whose, pin.side, two_sided)


def _range_faults(field: str, span: StationRange, names: Names, line: Line) -> Faults:
    task = f"task {span.task[:200]}"
    if span.task not in names.index:
        yield FieldViolation(f"{field}.task", f"a range of stations names task {names.unknown(span.task)}")
    for end, station in (("first", span.first_station), ("last", span.last_station)):
        if station:
            yield from range_faults(f"{field}.{end}_station", f"the {end} station for {task}", station, 1, MAX_STATIONS)
    if span.first_station > span.last_station > 0:
        first, last = (station_label(line.station_names, end) for end in (span.first_station, span.last_station))
        text = f"the range of {task} runs backwards, from station {first} to {last}"
        yield FieldViolation(field, text)


def _group_faults(field: str, whose: str, group: TaskGroup, names: Names) -> Faults:
    tasks = group.tasks[:]
    if len(tasks) < 2:
        named = f"only task {tasks[0][:200]}" if tasks else "no task"
        yield FieldViolation(f"{field}.tasks", f"{whose} names {named}; it needs two or more")
    seen = set()
    for number, task in enumerate(tasks):
        if task not in names.index:
            yield FieldViolation(f"{field}.tasks[{number}]", f"{whose} names task {names.unknown(task)}")
        elif task in seen:
            yield FieldViolation(f"{field}.tasks[{number}]", f"{whose} names task {task} twice")
        seen.add(task)
    if group.scope not in Scope.values():
        yield FieldViolation(f"{field}.scope", f"{whose} has scope {group.scope}, which is not station or operator")
