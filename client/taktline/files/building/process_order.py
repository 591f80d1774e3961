"""Gives a list of tasks in process order the precedence that keeps it so."""

from itertools import pairwise

from taktline.files.building.draft import Draft
from taktline.files.building.links import TaskRows
from taktline.files.detection.table import Table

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
                draft.add_arc(before, after, table.address(first_rows[after]))
