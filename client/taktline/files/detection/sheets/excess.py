"""Tells from a sheet's first rows that it is too large, before its meaning has been worked out.

These counts are rough, and leave room for headings, totals and repeats. `Draft` holds to the exact limits.
"""

import re
from collections import Counter

from taktline._limits import MAX_ARCS, MAX_MODELS, MAX_RULES, MAX_TASKS
from taktline.files.cells.problems import unreadable
from taktline.files.cells.sheet import TOP_ROWS, Row, Sheet
from taktline.files.cells.sizes import over_limit
from taktline.files.detection.columns.time_columns import looks_like_model
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.detection.sheets.changeover_tables import find_changeover_table, named_kind
from taktline.files.detection.sheets.sheet_kinds import column_roles, kind_of
from taktline.files.detection.table import Table, arc_columns, find_table
from taktline.files.line_file import ReadOptions
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import is_nothing

_MOST_TIMED_ROWS = 2 * MAX_TASKS + 1000  # each task may have a subtotal
_MOST_ROWS = MAX_ARCS + 2 * MAX_TASKS
_NOT_ZERO = re.compile("[1-9]")


def line_excess(sheet: Sheet, options: ReadOptions) -> str:
    """Why a sheet is too large to be part of a line, if it is. That counts only once the sheet is used.

    Raises at once for a sheet that is sure to be used, or to make the choice of sheet ambiguous.
    """
    if not sheet.rows or (named_kind(sheet) and find_changeover_table(sheet)):
        return ""
    table = find_table(sheet, options.columns)
    roles = column_roles(table, options)
    whose = f"sheet {sheet.name}" if sheet.name else "the table"
    picks_time = any(role.strip().lower() == "time" for role in options.columns.values())
    if not picks_time and _least_models(table, roles) > MAX_MODELS:
        excess = over_limit("models", whose)
    else:
        excess = _excess(table, roles, whose)
    has_all_columns = kind_of(table) == "tasks" and table.columns("predecessors", "successors")
    if excess and (sheet.name == options.sheet if options.sheet else has_all_columns and not sheet.hidden):
        raise unreadable(excess)
    return excess


def _excess(table: Table, roles: list[str], whose: str) -> str:
    def having(*wanted: str) -> list[int]:
        return [at for at, role in enumerate(roles) if role in wanted]

    rows, ids, by_model = table.body, having(*ID_ROLES[:3]) or having("name"), having("models", "task_set")
    if kind_of(table) == "rules":
        return over_limit("rules", whose) if len(rows) > MAX_RULES + 2 * MAX_TASKS else ""
    if _lists_too_many_arcs(table):
        return over_limit("precedence arcs", whose)
    timed = _timed_rows(table, roles) if len(rows) > _MOST_TIMED_ROWS else []
    if _least_tasks(timed, ids, by_model) > _MOST_TIMED_ROWS:
        return over_limit("tasks", whose)
    if by_model and distinct_cells(timed, by_model[0]) > _MOST_TIMED_ROWS:
        return over_limit("models", whose)
    if any(_least_arcs(rows, at, next(iter(ids), None)) > 1.1 * MAX_ARCS for at in having(*LINK_ROLES)):
        return over_limit("precedence arcs", whose)
    if len(rows) > _MOST_ROWS and not by_model:
        return f"{whose} is over the limit of {_MOST_ROWS:,} rows: delete those that are not part of the line"
    return ""


def _lists_too_many_arcs(table: Table) -> bool:
    if len(table.body) <= MAX_ARCS or not (pair := arc_columns(table)):
        return False
    arcs = {(row.cell(pair[0]), row.cell(pair[1])) for row in table.body}
    return sum(bool(before.strip("0-") and after.strip("0-")) for before, after in arcs) > MAX_ARCS + TOP_ROWS


def _timed_rows(table: Table, roles: list[str]) -> list[Row]:
    """A list of arcs has none."""
    times = [at for at, role in enumerate(roles) if role in ("time", "cycle_time")]
    if not times and (sum(map(bool, table.titles)) <= 2 or kind_of(table) == "arcs"):
        return []
    times = times or [at for at, role in enumerate(roles) if role not in (*ID_ROLES, "from", "to")]
    return [row for row in table.body if any(_NOT_ZERO.search(row.cell(at)) for at in times)]


def _least_models(table: Table, roles: list[str]) -> int:
    """An empty column is no model."""
    titles = {at: read_title(table.titles[at]) for at, role in enumerate(roles) if role == "time"}
    return len(
        {
            title.qualifier
            for at, title in titles.items()
            if (title.is_model or looks_like_model(title.qualifier))
            and any(_NOT_ZERO.search(row.cell(at)) for row in table.body[:TOP_ROWS])
        }
    )


def _least_tasks(rows: list[Row], ids: list[int], by_model: list[int]) -> int:
    """A task may have a row for each model."""
    if not by_model or not rows:
        return len(rows)
    of_one_model = max(Counter(row.cell(by_model[0]) for row in rows).values())
    return max(of_one_model, min((distinct_cells(rows, at) for at in ids), default=0))


def _least_arcs(rows: list[Row], column: int, id_column: int | None) -> int:
    if sum(len(row.cells[column]) for row in rows if column < len(row.cells)) < 2 * MAX_ARCS:
        return 0
    count = 0
    for _, text in {(row.cell(id_column), row.cell(column)) for row in rows}:
        mark = next((mark for mark in ";\n,/" if mark in text), None)
        parts = set(text.split(mark))
        # Words may make one name.
        is_list = mark or all(part[-1].isdecimal() for part in parts)
        count += len(parts - {"", " ", "0", "-"}) if is_list else not is_nothing(text)
        if count > 2 * MAX_ARCS:
            break
    return count


def distinct_cells(rows: list[Row], column: int) -> int:
    return len({row.cell(column) for row in rows} - {""})
