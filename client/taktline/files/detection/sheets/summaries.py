"""Tells the sheet of tasks from a summary of it."""

from math import isclose

from taktline.files.cells.sheet import TOP_ROWS
from taktline.files.detection.arcs.arc_tables import possible_tasks
from taktline.files.detection.contents import filled, holds_phrases, is_unique, rough_time, typical_rows
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.detection.table import Table
from taktline.files.words.labels import is_figure, names_station


def without_summaries(tables: list[Table]) -> list[Table]:
    return [table for table in tables if not any(_sums_up(table, other) for other in tables if other is not table)]


def is_convincing(table: Table) -> bool:
    """Whether more than one number beside a label, as on a cover sheet, suggests tasks."""
    rows, ids = typical_rows(table.body), table.columns(*ID_ROLES)
    labels = [next(iter(filled(row).values()), "") for row in table.sheet.rows[:TOP_ROWS]]
    if not table.columns(*LINK_ROLES) and 3 * sum(map(is_figure, labels)) >= len(labels) and len(ids) < 2:
        return False
    if table.arcs:
        return True
    has_names = any(holds_phrases(rows, at) for at in ids)
    titled = table.columns("time", "cycle_time", *["task", "task_id"] * has_names)
    is_titled = any(at not in table.inferred for at in titled)
    return bool(table.columns(*LINK_ROLES)) or is_titled or (has_names and len(ids) > 1)


def _sums_up(table: Table, other: Table) -> bool:
    """A summary has a row for each station, and names or adds up the other table's tasks."""
    rows = typical_rows(table.body)
    if not rows or table.columns(*LINK_ROLES) or len(table.body) >= len(other.body):
        return False
    by_station = any(is_unique(rows, at, 1) for at in table.columns("station")) or any(
        all(names_station(row.cell(at)) for row in rows) for at in table.columns(*ID_ROLES)
    )
    has_lists = any(
        len(tasks.named(row.cell(at)) or ()) > 1
        for tasks in possible_tasks(other)
        for at in table.columns(*ID_ROLES)
        for row in rows[:20]
    )
    is_same_work = any(isclose(one, two, rel_tol=0.005) for one in _work(table) for two in _work(other))
    return by_station or has_lists or (is_same_work and 1.5 * len(rows) <= len(typical_rows(other.body)))


def _work(table: Table) -> list[float]:
    rows = typical_rows(table.body)
    return [sum(rough_time(row.cell(at)) for row in rows) for at in table.columns("time")]
