"""Settles the unit of a table's times: the user's word, a title, a form's field, or what is usual for the title."""

import re
from statistics import median

from taktline.files.building.draft import Draft
from taktline.files.cells.problems import Note
from taktline.files.cells.remedies import Guess, Remedy
from taktline.files.detection.contents import rough_time
from taktline.files.detection.stated_figures import stated_unit
from taktline.files.detection.table import Table
from taktline.files.words.titles import read_title, says_standard_minutes
from taktline.files.words.vocabulary import SECONDS, UNITS, fold
from taktline.v1.line_pb2 import Line

# The median of a sewing line's operations is far below this in minutes, and far above it in seconds.
_MINUTES_BELOW, _SECONDS_FROM = 4, 10


def column_units(draft: Draft, table: Table, columns: list[int], given: str, note: Note) -> dict[int, str]:
    """Each is a unit, a clock format such as mm:ss, or empty. `given` is the user's unit."""
    units = {column: read_title(table.titles[column]).unit for column in columns}
    stated = set(units.values()) - {""}
    if given:
        if other := sorted(stated & SECONDS.keys() - {given}):
            note(_overruled(given, other[0]))
        return {column: unit if ":" in unit else given for column, unit in units.items()}
    if stated:
        return dict.fromkeys(units, stated.pop()) if len(stated) == 1 else units
    if field := stated_unit(table):
        table.take(*field[1:])
        return dict.fromkeys(units, field[0])
    return dict.fromkeys(units, _usual_unit(draft, table, columns))


def set_time_unit(line: Line, word: str, note: Note) -> None:
    """Of a line that was saved whole. That settles any guess about its unit."""
    unit = UNITS[fold(word)]
    if line.time_unit not in ("", unit):
        note(_overruled(unit, line.time_unit))
    line.time_unit = unit
    line.guesses[:] = [guess for guess in line.guesses if "--time-unit" not in guess]


def _overruled(given: str, stated: str) -> str:
    return f"The file says that its times are in {stated}, but they were read as {given}, as --time-unit says."


def _usual_unit(draft: Draft, table: Table, columns: list[int]) -> str:
    """SAM and SMV are minutes by name, but some plants keep seconds under them."""
    if not all(says_standard_minutes(table.titles[at]) for at in columns):
        return ""
    texts = [row.cell(at) for row in table.body for at in columns]
    times = [*filter(None, map(rough_time, texts))]
    if not times or median(times) >= _SECONDS_FROM or any(re.search(r"\d ?[:'\"a-z]", text) for text in texts):
        return ""
    title, seconds, minutes = table.called(columns[0]), Remedy("time_unit", "s"), Remedy("time_unit", "min")
    if median(times) >= _MINUTES_BELOW:
        text = f"The times under '{title}' could be minutes or seconds, and were given no unit."
        draft.guesses.append(Guess(text, (minutes, seconds)))
        return ""
    text = f"The times under '{title}' were read as minutes, as is usual and as their size suggests."
    draft.guesses.append(Guess(text, (seconds,)))
    return "min"
