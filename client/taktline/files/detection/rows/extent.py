"""Finds where the tasks end, and notes, signatures or further tables begin."""

import re
from math import isclose
from statistics import mode

from taktline.files.cells.problems import Problems
from taktline.files.cells.remedies import Remedy
from taktline.files.cells.sheet import Broken, Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled, is_phrase, number, rough_time
from taktline.files.detection.rows.totals import BEYOND_CHANCE
from taktline.files.detection.table import Table
from taktline.files.words.labels import id_shape, is_figure, is_summary, names_station, says_sum
from taktline.files.words.titles import read_title

_MOST_FIGURES = 12
_FOOTNOTE = re.compile(r"[(\[]?\d\d?[)\]]|[*†※]+\d?")


def table_end(table: Table, columns: Columns, linked: set[int]) -> int:
    """The index of the first row that is below the table. A row that may be a task is never cut off."""
    rows, tasks = table.body, _Tasks(table, columns, linked)
    last = next((at for at in range(len(rows) - 1, -1, -1) if tasks.is_sure(rows[at])), 0)
    end, is_closed, has_gap = None, False, False
    for at in range(last + 1, len(rows)):
        row, is_apart = rows[at], rows[at].number > rows[at - 1].number + 1
        has_gap = is_apart or (has_gap and end is not None)
        if tasks.is_total(row):
            if not is_closed and tasks.closes(at):
                end, is_closed = at + 1, True
        elif tasks.time(row) and not (has_gap and tasks.is_footnote(row)):
            if is_closed and (tasks.is_setting(row) or not tasks.fits(row, has_gap)):
                continue
            is_closed = is_apart and tasks.are_figures(at)
            end = (at if end is None else end) if is_closed else None
        elif tasks.is_next(row) and not is_closed:
            end = None
        elif is_apart or tasks.is_heading(row) or tasks.is_signature(row):
            end = at if end is None else end
            is_closed = is_closed or (is_apart and tasks.starts_other_table(row))
    return len(rows) if end is None else end


def refuse_doubtful_end(table: Table, tasks: list[Row], columns: Columns, linked: set[int]) -> None:
    """A few rows after the only gap may be key figures, where neither ids nor links tell them from the tasks."""
    at = len(tasks) - 1
    while at > 0 and len(tasks) - at <= _MOST_FIGURES and tasks[at].number == tasks[at - 1].number + 1:
        at -= 1
    head, tail = tasks[:at], tasks[at:]
    if len(tail) > min(_MOST_FIGURES, len(head) - 1) or any(row.number in linked for row in tail):
        return
    shapes = {id_shape(row.cell(columns.one("task"))) for row in tail}
    filled_rows = {row.number for row in table.body}
    has_gap = not filled_rows.issuperset(range(head[-1].number, tail[0].number))
    is_only_gap = filled_rows.issuperset(range(head[0].number, head[-1].number))
    is_plain = bool(table.inferred) or not (linked or columns.all("predecessors") or columns.all("successors"))
    whole, part = (f"{head[0].number}:{rows[-1].number}" for rows in (tail, head))
    text, remedies = (
        "the rows from here on stand apart, and may be tasks or other figures",
        [Remedy("rows", part, "to leave them out")],
    )
    if has_gap and shapes == {""} and head[-1].cell(columns.one("task")):
        text += ": if they are tasks, give them ids"
    elif has_gap and is_only_gap and shapes == {"text"} and is_plain and _may_be_figures(table, head, tail, columns):
        remedies.append(Remedy("rows", whole, "to read them"))
    else:
        return
    problems = Problems()
    problems.add(text, table.address(tail[0]), *remedies)
    problems.raise_any()


def _may_be_figures(table: Table, head: list[Row], tail: list[Row], columns: Columns) -> bool:
    """In a language that is known, a figure shows by its label or its size."""
    longest = [max(rough_time(row.cell(at)) for row in rows for at in columns.times.all) for rows in (head, tail)]
    return table.is_foreign or longest[1] > longest[0] or any(is_figure(row.cell(columns.one("task"))) for row in tail)


class _Tasks:
    """What the table's tasks look like."""

    def __init__(self, table: Table, columns: Columns, linked: set[int]) -> None:
        self._rows, self._linked, self._times = table.body, linked, columns.times.all
        self._id, self._name = columns.one("task"), columns.one("name")
        self._links = [*columns.all("predecessors"), *columns.all("successors")]
        self._first_rows = {row.cell(self._id): row.number for row in reversed(table.body)}
        ends_linked = not table.body or table.body[-1].number in linked
        self._grand_totals = set() if ends_linked else self._find_grand_totals()
        early = [row for row in table.body[:50] if self.time(row) and row.cell(self._id) and not self.is_total(row)]
        early = early[: len(early) // 2 + 1]
        self._shape = mode([id_shape(row.cell(self._id)) for row in early] or [""])
        self._least_cells = min((len(filled(row)) for row in early), default=0)
        sure = early + [row for row in table.body[:50] if row.number in linked and self.time(row)]
        self._usual_columns = {at for at in range(len(table.titles)) if all(row.cell(at) for row in sure)}
        self._first_id = next(filter(None, (number(row.cell(self._id)) for row in early)), 0)
        self._are_named = all(is_phrase(row.cell(self._name)) for row in early)
        self._are_bracketed = any(_FOOTNOTE.fullmatch(row.cell(self._id)) for row in early)
        self._are_chosen = table.are_rows_chosen
        self._running: list[float] = []
        self._grand_totals -= self._sums_by_chance()

    def time(self, row: Row) -> float:
        return sum(rough_time(row.cell(at)) for at in self._times)

    def is_sure(self, row: Row) -> bool:
        is_new = self._first_rows[row.cell(self._id)] == row.number
        if row.number in self._linked:
            return is_new or (any(row.cell(at) for at in self._links) and self.fits(row, has_gap=False))
        if self._are_chosen and self.time(row) and row.cell(self._id):
            return not self.is_total(row) and not self.is_setting(row)
        return bool(self.time(row)) and self.is_next(row) and (self.fits(row, has_gap=True) or not self._are_named)

    def is_next(self, row: Row) -> bool:
        """Whether the row has a new number or code, like those of the tasks."""
        task = row.cell(self._id)
        if (
            self._shape == "text"
            or self.is_footnote(row)
            or id_shape(task) != self._shape
            or self._first_rows[task] != row.number
        ):
            return False
        return self._shape != "number" or (number(task) or 0) >= self._first_id

    def fits(self, row: Row, has_gap: bool) -> bool:
        if id_shape(row.cell(self._id)) != self._shape:
            return False
        if self._are_named:
            return is_phrase(row.cell(self._name))
        if self._shape != "text":
            return self.is_next(row) or not has_gap
        lacking = self._usual_columns - filled(row).keys()
        return 4 * len(lacking) <= len(self._usual_columns) and (self._least_cells > 2 or not has_gap)

    def is_total(self, row: Row) -> bool:
        label = row.cell(self._id) or next(iter(filled(row).values()), "")
        is_sum = says_sum(label) or row.number in self._grand_totals
        return row.number not in self._linked and is_sum and bool(self.time(row))

    def is_setting(self, row: Row) -> bool:
        label, task = next(iter(filled(row).values()), ""), row.cell(self._id)
        return is_summary(label, task) or (task in ("", label) and is_figure(label))

    def are_figures(self, at: int) -> bool:
        """Of the rows from here to the next gap. One that is known for a figure speaks for those unlike the tasks."""
        first = self._rows[at].number
        block = [row for count, row in enumerate(self._rows[at : at + _MOST_FIGURES]) if row.number == first + count]
        if self.is_setting(block[0]):
            return True
        if any(row.cell(self._id) and self.fits(row, has_gap=True) for row in block):
            return False
        are_bare = all(not row.cell(self._id) and len(filled(row)) + 2 <= self._least_cells for row in block)
        return (are_bare and len(block) > 1) or 2 * sum(map(self.is_setting, block)) >= len(block)

    def is_footnote(self, row: Row) -> bool:
        return not self._are_bracketed and bool(_FOOTNOTE.fullmatch(row.cell(self._id)))

    def is_signature(self, row: Row) -> bool:
        """Such as 'Prepared by', below numbered tasks."""
        texts = [row.cell(at) for at in (self._id, *self._times)]
        is_worded = all(map(is_phrase, texts)) and not any(map(str.isdecimal, "".join(texts)))
        return is_worded and self._shape != "text" and not any(isinstance(text, Broken) for text in texts)

    def _find_grand_totals(self) -> set[int]:
        """Whatever their label, rows with no number that end a block, and add up all above or their subtotals."""
        numbers = {row.number for row in self._rows}
        found, running, longest, count = set[int](), 0.0, 0.0, 0
        for row in self._rows:
            time = self.time(row)
            is_sum = count >= BEYOND_CHANCE and isclose(time, running)
            is_sum = is_sum or (count >= BEYOND_CHANCE + 2 and time > longest and isclose(2 * time, running))
            if is_sum and row.number + 1 not in numbers and id_shape(row.cell(self._id)) in ("", "text"):
                found.add(row.number)
            running, longest, count = running + time, max(longest, time), count + bool(time)
        return found

    def _sums_by_chance(self) -> set[int]:
        """A sum alone does not end the table, where both its row and a later one look like the tasks."""
        if not self._grand_totals:
            return set()
        alike = [
            row.number
            for row in self._rows
            if self.time(row) and self.fits(row, has_gap=False) and not self.is_setting(row)
        ]
        return set(alike[:-1])

    def is_heading(self, row: Row) -> bool:
        texts = set(filled(row).values())
        return len(texts) == 1 and number(min(texts)) is None and id_shape(row.cell(self._id)) != self._shape

    def starts_other_table(self, row: Row) -> bool:
        texts = list(filled(row).values())
        over_times = [row.cell(at) for at in self._times]
        is_header = len(set(texts)) > 1 and all(number(text) is None for text in texts) and all(over_times)
        is_repeat = read_title(over_times[0]).role == "time" and read_title(texts[0]).role != "station"
        return is_header and not is_repeat and not any(map(names_station, texts))

    def closes(self, at: int) -> bool:
        """Whether a total adds up rows above it, and not those below."""
        if self._rows[at].number in self._grand_totals:
            return True
        if not self._running:
            self._running = [0]
            for row in self._rows:
                is_task = not self.is_total(row) and row.cell(self._id) and not names_station(row.cell(self._id))
                self._running.append(self._running[-1] + (self.time(row) if is_task else 0))
        before = next((index for index in range(at - 1, -1, -1) if self.is_total(self._rows[index])), 0)
        total, here = self.time(self._rows[at]), self._running[at]
        above, below = (here, here - self._running[before]), self._running[-1] - here
        return any(isclose(total, each, rel_tol=0.005) for each in above) and not isclose(total, below, rel_tol=0.005)
