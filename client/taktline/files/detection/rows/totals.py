"""Finds the totals and subtotals among a table's rows, above or below what they add up.

A task may equal a sum of others by chance. So the less a row differs from the tasks, the more the sums must show.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from math import isclose
from typing import NamedTuple

from taktline.files.cells.problems import Problems
from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import rough_time
from taktline.files.detection.table import Table
from taktline.files.words.labels import id_shape, names_station, says_sum
from taktline.files.words.titles import Title, read_title
from taktline.files.words.vocabulary import LISTS, SIDE_WORDS, fold

_ROUNDING = 0.005  # a saved sum may be that of the unrounded times
_LEVELS = 3  # operator, station and line
BEYOND_CHANCE = 5  # so many tasks do not add up to another by accident


class _Entry(NamedTuple):
    """`time` is over all models. `is_odd` marks a row with no links that also looks unlike the tasks."""

    row: Row
    task: str
    time: float
    is_linked: bool
    is_odd: bool


def find_totals(
    table: Table, rows: list[Row], columns: Columns, linked: set[int], problems: Problems
) -> tuple[set[int], set[int]]:
    """The numbers of the rows that are totals, and of those that add up others but may well be tasks."""
    entries = _entries(rows, columns, linked)
    _refuse_linked_summaries(table, entries, columns, problems)
    search = _Search(table, entries, columns)
    for order in (entries, entries[::-1]) if len(search.dividers) > 1 else ():
        if subtotals := _regular_subtotals(order, search.dividers | search.totals, set()):
            search.totals |= subtotals
            break
    for _ in range(_LEVELS):
        before = len(search.totals)
        for order in (entries, entries[::-1]):
            search.add_level(order)
        if len(search.totals) == before:
            break
    return search.totals, {entry.row.number for entry in entries if entry.task} & search.doubtful - search.totals


class _Search:
    """Starts from the rows whose formula or label makes them totals."""

    def __init__(self, table: Table, entries: list[_Entry], columns: Columns) -> None:
        self._table, self._columns = table, columns
        free, side = [entry for entry in entries if not entry.is_linked and entry.time], columns.one("side")
        self._labelled = _numbers(entry for entry in free if _has_label(entry, columns))
        self._alike = _numbers(entry for entry in free if side is None or fold(entry.row.cell(side)) not in SIDE_WORDS)
        odd = [entry for entry in free if entry.is_odd]
        self._odd = _numbers(odd) | self._labelled
        self.doubtful = {number for number, column in table.sheet.sum_cells if column in columns.times.all}
        self.totals = _numbers(entry for entry in entries if not entry.is_linked) & self.doubtful
        self.totals |= _numbers(entry for entry in odd if entry.task) & self._labelled & self._alike
        self.dividers = self._alike & _may_divide(entries, self._odd)

    def add_level(self, order: list[_Entry]) -> None:
        """Adds the totals that stand after what they add up, in this order of the rows."""
        totals = self.totals
        if self._odd - totals:
            sums = _sums(order, self._odd, totals, _ROUNDING)
            totals |= _odd_totals(order, sums, self._odd, totals, self._labelled)
            self.doubtful |= {number for number, block in sums.items() if len(block) > 1}
        if len(self.dividers - totals) > 1:
            totals |= _regular_subtotals(order, self.dividers, totals)
        timed = [entry for entry in order if entry.time and entry.row.number not in totals]
        last = timed.pop() if len(timed) > 2 else None
        if last and last.row.number in self._alike and isclose(sum(entry.time for entry in timed), last.time):
            is_total = _is_grand_total(self._table, last, timed, self._odd, totals, self._columns)
            (totals if is_total else self.doubtful).add(last.row.number)


def _numbers(entries: Iterable[_Entry]) -> set[int]:
    return {entry.row.number for entry in entries}


def _may_divide(entries: list[_Entry], odd: set[int]) -> set[int]:
    """In a plain list, a row that is numbered like the tasks is one."""
    if any(entry.is_linked for entry in entries):
        return _numbers(entries)
    return odd | _numbers(entry for entry in entries if id_shape(entry.task) in ("", "text"))


def _is_grand_total(
    table: Table, entry: _Entry, others: list[_Entry], odd: set[int], totals: set[int], columns: Columns
) -> bool:
    """Of a first or last row that equals all others. With an id and a name like theirs, it is a task."""
    if len(others) < BEYOND_CHANCE:
        return False
    if entry.row.number in odd or totals:
        return True
    if entry.row.cell(columns.one("name")):
        return False
    if id_shape(entry.task) == "text":
        # Where other tasks have no links, having none does not set it apart.
        is_alone = len({other.is_linked for other in others}) == 1
        is_likely = is_alone or table.is_foreign or len(others) >= 2 * BEYOND_CHANCE
        return is_likely and entry.time > 2 * max(other.time for other in others)
    own, *numbers = (int(match[0]) if (match := re.search(r"\d{1,9}", each.task)) else 0 for each in (entry, *others))
    step = max(abs(after - before) for before, after in pairwise(sorted(numbers)))
    return not min(numbers) - 10 * step <= own <= max(numbers) + 10 * step


def _entries(rows: list[Row], columns: Columns, linked: set[int]) -> list[_Entry]:
    id_column, name, times = columns.one("task"), columns.one("name"), columns.times.all
    links = [row.number in linked for row in rows]
    spent = [sum(rough_time(row.cell(at)) for at in times) for row in rows]
    shapes = [id_shape(row.cell(id_column)) for row in rows]
    counts = Counter(shape for shape, time in zip(shapes, spent, strict=True) if shape and time)
    usual = {shape for shape, row in zip(shapes, rows, strict=True) if shape and row.number in linked}
    usual = usual or {shape for shape, count in counts.items() if 2 * count >= max(counts.values()) + 1}
    are_named = any(links) and all(row.cell(name) for row in rows if row.number in linked)
    return [
        _Entry(
            row,
            row.cell(id_column),
            time,
            is_linked,
            not is_linked and (shape not in usual or (are_named and not row.cell(name))),
        )
        for row, time, shape, is_linked in zip(rows, spent, shapes, links, strict=True)
    ]


def _has_label(entry: _Entry, columns: Columns) -> bool:
    """Beside an id, only a name that is nothing but a label counts: 'Check total torque' is a task."""
    if entry.task:
        name = entry.row.cell(columns.one("name"))
        is_title = entry.is_odd and (names_station(entry.task) or read_title(entry.task) == Title("time"))
        return says_sum(entry.task) or is_title or fold(name) in LISTS["sum"]
    return any(says_sum(text) or names_station(text) for text in entry.row.cells)


def _sums(entries: list[_Entry], suspects: set[int], totals: set[int], tolerance: float) -> dict[int, range]:
    """Each suspect that equals the rows before it, back to a heading, a total or the start, with their indexes."""
    found: dict[int, range] = {}
    running, marks, starts = 0.0, [0.0], [0]
    for index, entry in enumerate(entries):
        number = entry.row.number
        if number in suspects and number not in totals:
            at = bisect_left(marks, running - entry.time * (1 + tolerance))
            if at < len(marks) and abs(running - marks[at] - entry.time) <= tolerance * entry.time:
                found[number] = range(starts[at], index)
        is_total = number in totals or number in found
        running += 0 if is_total else entry.time
        if is_total or entry.is_odd or not entry.time:
            if marks[-1] == running:
                marks.pop()
                starts.pop()
            marks.append(running)
            starts.append(index + 1)
    return found


def _odd_totals(
    entries: list[_Entry], sums: dict[int, range], odd: set[int], totals: set[int], labelled: set[int]
) -> set[int]:
    """A label or a missing id confirms one sum. Other sums must be several, and between them cover all the tasks."""
    is_pattern = len(sums) + len(totals) > 1 and any(len(block) > 1 for block in sums.values())
    if is_pattern and _cover(entries, sums, odd | totals):
        return set(sums)
    bare = {entry.row.number for entry in entries if not entry.task}
    return {
        number
        for number, block in sums.items()
        if len(block) >= (1 if number in labelled else 2 if number in bare else BEYOND_CHANCE)
    }


def _regular_subtotals(entries: list[_Entry], suspects: set[int], totals: set[int]) -> set[int]:
    """Rows that look like tasks are subtotals only where they divide the whole table among them."""
    timed = [entry for entry in entries if entry.time and entry.row.number not in totals]
    # A grand total may stand at either end. The tasks and their subtotals make twice as much.
    work = sum(entry.time for entry in timed)
    grand = [
        entry for entry in timed[:1] + timed[-1:] if entry.row.number in suspects and isclose(3 * entry.time, work)
    ]
    for left_out in (grand[:1], grand[1:], []):
        if found := _divide([entry for entry in timed if entry not in left_out], suspects):
            return found | {entry.row.number for entry in left_out}
    return set()


def _divide(entries: list[_Entry], suspects: set[int]) -> set[int]:
    """The rows that each equal the next few, if that leaves none over."""
    sizes: dict[int, int] = {}
    head, rest = 0, 0.0
    for entry in entries:
        if rest > 1e-6:
            rest -= entry.time
            sizes[head] += 1
        elif rest < -1e-6 or entry.row.number not in suspects:
            return set()
        else:
            head, rest = entry.row.number, entry.time
            sizes[head] = 0
    groups = [size for size in sizes.values() if size > 1]
    return set(sizes) if abs(rest) <= 1e-6 and len(sizes) > 1 and sum(groups) >= BEYOND_CHANCE else set()


def _cover(entries: list[_Entry], sums: dict[int, range], others: set[int]) -> bool:
    """Whether every row with a time is added up, adds up, or is one of `others`."""
    ends = {block.start: block.stop for block in sums.values()}  # of two with one start, the later is the longer
    end = 0
    for index, entry in enumerate(entries):
        end = max(end, ends.get(index, 0))
        if index >= end and entry.time and entry.row.number not in sums and entry.row.number not in others:
            return False
    return True


def _refuse_linked_summaries(table: Table, entries: list[_Entry], columns: Columns, problems: Problems) -> None:
    """In an outline, task 2 may stand for 2.1 and 2.2. Passing over it would lose its links.

    A task that comes before its subtask does not stand for it.
    """
    parts: dict[str, list[_Entry]] = {}
    for entry in entries:
        if "." in entry.task:
            parts.setdefault(entry.task.rpartition(".")[0], []).append(entry)
    for entry in entries if parts else ():
        own = parts.get(entry.task, [])
        times = [part.time for part in own]
        lists = (part.row.cell(at) for part in own for at in columns.all("predecessors"))
        is_before = any(entry.task in re.split(r"[,;\s]+", text) for text in lists)
        if entry.is_linked and len(times) > 1 and entry.time and isclose(sum(times), entry.time) and not is_before:
            problems.add(
                f"task {entry.task} is the sum of its {len(times)} subtasks, so their work would count twice: "
                "give its links to the subtasks and delete the row, or delete the subtasks",
                table.address(entry.row),
            )
