"""Prints a result for people: the answer, the stations and the figures."""

from rich.table import Table

from taktline.files.numbers import format_time
from taktline.files.plan_csv import SIDE_LETTERS
from taktline.report.figures import explanation, line_efficiency, model_efficiency
from taktline.report.term_tables import term_tables
from taktline.report.view import PlanView
from taktline.report.wording import describe_result
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import Result
from taktline_service.cli.views.changes import print_changes
from taktline_service.cli.views.tables import new_table, print_report_table, print_table
from taktline_service.cli.views.terminal import literal, stdout

_MOST_LOAD_COLUMNS = 4


def print_result(line: Line, result: Result, *, ended: bool = True) -> None:
    for index, sentence in enumerate(describe_result(line, result, ended=ended)):
        stdout.print(literal(sentence), style=None if index else "bold", soft_wrap=True)
    if result.HasField("plan"):
        print_plan(line, result.plan)
        print_changes(line, result)


def print_plan(line: Line, plan: Plan) -> None:
    print_table(_station_table(line, plan))
    if any(station.shared for station in plan.stations):
        stdout.print("* A shared station: it holds tasks that have no model in common.", soft_wrap=True)
    for table, note in term_tables(PlanView(line, Result(plan=plan))):
        print_report_table(table)
        if note:
            stdout.print(note, style="dim", soft_wrap=True)
    print_table(_figures_table(line, plan))
    stdout.print(explanation(line, plan), style="dim", soft_wrap=True)


def _station_table(line: Line, plan: Plan) -> Table:
    per_model = 1 < len(plan.models) <= _MOST_LOAD_COLUMNS
    one_load = "Load" if len(plan.models) == 1 else "Highest load"
    table = new_table(
        left=["Station", "Side", "Tasks in order"] if line.two_sided else ["Station", "Tasks in order"],
        right=[f"{literal(figures.model)} load" for figures in plan.models] if per_model else [one_load],
    )
    for station in plan.stations:
        for index, side in enumerate(station.sides):
            loads = [load.load for load in side.loads]
            table.add_row(
                ""
                if index
                else str(station.number) + f" (x{station.copies})" * (station.copies > 1) + " *" * station.shared,
                *([SIDE_LETTERS[side.side]] if line.two_sided else []),
                ", ".join(literal(task.task) for task in side.tasks) or "(no operator)",
                *map(format_time, loads if per_model else [max(loads)]),
            )
    return table


def _figures_table(line: Line, plan: Plan) -> Table:
    several = len(plan.models) > 1
    table = new_table(
        left=["Model"] if several else [], right=["Line efficiency", "Balance rate", "Idle", "Smoothness"]
    )
    for figures in plan.models:
        table.add_row(
            *([literal(figures.model)] if several else []),
            f"{model_efficiency(plan, figures):.1%}",
            f"{figures.balance_rate:.1%}",
            format_time(figures.idle),
            f"{figures.smoothness:.3f}",
        )
    if several:
        table.add_row("Whole line", f"{line_efficiency(line, plan):.1%}", "", "", f"{plan.smoothness:.3f}")
    return table
