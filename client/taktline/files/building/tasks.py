"""Reads a line from the rows of a task table."""

from dataclasses import replace

from taktline.files.building.current_stations import as_plan, find_station_column, stations_in_column, stations_in_rows
from taktline.files.building.draft import Draft
from taktline.files.building.links import TaskRows, read_arc_rows, read_links
from taktline.files.building.model_sheets import join_models, join_plans
from taktline.files.building.models import read_times
from taktline.files.building.process_order import guess_order, keep_order
from taktline.files.building.rule_columns import read_current_plan, read_rule_columns
from taktline.files.building.sides import Sides, rules_name_sides
from taktline.files.building.slipped_rows import check_widths
from taktline.files.building.stated_totals import record_totals
from taktline.files.building.table_account import account_for_table
from taktline.files.cells.csv_guard import unguard
from taktline.files.cells.problems import Note, prefixed
from taktline.files.cells.remedies import Guess, column_as
from taktline.files.cells.sheet import Broken, Row
from taktline.files.detection.arcs.arc_tables import refuse_unread_precedence
from taktline.files.detection.columns.column_roles import drop_empty_models, find_columns
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.columns.station_times import stations_of_times
from taktline.files.detection.ids import Ids, tidy_ids
from taktline.files.detection.roles import PLAN_ROLES
from taktline.files.detection.rows.link_rows import find_link_rows
from taktline.files.detection.rows.row_numbers import numbers_for_repeats, numbers_in_links
from taktline.files.detection.rows.task_rows import sort_rows
from taktline.files.detection.sheets.book import Book
from taktline.files.detection.table import Table, find_table
from taktline.files.line_file import Column, ReadOptions
from taktline.files.words.vocabulary import fold
from taktline.v1.plan_pb2 import Assignment


def read_tasks(
    draft: Draft, book: Book, options: ReadOptions, known_models: list[str], note: Note
) -> tuple[Ids, tuple[Column, ...], Assignment | None]:
    """Fills the draft. Gives the tasks' ids, how the columns were taken, and the current plan if there is one."""
    assert book.tasks
    if not book.models:
        return _read_table(draft, book.tasks, book, options, known_models, note)
    parts = {model: Draft(naming=draft.naming) for model in book.models}
    found = [
        _read_table(parts[model], table, book, options, [], prefixed(note, table.sheet.name))
        for model, table in book.models.items()
    ]
    join_models(draft, parts)
    ids = Ids(draft.tasks, note)
    ids.spellings = {text: task for own, _, _ in found for text, task in own.spellings.items()}
    return ids, found[0][1], join_plans(draft, [plan for _, _, plan in found if plan])


def _read_table(
    draft: Draft, whole: Table, book: Book, options: ReadOptions, known_models: list[str], note: Note
) -> tuple[Ids, tuple[Column, ...], Assignment | None]:
    columns = find_columns(whole, options.columns, book.arcs, known_models, note)
    is_plain_list = not (book.arcs or columns.all("to") or book.has_links(options))
    found = sort_rows(whole, columns, book.arcs, draft.problems)
    table = replace(whole, body=found.tasks)
    if is_plain_list and not options.row_order:
        _refuse_arcs_below(whole, table)
    drop_empty_models(table, columns, known_models, note)
    are_ids_free = is_plain_list and not book.rules and not book.models
    numbers = _number_rows(draft, whole, table, columns, note, are_ids_free=are_ids_free)
    station_column = find_station_column(table, columns, is_plain_list=is_plain_list)
    if station_column is not None:
        columns.roles[station_column] = "current_station"
    described = account_for_table(draft, whole, columns, found, book.arcs, note)

    ids, rows = _add_tasks_and_links(draft, whole, table, columns, numbers, options, known_models, note)
    plan = _read_plan(draft, whole, table, rows, columns, station_column, note)
    read_rule_columns(draft, table, rows, columns.roles, ids, note)
    if options.row_order == "keep":
        keep_order(draft, table, rows)
        note("Each task follows the one above it, as --row-order keep asks.")
    elif is_plain_list and not options.row_order:
        guess_order(draft, table, rows, station_column)
    unit = f"Times are in {draft.line.time_unit}." if draft.line.time_unit else "Times have no stated unit."
    note(f"{_settle_sides(draft, table, columns, book, plan)}. {unit}")
    return ids, described, plan


def _refuse_arcs_below(whole: Table, table: Table) -> None:
    if below := [row for row in whole.body if table.body and row.number > table.body[-1].number]:
        rest = find_table(whole.sheet._replace(rows=below))
        refuse_unread_precedence(rest, f"what follows row {table.body[-1].number}", table)


def _add_tasks_and_links(
    draft: Draft,
    whole: Table,
    table: Table,
    columns: Columns,
    numbers: list[str],
    options: ReadOptions,
    known_models: list[str],
    note: Note,
) -> tuple[Ids, TaskRows]:
    """All ids come first, since a row may name tasks further down."""
    repeats = {} if numbers else find_link_rows(table, columns, note)
    once = replace(table, body=[row for row in table.body if row.number not in repeats]) if repeats else table
    rows, id_column = _add_tasks(draft, once, columns, numbers), columns.one("task")
    ids = Ids(draft.tasks, note)
    ids.spellings = {row.cell(id_column): task for task, row in rows if not numbers}
    slipped = check_widths(table, table.body, columns, ids, draft.problems)
    rows = [(task, row) for task, row in rows if row.number not in slipped]
    read_times(draft, table, rows, columns, options, known_models, note)
    record_totals(draft, whole, once.body, columns)
    _read_names_and_sides(draft, table, rows, columns, note)
    further = [(ids.spellings.get(text, text), row) for text, row in repeats.values()]
    for _, row in further:
        table.take_all(row, columns.roles.keys() - columns.all("ignore"))  # they equal those of its first row
    for role in ("predecessors", "successors", "sync_with"):
        for column in columns.all(role):
            read_links(draft, table, rows + further * (role != "sync_with"), ids, column, role)
    for ends in zip(columns.all("from"), columns.all("to"), strict=False):
        read_arc_rows(draft, whole, whole.body, ids, ends)
    return ids, rows


def _number_rows(
    draft: Draft, whole: Table, table: Table, columns: Columns, note: Note, *, are_ids_free: bool
) -> list[str]:
    """Numbers in place of the id column, or nothing where that serves. The column then holds the names."""
    if are_ids_free:
        numbers = numbers_for_repeats(table.body, columns, note)
    else:
        numbers = numbers_in_links(whole, table.body, columns, draft.problems, note)
    if table.numbering is not None:
        draft.guesses.append(Guess("No column names the tasks, so each row was taken for one, and numbered from 1."))
    if numbers:
        columns.roles[columns.all("task")[0]] = "ignore" if columns.all("name") else "name"
    return numbers


def _read_plan(
    draft: Draft, whole: Table, table: Table, rows: TaskRows, columns: Columns, column: int | None, note: Note
) -> Assignment | None:
    """`column` groups the rows by station, if there is such a one."""
    if column is None and any(map(columns.all, PLAN_ROLES)):
        return read_current_plan(draft, table, rows, columns.roles, note)
    if labels := table.stations or stations_of_times(table, columns.times.parts * columns.times.is_spread):
        return as_plan(draft, labels, rows, "the titles", note)
    if column is not None:
        source = f"column '{table.called(column)}'"
        return as_plan(draft, stations_in_column(table, column), rows, source, note)
    return as_plan(draft, stations_in_rows(whole, table), rows, "the rows between the tasks", note)


def _settle_sides(draft: Draft, table: Table, columns: Columns, book: Book, plan: Assignment | None) -> str:
    """An empty side column is a form's leftover, unless something else needs two sides. Says what was settled."""
    column, line = columns.one("side"), draft.line
    if column is None:
        return "One-sided, since there is no side column"
    line.two_sided = bool(
        column in columns.chosen
        or not table.is_empty(column)
        or line.sync_pairs
        or any(rule.pin.side for rule in line.rules)
        or (plan and any(placement.side for placement in plan.placements))
        or any(map(rules_name_sides, book.rules))
    )
    if line.two_sided:
        return "Two-sided, since there is a side column"
    return f'One-sided, since the side column is empty (for two sides, give --column "{table.called(column)}=side")'


def _add_tasks(draft: Draft, table: Table, columns: Columns, numbers: list[str]) -> TaskRows:
    column = columns.one("task")
    texts = list(zip(table.body, numbers, strict=False)) or [
        (row, text) for row in table.body if (text := table.text(row, column, draft.problems)) is not None
    ]
    has_row_per_model = bool(columns.all("models") or columns.all("task_set"))
    rows = []
    for (row, _), task in zip(texts, tidy_ids([str(text) for _, text in texts]), strict=True):
        if task.casefold() in ("nan", "n/a", "null"):
            draft.problems.add(f"'{task}' marks a missing value: give the task an id", table.address(row, column))
        elif (has_row_per_model and task in draft.tasks) or draft.add_task(task, table.address(row, column)):
            rows.append((task, row))
    return rows


def _read_names_and_sides(draft: Draft, table: Table, rows: TaskRows, columns: Columns, note: Note) -> None:
    column, names = columns.one("side"), columns.all("name")
    draft.line.two_sided = column is not None
    sides = Sides(table, column, draft.problems, note)
    for task, row in rows:
        entry, side = draft.tasks[task], sides.read(row)
        if side and entry.side and side != entry.side:
            draft.problems.add(
                f"task {task} has the other side in an earlier row: make the two agree", table.address(row, column)
            )
        entry.side = side or entry.side
        name = " ".join(filter(None, [_name(table, row, at) for at in names]))
        if name and entry.name and fold(name) != fold(entry.name):
            text = f"task {task} is '{name[:80]}' here, but '{entry.name[:80]}' in an earlier row: give it one name"
            draft.problems.add(
                text, table.address(row, names[0]), column_as(table.called(names[0]), "ignore", "to do without names")
            )
        entry.name = entry.name or name


def _name(table: Table, row: Row, column: int) -> str:
    if isinstance(row.cell(column), Broken):
        return ""
    return unguard(table.take(row, column)) if table.sheet.separator else str(table.take(row, column))
