"""How a table was taken: each column's role, and the rows that are no tasks."""

from itertools import groupby

from taktline._text import listed
from taktline.files import LineFile
from taktline.files.cells.row_ranges import write_ranges
from taktline_service.cli.views.tables import new_table, print_table
from taktline_service.cli.views.terminal import literal


def print_reading(found: LineFile) -> None:
    if found.columns:
        columns = new_table(["Column", "Title", "Read as"])
        for column in found.columns:
            columns.add_row(*map(literal, column))
        print_table(columns)
    if found.skipped_rows:
        rows = new_table(["Rows skipped", "Why", "Starting with"])
        in_order = sorted(found.skipped_rows, key=lambda row: (row.sheet, row.reason, row.row))
        for (sheet, reason), group in groupby(in_order, lambda row: (row.sheet, row.reason)):
            skipped = list(group)
            numbers = f"{sheet}: " * (sheet != found.sheet) + listed(write_ranges(row.row for row in skipped))
            rows.add_row(literal(numbers), reason, literal(listed(dict.fromkeys(row.text for row in skipped), 3)))
        print_table(rows)
