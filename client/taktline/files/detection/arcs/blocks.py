"""Parts the tasks from what else their sheet holds: arcs below, above or beside them, and a summary beside them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from taktline.files.detection.arcs.arc_tables import find_arcs, possible_tasks
from taktline.files.detection.arcs.matrices import matrix_arcs
from taktline.files.detection.contents import LEAST_ROWS, counts_up, filled, is_phrase
from taktline.files.detection.roles import LINK_ROLES
from taktline.files.detection.table import Table, arc_columns, find_table

_MOST_BLOCKS = 30
_MOST_GAPS = 3

_Split = tuple[Table, Table]


def split_off_arcs(table: Table) -> tuple[Table, Table | None]:
    """The tasks, and the arcs on their sheet if there are any."""
    return _arcs_beside(table) or _arcs_below(table) or (table, _matrix_beside(table) or _arcs_above(table))


def without_summary_beside(table: Table) -> Table:
    """A shorter table past an empty column, with a row for each station and a time of its own."""
    for left, right in _side_by_side(table):
        stations = [right.values(at) for at in right.columns("station")]
        is_summary = any(len(set(texts)) == len(texts) < 0.75 * len(left.body) for texts in stations)
        if is_summary and left.columns("time") and right.columns("time") and not right.columns(*LINK_ROLES):
            return left
    return table


def _side_by_side(table: Table) -> Iterator[_Split]:
    """At each empty column. The right table keeps its columns' letters."""
    width = len(table.titles)
    gaps = (at for at in range(2, width - 1) if not table.titles[at] and table.titles[at - 1] and not table.values(at))
    for gap in islice(gaps, _MOST_GAPS):
        left = [row._replace(cells=row.cells[:gap]) for row in table.body]
        right = [row._replace(cells=[""] * gap + row.cells[gap:]) for row in (table.header, *table.body)]
        if right := [row for row in right if filled(row)]:
            body = [row for row in left if filled(row)]
            yield (
                replace(table, titles=table.titles[:gap], body=body),
                find_table(table.sheet._replace(rows=right)),
            )


def _arcs_beside(table: Table) -> _Split | None:
    """Columns titled 'from' and 'to' need no parting."""
    for left, right in () if table.columns("from") and table.columns("to") else _side_by_side(table):
        is_bare = not right.columns("time", "station") and sum(map(bool, right.titles)) <= 3
        if is_bare and (arcs := find_arcs(right, possible_tasks(left), is_expected=False)):
            return left, arcs
    return None


def _arcs_above(table: Table) -> Table | None:
    """Only their titles tell them from a title block."""
    rows = [row for row in table.sheet.rows if row.number < table.header.number]
    above = find_table(table.sheet._replace(rows=rows)) if len(rows) > LEAST_ROWS else None
    if above and (ends := arc_columns(above)):
        body = [row for row in above.body if row.cell(ends[1])]
        if body and any(all(tasks.named(body[0].cell(at)) for at in ends) for tasks in possible_tasks(table)):
            return replace(above, body=body)
    return None


def _arcs_below(table: Table) -> _Split | None:
    """After an empty row, or under titles of their own."""
    rows = table.body
    starts = (
        at
        for at in range(len(rows) - 1, 1, -1)
        if rows[at].number > rows[at - 1].number + 1 or not re.search(r"\d", "".join(rows[at].cells))
    )
    for at in sorted(islice(starts, _MOST_BLOCKS)):
        upper, block = replace(table, body=rows[:at]), rows[at:]
        if sum(len(filled(row)) > 2 and any(map(is_phrase, row.cells)) for row in block[:6]) > 3:
            continue  # more tasks
        if len(filled(block[0])) > 2 and counts_up([*rows[:at][-2:], *block[:2]], 0):
            continue  # their numbers go on
        lower = find_table(table.sheet._replace(rows=block))
        if lower.columns("time") or len(lower.body) + 2 < len(block):
            continue
        arcs = lower if arc_columns(lower) else find_arcs(lower, possible_tasks(upper), is_expected=False)
        if arcs and arcs.body and (arcs.header.number or arcs.body[0].number) <= block[:3][-1].number:
            return upper, arcs
    return None


def _matrix_beside(table: Table) -> Table | None:
    """The arcs of a task table that has a column of ticks for each task."""
    if 2 * len(table.titles) < len(table.body):
        return None
    own = replace(table, sheet=table.sheet._replace(rows=[table.header._replace(cells=table.titles), *table.body]))
    found = (matrix_arcs(own, tasks, rows_to_try=1) for tasks in possible_tasks(table))
    return next((arcs for arcs in found if arcs and arcs.body), None)
