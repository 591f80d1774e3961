"""Writes a line as one plain table, which reads back to the same line and starting plan."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from taktline._operators import SIDE_LETTERS
from taktline._station_names import station_label
from taktline.errors import InvalidInputError
from taktline.files import Upload, read_line_file
from taktline.files.atomic_write import refusal, save
from taktline.files.detection.roles import PLAN_ROLES
from taktline.files.own.plan_csv import place_of, whole_place_of
from taktline.files.own.saved_request import question_of
from taktline.report.csv_tables import to_csv
from taktline.report.tables import Cell, station_cell
from taktline.report.term_sheets import term_cells
from taktline.report.writing import check_output
from taktline.v1.line_pb2 import SCOPE_OPERATOR, Line, Rule
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import SolveOptions, SolveRequest

_IN_WORDS = {
    "models": "the demand",
    "tasks": "some ids or names",
    "other_demands": "the other mixes",
    "walks": "walking times",
    "set_ups": "set-up times",
}


def write_line(
    path: str | os.PathLike[str],
    line: Line,
    starting_plan: Assignment | None = None,
    *,
    options: SolveOptions | None = None,
) -> None:
    """Writes a task table (.csv) or a workbook (.xlsx) that `read_line_file` reads back with no option.

    The workbook holds everything, with the `options`. The CSV leaves out the line's name and the question, such as
    the cycle time. Raises `InvalidInputError` rather than lose anything else, such as the demand.
    """
    path = Path(path)
    check_line_output(path)
    request = SolveRequest(line=line, starting_plan=starting_plan, options=options or question_of(line))
    save(path, _workbook(request) if path.suffix.lower() == ".xlsx" else _checked_csv(path, request))


def check_line_output(path: Path, inputs: Iterable[Path] = ()) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise refusal(path, "its name must end in .csv or .xlsx")
    check_output(path, inputs=inputs)


def _workbook(request: SolveRequest) -> bytes:
    from taktline.report.book import Book
    from taktline.report.line_sheets import write_line_sheets, write_tasks

    book = Book()
    write_tasks(book, request)
    write_line_sheets(book, request)
    return book.finish()


def _checked_csv(path: Path, request: SolveRequest) -> bytes:
    """Reading it back is the one sure way to know what a single table cannot say."""
    content = _csv(request)
    try:
        found = read_line_file(Upload(path.name, content))
    except InvalidInputError:
        lost = ["tasks"]
    else:
        before, after = _facts(request.line, request.starting_plan), _facts(found.line, found.starting_plan)
        lost = [name for name in before if before[name] != after[name]]
    if lost:
        words = ", ".join(_IN_WORDS.get(name, f"the {name.replace('_', ' ')}") for name in lost)
        raise refusal(path, f"a CSV would lose {words}. Write {path.with_suffix('.xlsx').name}, which holds everything")
    return content


def _csv(request: SolveRequest) -> bytes:
    line = request.line
    models = [model.name for model in line.models] if len(line.models) > 1 else [""]
    has_arcs = any(task.predecessors for task in line.tasks)
    rows: dict[str, dict[str, Cell]] = {}
    for task in line.tasks:
        row = rows[task.id] = {"task": task.id, "name": task.name or None}
        row["side"] = (SIDE_LETTERS.get(task.side) or "E") if line.two_sided else None
        # An empty column could pass for a list in process order.
        row |= {"predecessors": "; ".join(task.predecessors) or "none" * (not has_arcs), "sync_with": None}
        for model, time in zip(models, task.times, strict=False):
            row["time" + f":{model}" * bool(model) + f" ({line.time_unit})" * bool(line.time_unit)] = time
        row |= term_cells(task)
    for pair in line.sync_pairs:
        rows.get(pair.first, {})["sync_with"] = pair.second
    for number, rule in enumerate(line.rules, 1):
        _add_rule(rows, rule, f"G{number}", line.station_names)
    for placement in request.starting_plan.placements:
        station, side, _, position = place_of(placement)
        places = (station_cell(line.station_names, station), SIDE_LETTERS.get(side) or None, position or None)
        rows.get(placement.task, {}).update(zip(PLAN_ROLES, places, strict=True))
    used = {title for row in rows.values() for title, cell in row.items() if cell is not None}
    titles = sorted(
        {title: None for row in rows.values() for title in row if title in used}, key=PLAN_ROLES.__contains__
    )
    return to_csv(titles, ([row.get(title) for title in titles] for row in rows.values()))


def _add_rule(rows: dict[str, dict[str, Cell]], rule: Rule, label: str, names: Sequence[str]) -> None:
    match kind := rule.WhichOneof("kind"):
        case "pin":
            row, side = rows.get(rule.pin.task, {}), SIDE_LETTERS.get(rule.pin.side)
            row.update(pinned_station=station_cell(names, rule.pin.station), pinned_side=side or None)
        case "station_range":
            span = rule.station_range
            rows.get(span.task, {}).update(
                first_station=station_cell(names, span.first_station),
                last_station=station_cell(names, span.last_station),
            )
        case "allowed_stations":
            labels = (station_label(names, station) for station in rule.allowed_stations.stations)
            rows.get(rule.allowed_stations.task, {})["allowed_stations"] = "; ".join(labels)
        case "together" | "apart":
            group = getattr(rule, kind)
            title = kind + "_operator" * (group.scope == SCOPE_OPERATOR)
            for row in (rows.get(task, {}) for task in group.tasks):
                row[title] = f"{row[title]}; {label}" if title in row else label


def _facts(line: Line, plan: Assignment | None) -> dict[str, object]:
    """By the line's fields, without the orders that mean nothing."""
    copy = Line()
    copy.CopyFrom(line)
    for task in copy.tasks:
        task.predecessors[:] = sorted(set(task.predecessors))
    for rule in copy.rules:
        if (kind := rule.WhichOneof("kind")) in ("together", "apart"):
            group = getattr(rule, kind)
            group.tasks.sort()
            group.scope = group.scope if group.scope == SCOPE_OPERATOR else 0
    has_demand = len({model.demand_share for model in line.models}) > 1
    left_out = ("name", "cycle_time", "stations", "guesses")
    return {field: getattr(copy, field) for field in Line.DESCRIPTOR.fields_by_name if field not in left_out} | {
        "models": [(model.name, has_demand and model.demand_share) for model in line.models if len(line.models) > 1],
        "sync_pairs": {frozenset((pair.first, pair.second)) for pair in line.sync_pairs},
        "rules": {rule.SerializeToString(deterministic=True) for rule in copy.rules},
        "starting_plan": {one.task: whole_place_of(one) for one in (plan.placements if plan else ())},
    }
