"""Turns a table whose tasks run across the columns, and parts it from a precedence matrix below the same ids."""

from dataclasses import replace

from taktline.files.cells.problems import Note, unreadable
from taktline.files.cells.sheet import MOST_COLUMNS, TOP_ROWS, Row, Sheet
from taktline.files.detection.arcs.matrices import matrix_arcs
from taktline.files.detection.contents import filled, number
from taktline.files.detection.references import Tasks
from taktline.files.detection.roles import ID_ROLES
from taktline.files.detection.rows.task_rows import ABOVE
from taktline.files.detection.table import Table, find_table
from taktline.files.line_file import ReadOptions
from taktline.files.words.labels import says_sum
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import is_tick


def turned(table: Table, options: ReadOptions, note: Note) -> Table | None:
    """The first column holds the titles. Where they are unknown, only such a matrix shows which way the table runs."""
    rows = table.sheet.rows
    top = next((at for at, row in enumerate(rows[:TOP_ROWS]) if len(set(filled(row).values())) > 2), None)
    if top is None or len(rows[top].cells) >= MOST_COLUMNS or len(rows) > TOP_ROWS + len(rows[top].cells):
        return None
    first = min(min(filled(row)) for row in rows[top : top + 2])
    matrix, arcs = _matrix(table, rows[top], rows[top + 1 :], first)
    fields = [row for row in rows[top:] if row not in matrix]
    wide = [row for row in fields if len(set(filled(row).values())) > 2]
    if not (
        _has_amounts(fields[1:], rows[top], first) if arcs else _is_titled(wide, first) and not table.columns("time")
    ):
        return None
    if matrix and not arcs:
        raise unreadable(f"the rows from {matrix[0].number} on may hold a precedence matrix: mark each arc with 1 or x")
    # A row below that has no title is a remark.
    fields = [row for row in fields if row.number <= wide[-1].number or (row.cell(first) and len(filled(row)) > 1)]
    across = _across(table, fields, first)
    note("The tasks run across the columns, so the table was turned. In these notes, row 2 is column B, and so on.")
    table.pass_over(rows[:top], ABOVE)
    sheet = Sheet(table.sheet.name, [*filter(filled, across)], label=table.label, marks=table.sheet.marks)
    sheet = sheet._replace(separator=table.sheet.separator)
    if not arcs:
        return find_table(sheet, options.columns)
    header = across[0]
    return Table(
        sheet,
        header,
        header.cells,
        [*filter(filled, across[1:])],
        {rows[top].number - 1: "task_id"},
        title_rows=[header],
        arcs=arcs,
    )


def _across(table: Table, fields: list[Row], first: int) -> list[Row]:
    """A row for each column from the `first` on."""
    by_number = {row.number: row for row in fields}
    lines = [by_number.get(number, Row(number, [])) for number in range(1, fields[-1].number + 1)]
    return [
        Row(at + 1, [line.cell(at) for line in lines], [table.address(line, at) for line in lines])
        for at in range(first, max(len(row.cells) for row in fields))
    ]


def _is_titled(rows: list[Row], first: int) -> bool:
    roles = [read_title(row.cell(first)).role for row in rows]
    has_times = any(
        role == "time" and number(row.cell(first + 1)) is not None for role, row in zip(roles, rows, strict=True)
    )
    return has_times and roles[0] in ID_ROLES and 2 * sum(map(bool, roles)) > len(roles) and roles.count(roles[0]) == 1


def _has_amounts(rows: list[Row], ids: Row, first: int) -> bool:
    """Whether some row has a number for each task. In a matrix alone, such a row would count its marks."""
    columns = [at for at in filled(ids) if at > first]
    return any(
        not says_sum(row.cell(first)) and all(number(row.cell(at)) is not None for at in columns)
        for row in rows[:TOP_ROWS]
    )


def _matrix(table: Table, ids: Row, below: list[Row], first: int) -> tuple[list[Row], Table | None]:
    """The rows that start with a task's id, or are nothing but marks, and the arcs in them."""
    tasks = Tasks([(text, ids) for at, text in filled(ids).items() if at > first])
    rows = [row for row in below if tasks.ids.find(row.cell(first))]
    if 2 * len(rows) >= len(tasks.turns) > 2:
        span = [row for row in below if rows[0].number <= row.number <= rows[-1].number]
        return span, matrix_arcs(replace(table, sheet=table.sheet._replace(rows=[ids, *span])), tasks, rows_to_try=1)
    rows = [row for row in below if not row.cell(first) and all(map(is_tick, filled(row).values()))]
    return rows, matrix_arcs(
        replace(table, sheet=table.sheet._replace(rows=rows)), tasks, rows_to_try=1
    ) if rows else None
