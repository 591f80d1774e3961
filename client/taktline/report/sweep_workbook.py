"""A sweep as a workbook: its table, with charts of the stations and the operators, and the line."""

from taktline.report.book import Book, chart_title, fit_columns
from taktline.report.figures import explanation
from taktline.report.line_sheets import write_line_sheets, write_tasks
from taktline.report.palette import BLUE, GRID, ORANGE
from taktline.report.sweep_table import (
    COLUMNS,
    SHARING,
    describe_sweep,
    sides_of,
    sweep_conflicts,
    sweep_costs,
    sweep_table,
)
from taktline.report.tables import Cell, Table
from taktline.report.team_sizes import describe_teams, team_plans, team_table
from taktline.report.wording import describe_line
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import SolveRequest, SweepResult

_HEADER_ROW = 22  # below the charts


def sweep_workbook(request: SolveRequest, sweep: SweepResult) -> bytes:
    book = Book()
    (_write_teams if sweep.stations else _write_cycle_times)(book, request.line, sweep)
    write_tasks(book, request)
    write_line_sheets(book, request)
    return book.finish()


def _write_teams(book: Book, line: Line, sweep: SweepResult) -> None:
    table, sentences = team_table(line, sweep), describe_teams(line, sweep)
    sheet = book.sheet(table.title)
    for row, sentence in enumerate(sentences):
        book.write(sheet, row, 0, sentence, *["title"] * (row == 0))
    book.table(sheet, len(sentences) + 1, table)
    fit_columns(sheet, table)
    if plans := team_plans(line, sweep):
        rows: list[list[Cell]] = [[plan.title, *row] for plan in plans for row in plan.rows]
        book.table_sheet(Table("Plans", ["Plan", *plans[0].header], rows))


def _write_cycle_times(book: Book, line: Line, sweep: SweepResult) -> None:
    table, sides = sweep_table(line, sweep), sides_of(sweep)
    sheet = book.sheet(table.title)
    counted = explanation(line, *(point.plan for point in sweep.points))
    answer, *details = describe_sweep(line, sweep)
    book.write(sheet, 0, 0, answer, "title")
    book.write(sheet, 1, 0, " ".join(details))
    book.write(sheet, 2, 0, ": ".join(filter(None, [line.name, describe_line(line)])), "note")
    book.write(
        sheet,
        3,
        0,
        f"{counted} The lower bound and the result are about stations.",
        "note",
    )
    for group, side in enumerate(sides):
        book.write(sheet, _HEADER_ROW - 1, 1 + group * len(COLUMNS), SHARING[side], "heading")
    first, last = _HEADER_ROW + 1, book.table(sheet, _HEADER_ROW, table) - 1
    fit_columns(sheet, table)

    for place, title in enumerate(("Stations", "Operators") if table.rows else ()):
        chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        for group, side in enumerate(sides):
            column, colour = 1 + group * len(COLUMNS) + COLUMNS.index(title), ORANGE if side else BLUE
            marker = {"type": "square" if side else "circle", "fill": {"color": colour}, "border": {"color": colour}}
            chart.add_series(
                {
                    "name": SHARING[side],
                    "categories": [table.title, first, 0, last, 0],
                    "values": [table.title, first, column, last, column],
                    "line": {"color": colour, "width": 1.75, "dash_type": "dash" if side else "solid"},
                    "marker": marker,
                }
            )
        chart.set_title({"name": title, "name_font": {"size": 13}})
        chart.set_x_axis(
            {
                "name": chart_title(table.header[0]),
                "min": sweep.points[0].cycle_time,
                "major_gridlines": {"visible": False},
            }
        )
        chart.set_y_axis({"major_gridlines": {"visible": True, "line": {"color": GRID}}})
        chart.set_legend({"position": "bottom"})
        chart.set_size({"width": 520, "height": 320})
        sheet.insert_chart(4, 0, chart, {"x_offset": 530 * place})
    for more in (sweep_costs(line, sweep), sweep_conflicts(line, sweep)):
        if more.rows:
            book.table_sheet(more)
