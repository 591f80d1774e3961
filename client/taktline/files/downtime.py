"""Reads the breakdowns of stations and tools, as plants keep them."""

import re
from collections.abc import Callable, Set

from taktline._takt import time_in_unit
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import Problems, unreadable
from taktline.files.cells.sheet import Number, Row
from taktline.files.numbers import parse_time
from taktline.files.titled_tables import Source, TitledTable, faults_of, titled_tables
from taktline.files.words.station_cells import KnownStations, read_numbered
from taktline.files.words.vocabulary import SECONDS, UNITS, fold, is_nothing
from taktline.v1.line_pb2 import Line
from taktline.v1.simulating_pb2 import Downtime

_TITLES = {
    "station": "station|workstation|work station|station no|station number",
    "tool": "tool|equipment|machine",
    "between": "between|between breakdowns|time between breakdowns|mtbf|mttf|mean time between failures",
    "repair": "repair|repair time|mttr|mean time to repair|mean repair time",
    "availability": "availability|uptime|technical availability",
}
_ROLES = {fold(word): role for role, words in _TITLES.items() for word in words.split("|")}
_NOUNS = {"between": "time between breakdowns", "repair": "repair time"}
_ENDING = re.compile(r"(.*?)(?:\s*[(\[](?:in )?(.*)[)\]]|(?: in |[ _,/]+)([^\W\d_]+|%))")
_AMOUNT = re.compile(r"(.*?)\s*([^\W\d_]*)\.?")
_CLOCK = re.compile(r"(\d+):([0-5]\d):([0-5]\d)")


def read_downtime(
    source: Source, line: Line, *, required: bool = True, on_note: Callable[[str], None] = lambda note: None
) -> list[Downtime]:
    """Reads a table with `station` or `tool`, and two of `MTBF`, `MTTR` and `availability`, or the last alone.

    `source` is a path or a file's content: a text table, or a workbook with such a sheet. Times are in the line's unit
    unless the title or the cell gives another, as in "MTBF (h)" or "15 min". Without such a table, the list is empty
    if it is not `required`. Raises `InvalidInputError` with all the file's problems.
    """
    with faults_of("downtime"):
        tables = list(titled_tables(source, lambda title: _read_title(title)[0], _is_header))
        if required and not tables:
            raise unreadable("no table has the titles station (or tool), between (or MTBF) and repair (or MTTR)")
        problems, entries = Problems(), []
        for table in tables:
            for fault in table.faults():
                problems.add(fault, Address(table.sheet, table.titles.number))
            for note in table.notes():
                on_note(note)
            entries += [entry for row in table.rows if (entry := _read_row(table, row, line, problems))]
        problems.raise_any()
    return entries


def _is_header(roles: Set[str]) -> bool:
    return bool(roles & {"station", "tool"} and roles & {"between", "repair", "availability"})


def _read_title(title: str) -> tuple[str, str]:
    """Its role and its unit."""
    if (role := _ROLES.get(fold(title))) or not (match := _ENDING.fullmatch(title[:250])):
        return role or "", ""
    is_unit = match[2] is not None or match[3] == "%" or fold(match[3]) in UNITS
    return (_ROLES.get(fold(match[1]), ""), match[2] or match[3] or "") if is_unit else ("", "")


def _read_row(table: TitledTable, row: Row, line: Line, problems: Problems) -> Downtime | None:
    """A row with no figures is of something that does not break down."""
    entry, faulty = Downtime(), False
    for column, role in enumerate(table.roles):
        if not role or is_nothing(text := row.cell(column)):
            continue
        try:
            if role in _NOUNS:
                setattr(entry, role, _time(text, _read_title(table.titles.cell(column))[1], line))
            elif role == "availability":
                entry.availability = _percentage(text)
            elif entry.WhichOneof("of"):
                raise ValueError("is one too many: a row is for a station, or for a tool wherever it is needed")
            elif role == "tool":
                entry.tool = next(
                    (tool for task in line.tasks for tool in task.needs if fold(tool) == fold(text)), text
                )
            else:
                entry.station = _station(text, line)
        except ValueError as error:
            faulty = True
            problems.add(
                f"the {_NOUNS.get(role, role)} '{text[:80]}' {error}", Address(table.sheet, row.number, column)
            )
    if faulty or len(entry.ListFields()) == bool(entry.WhichOneof("of")):
        return None
    if not entry.WhichOneof("of"):
        problems.add("it names no station or tool", Address(table.sheet, row.number))
    if len(entry.ListFields()) == 4 and entry.between:
        implied = 100 * entry.between / (entry.between + entry.repair)
        if abs(implied - entry.availability) > 0.5:
            text = f"its times give an availability of {implied:.1f}%, not {entry.availability:g}%: leave one out"
            problems.add(text, Address(table.sheet, row.number))
        entry.ClearField("availability")
    return entry


def _station(text: str, line: Line) -> int:
    if line.station_names:
        return KnownStations(line.station_names).number(text)
    if not (cell := read_numbered(text)) or cell.side:
        raise ValueError("is not the number of a whole station")
    return cell.number


def _percentage(text: str) -> float:
    number = parse_time(text.rstrip("% "))
    return 100 * number if number <= 1 and "%" not in text else number


def _time(text: str, unit: str, line: Line) -> float:
    if clock := _CLOCK.fullmatch(text):
        number, unit = float(3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3])), "s"
    elif ":" in text:
        raise ValueError("could be hours or minutes: write it as 1:30:00 or 90 min")
    elif isinstance(text, Number) or not (amount := _AMOUNT.fullmatch(text[:250])) or not amount[1]:
        number = parse_time(text)
    else:
        number, unit = parse_time(amount[1]), amount[2] or unit
    if not unit:
        return number
    if (seconds := SECONDS.get(UNITS.get(fold(unit), ""))) is None:
        raise ValueError(f"is in '{unit[:20]}', which is not known: use s, min or h")
    if (time := time_in_unit(number * seconds, line)) is None:
        raise ValueError(f"cannot be put in the line's unit, '{line.time_unit[:20]}'")
    return time
