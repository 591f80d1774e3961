"""Prints a simulation for people: the answer, where the time goes, and what was simulated."""

from taktline.report import simulation_tables as tables
from taktline.v1.line_pb2 import Line
from taktline.v1.simulating_pb2 import SimulatedOutput
from taktline_service.cli.views.tables import print_report_table
from taktline_service.cli.views.terminal import literal, stdout


def print_simulation(line: Line, output: SimulatedOutput) -> None:
    for index, sentence in enumerate(tables.describe_simulation(line, output)):
        stdout.print(literal(sentence), style=None if index else "bold", soft_wrap=True)
    for table in (tables.station_table(line, output), tables.buffer_table(output)):
        if table.rows:
            print_report_table(table)
    if method := tables.describe_method(line, output):
        stdout.print("\n" + literal(" ".join([*method, tables.EXPLANATION])), style="dim", soft_wrap=True)
