"""Finds where the tasks end, and notes, signatures or further tables begin."""

from math import isclose
from statistics import mode

from taktline.files.sheet import Row
from taktline.files.tables.columns import Columns
from taktline.files.tables.contents import filled, is_phrase, number, rough_time
from taktline.files.tables.header import Table
from taktline.files.tables.labels import id_shape, is_summary, names_station, says_sum
from taktline.files.titles import read_title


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
        elif tasks.time(row):
            if is_closed and not tasks.fits(row, has_gap):
                continue
            is_closed = is_apart and tasks.is_setting(row)
            end = (at if end is None else end) if is_closed else None
        elif tasks.is_next(row) and not is_closed:
            end = None
        elif is_apart or tasks.is_heading(row):
            end = at if end is None else end
            is_closed = is_closed or (is_apart and tasks.starts_other_table(row))
    return len(rows) if end is None else end


class _Tasks:
    """What the table's tasks look like."""

    def __init__(self, table: Table, columns: Columns, linked: set[int]) -> None:
        self._rows, self._linked, self._times = table.body, linked, columns.times.all
        self._id, self._name = columns.one("task"), columns.one("name")
        self._links = [*columns.all("predecessors"), *columns.all("successors")]
        self._first_rows = {row.cell(self._id): row.number for row in reversed(table.body)}
        early = [row for row in table.body[:50] if self.time(row) and row.cell(self._id) and not self.is_total(row)]
        early = early[: len(early) // 2 + 1]
        self._shape = mode([id_shape(row.cell(self._id)) for row in early] or [""])
        self._least_cells = min((len(filled(row)) for row in early), default=0)
        self._first_id = number(early[0].cell(self._id)) if early else None
        self._are_named = all(is_phrase(row.cell(self._name)) for row in early)
        self._running: list[float] = []

    def time(self, row: Row) -> float:
        return sum(rough_time(row.cell(at)) for at in self._times)

    def is_sure(self, row: Row) -> bool:
        is_new = self._first_rows[row.cell(self._id)] == row.number
        if row.number in self._linked:
            return is_new or (any(row.cell(at) for at in self._links) and self.fits(row, has_gap=False))
        return bool(self.time(row)) and self.is_next(row) and (self.fits(row, has_gap=True) or not self._are_named)

    def is_next(self, row: Row) -> bool:
        """Whether the row has a new number or code, like those of the tasks."""
        task = row.cell(self._id)
        if self._shape == "text" or id_shape(task) != self._shape or self._first_rows[task] != row.number:
            return False
        return self._shape != "number" or (number(task) or 0) >= (self._first_id or 0)

    def fits(self, row: Row, has_gap: bool) -> bool:
        if id_shape(row.cell(self._id)) != self._shape:
            return False
        if self._are_named:
            return is_phrase(row.cell(self._name))
        if self._shape != "text":
            return self.is_next(row) or not has_gap
        return len(filled(row)) >= self._least_cells and (self._least_cells > 2 or not has_gap)

    def is_total(self, row: Row) -> bool:
        label = row.cell(self._id) or next(iter(filled(row).values()), "")
        return row.number not in self._linked and says_sum(label) and bool(self.time(row))

    def is_setting(self, row: Row) -> bool:
        return is_summary(next(iter(filled(row).values()), ""), row.cell(self._id))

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
        if not self._running:
            self._running = [0]
            for row in self._rows:
                is_task = not self.is_total(row) and row.cell(self._id) and not names_station(row.cell(self._id))
                self._running.append(self._running[-1] + (self.time(row) if is_task else 0))
        before = next((index for index in range(at - 1, -1, -1) if self.is_total(self._rows[index])), 0)
        total, here = self.time(self._rows[at]), self._running[at]
        above, below = (here, here - self._running[before]), self._running[-1] - here
        return any(isclose(total, each, rel_tol=0.005) for each in above) and not isclose(total, below, rel_tol=0.005)
