"""The tables that the page and the workbook both show."""

from collections.abc import Sequence

from taktline._operators import SIDE_LETTERS, has_names, operators_of
from taktline._station_names import station_label
from taktline._terms import EXTRAS
from taktline._terms.mix import has_overrun
from taktline._text import Cell as Cell
from taktline._text import Table as Table
from taktline._text import rounded
from taktline.files.numbers import format_time
from taktline.files.own.plan_csv import LEG_WORDS
from taktline.report.changeover_tables import CHANGEOVER_LIST, changeover_table
from taktline.report.figures import demand_shares, figures_at, model_efficiency, station_count
from taktline.report.renumbering import move_titles
from taktline.report.view import PlanView, ShownStations
from taktline.report.wording import describe_rule, time_with_unit
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import LEG_OUT, VIOLATION_KIND_MISSING_TASK, Evaluation, Plan, Timing
from taktline.v1.solving_pb2 import Result


class Share(float):
    """A number from 0 to 1, shown as a percentage."""


class Index(float):
    """A smoothness index, shown to three places."""


_MOVES, _BROKEN_RULES = "Moves", "Broken rules"
# The findings that are the answer itself, and so come before the plan.
LEADING = (_MOVES, CHANGEOVER_LIST, _BROKEN_RULES)


def cell_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    return f"{cell:.1%}" if isinstance(cell, Share) else f"{cell:.3f}" if isinstance(cell, Index) else format_time(cell)


def station_cell(names: Sequence[str], number: int) -> Cell:
    """Empty for 0, and a number where stations have no names."""
    return station_label(names, number) if names and number else number or None


def with_unit(title: str, line: Line) -> str:
    return f"{title} ({line.time_unit})" if line.time_unit else title


def schedule_rows(plan: Plan, *, numbered: bool, named: bool = False, legs: bool = False) -> list[list[Cell]]:
    """`plan_columns` for each task and model that has it."""
    rows: list[list[Cell]] = []
    for operator in operators_of(plan):
        people = [";".join(operator.work.people)] * named
        for position, task in operator.positions():
            place: list[Cell] = [operator.station, SIDE_LETTERS[operator.side], position]
            place += [*[operator.number] * numbered, *[LEG_WORDS.get(task.leg)] * legs, task.task]
            # A task that no model has still needs a row, or its place would be lost.
            for timing in task.timings or [Timing(model=plan.models[0].model)]:
                rows.append([*place, timing.model, timing.start, timing.finish, *people])
    return rows


def plan_table(line: Line, plan: Plan, title: str) -> Table:
    shown, named = ShownStations(line, plan), has_names(plan)
    rows: list[list[Cell]] = []
    for operator in shown.operators_of(*shown.stations):
        load = max(load.load for load in operator.work.loads)
        tasks = [task.task + " (out)" * (task.leg == LEG_OUT) for task in operator.work.tasks]
        who = [operator.label_with_benches, *[operator.people] * named]
        rows.append([*who, ", ".join(tasks), rounded(plan, load) if named else load])
    return Table(title, ["Operator", *["Person"] * named, "Tasks in order", "Highest load"], rows)


def model_figures(view: PlanView) -> Table:
    line, rows = view.line, []
    changeovers = [field for field in view.extras() if field != "margin"]
    for figures, share in zip(view.plan.models, demand_shares(line, view.plan), strict=False):
        work = sum(operator.load(figures.model) for operator in view.operators)
        waits = sum(operator.wait(figures.model) for operator in view.operators)
        more = (sum(getattr(one.spent(figures.model), field) for one in view.operators) for field in changeovers)
        times = [round(time, 6) for time in (work, figures.idle, waits, *more)]
        row: list[Cell] = [figures.model, Share(share), Share(model_efficiency(view.plan, figures)), *times]
        rows.append([*row, Share(figures.balance_rate), Index(figures.smoothness)])
    parts = ["Waits", *(EXTRAS[field].title for field in changeovers)]
    if not has_overrun(view.plan):  # an overrun can make the idle time less than its parts
        parts = [f"Of which {part.lower()}" for part in parts]
    titles = [with_unit(title, line) for title in ("Work", "Idle", *parts)]
    header = ["Model", "Demand", "Line efficiency", *titles, "Balance rate", "Smoothness"]
    first = 0 if len(view.models) > 1 else 2
    return Table("Figures by model", header[first:], [row[first:] for row in rows])


def before_and_after(line: Line, result: Result, titles: tuple[str, str] = ("Starting plan", "New plan")) -> Table:
    """Each plan at its own cycle time, where that is known. It has no rows unless the result has both plans."""
    rows: list[list[Cell]] = []
    old, new = titles
    if result.HasField("before") and result.HasField("plan"):
        start, violations = result.before.plan, result.before.violations
        cycle_time, checked_at = result.starting_cycle_time or start.cycle_time, time_with_unit(line, start.cycle_time)
        before = _figures(line, start, cycle_time)
        if not result.HasField("starting_cycle_time"):
            before[with_unit("Cycle time", line)] = "not known"
            old += f", worked out at {checked_at}"
        after = _figures(line, result.plan, result.plan.cycle_time)
        rows = [[name, before.get(name), value] for name, value in after.items()]
        unplaced = sum(len(found.tasks) for found in violations if found.kind == VIOLATION_KIND_MISSING_TASK)
        rows += [["Tasks without a place", unplaced, 0]] if unplaced else []
        counted = {planned.task for operator in operators_of(start) for planned in operator.work.tasks}
        unknown = sum(task not in counted for task in result.changeover_list.dropped)
        rows += [["Dropped tasks of unknown time, not counted", unknown, None]] if unknown else []
        broken = sum(found.kind != VIOLATION_KIND_MISSING_TASK for found in violations)
        where = f" at {checked_at}" * (cycle_time != start.cycle_time)
        rows.append([f"Broken rules{where}", broken, 0])
        if undecided := result.before.undecided_stations:
            rows.append([f"Undecided stations{where}", len(undecided), 0])
    return Table("Before and after", ["Figure", old, new], rows)


def moves(view: PlanView) -> Table:
    rows = [[task, view.task(task).name, move.before.place, move.after.place] for task, move in view.moves.items()]
    return Table(_MOVES, ["Task", "Name", *move_titles(view.line, view.renumbered)], rows)


def broken_rules(names: Sequence[str], evaluation: Evaluation, title: str = _BROKEN_RULES) -> Table:
    rows: list[list[Cell]] = [
        [found.message, ", ".join(found.tasks), found.model, station_cell(names, found.station), found.amount or None]
        for found in evaluation.violations
    ]
    return Table(title, ["What is wrong", "Tasks", "Model", "Station", "Amount"], rows)


def plant_rules(line: Line, outcome: Result | Evaluation) -> Table:
    if isinstance(outcome, Evaluation):
        states = {found.rule_index: "broken" for found in outcome.violations if found.HasField("rule_index")}
        usual = "kept" if outcome.valid else "not broken"
    else:
        states = dict.fromkeys(outcome.conflict.rule_indexes, "in the conflict")
        usual = "kept" if outcome.HasField("plan") else ""
    order = sorted(range(len(line.rules)), key=lambda index: index not in states)
    rows: list[list[Cell]] = [
        [describe_rule(line.rules[index], line.station_names), states.get(index, usual)] for index in order
    ]
    return Table("Plant rules", ["Rule", "State"], rows)


def findings(view: PlanView, outcome: Result | Evaluation) -> list[Table]:
    """Those of the tables about rules and moves that have something to say."""
    if isinstance(outcome, Evaluation):
        tables = [broken_rules(view.names_today, outcome)]
    else:
        tables = [
            before_and_after(view.line, outcome),
            moves(view),
            changeover_table(outcome.changeover_list),
            broken_rules(view.names_today, outcome.before, "Faults of the starting plan"),
        ]
    return [table for table in [*tables, plant_rules(view.line, outcome)] if table.rows]


def _figures(line: Line, plan: Plan, cycle_time: float) -> dict[str, Cell]:
    figures = figures_at(line, plan, cycle_time)
    cells: dict[str, Cell] = {
        "Stations": station_count(plan),
        "Operators": plan.operator_count,
        with_unit("Cycle time", line): cycle_time,
        "Line efficiency": Share(figures.line_efficiency),
        "Smoothness": Index(figures.smoothness),
    }
    for model, rate in zip(plan.models, figures.balance_rates, strict=True):
        cells["Balance rate over all sides" + f", {model.model}" * (len(plan.models) > 1)] = Share(rate)
    return cells
