"""Finds the rows of a form that were numbered in advance and never filled in."""

import re
from itertools import pairwise, takewhile

from taktline.files.cells.sheet import Broken, Row
from taktline.files.detection.columns.column_roles import Columns
from taktline.files.words.vocabulary import is_nothing

# What a formula makes of empty cells: 0, 0.00, 0:00:00, 0 s.
_ZERO = re.compile(r"0[0.,:]*( ?[^\W\d_]{1,3})?")
_PREFILLED = ("task", "side", "unit", "models", "task_set", "predecessors")


def find_unused_rows(rows: list[Row], columns: Columns, linked: set[int]) -> set[int]:
    """The numbers of the rows with no name and no work. A task of no time that has a name or links is kept."""
    id_column, name, times = columns.one("task"), columns.one("name"), columns.times.all
    links = columns.all("predecessors")
    filled_in = [*times, *(at for at, role in columns.roles.items() if role not in (*_PREFILLED, "ignore"))]
    empty = {row.number for row in rows if all(_is_blank(row.cell(at)) for at in filled_in)}
    if name is not None:  # the mean of no readings
        empty |= {row.number for row in rows if row.cell(times[0]) == "#DIV/0!" and _is_blank(row.cell(name))} - linked
    used = [row for row in rows if row.number not in empty and any(row.cell(at) for at in times)]
    if not empty or not used:
        return set()
    are_named = 2 * sum(bool(row.cell(name)) for row in used) > len(used)

    def has_zero(row: Row) -> bool:
        return any(row.cell(at) for at in times)

    def is_numbered(row: Row) -> bool:
        return bool(re.fullmatch(r"\S* ?\d+\.?|[A-Z]{1,2}", row.cell(id_column)[:200]))

    free = [row for row in rows if row.number in empty and row.number not in linked]
    unused = {row.number for row in free if has_zero(row) and not row.cell(id_column)}
    unused |= {row.number for row in free if has_zero(row) and are_named and is_numbered(row)}

    # The form's end shows more: a run of such rows, which may each name the row before as their predecessor.
    last = max((at for at, row in enumerate(rows) if row.number not in empty and is_numbered(row)), default=len(rows))
    run = list(takewhile(lambda row: row.number in empty and is_numbered(row), rows[last + 1 :]))
    is_chain = len(run) > 2 and all(
        [row.cell(at) for at in links] == [before.cell(id_column)] for before, row in pairwise([rows[last], *run])
    )
    named = {word for row in used for at in links for word in re.split(r"[,;\s]+", row.cell(at))} if is_chain else ()
    spare = [row for row in run if (is_chain and row.cell(id_column) not in named) or row.number not in linked]
    return unused | {row.number for row in spare if are_named or (has_zero(row) and len(spare) > 1)}


def _is_blank(text: str) -> bool:
    return not isinstance(text, Broken) and (not text or bool(_ZERO.fullmatch(text)) or is_nothing(text))
