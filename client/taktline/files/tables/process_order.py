"""Gives a list of tasks in process order the precedence that keeps it so."""

from itertools import pairwise

from taktline.files.draft import Draft
from taktline.files.problems import unreadable
from taktline.files.tables.arc_tables import possible_tasks, seems_to_relate
from taktline.files.tables.header import Table
from taktline.files.tables.links import TaskRows

KEPT = (
    "The table gives no precedence, so the order of its rows is kept: each task follows the one above it. "
    "To allow any order, give --row-order free. For the best plan, add a column of predecessors."
)


def keep_order(draft: Draft, table: Table, rows: TaskRows) -> None:
    """The tasks of a synchronous pair start together, so neither follows the other."""
    pairs = {frozenset((pair.first, pair.second)) for pair in draft.line.sync_pairs}
    first_rows = dict(reversed(rows))
    steps: list[list[str]] = []
    for task in dict(rows):
        if steps and frozenset((steps[-1][-1], task)) in pairs:
            steps[-1].append(task)
        else:
            steps.append([task])
    for earlier, later in pairwise(steps):
        for before in earlier:
            for after in later:
                draft.add_arc(before, after, table.place(first_rows[after]))


def refuse_unread_precedence(unread: Table, where: str, tasks: Table) -> None:
    """The rows' order stands in for the precedence only where nothing else seems to give one."""
    if not unread.sheet.hidden and seems_to_relate(unread, possible_tasks(tasks)):
        raise unreadable(
            f"{where} may hold the precedence, but cannot be read as arcs between the tasks' ids: name two columns "
            "'from' and 'to', with one arc per row. If it is something else, give --row-order keep or --row-order free"
        )
