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
    rows = _labelled(table, tasks)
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


def _labelled(table: Table, tasks: Tasks) -> list[Row]:
    """A bare square of 0 and 1, with a row for each task, follows the order of the task table."""
    rows, ids = table.sheet.rows, sorted(tasks.turns, key=tasks.turns.__getitem__)
    if len(rows) != len(ids) or len(ids) < LEAST_ROWS:
        return rows
    if not all(len(cells := filled(row)) == len(ids) and set(cells.values()) <= {"0", "1"} for row in rows):
        return rows
    body = []
    for task, row in zip(ids, rows, strict=True):
        origins = [table.address(row, at) for at in filled(row)]
        body.append(Row(row.number, [task, *filled(row).values()], [origins[0], *origins]))
    return [Row(0, ["", *ids]), *body]


def _arcs(
    table: Table, tasks: Tasks, header: Row, left: int, top: dict[int, str], body: list[tuple[str, Row]]
) -> Table | None:
    marks, frame, own = [], [(header, list(top))], set[bool]()
    # An id that the task table lacks must be reported, and not dropped with its arcs.
    top = {at: header.cell(at) for at in range(min(top), max(top) + 1)} | top
    for row in (row for row in table.body if body[0][1].number <= row.number <= body[-1][1].number):
        task = tasks.ids.find(row.cell(left)) or row.cell(left)
        if (ticked := _ticked(row, task, top)) is None:
            return None
        own |= {is_ticked(row.cell(at)) for at in top if top[at] == task}
        marks += [Row(row.number, [task, top[at]], [table.address(row, at)] * 2) for at in ticked]
        frame.append(
            (row, [*(at for at in top if top[at] != task or is_tick(row.cell(at))), *[left] * (task in tasks.turns)])
        )
        check_count("precedence arcs", len(marks) // 2)
    # Where only some tasks are marked against themselves, its sides are two things, such as jobs and stations.
    if len(own) > 1 or (not marks and len(body) < LEAST_ROWS):
        return None
    roles = dict(enumerate(("from", "to") if _is_forward(table, tasks, header.cell(left), marks) else ("to", "from")))
    frame.append((header, [left] if _corner(header.cell(left)) is not None else []))
    return Table(table.sheet, header, ["row", "column"], marks, roles, frame=frame)


def _ticked(row: Row, task: str, top: dict[int, str]) -> list[int] | None:
    """The columns of the other tasks that the row marks, or None if it holds anything but marks."""
    cells = {
        at: text.strip()
        for at, text in enumerate(row.cells)
        if text not in ("", "0", "-1") and top.get(at, task) != task
    }
    ticked = [at for at, text in cells.items() if is_ticked(text) or text in _MARKS]
    return ticked if all(is_tick(cells[at]) for at in cells.keys() - ticked) else None


def _corner(text: str) -> bool | None:
    """Whether the rows' tasks come first, if the corner names the rows and then the columns, as in 'Before / After'."""
    match [read_title(part).role for part in re.split(r"[\\/|→]", text)]:
        case ["from" | "predecessors", _] | [_, "to" | "successors"]:
            return True
        case ["to" | "successors", _] | [_, "from" | "predecessors"]:
            return False
    return None


def _is_forward(table: Table, tasks: Tasks, corner: str, marks: list[Row]) -> bool:
    if (said := _corner(corner)) is not None:
        return said
    steps = [tasks.turns.get(row.cells[1], 0) - tasks.turns.get(row.cells[0], 0) for row in marks]
    forward, backward = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    if forward >= 4 * backward or backward >= 4 * forward:
        return forward >= backward
    raise unreadable(
        f"the matrix{f' on {table.label}' * bool(table.label)} does not show whether a row's or a column's task "
        "comes first: write 'from / to' in its corner for the row's or 'to / from' for the column's, "
        "or remove it if it is not the precedence"
    )
