"""Plans and sweeps as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from taktline._operators import plan_extras
from taktline.files.cells.csv_guard import guard
from taktline.files.numbers import format_time
from taktline.files.own.plan_csv import plan_columns
from taktline.report.sweep_table import COLUMNS, sides_of, sweep_costs, sweep_table
from taktline.report.tables import Cell, schedule_rows
from taktline.report.team_sizes import csv_titles, team_table
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import SweepResult


def plan_csv(plan: Plan) -> bytes:
    has = plan_extras(plan)
    return to_csv(plan_columns(**has), schedule_rows(plan, **has))


def sweep_csv(line: Line, sweep: SweepResult) -> bytes:
    if sweep.stations:
        return to_csv(csv_titles(line), team_table(line, sweep).rows)
    names = [title.lower().replace(" ", "_") for title in COLUMNS]
    if len(sides_of(sweep)) > 1:
        names = [*(f"{name}_no_sharing" for name in names), *names, "stations_saved"]
    names.insert(0, "cycle_time")
    # Line efficiency goes last, so that a script that counts columns finds the others where release 1.0.0 put them.
    order = sorted(range(len(names)), key=lambda column: names[column].startswith("line_efficiency"))
    header, rows = [names[column] for column in order], sweep_table(line, sweep).rows
    rows = [[row[column] for column in order] for row in rows]
    if (costs := sweep_costs(line, sweep)).rows:
        names = ["cost_a_year", "cost_a_unit"]
        header += [f"{name}_no_sharing" for name in names] * (len(sides_of(sweep)) > 1) + names
        rows = [[*row, *more[1:]] for row, more in zip(rows, costs.rows, strict=True)]
    return to_csv(header, rows)


def to_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(header)
    writer.writerows(map(_text, row) for row in rows)
    text = file.getvalue()
    # Excel takes a file with no byte order mark for the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _text(cell: Cell) -> str:
    return "" if cell is None else guard(cell) if isinstance(cell, str) else format_time(cell)
