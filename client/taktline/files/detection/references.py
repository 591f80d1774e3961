"""Judges whether one column's cells name the tasks of another, as predecessors and successors do."""

import re
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from taktline.files.cells.sheet import Row
from taktline.files.detection.contents import number
from taktline.files.detection.ids import Ids, names_no_task

_SAMPLE = 300


class References(NamedTuple):
    """Counts over one column. A cell is `known` if it names nothing but tasks. The rest count tasks named."""

    rows: int
    cells: int
    known: int
    backward: int
    forward: int
    own: int
    distinct: int
    are_numbers: bool  # so the column may as well hold amounts
    has_loop: bool  # as amounts that are taken for tasks mostly have

    @property
    def role(self) -> str:
        """Tasks are mostly listed in the order in which they are done."""
        if self.backward >= 4 * self.forward:
            return "predecessors"
        return "successors" if self.forward >= 4 * self.backward else ""

    @property
    def is_possible(self) -> bool:
        """Some task must come first. A slip of the pen is let pass, so that it is reported and not overlooked."""
        if not self.known or self.cells == self.rows or self.known < 0.7 * self.cells:
            return False
        if not self.are_numbers:
            return 5 * self.own <= self.known
        is_one_way = 10 * min(self.backward, self.forward) <= self.known or (
            self.known == self.cells and not self.has_loop
        )
        return not self.own and is_one_way and self.distinct > 1 and 4 * self.distinct >= min(self.cells, self.rows / 2)

    @property
    def is_sure(self) -> bool:
        """Amounts repeat a few small values, while precedence names most of the tasks."""
        is_varied = 2 * self.distinct >= self.cells and 3 * self.cells >= self.rows
        return self.is_possible and bool(self.role) and (is_varied or not self.are_numbers)

    @property
    def is_flawless(self) -> bool:
        return self.is_sure and self.known == self.cells and not self.own


class Tasks:
    """Rows that would be tasks, if these were their ids."""

    def __init__(self, rows: list[tuple[str, Row]]) -> None:
        self._rows = rows
        self.ids = Ids(task for task, _ in rows)
        self.turns = {task: turn for turn, (task, _) in reversed(list(enumerate(rows)))}

    @staticmethod
    def of(rows: list[Row], column: int) -> "Tasks":
        return Tasks([(task, row) for row in rows if (task := row.cell(column))])

    @staticmethod
    def counted(rows: list[Row]) -> "Tasks":
        return Tasks([(str(turn), row) for turn, row in enumerate(rows, 1)])

    def named(self, text: str) -> list[int] | None:
        """The turns of the tasks in a cell, or None if it holds anything else."""
        try:
            found = self.ids.split(text)
        except ValueError:  # such as 2-5, which is reported when the cell is read
            found = re.split(r"[-,;.\s]+", text)
        return [self.turns[task] for task in found] if all(task in self.turns for task in found) else None

    def pairs(self, column: int) -> set[tuple[int, int]]:
        """The turns of each task and of those that its cell names, among the first rows."""
        return {
            (self.turns[task], other)
            for task, row in self._rows[:_SAMPLE]
            for other in self.named(row.cell(column)) or self._other_ends(self.turns[task], row.cell(column))
            if other < _SAMPLE
        }

    def _other_ends(self, turn: int, text: str) -> list[int]:
        return [self.turns[end] for arc in self.ids.arcs(text) for end in arc if self.turns[end] != turn]

    def references(self, column: int) -> References:
        rows = self._rows if len(self._rows) <= _SAMPLE else self._rows[: _SAMPLE // 2] + self._rows[-_SAMPLE // 2 :]
        ends = [row.cell(column) for _, row in rows[:1] + rows[-1:]]
        nones = {"0", "-1", "[]", *[text for text in ends if self.ids.means_none(text)][:1]}
        cells = [
            (self.turns[task], text)
            for task, row in rows
            if (text := row.cell(column)) in self.turns or not (names_no_task(text) or text in nones)
        ]
        lists = [(turn, named) for turn, text in cells if (named := self.named(text) or self._other_ends(turn, text))]
        steps = [other - turn for turn, named in lists for other in named]
        return References(
            len(rows),
            len(cells),
            len(lists),
            sum(step < 0 for step in steps),
            sum(step > 0 for step in steps),
            steps.count(0),
            len({other for _, named in lists for other in named}),
            all(number(text) is not None for _, text in cells),
            _has_loop(dict(lists)),
        )


def _has_loop(links: dict[int, list[int]]) -> bool:
    try:
        TopologicalSorter(links).prepare()
    except CycleError:
        return True
    return False
