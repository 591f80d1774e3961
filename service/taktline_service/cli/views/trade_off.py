"""Prints a trade-off as sentences, a table and a chart."""

from taktline.files.numbers import format_time
from taktline.report.trade_off_table import (
    describe_trade_off,
    explain_bounds,
    is_of_cycle_time,
    title_of,
    trade_off_table,
)
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import TradeOffResult
from taktline_service.cli.views.tables import print_report_table
from taktline_service.cli.views.terminal import literal, stdout

_WIDEST_BAR = 60


def print_trade_off(line: Line, front: TradeOffResult) -> None:
    for index, sentence in enumerate(describe_trade_off(line, front)):
        stdout.print(literal(sentence), style=None if index else "bold", soft_wrap=True)
    if front.points:
        table = trade_off_table(line, front)
        # The cycle time that all points share stands above, and a narrow terminal needs its room.
        kept = [at for at in range(len(table.header)) if at != 1 or is_of_cycle_time(front)]
        header, rows = [table.header[at] for at in kept], [[row[at] for at in kept] for row in table.rows]
        print_report_table(table._replace(header=header, rows=rows))
        stdout.print(explain_bounds(front), style="dim", soft_wrap=True)
    if len(front.points) > 1:
        _print_chart(front)


def _print_chart(front: TradeOffResult) -> None:
    """A bar for each value, as long as the moves that it takes."""
    labels, most = [format_time(point.value) for point in front.points], front.points[-1].moves
    margin, mark = max(map(len, labels)), "#" if stdout.options.ascii_only else "█"
    room = max(min(stdout.width - margin - len(str(most)) - 3, _WIDEST_BAR), 1)
    stdout.print(f"\n{title_of(front)}")
    for label, point in zip(labels, front.points, strict=True):
        stdout.print(f"{label:>{margin}} |{mark * -(-point.moves * room // most)} {point.moves}", soft_wrap=True)
