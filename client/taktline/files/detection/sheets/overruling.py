"""Takes the header and the rows that the user has chosen, in place of those that were found."""

from dataclasses import replace

from taktline.files.cells.problems import unreadable
from taktline.files.cells.row_ranges import RowRanges
from taktline.files.detection.table import Table, find_table, table_under
from taktline.files.line_file import ReadOptions

_NEAR = 3  # rows above the first chosen one


def with_chosen_header(table: Table, options: ReadOptions) -> Table:
    """Without a chosen header, titles just above the chosen rows go first, since a sheet may hold two tables."""
    sheet, numbers = table.sheet, [row.number for row in table.sheet.rows]
    if options.header_row == 0:
        return replace(table_under(sheet, None), body=sheet.rows)
    if options.header_row and options.header_row in numbers:
        return table_under(sheet, numbers.index(options.header_row))
    chosen = RowRanges(options.rows)
    first = next((at for at, number in enumerate(numbers) if number in chosen), 0)
    if first > _NEAR:
        rows = sheet.rows[first - _NEAR : first] + [row for row in sheet.rows if row.number in chosen]
        near = find_table(sheet._replace(rows=rows), options.columns)
        if near.header.number > table.header.number and near.columns("time"):
            return table_under(sheet, numbers.index(near.header.number))
    return table


def with_chosen_rows(table: Table, options: ReadOptions) -> Table:
    chosen, kept = RowRanges(options.rows), RowRanges(options.keep_rows)
    if options.keep_rows:
        table = replace(table, kept_rows=frozenset(row.number for row in table.body if row.number in kept))
    if not options.rows:
        return table
    return replace(table, body=[row for row in table.body if row.number in chosen], are_rows_chosen=True)


def check_choices(table: Table, options: ReadOptions) -> None:
    """Of the table that holds the tasks."""
    where = table.label or "the table"
    if options.header_row and table.header.number != options.header_row:
        raise unreadable(f"--header-row: row {options.header_row} of {where} is empty")
    if options.keep_rows and not table.kept_rows:
        raise unreadable(f"--keep-rows: {where} has nothing below its header in rows {options.keep_rows[:40]}")
    if options.rows and not table.body:
        raise unreadable(f"--rows: {where} has nothing below its header in rows {options.rows[:40]}")
