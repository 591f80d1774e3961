"""Prints a launch order for people: the answer, the order, the drift and what causes overload."""

import math

from rich.text import Text

from taktline.report import launch_tables
from taktline.report.tables import Table, cell_text
from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import LaunchOrder, OperatorDrift
from taktline_service.cli.views.tables import new_table, print_table
from taktline_service.cli.views.terminal import literal, stdout

_MOST_ROWS = 12
_LEVELS, _PLAIN_LEVELS = "·▁▂▃▄▅▆▇", ".1234567"


def print_launch_order(line: Line, whole: LaunchOrder) -> None:
    launch = launch_tables.leading(whole)
    for index, sentence in enumerate(launch_tables.describe_launch_order(line, whole)):
        stdout.print(literal(sentence), style=None if index else "bold", soft_wrap=True)
    stdout.print(f"\nOrder: {literal(','.join(launch_tables.labels(launch)))}", soft_wrap=True)
    _print_drift(line, launch)
    _print_head(launch_tables.cause_table(line, launch))
    stdout.print(launch_tables.explanation(launch), style="dim", soft_wrap=True)


def _print_drift(line: Line, launch: LaunchOrder) -> None:
    if not (operators := launch_tables.drifting(launch)):
        return
    levels = _LEVELS if literal(_LEVELS) == _LEVELS else _PLAIN_LEVELS
    table = new_table(left=["Operator", "Drift, unit by unit"], right=["Overload"])
    worst = sorted(operators, key=lambda operator: -operator.overload)[:_MOST_ROWS]
    for operator in worst:
        table.add_row(
            literal(launch_tables.place(line, operator)), _strip(launch, operator, levels), cell_text(operator.overload)
        )
    print_table(table)
    more = f" The report has all {len(operators)} operators who drift." * (len(operators) > len(worst))
    stdout.print(f"{levels[0]} on time, {levels[-1]} at the end of the window, ! overload.{more}", soft_wrap=True)


def _strip(launch: LaunchOrder, operator: OperatorDrift, levels: str) -> Text:
    room, strip = operator.window - operator.copies * launch.cycle_time, Text()
    for drift, overload in zip(launch_tables.drifts(launch, operator), operator.overloads, strict=True):
        level = math.ceil(min(drift / room, 1) * (len(levels) - 1)) if drift else 0
        strip.append("!" if overload else levels[level], style="red" if overload else None)
    return strip


def _print_head(causes: Table) -> None:
    if causes.rows:
        table = new_table(left=causes.header[:-1], right=[literal(causes.header[-1])])
        for row in causes.rows[:_MOST_ROWS]:
            table.add_row(*(literal(cell_text(cell)) for cell in row))
        print_table(table)
