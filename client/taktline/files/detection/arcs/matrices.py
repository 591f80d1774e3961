"""Turns a precedence matrix, with the same tasks at its left and at its top, into a list of arcs."""

import re
from dataclasses import replace

from taktline.files.cells.problems import unreadable
from taktline.files.cells.sheet import TOP_ROWS, Row
from taktline.files.cells.sizes import check_count
from taktline.files.detection.contents import LEAST_ROWS, filled
from taktline.files.detection.references import Tasks
from taktline.files.detection.table import Table
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import is_tick, is_ticked

_MARKS = ("+", "*", "•", "■", "×", "✗", "◯", "→", "v", "V")


def matrix_arcs(table: Table, tasks: Tasks, rows_to_try: int = TOP_ROWS) -> Table | None:
    rows = _labelled(table.sheet.rows, tasks)
    for at, header in enumerate(rows[:rows_to_try]):
        top = {column: task for column, text in filled(header).items() if (task := tasks.ids.find(text))}
        if len(top) < 2 or len(set(top.values())) < len(top) or len(top) < min(len(tasks.turns) / 2, 5):
            continue
        for left in range(min(top)):
            body = [(task, row) for row in rows[at + 1 :] if (task := tasks.ids.find(row.cell(left)))]
            # The task table's unused rows may outnumber its tasks.
            is_whole = 2 * min(len(top), len(body)) >= len(tasks.turns) or set(top.values()) == dict(body).keys()
            if is_whole and len(dict(body)) == len(body) > 1:
                return _arcs(replace(table, body=rows), tasks, header, left, top, body)
    return None


def square_size(rows: list[Row]) -> int:
    """How many labels a matrix has, that are the same at its left and at its top. They need not be tasks."""
    for at, header in enumerate(rows[:10]):
        top = list(filled(header).values())
        left = [next(iter(filled(row).values()), "") for row in rows[at + 1 :]]
        if len(same := set(top) & set(left)) > LEAST_ROWS and len(same) + 2 >= len(top):
            return len(same)
    return 0


def _labelled(rows: list[Row], tasks: Tasks) -> list[Row]:
    """A bare square of 0 and 1, with a row for each task, follows the order of the task table."""
    ids = sorted(tasks.turns, key=tasks.turns.__getitem__)
    if len(rows) != len(ids) or len(ids) < LEAST_ROWS:
        return rows
    if not all(len(cells := filled(row)) == len(ids) and set(cells.values()) <= {"0", "1"} for row in rows):
        return rows
    body = [Row(row.number, [task, *filled(row).values()]) for task, row in zip(ids, rows, strict=True)]
    return [Row(0, ["", *ids]), *body]


def _arcs(
    table: Table, tasks: Tasks, header: Row, left: int, top: dict[int, str], body: list[tuple[str, Row]]
) -> Table | None:
    marks = []
    # An id that the task table lacks must be reported, and not dropped with its arcs.
    top = {at: header.cell(at) for at in range(min(top), max(top) + 1)} | top
    rows = [row for row in table.body if body[0][1].number <= row.number <= body[-1][1].number]
    for row in rows:
        task = tasks.ids.find(row.cell(left)) or row.cell(left)
        for column, text in enumerate(row.cells):
            if text in ("", "0", "-1") or column not in top or top[column] == task:
                continue
            is_mark = is_ticked(text := text.strip()) or text in _MARKS
            if not is_mark and not is_tick(text):
                return None
            if is_mark:
                marks.append(Row(row.number, [task, top[column]]))
        check_count("precedence arcs", len(marks) // 2)
    if not marks and len(body) < LEAST_ROWS:
        return None
    steps = [tasks.turns.get(row.cells[1], 0) - tasks.turns.get(row.cells[0], 0) for row in marks]
    forward, backward = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    # The corner may name the rows and then the columns, as in 'Before \ After'.
    corner = [read_title(part).role for part in re.split(r"[\\/|→]", header.cell(left))]
    if len(corner) == 2 and (corner[0] in ("from", "predecessors") or corner[1] in ("to", "successors")):
        is_forward = True
    elif len(corner) == 2 and (corner[0] in ("to", "successors") or corner[1] in ("from", "predecessors")):
        is_forward = False
    elif forward >= 4 * backward or backward >= 4 * forward:
        is_forward = forward >= backward
    else:
        raise unreadable(
            f"the matrix{f' on {table.label}' * bool(table.label)} does not show whether a row's or a column's task "
            "comes first: write 'from / to' in its corner for the row's or 'to / from' for the column's, "
            "or remove it if it is not the precedence"
        )
    roles = dict(enumerate(("from", "to") if is_forward else ("to", "from")))
    return Table(table.sheet, table.label, header, ["row", "column"], marks, roles)
