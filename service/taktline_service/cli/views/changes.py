"""Prints what a result changes in the starting plan."""

from rich.table import Table

from taktline.report.changeover_tables import changeover_table
from taktline.report.renumbering import move_titles
from taktline.report.tables import before_and_after, cell_text
from taktline.report.view import shown_moves
from taktline.v1.changeover_pb2 import ChangeoverList
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Result
from taktline_service.cli.views.tables import new_table, print_table
from taktline_service.cli.views.terminal import literal


def print_changes(line: Line, result: Result) -> None:
    if result.moves:
        print_table(_moves_table(line, result))
    print_changeover_list(result.changeover_list)
    if result.before.plan.stations:
        print_table(_before_and_after(line, result))


def print_changeover_list(changes: ChangeoverList) -> None:
    _, header, rows = changeover_table(changes)
    table = new_table(header)
    for row in (row for row in rows if row[0]):  # The sentences name the tools.
        table.add_row(*(literal(cell_text(cell)) for cell in row))
    if table.rows:
        print_table(table)


def _moves_table(line: Line, result: Result) -> Table:
    names = {task.id: task.name for task in line.tasks}
    table = new_table(["Moved task", *move_titles(line, result.HasField("renumbering"))])
    for task, move in shown_moves(line, result).items():
        places = (literal(f"{operator.station_label} {operator.mark}") for operator in move)
        table.add_row(literal(f"{task} {names.get(task, '')}".rstrip()), *places)
    return table


def _before_and_after(line: Line, result: Result) -> Table:
    _, header, rows = before_and_after(line, result, ("Before", "After"))
    table = new_table([""], [literal(title) for title in header[1:]])
    for row in rows:
        table.add_row(*(literal(cell_text(cell)) for cell in row))
    return table
