"""Finds what a sheet says around its table: a cycle time, or the unit of its times."""

import re

from taktline.files.cells.sheet import TOP_ROWS, Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled, is_phrase, number
from taktline.files.detection.table import Table
from taktline.files.words.labels import is_figure
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import UNITS, fold


def states_cycle_time(table: Table, columns: Columns, tasks: list[Row]) -> bool:
    """In a column of its own, or as in 'Takt time: 60' above, below or beside the tasks."""
    if any(at not in columns.roles and table.values(at) for at in table.columns("cycle_time")):
        return True
    numbers = {row.number for row in tasks}
    untitled = [at for at, title in enumerate(table.titles) if not title and at not in columns.roles]
    for row in table.sheet.rows[:TOP_ROWS] + table.sheet.rows[-TOP_ROWS:]:
        for at in untitled if row.number in numbers else range(len(row.cells)):
            label = re.split(r"[:：=\d]", row.cell(at)[:80])[0].strip()
            is_used = row is table.header and at in columns.roles
            has_value = re.search(r"\d", row.cell(at) + row.cell(at + 1))
            if label and has_value and not is_used and read_title(label).role == "cycle_time":
                return True
    return False


def stated_unit(table: Table) -> tuple[str, Row, int] | None:
    """With its cell: a form's field above the header, such as 'Unit of time: secs'. That of a takt has a number."""
    for row in table.sheet.rows[:TOP_ROWS]:
        if not table.title_rows or row.number >= table.title_rows[-1].number:
            break
        cells = {at: text for at, text in filled(row).items() if text != row.cell(at - 1) or not at}
        for (_, label), (at, text), (_, after) in zip(
            [(-1, ""), *cells.items()], cells.items(), [*cells.items(), (-1, "")][1:], strict=False
        ):
            own_label, _, word = text.replace("：", ":").rpartition(":")
            if (unit := UNITS.get(fold(word))) and _asks_for_unit(own_label or label, word) and number(after) is None:
                return unit, row, at
    return None


def _asks_for_unit(label: str, word: str) -> bool:
    """Beside an unknown label, the word must be no title or code, as 'Min' and 'S' may be."""
    roles = {read_title(part).role for part in (label, *label.split())}
    if not is_phrase(label) or "cycle_time" in roles or is_figure(label):
        return False
    return "unit" in roles or fold(word) not in ("min", "s", "h", "ms")
