"""Remembers chosen rows by what they say, so that they are found again in an export where they have moved."""

import re
from dataclasses import dataclass
from typing import Self

from taktline._text import listed
from taktline.files.cells.problems import Note, unreadable
from taktline.files.cells.row_ranges import RowRanges, write_ranges
from taktline.files.cells.sheet import Row, Sheet
from taktline.files.detection.table import Table
from taktline.files.words.vocabulary import fold

_LONGEST = 200


@dataclass(frozen=True, kw_only=True)
class MappedRows:
    """`header` holds the header's cells, and `headers_above` counts the rows like it above it.

    `left_out` says how to know each row that was passed over among the tasks, and `end` the first one below them.
    """

    header: tuple[str, ...] = ()
    headers_above: int = 0
    left_out: tuple[str, ...] = ()
    end: str = ""

    @classmethod
    def of(cls, table: Table, rows: str) -> Self:
        header, ranges = tuple(sorted(_titles(table.header))), RowRanges(rows)
        above = [row for row in _like_header(table.sheet, header) if row.number < table.header.number]
        below = _below_header(table) if rows else []
        kept = [row for row in below if row.number in ranges]
        taken, last = {mark for row in kept for mark in _marks(row)}, kept[-1].number if kept else 0

        def mark_of(row: Row) -> str:
            return next((mark for mark in _marks(row) if mark not in taken), f"row {row.number}")

        left_out = {mark_of(row): None for row in below if row.number < last and row.number not in ranges}
        end = next((mark_of(row) for row in below if row.number > last), "")
        return cls(header=header, headers_above=len(above), left_out=tuple(left_out), end=end)

    def header_row(self, sheets: list[Sheet]) -> int | None:
        """In the first sheet that has such a row."""
        found = (rows[self.headers_above :] for sheet in sheets if (rows := _like_header(sheet, self.header)))
        return next((rows[0].number for rows in found if rows), None)

    def rows(self, table: Table, note: Note) -> str:
        """As for `ReadOptions.rows`. Any row that is new is read."""
        below = {row.number: {*_marks(row), f"row {row.number}"} for row in _below_header(table)}
        end = next((number for number, marks in below.items() if self.end in marks), None)
        if self.end and not end:
            raise unreadable(
                f"the mapping's tasks end above '{self.end}', and there is no such row now: choose them with --rows"
            )
        last = end - 1 if end else max(below, default=table.header.number + 1)
        left_out = {number for number, marks in below.items() if number <= last and marks & {*self.left_out}}
        if gone := [mark for mark in self.left_out if not any(mark in below[number] for number in left_out)]:
            note(f"Rows that the mapping leaves out are gone, or have changed and were read: {listed(gone, 5)}")
        if passed := write_ranges(left_out) + [f"{end}:"] * bool(end):
            note(f"The mapping leaves out rows {listed(passed)}")
        kept = (number for number in range(table.header.number + 1, last + 1) if number not in left_out)
        return ",".join(write_ranges(kept)) or str(last + 1 + len(below))


def _below_header(table: Table) -> list[Row]:
    return [row for row in table.sheet.rows if row.number > table.header.number]


def _titles(row: Row) -> set[str]:
    return {str(text[:_LONGEST]) for text in map(str.strip, row.cells) if text}


def _like_header(sheet: Sheet, header: tuple[str, ...]) -> list[Row]:
    wanted = set(map(fold, header))
    firsts = {text[:1] for text in header}
    rows = (row for row in sheet.rows if any(cell.lstrip()[:1] in firsts for cell in row.cells))
    return [row for row in rows if 2 * len(wanted & set(map(fold, _titles(row)))) > len(wanted)]


def words_of(row: Row) -> str:
    """What a row says, without its times if it has any words."""
    return "".join(_marks(row)[-2:][:1])


def _marks(row: Row) -> list[str]:
    """From the loosest to the strictest: its words without figures, with them, and all its cells. In any order."""
    cells = sorted(_titles(row))
    words = " | ".join(cell for cell in cells if re.search(r"[^\W\d_]", cell))
    return [mark[:_LONGEST] for mark in (re.sub(r"\d+", "#", words), words, " | ".join(cells)) if mark]
