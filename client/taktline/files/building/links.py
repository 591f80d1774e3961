"""Reads precedence and synchronous pairs, from a task's row or from a list of arcs."""

from collections import defaultdict

from taktline.files.building.draft import Draft
from taktline.files.cells.problems import Note
from taktline.files.cells.sheet import Row
from taktline.files.detection.ids import Ids
from taktline.files.detection.table import Table, arc_columns
from taktline.files.words.vocabulary import is_nothing

_MOST_ARCS_IN_A_ROW = 100_000

TaskRows = list[tuple[str, Row]]


def read_links(draft: Draft, table: Table, rows: TaskRows, ids: Ids, column: int, role: str, note: Note) -> None:
    """Reads a column of predecessors, successors or partners."""
    ids.learn_dashes(table.values(column))
    if role == "sync_with" and _read_pair_labels(draft, table, rows, ids, column):
        return
    none = rows[0 if role == "predecessors" else -1][1].cell(column) if rows and role != "sync_with" else ""
    if has_word := ids.means_none(none):
        note(f"'{none[:40]}' was read as no {role}.")
    for task, row in rows:
        address, text = table.address(row, column), row.cell(column)
        if has_word and text == none:
            continue
        if role != "sync_with" and (arcs := ids.arcs(text)):
            for before, after in arcs:
                draft.add_arc(before, after, address)
            continue
        for other in ids.read(table, row, column, draft.problems):
            if role == "predecessors":
                draft.add_arc(other, task, address)
            elif role == "successors":
                draft.add_arc(task, other, address)
            else:
                draft.add_pair(task, other, address)


def read_arcs(draft: Draft, table: Table, ids: Ids, note: Note) -> None:
    task = table.column("task_id", "task")
    before, after = table.columns("predecessors"), table.columns("successors")
    if task is not None and (before or after):
        pairs = [(column, task) for column in before] + [(task, column) for column in after]
    else:
        pairs = [columns] if (columns := arc_columns(table)) else []
    note(
        f"Arcs are from {table.label or 'the same table'}: "
        + ", ".join(f"{table.called(a)} → {table.called(b)}" for a, b in pairs)
    )
    for columns in pairs:
        read_arc_rows(draft, table, table.body, ids, columns)


def read_arc_rows(draft: Draft, table: Table, rows: list[Row], ids: Ids, columns: tuple[int, int]) -> None:
    is_plain_list = all(column in table.columns("from", "to") for column in columns)
    for row in rows:
        earlier, later = (ids.read(table, row, column, draft.problems) for column in columns)
        if is_plain_list and bool(row.cell(columns[0])) != bool(row.cell(columns[1])):
            draft.problems.add("the arc has only one task: add the other, or write - for none", table.address(row))
        if len(earlier) * len(later) > _MOST_ARCS_IN_A_ROW:
            draft.problems.add(f"the row holds over {_MOST_ARCS_IN_A_ROW:,} arcs", table.address(row))
            continue
        for before in earlier:
            for after in later:
                draft.add_arc(before, after, table.address(row, columns[after not in draft.tasks]))


def _read_pair_labels(draft: Draft, table: Table, rows: TaskRows, ids: Ids, column: int) -> bool:
    """Pairs may also be marked with a label, such as P1, on both of their rows."""
    marked: dict[str, TaskRows] = defaultdict(list)
    for task, row in rows:
        if not is_nothing(label := row.cell(column)) and label != "0":
            marked[label].append((task, row))
    if any(len({task for task, _ in pair}) != 2 or ids.knows_all(label) for label, pair in marked.items()):
        return False
    for pair in marked.values():
        draft.add_pair(pair[0][0], pair[-1][0], table.address(pair[0][1], column))
    return True
