"""Prints what would save a station, with the plan for each way."""

from taktline.report.saving_files import describe_savings, saving_tables
from taktline.report.tables import cell_text
from taktline.v1.line_pb2 import Line
from taktline.v1.saving_pb2 import StationSavings
from taktline_service.cli.views.tables import new_table, print_table
from taktline_service.cli.views.terminal import literal, stdout


def print_savings(line: Line, savings: StationSavings) -> None:
    for index, sentence in enumerate(describe_savings(line, savings)):
        stdout.print(literal(sentence), style=None if index else "bold", soft_wrap=True)
    for source in saving_tables(line, savings):
        titles = [literal(title) for title in source.header]
        table = new_table(left=titles[:-1], right=titles[-1:])
        table.title, table.title_justify, table.title_style = source.title, "left", "bold"
        for row in source.rows:
            table.add_row(*(literal(cell_text(cell)) for cell in row))
        print_table(table)
