"""A trade-off as a CSV, a report and a workbook. A point's whole plan is written as any other result is."""

from taktline.report import tables
from taktline.report.book import Book, chart_title, fit_columns
from taktline.report.charts.trade_off import trade_off_chart
from taktline.report.csv_tables import to_csv
from taktline.report.page import render
from taktline.report.palette import BLUE
from taktline.report.renumbering import describe_renumbering
from taktline.report.tables import Table
from taktline.report.trade_off_table import (
    describe_point,
    describe_trade_off,
    explain_bounds,
    title_of,
    trade_off_table,
    value_title,
)
from taktline.report.view import PlanView
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import TradeOffResult

_CHART_ROWS = 18


def trade_off_csv(front: TradeOffResult) -> bytes:
    table = trade_off_table(Line(), front)  # the titles name no unit
    return to_csv([title.lower().replace(" ", "_") for title in table.header], table.rows)


def trade_off_page(line: Line, front: TradeOffResult) -> bytes:
    return render(
        "trade_off.html",
        line,
        kind=title_of(front),
        tone="good" if front.points else "bad" if front.complete else "open",
        sentences=describe_trade_off(line, front),
        chart=trade_off_chart(line, front) if front.points else "",
        points=trade_off_table(line, front),
        explanation=explain_bounds(front),
        moves=[
            (describe_point(line, front, point), describe_renumbering(line, point.result), table)
            for point, table in zip(front.points, _moves(line, front), strict=True)
            if point.moves or point.result.renumbering.ListFields()
        ],
    ).encode()


def trade_off_workbook(line: Line, front: TradeOffResult) -> bytes:
    book, table = Book(), trade_off_table(line, front)
    sheet, sentences = book.sheet(table.title), [*describe_trade_off(line, front), explain_bounds(front)]
    for row, sentence in enumerate(sentences):
        book.write(sheet, row, 0, sentence, *["title"] * (not row))
    if not front.points:
        return book.finish()
    top = len(sentences) + _CHART_ROWS
    last, column = book.table(sheet, top, table) - 1, table.header.index(value_title(line, front))
    fit_columns(sheet, table)
    chart = book.workbook.add_chart({"type": "scatter"})
    chart.add_series(
        {
            "categories": [table.title, top + 1, 0, last, 0],
            "values": [table.title, top + 1, column, last, column],
            "marker": {"type": "circle", "size": 8, "fill": {"color": BLUE}, "border": {"color": BLUE}},
        }
    )
    chart.set_title({"name": title_of(front), "name_font": {"size": 13}})
    chart.set_x_axis({"name": "Moves", "min": 0})
    chart.set_y_axis({"name": chart_title(table.header[column])})
    chart.set_legend({"none": True})
    sheet.insert_chart(len(sentences) + 1, 0, chart)
    moves = _moves(line, front)
    rows = [[point.moves, *row] for point, each in zip(front.points, moves, strict=True) for row in each.rows]
    if rows:
        book.table_sheet(Table("Moves by point", ["Point (moves)", *moves[0].header], rows))
    return book.finish()


def _moves(line: Line, front: TradeOffResult) -> list[Table]:
    return [tables.moves(PlanView(line, point.result)) for point in front.points]
