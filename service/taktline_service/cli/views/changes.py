"""Prints what a result changes in the starting plan."""

from rich.table import Table

from taktline._station_names import names_after, station_label
from taktline.files.plan_csv import SIDE_LETTERS
from taktline.report.renumbering import move_titles
from taktline.report.tables import before_and_after, cell_text
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Result
from taktline_service.cli.views.tables import new_table, print_table
from taktline_service.cli.views.terminal import literal


def print_changes(line: Line, result: Result) -> None:
    if result.moves:
        print_table(_moves_table(line, result))
    if result.before.plan.stations:
        print_table(_before_and_after(line, result))


def _moves_table(line: Line, result: Result) -> Table:
    names = {task.id: task.name for task in line.tasks}
    old, new = line.station_names, names_after(line.station_names, result.renumbering)
    table = new_table(["Moved task", *move_titles(line, result.HasField("renumbering"))])
    for move in result.moves:
        table.add_row(
            literal(f"{move.task} {names.get(move.task, '')}".rstrip()),
            literal(f"{station_label(old, move.from_station)} {SIDE_LETTERS[move.from_side]}"),
            literal(f"{station_label(new, move.to_station)} {SIDE_LETTERS[move.to_side]}"),
        )
    return table


def _before_and_after(line: Line, result: Result) -> Table:
    _, header, rows = before_and_after(line, result, ("Before", "After"))
    table = new_table([""], [literal(title) for title in header[1:]])
    for row in rows:
        table.add_row(*(literal(cell_text(cell)) for cell in row))
    return table
