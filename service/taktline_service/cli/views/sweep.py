"""Prints a sweep as a table and a chart."""

from collections.abc import Callable, Sequence
from itertools import groupby

from rich.table import Table

from taktline.files.numbers import format_time
from taktline.report.figures import explanation, line_efficiency
from taktline.report.sweep_table import describe_costs, ranks_operators_first, sweep_conditions, sweep_costs
from taktline.report.team_sizes import describe_teams, team_table
from taktline.report.wording import count
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import ModelFigures
from taktline.v1.solving_pb2 import OBJECTIVE_OPERATORS, OBJECTIVE_STATIONS, STATUS_INFEASIBLE, Result, SweepResult
from taktline_service.cli.views.answer import print_answer
from taktline_service.cli.views.sweep_chart import print_chart
from taktline_service.cli.views.tables import new_table, print_report_table, print_table
from taktline_service.cli.views.terminal import literal, stdout

_FIGURES: dict[str, Callable[[ModelFigures], str]] = {
    "Idle": lambda figures: format_time(figures.idle),
    "Smoothness": lambda figures: f"{figures.smoothness:.2f}",
    "Balance rate": lambda figures: f"{figures.balance_rate:.1%}",
}


def print_sweep(line: Line, sweep: SweepResult) -> None:
    if sweep.stations:
        print_answer(describe_teams(line, sweep), [])
        print_report_table(team_table(line, sweep))
        return
    columns = [list(points) for _, points in groupby(sweep.points, key=lambda point: point.cycle_time)]
    comparing = bool(columns) and len(columns[0]) > 1
    if comparing and len(columns[-1]) == 1:
        columns[-1].append(Result())  # stopped between the two
    if columns:
        alone = ", without workstation sharing" * sweep.points[0].no_sharing
        title = "Without sharing / with sharing" if comparing else f"Stations and operators by cycle time{alone}"
        stdout.print(title, style="bold")
        print_table(_comparison(line, columns) if comparing else _table(line, sweep.points))
        if comparing and any(point.HasField("plan") for point in sweep.points):
            print_table(_papers_figures(columns))
        if (costs := sweep_costs(line, sweep)).rows:
            print_report_table(costs)
        print_chart(columns)
    for index, note in enumerate([*describe_costs(line, sweep), *_notes(line, sweep, comparing)]):
        stdout.print(("" if index else "\n") + literal(note), soft_wrap=True)


def describe_point(point: Result) -> str:
    where = f"cycle time {format_time(point.cycle_time)}{', without sharing' * point.no_sharing}"
    if not point.HasField("plan"):
        return f"{where}: {_proof(point)}"
    return f"{where}: {count(point.station_count, 'station')}, {count(point.operator_count, 'operator')}"


def _table(line: Line, points: Sequence[Result]) -> Table:
    table = new_table([], ["Cycle\ntime", "Stations", "Operators", "Line\nefficiency"])
    table.add_column("What is known", overflow="fold")
    for point in points:
        counts = (str(number or "-") for number in (point.station_count, point.operator_count))
        table.add_row(format_time(point.cycle_time), *counts, _efficiency(line, point), _proof(point))
    return table


def _proof(point: Result) -> str:
    if not point.HasField("plan"):
        return "no plan exists" if point.status == STATUS_INFEASIBLE else "no plan found, though one may exist"
    counts = [
        (OBJECTIVE_STATIONS, point.station_lower_bound, "station"),
        (OBJECTIVE_OPERATORS, point.operator_lower_bound, "operator"),
    ]
    first, second = reversed(counts) if point.objectives[:1] == [OBJECTIVE_OPERATORS] else counts
    if first[0] not in point.proven:
        return f"needs at least {count(*first[1:])}"
    if second[0] not in point.proven:
        return f"fewest {first[2]}s, then at least {count(*second[1:])}"
    return f"fewest {first[2]}s, then {second[2]}s"


def _efficiency(line: Line, point: Result) -> str:
    return f"{line_efficiency(line, point.plan):.1%}" if point.HasField("plan") else "-"


def _comparison(line: Line, columns: Sequence[Sequence[Result]]) -> Table:
    table = new_table([], ["Cycle time", "Stations", "Operators", "Line efficiency"])
    for column in columns:
        table.add_row(
            format_time(column[0].cycle_time),
            " / ".join(f"{point.station_count or '-'}{'?' * _unproven(point)}" for point in column),
            " / ".join(str(point.operator_count or "-") for point in column),
            " / ".join(_efficiency(line, point) for point in column),
        )
    return table


def _papers_figures(columns: Sequence[Sequence[Result]]) -> Table:
    models = max(([each.model for each in point.plan.models] for column in columns for point in column), key=len)
    named = len(models) > 1
    table = new_table([], ["Cycle time", *["Model"] * named, *_FIGURES])
    for column in columns:
        for index, model in enumerate(models if any(point.HasField("plan") for point in column) else ()):
            figures = [
                " / ".join(shown(point.plan.models[index]) if point.plan.models else "-" for point in column)
                for shown in _FIGURES.values()
            ]
            table.add_row("" if index else format_time(column[0].cycle_time), *[literal(model)] * named, *figures)
    return table


def _unproven(point: Result) -> bool:
    return bool(point.status) and point.status != STATUS_INFEASIBLE and OBJECTIVE_STATIONS not in point.proven


def _notes(line: Line, sweep: SweepResult, comparing: bool) -> list[str]:
    notes = []
    if comparing and any(map(_unproven, sweep.points)):
        notes.append("? not proven: a plan with fewer stations may exist")
    for no_sharing in (False, True):
        refuted = [each for each in sweep.points if each.status == STATUS_INFEASIBLE and each.no_sharing == no_sharing]
        if refuted:
            point = refuted[-1]
            alike = any(note.endswith(f": {point.conflict.message}.") for note in notes)
            # A shorter cycle time may give a task another bench, and with it a plan.
            below = " or below" * (not line.parallel)
            where = f"at {format_time(point.cycle_time)}{below}{' without sharing' * no_sharing}"
            notes += [] if alike else [f"No plan exists {where}: {point.conflict.message}."]
    notes += sweep_conditions(line, sweep)
    if any(point.HasField("plan") for point in sweep.points):
        if comparing:
            notes.append(explanation(line, *(point.plan for point in sweep.points)))
        elif not ranks_operators_first(sweep):
            notes.append("What is known of operators holds among plans with this few stations.")
    if sweep.stop_reason:
        notes.append(f"The sweep was stopped after {count(len(sweep.points), 'point')}.")
    return notes
