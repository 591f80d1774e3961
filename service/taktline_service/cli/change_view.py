"""Prints what a result changes in the starting plan."""

from rich.table import Table

from taktline.files.numbers import format_time
from taktline.files.plan_csv import SIDE_LETTERS
from taktline.v1.plan_pb2 import VIOLATION_KIND_MISSING_TASK, Plan
from taktline.v1.solving_pb2 import Result
from taktline_service.cli.tables import new_table, print_table
from taktline_service.cli.terminal import literal


def print_changes(result: Result) -> None:
    if result.moves:
        print_table(_moves_table(result))
    if result.before.plan.stations:
        print_table(_before_and_after(result))


def _moves_table(result: Result) -> Table:
    table = new_table(["Moved task", "From", "To"])
    for move in result.moves:
        table.add_row(
            literal(move.task),
            f"{move.from_station} {SIDE_LETTERS[move.from_side]}",
            f"{move.to_station} {SIDE_LETTERS[move.to_side]}",
        )
    return table


def _before_and_after(result: Result) -> Table:
    table = new_table([""], ["Before", "After"])
    before, after = _figures(result.before.plan), _figures(result.plan)
    for name, value in after.items():
        table.add_row(name, before[name], value)
    violations = result.before.violations
    missing = sum(len(each.tasks) for each in violations if each.kind == VIOLATION_KIND_MISSING_TASK)
    broken = sum(each.kind != VIOLATION_KIND_MISSING_TASK for each in violations)
    undecided = len(result.before.undecided_stations)
    for name, number in (
        ("Tasks without a place", missing),
        ("Broken rules", broken),
        ("Undecided stations", undecided),
    ):
        if number:
            table.add_row(name, str(number), "0")
    return table


def _figures(plan: Plan) -> dict[str, str]:
    figures = {
        "Stations": str(len(plan.stations)),
        "Operators": str(plan.operator_count),
        "Cycle time": format_time(plan.cycle_time),
        "Smoothness": f"{plan.smoothness:.3f}",
    }
    for model in plan.models:
        name = f"Balance rate, {literal(model.model)}" if len(plan.models) > 1 else "Balance rate"
        figures[name] = f"{model.balance_rate:.1%}"
    return figures
