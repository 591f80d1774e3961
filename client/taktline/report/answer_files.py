"""The files of an answer that is made of sentences, tables and several plans."""

from collections.abc import Sequence

from taktline._operators import plan_extras
from taktline.files.own.plan_csv import plan_columns
from taktline.report.tables import Table, schedule_rows
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan


def plans_csv(column: str, plans: Sequence[tuple[str, Plan]]) -> bytes:
    """A plan CSV, with a first column that tells the plans apart."""
    from taktline.report.csv_tables import to_csv

    shape = plan_extras(*(plan for _, plan in plans))
    rows = [[title, *row] for title, plan in plans for row in schedule_rows(plan, **shape)]
    return to_csv([column, *plan_columns(**shape)], rows)


def export_tables(
    line: Line, kind: str, sentences: list[str], tables: list[Table], ending: str, *, good: bool
) -> bytes:
    """For ".html" or ".xlsx"."""
    from taktline.report.book import Book
    from taktline.report.page import render

    if ending == ".html":
        values = {"kind": kind, "tone": "good" if good else "open", "one_per_line": True}
        return render("answer.html", line, sentences=sentences, tables=tables, **values).encode()
    book = Book()
    sheet = book.sheet("Summary")
    for row, sentence in enumerate(sentences):
        book.paragraph(sheet, row, sentence, [9] * 12, *["title"] * (row == 0))
    for table in tables:
        book.table_sheet(table)
    return book.finish()
