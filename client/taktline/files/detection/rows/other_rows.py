"""Finds the rows that are no tasks by their own words: figures, remarks, sums and a header that comes again."""

import re
from collections.abc import Collection
from statistics import mode

from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled, rough_time
from taktline.files.detection.rows.totals import BEYOND_CHANCE
from taktline.files.detection.table import Table
from taktline.files.words.labels import is_figure, is_summary
from taktline.files.words.vocabulary import LISTS, SIDE_WORDS, fold, is_nothing


def find_other_rows(
    table: Table, rows: list[Row], columns: Columns, linked: set[int], claimed: Collection[int]
) -> tuple[set[int], list[Row]]:
    """Their numbers, among the rows that are not `claimed`. Also the rows that stay tasks, though their ids are odd."""
    id_column, times = columns.one("task"), columns.times.all
    rows = [row for row in rows if row.number not in claimed]
    timed = [row.cell(id_column) for row in rows if any(map(row.cell, times))]
    walk = _Walk(table, columns, mode(map(_look, timed[: len(timed) // 2 + 1] or [""])))  # footers come last
    return {row.number for row in rows if not walk.is_task(row, is_linked=row.number in linked)}, walk.strays


class _Walk:
    """Goes down the rows, since what a row is depends on the tasks above it."""

    def __init__(self, table: Table, columns: Columns, usual_look: str) -> None:
        self._columns, self._usual_look, self._header = columns, usual_look, [*map(fold, table.header.cells)]
        self._id, self._side = columns.one("task"), columns.one("side")
        self._arcs = [*columns.all("from"), *columns.all("to")]
        self._sums = dict.fromkeys(columns.times.all, 0.0)
        self._tasks, self._are_numbered = list[int](), True
        self.strays = list[Row]()

    def is_task(self, row: Row, *, is_linked: bool) -> bool:
        task = row.cell(self._id)
        if fold(task) in self._header and [*map(fold, row.cells)] == self._header:
            return False
        if not (is_linked and any(map(str.isdecimal, task))):
            texts = [text for at, text in filled(row).items() if at not in self._arcs]
            if all(map(is_nothing, texts)) and (not task or len(texts) > 1 or task.startswith("--")):
                return False
            if not is_linked and self._is_other(row, task, texts):
                return False
        self._tasks.append(row.number)
        self._are_numbered = self._are_numbered and any(map(str.isdecimal, task))
        for at in self._sums:
            self._sums[at] += rough_time(row.cell(at))
        return True

    def _is_other(self, row: Row, task: str, texts: list[str]) -> bool:
        is_odd = _look(task) not in (self._usual_look, "code")
        is_stray = is_odd and self._is_stray(task, texts)
        if (
            ((not task or (is_odd and self._usual_look == "code")) and is_figure(task or texts[0]))
            or (not task.isdecimal() and is_summary(texts[0], task) and fold(row.cell(self._side)) not in SIDE_WORDS)
            or (
                len(self._tasks) > 1
                and _is_sum(row, "" if is_stray and len(self._tasks) >= BEYOND_CHANCE else task, texts, self._sums)
            )
            or (is_stray and self._tasks[-1] + 1 < row.number)
            or _is_text(row, task, texts, is_odd, self._columns)
        ):
            return True
        self.strays += [row] * is_stray
        return False

    def _is_stray(self, task: str, texts: list[str]) -> bool:
        """Such as 'Demand, 400' below numbered tasks. Apart from them it is a footer, and next to them a task."""
        is_short = len(texts) <= len(self._sums) + 1
        return self._are_numbered and bool(self._tasks) and is_short and not any(map(str.isdecimal, task))


def _is_sum(row: Row, task: str, texts: list[str], sums: dict[int, float]) -> bool:
    """A row that has no id or says 'total' somewhere, and whose times are the sums of those above."""
    given = {at: rough_time(text) for at in sums if (text := row.cell(at))}
    if not any(given.values()) or any(abs(time - sums[at]) > 0.005 * time for at, time in given.items()):
        return False
    return not task or any({fold(text.split()[0]), fold(text)[-2:]} & LISTS["total"] for text in texts)


def _is_text(row: Row, task: str, texts: list[str], is_odd: bool, columns: Columns) -> bool:
    """A heading or a footnote. What looks like the other ids is a task that lacks its time."""
    if len(set(texts)) == 1 and len(texts) > 2:
        return not re.fullmatch(r"[\d.,]+", texts[0])  # merged across the table
    if any(row.cell(at) for at in columns.times.all):
        return False
    if not task:
        return not any(row.cell(at) for at in [*columns.all("predecessors"), *columns.all("side")])
    is_remark = task.startswith(("# ", "*", "//", "```")) or task.endswith(":") or ": " in task
    return is_remark or (len(texts) == 1 and is_odd)


def _look(task: str) -> str:
    return "phrase" if " " in task else "code" if len(task) <= 3 or re.search(r"\d", task) else "word"
