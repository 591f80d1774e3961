"""Reads precedence and synchronous pairs, from a task's row or from a list of arcs."""

import re
from collections import defaultdict

from taktline.files.building.draft import Draft
from taktline.files.building.lags import doubt_lag_columns
from taktline.files.building.titles_used import take_titles
from taktline.files.cells.problems import Note
from taktline.files.cells.remedies import Guess
from taktline.files.cells.sheet import Row
from taktline.files.detection.ids import Ids
from taktline.files.detection.table import Table, arc_columns
from taktline.files.words.vocabulary import is_nothing

_MOST_ARCS_IN_A_ROW = 100_000

TaskRows = list[tuple[str, Row]]


def read_links(draft: Draft, table: Table, rows: TaskRows, ids: Ids, column: int, role: str) -> None:
    """Reads a column of predecessors, successors or partners."""
    ids.learn_dashes(table.values(column))
    if role == "sync_with" and _read_pair_labels(draft, table, rows, ids, column):
        return
    none = rows[0 if role == "predecessors" else -1][1].cell(column) if rows and role != "sync_with" else ""
    has_word = ids.means_none(none)
    for task, row in rows:
        if has_word and row.cell(column) == none:
            table.pass_over([row], f"read as no {role}", column, none[:40])
            continue
        if not (text := table.take(row, column)):
            continue
        address = table.address(row, column)
        if role != "sync_with" and (arcs := ids.arcs(text)):
            for before, after in arcs:
                draft.add_arc(before, after, address)
            continue
        for other in ids.read(table, row, column, draft.problems):
            if role == "predecessors":
                draft.add_arc(other, task, address, ids.lags.pop(other, ""))
            elif role == "successors":
                draft.add_arc(task, other, address, ids.lags.pop(other, ""))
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
    ends = {column: "" for pair in pairs for column in pair}
    doubt_lag_columns(draft, table, ends)
    ids = _by_position(draft, table, list(ends), ids) or ids
    for columns in pairs:
        read_arc_rows(draft, table, table.body, ids, columns)
    for row, cells in table.frame:
        table.take_all(row, cells)
    if not table.frame:
        take_titles(table, ends, where=table.label or "beside the arcs")


def _by_position(draft: Draft, table: Table, columns: list[int], ids: Ids) -> Ids | None:
    """Where no id is a number and the arcs hold nothing else, these count the tasks in the order of their rows."""
    if any(task.isdecimal() for task in draft.tasks):
        return None
    words = {
        word
        for at in columns
        for text in table.values(at)
        if not is_nothing(text)
        for word in re.split(r"[,;\s]+", text)
    }
    if not words or not all(re.fullmatch(r"\d{1,6}", word) and not ids.find(word) for word in words):
        return None
    first = 0 if "0" in words and str(len(draft.tasks)) not in words else 1
    counted = Ids(draft.tasks)
    counted.spellings = {str(turn): task for turn, task in enumerate(draft.tasks, first)}
    if not words - {"0"} <= counted.spellings.keys():
        return None
    draft.guesses.append(Guess(f"The arcs name no task, so their numbers were taken to count the tasks from {first}."))
    return counted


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
                lag = ids.lags.get(before) or ids.lags.get(after, "")
                draft.add_arc(before, after, table.address(row, columns[after not in draft.tasks]), lag)
        ids.lags.clear()


def _read_pair_labels(draft: Draft, table: Table, rows: TaskRows, ids: Ids, column: int) -> bool:
    """Pairs may also be marked with a label, such as P1, on both of their rows."""
    marked: dict[str, TaskRows] = defaultdict(list)
    for task, row in rows:
        if not is_nothing(label := table.take(row, column)) and label != "0":
            marked[label].append((task, row))
    if any(len({task for task, _ in pair}) != 2 or ids.knows_all(label) for label, pair in marked.items()):
        return False
    for pair in marked.values():
        draft.add_pair(pair[0][0], pair[-1][0], table.address(pair[0][1], column))
    return True
