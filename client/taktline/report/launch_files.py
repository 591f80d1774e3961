"""A launch order as a report, a workbook or CSV."""

from taktline.report import launch_tables as tables
from taktline.report.book import Book
from taktline.report.charts.drift import MOST_UNITS, drift_charts
from taktline.report.csv_tables import to_csv
from taktline.report.page import render
from taktline.report.tables import Table
from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import LaunchOrder

_MOST_COLUMNS = 16_000  # Excel has few more


def launch_csv(line: Line, launch: LaunchOrder) -> bytes:
    header = ["unit", "model", "launch", "overload", *["id", "options"] * bool(launch.units)]
    return to_csv(header, tables.order_table(line, launch).rows)


def launch_page(line: Line, whole: LaunchOrder) -> str:
    launch = tables.leading(whole)
    return render(
        "launch_order.html",
        line,
        kind="Launch order",
        tone="open" if launch.overload else "good",
        sentences=tables.describe_launch_order(line, whole),
        one_per_line=True,
        order=tables.labels(launch),
        terms=tables.explanation(launch),
        charts=drift_charts(line, launch),
        most_units=MOST_UNITS,
        tables=[table(line, launch) for table in (tables.cause_table, tables.operator_table, tables.order_table)],
    )


def launch_workbook(line: Line, whole: LaunchOrder) -> bytes:
    book, launch = Book(), tables.leading(whole)
    sheet = book.sheet("Summary")
    for row, sentence in enumerate([*tables.describe_launch_order(line, whole), tables.explanation(launch)]):
        book.paragraph(sheet, row, sentence, [9] * 12, *["title"] * (row == 0))
    operators = tables.drifting(launch)[:_MOST_COLUMNS]
    header = ["Unit", "Model", *(tables.place(line, operator) for operator in operators)]
    units = range(1, len(launch.order) + 1)
    by_unit = {
        "Drift by unit": [tables.drifts(launch, operator) for operator in operators],
        "Overload by unit": [operator.overloads[:] for operator in operators],
    }
    for table in (tables.order_table, tables.cause_table, tables.operator_table):
        if (made := table(line, launch)).rows:
            book.table_sheet(made)
    for title, columns in by_unit.items() if operators else ():
        book.table_sheet(Table(title, header, list(zip(units, launch.order, *columns, strict=True))))
    return book.finish()
