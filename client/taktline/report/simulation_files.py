"""A simulation as a report, a workbook or CSV."""

from taktline.report import simulation_tables as tables
from taktline.report.book import Book
from taktline.report.charts.simulation import buffer_chart, share_charts, spread_chart
from taktline.report.csv_tables import to_csv
from taktline.report.page import render
from taktline.v1.line_pb2 import Line
from taktline.v1.simulating_pb2 import SimulatedOutput


def simulation_csv(line: Line, output: SimulatedOutput) -> bytes:
    table = tables.station_table(line, output)
    return to_csv([title.lower().replace(" ", "_") for title in table.header], table.rows)


def simulation_page(line: Line, output: SimulatedOutput) -> bytes:
    return render(
        "simulation.html",
        line,
        kind="Simulation",
        tone="good" if tables.meets_demand(output) else "open",
        sentences=tables.describe_simulation(line, output),
        one_per_line=True,
        spread=[spread_chart(output)] if output.period.spread else [],
        shares=share_charts(line, output),
        stations=tables.station_table(line, output),
        explanation=tables.EXPLANATION,
        curve=[buffer_chart(output)] if output.buffer_curve[1:] else [],
        buffers=tables.buffer_table(output),
        method=tables.describe_method(line, output),
    ).encode()


def simulation_workbook(line: Line, output: SimulatedOutput) -> bytes:
    book = Book()
    sheet = book.sheet("Summary")
    sentences = [*tables.describe_simulation(line, output), *tables.describe_method(line, output), tables.EXPLANATION]
    for row, sentence in enumerate(sentences):
        book.paragraph(sheet, row, sentence, [9] * 12, *["title"] * (row == 0))
    for table in (tables.station_table(line, output), tables.spread_table(output), tables.buffer_table(output)):
        if table.rows:
            book.table_sheet(table)
    return book.finish()
