"""Gives a list of tasks in process order the precedence that keeps it so."""

from itertools import groupby, pairwise

from taktline.files.building.draft import Draft
from taktline.files.building.links import TaskRows
from taktline.files.cells.remedies import Guess, Remedy
from taktline.files.detection.table import Table
from taktline.files.words.station_cells import split_side
from taktline.files.words.vocabulary import fold


def guess_order(draft: Draft, table: Table, rows: TaskRows, station_column: int | None) -> None:
    """A unit never goes back to a station, so rows that do are not in the order of the work."""
    is_station = station_column is not None and table.role(station_column) in ("station", "current_station")
    texts = (row.cell(station_column) for _, row in rows if is_station)
    visits = [
        station
        for station, _ in groupby(fold(split_side(text)[0] if draft.line.two_sided else text) for text in texts if text)
    ]
    if len(set(visits)) < len(visits):
        text = (
            "The table has no column of predecessors, and its rows return to a station, so their order is no "
            "precedence. The tasks were allowed any order, which may not be buildable."
        )
        draft.guesses.append(Guess(text, (Remedy("row_order", "keep", "for the order of the rows"),)))
    elif len(draft.tasks) > 1:
        keep_order(draft, table, rows)
        text = "The table has no predecessors, so the order of its rows is kept: each task follows the one above it."
        draft.guesses.append(Guess(text, (Remedy("row_order", "free", "to allow any order"),)))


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
