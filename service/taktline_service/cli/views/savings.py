"""Prints what would save a station, with the plan for each way."""

from taktline.report.saving_files import describe_savings, saving_tables
from taktline.v1.line_pb2 import Line
from taktline.v1.saving_pb2 import StationSavings
from taktline_service.cli.views.answer import print_answer


def print_savings(line: Line, savings: StationSavings) -> None:
    print_answer(describe_savings(line, savings), saving_tables(line, savings))
