"""Finds the rows of a form that were numbered in advance and never filled in."""

import re
from itertools import pairwise, takewhile

from taktline.files.cells.sheet import Broken, Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.words.vocabulary import is_nothing

# What a formula makes of empty cells: 0, 0.00, 0:00:00, 0 s.
_ZERO = re.compile(r"0[0.,:]*( ?[^\W\d_]{1,3})?")
_PREFILLED = ("task", "side", "unit", "models", "task_set", "predecessors")


def find_unused_rows(rows: list[Row], columns: Columns, linked: set[int]) -> set[int]:
    """The numbers of the rows with no name and no work. A task of no time that has a name or links is kept."""
    id_column, name, times = columns.one("task"), columns.one("name"), columns.times.all
    empty = _empty_rows(rows, columns, linked)
    used = [row for row in rows if row.number not in empty and any(map(row.cell, times))] if empty else []
    if not used:
        return set()
    are_named = 2 * sum(bool(row.cell(name)) for row in used) > len(used)
    zeros = [row for row in rows if row.number in empty and row.number not in linked and any(map(row.cell, times))]
    unused = {row.number for row in zeros if not row.cell(id_column) or (are_named and _is_numbered(row, id_column))}
    spare = _spare_rows(rows, empty, used, columns, linked)
    return unused | {row.number for row in spare if are_named or (any(map(row.cell, times)) and len(spare) > 1)}


def _empty_rows(rows: list[Row], columns: Columns, linked: set[int]) -> set[int]:
    name, times = columns.one("name"), columns.times.all
    filled_in = [*times, *(at for at, role in columns.roles.items() if role not in (*_PREFILLED, "ignore"))]
    empty = {row.number for row in rows if all(_is_blank(row.cell(at)) for at in filled_in)}
    if name is not None:  # the mean of no readings
        empty |= {row.number for row in rows if row.cell(times[0]) == "#DIV/0!" and _is_blank(row.cell(name))} - linked
    return empty


def _spare_rows(rows: list[Row], empty: set[int], used: list[Row], columns: Columns, linked: set[int]) -> list[Row]:
    """The run of empty rows at a form's end, which may each name the row before as their predecessor."""
    id_column, links = columns.one("task"), columns.all("predecessors")
    numbered = (at for at, row in enumerate(rows) if row.number not in empty and _is_numbered(row, id_column))
    last = max(numbered, default=len(rows))
    run = list(takewhile(lambda row: row.number in empty and _is_numbered(row, id_column), rows[last + 1 :]))
    is_chain = len(run) > 2 and all(
        [*map(row.cell, links)] == [before.cell(id_column)] for before, row in pairwise([rows[last], *run])
    )
    named = {word for row in used for at in links for word in re.split(r"[,;\s]+", row.cell(at))} if is_chain else ()
    return [row for row in run if (is_chain and row.cell(id_column) not in named) or row.number not in linked]


def _is_numbered(row: Row, column: int | None) -> bool:
    return bool(re.fullmatch(r"\S* ?\d+\.?|[A-Z]{1,2}", row.cell(column)[:200]))


def _is_blank(text: str) -> bool:
    return not isinstance(text, Broken) and (not text or bool(_ZERO.fullmatch(text)) or is_nothing(text))
