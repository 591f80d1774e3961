"""Tells a table's tasks from its other rows. Each detector claims some rows, and the first claim on a row counts."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from taktline._text import listed
from taktline.files.cells.problems import Note, Problems
from taktline.files.cells.remedies import Guess, Remedy
from taktline.files.cells.row_ranges import write_ranges
from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled, rough_time
from taktline.files.detection.rows.extent import refuse_doubtful_end, table_end
from taktline.files.detection.rows.headings import find_headings
from taktline.files.detection.rows.linked_rows import linked_rows
from taktline.files.detection.rows.other_rows import find_other_rows
from taktline.files.detection.rows.outlines import find_summary_rows
from taktline.files.detection.rows.totals import find_totals
from taktline.files.detection.rows.unused_rows import find_unused_rows
from taktline.files.detection.table import Table
from taktline.files.words.labels import is_figure, is_summary, names_station, says_sum
from taktline.files.words.vocabulary import LISTS, fold

ABOVE, BELOW, TOTAL, UNUSED, HEADING = "above the header", "below the table", "total", "unused", "heading or note"


@dataclass
class SortedRows:
    """The rows that are, or ought to be, tasks, and by its number, why each other row is none."""

    tasks: list[Row]
    reasons: dict[int, str]
    guesses: list[Guess] = field(default_factory=list)

    def report(self, table: Table, note: Note) -> None:
        """Enters the reasons in the ledger, and says which tasks the sheet may not mean to have."""
        for row in table.body:
            if reason := self.reasons.get(row.number):
                table.pass_over([row], reason, name="no name and no time" * (reason == UNUSED))
        if hidden := [row.number for row in self.tasks if row.number in table.sheet.hidden_rows]:
            note(f"Hidden rows were read as tasks too: {listed(hidden)}")
        if struck := [row.number for row in self.tasks if row.number in table.sheet.struck_rows]:
            note(f"Struck-out cells were read like any other, so delete what no longer applies. Rows: {listed(struck)}")


def sort_rows(table: Table, columns: Columns, arc_tables: list[Table], problems: Problems) -> SortedRows:
    linked, reasons = linked_rows(table, columns, arc_tables), dict[int, str]()

    def claim(numbers: Iterable[int], reason: str) -> None:
        for number in numbers:
            if number not in table.kept_rows:  # the user's word goes first
                reasons.setdefault(number, reason)

    end = table_end(table, columns, linked)
    claim((row.number for row in table.body[end:]), BELOW)
    claim(find_unused_rows(table.body[:end], columns, linked), UNUSED)
    body = [row for row in table.body if row.number not in reasons]
    totals, doubtful = find_totals(table, body, columns, linked, problems)
    claim(totals, TOTAL)
    headings = find_headings(body, columns, linked) | find_summary_rows(table, body, columns, linked, problems)
    others, strays = find_other_rows(table, body, columns, linked | table.kept_rows, totals | headings)
    for row in body:
        if row.number in others or row.number in headings:
            claim([row.number], _kind(row, columns))
    tasks = [row for row in body if row.number not in reasons]
    if not table.are_rows_chosen and not table.kept_rows:
        refuse_doubtful_end(table, tasks, columns, linked)
    unsure = doubtful | {row.number for row in strays}
    guesses = _dropped(table, columns, reasons) + _kept(table, tasks, columns, unsure - table.kept_rows, doubtful)
    return SortedRows(tasks, reasons, guesses)


def _kind(row: Row, columns: Columns) -> str:
    if not any(rough_time(row.cell(column)) for column in columns.times.all):
        return HEADING
    return TOTAL if says_sum(next(iter(filled(row).values()), "")) else "other figure"


def _dropped(table: Table, columns: Columns, reasons: dict[int, str]) -> list[Guess]:
    """Rows with an id and a time, which only arithmetic shows to be totals."""
    sums = {number for number, _ in table.sheet.sum_cells}
    rows = [
        row
        for row in table.body
        if reasons.get(row.number) in (TOTAL, "other figure")
        and row.number not in sums
        and (task := row.cell(columns.one("task")))
        and not (is_summary(task, "") or is_figure(task) or names_station(task) or any(map(says_sum, row.cells)))
        and fold(task) not in LISTS["example"]
    ]
    if not rows:
        return []
    remedy = Remedy("keep_rows", ",".join(write_ranges(row.number for row in rows)))
    return [
        Guess(f"These rows were taken for totals or other figures, and left out: {_named(rows, columns)}.", (remedy,))
    ]


def _kept(table: Table, tasks: list[Row], columns: Columns, unsure: set[int], sums: set[int]) -> list[Guess]:
    rows = [row for row in tasks if row.number in unsure]
    if not rows:
        return []
    others = (row.number for row in table.body if row.number not in unsure)
    why = "add up others" if any(row.number in sums for row in rows) else "have ids unlike the others"
    remedy = Remedy("rows", ",".join(write_ranges(others)))
    return [Guess(f"These rows {why}, but were read as tasks: {_named(rows, columns)}.", (remedy,))]


def _named(rows: list[Row], columns: Columns) -> str:
    return listed(f"{row.number} ({row.cell(columns.one('task'))[:30]})" for row in rows)
