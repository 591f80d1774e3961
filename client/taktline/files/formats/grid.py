"""Turns a workbook's stored values into the text that its user sees, within limits on size."""

import math
import re
from datetime import date, timedelta
from functools import lru_cache

from taktline.files.cells.addresses import column_letter
from taktline.files.cells.problems import unreadable
from taktline.files.cells.sheet import (
    CHECKPOINTS,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    Broken,
    Date,
    Excess,
    Number,
    Row,
    Sheet,
)
from taktline.files.words.vocabulary import UNITS, fold

DATE_OR = "[>=1]d;"  # starts a format that shows a date, unless the value is less than a day
UNSAVED = Broken("a formula with no saved result")

_MOST_CHARACTERS = 64 * 2**20
_MOST_UNREAD_CELLS = 100_000  # past the last column that is read
_DECORATION = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]')
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
# As in SUM(C3:C9), SUBTOTAL(9,$C$3:$C$9) and OpenDocument's SUM([.C3:.C9]).
_SUM = re.compile(r"\b(?:SUM\(|SUBTOTAL\((?:10)?9[,;] ?)\[?\.?\$?([A-Z]+)\$?\d+:\.?\$?\1\$?\d")


class Allowance:
    """What a whole workbook may still unpack to. Repeats, merges and shared texts count each time."""

    def __init__(self) -> None:
        self._cells, self._characters = MOST_CELLS, _MOST_CHARACTERS

    def spend(self, cells: int, characters: int = 0) -> None:
        self._cells -= cells
        self._characters -= characters
        if self._cells < 0 or self._characters < 0:
            raise unreadable(
                f"the workbook is over the limit of {MOST_CELLS:,} cells or 64 million characters: "
                "copy the line's sheets to a new workbook"
            )


class Grid:
    """A sheet being read. Only rows that hold something take memory, so a far-away cell costs little.

    Once `excess` is set, the sheet is too large, and the reader should leave the rest of it.
    """

    def __init__(self, name: str, hidden: bool, allowance: Allowance, excess: Excess) -> None:
        self.excess = ""
        self._unread_cells = 0
        self._name, self._hidden, self._find_excess = name, hidden, excess
        self.hidden_rows: set[int] = set()
        self._struck_rows: set[int] = set()
        self._sum_cells: set[tuple[int, int]] = set()
        self._results: set[bool] = set()  # of formulas: whether each is 0
        self._merged: list[tuple[range, range]] = []
        self._allowance = allowance
        self._rows: dict[int, list[str]] = {}

    def put(self, row: int, column: int, text: str, *, is_struck: bool = False) -> None:
        """Rows and columns count from 0."""
        if not text or column < 0:
            return
        if column >= MOST_COLUMNS:
            self._unread_cells += 1
            if self._unread_cells == _MOST_UNREAD_CELLS:
                too_wide = f"sheet {self._name} is over the limit of {MOST_COLUMNS:,} columns: delete those not needed"
                self.excess = self.sheet().excess or too_wide
            return
        if (cells := self._rows.get(row)) is None:
            if len(self._rows) in CHECKPOINTS:
                self.excess = self.sheet().excess
            self._allowance.spend(MOST_CELLS // MOST_ROWS)  # a row costs more memory than a cell does
            cells = self._rows[row] = []
        missing = column + 1 - len(cells)
        self._allowance.spend(max(1, missing), len(text))
        cells.extend([""] * missing)
        cells[column] = text
        if is_struck:
            self._struck_rows.add(row)

    def put_formula(self, row: int, column: int, formula: str, result: str) -> None:
        self._results.add(result == "0")
        if (match := _SUM.search(formula[:200].upper())) and match[1] == column_letter(column):
            self._sum_cells.add((row + 1, column))

    def merge(self, rows: range, columns: range) -> None:
        """A merged cell speaks for every row and column that it covers."""
        cells = self._rows.get(rows.start, [])
        if columns.start < len(cells) and (text := cells[columns.start]):
            self._merged.append((range(rows.start + 1, rows.stop + 1), columns))
            for row in rows:
                self._allowance.spend(1)
                for column in columns[:MOST_COLUMNS] if row in self._rows else ():
                    self.put(row, column, text)

    def sheet(self) -> Sheet:
        rows = [Row(row + 1, cells) for row, cells in sorted(self._rows.items()) if any(map(str.strip, cells))]
        hidden_rows, struck_rows = (
            frozenset(row + 1 for row in each) for each in (self.hidden_rows, self._struck_rows)
        )
        sheet = Sheet(self._name, rows, self._hidden, "", hidden_rows, struck_rows, frozenset(self._sum_cells))
        sheet = sheet._replace(merged=tuple(self._merged), formulas_give_0=self._results == {True})
        return sheet._replace(excess=self.excess or self._find_excess(sheet))


def show_number(value: float, number_format: str = "", *, counts_from_1904: bool = False) -> str:
    """The whole value, never rounded by its format. The format tells dates, clock times, units and 007 apart."""
    if not math.isfinite(value):
        return Broken("#NUM!")
    kind = _kind(number_format.removeprefix(DATE_OR) if value < 1 else number_format)
    if kind == "date":
        return Date(
            (date(1904, 1, 1) if counts_from_1904 else date(1899, 12, 30))
            + timedelta(days=min(max(value, 0), 2_900_000))
        )
    if kind == "minutes" and 0 <= value < 1 / 24:
        return show_clock(value * 86_400, with_seconds=True).removeprefix("0:") + " min"
    if kind in ("clock", "short clock", "minutes"):
        return show_clock(value * 86_400, with_seconds=kind != "short clock")
    if kind == "padded" and value.is_integer():
        return Number(f"{value:0{len(number_format)}.0f}")
    if kind == "percent":
        return f"{value * 100:.15g}%"
    return f"{value:z.15g} {kind}" if kind in UNITS else Number(f"{value:z.15g}")


def parse_duration(text: str) -> float | None:
    """The seconds of such as PT1M30S."""
    if not (match := _DURATION.fullmatch(text)):
        return None
    seconds = sum(float(part or 0) * size for part, size in zip(match.groups()[1:], (86_400, 3600, 60, 1), strict=True))
    return -seconds if match[1] else seconds


def show_clock(seconds: float, *, with_seconds: bool) -> str:
    """Whoever types 1:30 gets hours and minutes, but sees 1:30. The text keeps it as it was typed."""
    minutes, rest = divmod(round(abs(seconds), 4), 60)
    text = f"{'-' * (seconds < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}"
    return f"{text}:{rest:07.4f}".rstrip("0").rstrip(".") if with_seconds or rest else text


@lru_cache(maxsize=256)
def _kind(number_format: str) -> str:
    first = number_format[:255].lower().partition(";")[0]
    code = _DECORATION.sub("", first)
    if "d" in code or "y" in code or "mmm" in code:
        return "date"
    if "s" in code or "h" in code or "[m" in code:
        return "minutes" if "h" not in code else "clock" if "s" in code else "short clock"
    if re.fullmatch("00+", number_format):
        return "padded"
    return "percent" if "%" in code else UNITS.get(fold("".join(map("".join, _LITERAL.findall(first)))), "")
