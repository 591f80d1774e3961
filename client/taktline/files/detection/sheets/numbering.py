"""Gives the tasks numbers, where no column names them: each row with a time is one."""

from dataclasses import replace
from itertools import count
from math import isclose

from taktline.files.cells.problems import unreadable
from taktline.files.cells.remedies import Remedy
from taktline.files.detection.contents import filled, is_unique, rough_time, share_of_numbers, typical_rows
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.detection.sheets.sheet_kinds import column_roles
from taktline.files.detection.table import Table
from taktline.files.line_file import ReadOptions
from taktline.files.words.labels import is_figure, says_sum


def with_numbered_rows(table: Table, options: ReadOptions) -> Table:
    """Not a summary, which has one row for each station, nor a list whose precedence must name ids of its own."""
    roles = column_roles(table, options)
    used = (
        [at for at in range(len(roles)) if table.values(at)] if set(roles).isdisjoint((*ID_ROLES, *LINK_ROLES)) else []
    )
    timed = ("time", "cycle_time") if "station" in roles else ("time",)
    times = used if len(used) == 1 else [at for at in used if roles[at] in timed]
    if not times or len(table.body) < 2 or share_of_numbers(table.body, times[0]) < 0.7 or _has_slipped(table):
        return table
    if any(is_unique(typical_rows(table.body), at, 1) for at in table.columns("station")):
        return table
    if not table.header.number and not options.rows and table.body[0].cell(times[0]) == str(len(table.body) - 1):
        first, second = (row.number for row in table.body[:2])
        text = f"row {first} may be a task's time, or the number of tasks"
        raise unreadable(text, Remedy("rows", f"{second}:", "if it counts them"), Remedy("rows", f"{first}:"))
    column, numbers = max(len(row.cells) for row in table.sheet.rows), map(str, count(1))
    body = [
        row._replace(cells=[*row.cells, *[""] * (column - len(row.cells)), next(numbers)]) if is_task else row
        for row, is_task in zip(table.body, _are_tasks(table, times), strict=True)
    ]
    inferred = table.inferred | {at: "time" for at in times if not roles[at]} | {column: "task_id"}
    titles = table.titles + [""] * (column + 1 - len(table.titles))
    return replace(table, titles=titles, body=body, inferred=inferred, numbering=column)


def _are_tasks(table: Table, times: list[int]) -> list[bool]:
    """A total has a label, a formula, or fewer cells than the rows that it adds up."""
    sums = {number for number, _ in table.sheet.sum_cells}
    *others, last = table.body
    if len(filled(last)) < len(filled(others[0])) and isclose(
        sum(rough_time(row.cell(times[0])) for row in others), rough_time(last.cell(times[0]))
    ):
        sums.add(last.number)
    return [
        row.number in table.kept_rows
        or (
            row.number not in sums
            and any(row.cell(at) for at in times)
            and not any(says_sum(text) or is_figure(text) for text in filled(row).values())
        )
        for row in table.body
    ]


def _has_slipped(table: Table) -> bool:
    """As the cells of a text do after a decimal comma."""
    width = len(table.header.cells) or min(len(row.cells) for row in table.body)
    return bool(table.sheet.separator) and any(any(row.cells[width:]) for row in table.body)
