"""A grid of text cells: what every kind of table file becomes before its meaning is read."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import unreadable

MOST_CELLS = 4_000_000
MOST_ROWS = 700_000
MOST_COLUMNS = 1024
TOP_ROWS = 60  # the header is looked for among these
# After so many rows a sheet's size is judged: once its header is known, and just past each limit that rows can break.
CHECKPOINTS = frozenset((10, TOP_ROWS, 22_000, 52_000, 101_000, 121_000, 250_000, 500_000))


_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")


class Number(str):
    """A cell that a workbook holds as a number, so its point is a decimal point."""


class Date(str):
    """A cell that a workbook holds as a date."""


class Broken(str):
    """A cell with an error such as #REF!, or with a formula whose result was not saved."""


class Row(NamedTuple):
    """A row that is not empty, numbered as a spreadsheet shows it. `cells` holds the text as it was saved.

    A row that was made by turning, joining or splitting has `origins`: the address of each of its cells in the file.
    """

    number: int
    cells: list[str]
    origins: Sequence[Address] = ()

    def cell(self, column: int | None) -> str:
        """The trimmed text in a column. A short row and an absent column both give an empty one."""
        text = self.cells[column] if column is not None and column < len(self.cells) else ""
        if type(text) is not str:
            return text
        return text.strip() if text.isascii() else _INVISIBLE.sub("", text).strip()


class Marks:
    """What has become of the cells of one reading, by table and row. Each column is a bit."""

    def __init__(self) -> None:
        self.taken: dict[tuple[str, int], int] = defaultdict(int)
        # Why cells were passed over, and what to call them. The first claim on a cell counts.
        self.claims: dict[tuple[str, int], list[tuple[int, str, str]]] = defaultdict(list)


class Sheet(NamedTuple):
    """One sheet of a workbook, or a whole text file, which has a `separator` and no name.

    `sum_cells` holds the row's number and the column of each formula that adds up a part of its own column.
    `merged` holds the rows' numbers and the columns of each merged cell, whose text is in all that it covers.
    `formulas_give_0` says that it has formulas, and that 0 is the saved result of every one.
    `excess` says why the sheet is too large, if it is. Its rows are then incomplete, and it must not be used.
    `label` and `marks` come from the `Ledger`. The label names it in messages, and is empty where it is the only one.
    """

    name: str
    rows: list[Row]
    hidden: bool = False
    separator: str = ""
    hidden_rows: frozenset[int] = frozenset()
    struck_rows: frozenset[int] = frozenset()
    sum_cells: frozenset[tuple[int, int]] = frozenset()
    excess: str = ""
    merged: tuple[tuple[range, range], ...] = ()
    formulas_give_0: bool = False
    label: str = ""
    marks: Marks | None = None


# Gives a sheet's `excess` from the rows read so far, or raises.
Excess = Callable[[Sheet], str]


def no_excess(_: Sheet) -> str:
    return ""


def refuse_excess(sheets: Iterable[Sheet]) -> None:
    for sheet in sheets:
        if sheet.excess:
            raise unreadable(sheet.excess)
