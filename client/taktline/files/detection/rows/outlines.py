"""Finds the summary rows of a project plan, by each row's level in its outline."""

import re
from itertools import pairwise

from taktline.files.cells.problems import Problems
from taktline.files.cells.remedies import column_as
from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import rough_time
from taktline.files.detection.table import Table
from taktline.files.words.vocabulary import LISTS, fold, is_ticked

_TITLES = LISTS["outline_level"] | LISTS["outline_number"] | LISTS["is_summary"]
_INDENT = "  "


def find_summary_rows(
    table: Table, rows: list[Row], columns: Columns, linked: set[int], problems: Problems
) -> set[int]:
    """The numbers of the rows that stand for those below them. Passing over one with links would lose these."""
    titled = [at for at, title in enumerate(table.titles) if fold(title) in _TITLES]
    column = next((at for at in titled if at not in columns.roles), None)
    if column is None:
        return set() if titled else _by_indent(rows, columns, linked)
    found = _by_column(rows, column, fold(table.titles[column]))
    for row in found:
        if row.number in linked:
            problems.add(
                f"by '{table.called(column)}' the row stands for those below it, so their work would count twice: "
                "give its links to them",
                table.address(row),
                column_as(table.called(column), "ignore", "if it is a task"),
            )
    return {row.number for row in found} - linked


def _by_column(rows: list[Row], column: int, title: str) -> list[Row]:
    if title in LISTS["is_summary"]:
        return [row for row in rows if is_ticked(row.cell(column))]
    levels = [(row, text) for row in rows if re.fullmatch(r"\d{1,6}(\.\d+)*", text := row.cell(column))]
    are_levels = title in LISTS["outline_level"]
    return [
        row
        for (row, own), (_, below) in pairwise(levels)
        if (rough_time(below) > rough_time(own) if are_levels else below.startswith(f"{own}."))
    ]


def _by_indent(rows: list[Row], columns: Columns, linked: set[int]) -> set[int]:
    """Where most names are indented. A summary lasts at least as long as the two tasks below it."""
    column = (columns.all("name") or columns.all("task"))[0]
    names = ["".join(row.cells[column : column + 1]) for row in rows]
    if 2 * sum(name.startswith(_INDENT) for name in names) <= len(rows):
        return set()
    depths = [len(name) - len(name.lstrip()) for name in names]
    times = [sum(rough_time(row.cell(at)) for at in columns.times.all) for row in rows]
    return {
        row.number
        for at, row in enumerate(rows[:-2])
        if row.number not in linked
        and depths[at] + len(_INDENT) <= depths[at + 1] == depths[at + 2]
        and times[at] >= max(times[at + 1 : at + 3])
        and len(names[at].rstrip()) != len(names[at + 1].rstrip())  # or they are only aligned at the right
    }
