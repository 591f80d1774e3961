"""Accounts for every filled cell. One that nothing took is reported, whether or not anything said why."""

from typing import NamedTuple

from taktline.files.cells.addresses import column_letter
from taktline.files.cells.sheet import MOST_COLUMNS, Marks, Row, Sheet
from taktline.files.words.vocabulary import is_nothing

IGNORED_COLUMN, IGNORED_SHEET = "ignored column", "ignored sheet"
_UNCLAIMED = ("not understood", "")


class UnusedCells(NamedTuple):
    """Cells that are no part of the line. Rows count from 1, and columns from 0.

    `table` names their sheet or file, if there are several. `size` counts the filled ones.
    `text` is a column's title, a sheet's name, or else what the first cells say.
    """

    table: str
    rows: range
    columns: range
    size: int
    reason: str
    text: str

    @property
    def cells(self) -> str:
        """Such as A1:C4."""
        first, last = (f"{column_letter(self.columns[at])}{self.rows[at]}" for at in (0, -1))
        return first if first == last else f"{first}:{last}"


class Ledger:
    """The sheets of one reading. `Table.take` marks their cells."""

    def __init__(self) -> None:
        self._marks, self._sheets = Marks(), dict[str, Sheet]()

    def open(self, sheets: list[Sheet], file: str = "") -> list[Sheet]:
        """Gives the sheets that hold something their labels. `file` names any but the line's own."""
        filled, opened = [sheet for sheet in sheets if sheet.rows], []
        for sheet in filled:
            is_named = sheet.name and (file or len(filled) > 1)
            label = ", ".join(filter(None, [file, f"sheet {sheet.name}" * bool(is_named)]))
            opened.append(sheet._replace(label=label, marks=self._marks))
            self._sheets[label] = opened[-1]
        return opened

    def unused(self) -> tuple[UnusedCells, ...]:
        used = {label for label, _ in self._marks.taken}
        return tuple(
            cells
            for label, sheet in self._sheets.items()
            for cells in (self._unused_in(sheet) if label in used else [_whole(sheet)])
        )

    def _unused_in(self, sheet: Sheet) -> list[UnusedCells]:
        """A range grows downwards, until a cell in its columns is taken."""
        taken, found, growing = self._with_merged(sheet), list[UnusedCells](), dict[tuple[str, str, range], int]()
        for row in sheet.rows:
            bits = taken.get(row.number, 0)
            for key in [key for key in growing if bits & (1 << key[2].stop) - (1 << key[2].start)]:
                del growing[key]
            for (reason, name), columns in self._runs(sheet, row, bits):
                span, rows = range(columns[0], columns[-1] + 1), range(row.number, row.number + 1)
                if name and (at := growing.setdefault((reason, name, span), len(found))) < len(found):
                    _, above, _, size, _, _ = found[at]
                    found[at] = UnusedCells(
                        sheet.label, range(above.start, rows.stop), span, size + len(columns), reason, name
                    )
                else:
                    text = name or " ".join(" | ".join(row.cell(at)[:200] for at in columns[:6]).split())[:200]
                    found.append(UnusedCells(sheet.label, rows, span, len(columns), reason, text))
        return found

    def _runs(self, sheet: Sheet, row: Row, taken: int) -> list[tuple[tuple[str, str], list[int]]]:
        """The row's neighbouring cells that are left for the same reason. A dash that stands for nothing is no loss."""
        left = [at for at, text in enumerate(row.cells) if text and not taken >> at & 1 and row.cell(at)]
        claims, runs = self._marks.claims.get((sheet.label, row.number), ()), list[tuple[tuple[str, str], list[int]]]()
        for at in left:
            why = next(((reason, name) for bits, reason, name in claims if bits >> at & 1), _UNCLAIMED)
            if runs and runs[-1][0] == why and not taken & (1 << at) - (1 << runs[-1][1][-1]):
                runs[-1][1].append(at)
            elif why != _UNCLAIMED or not is_nothing(row.cell(at)):
                runs.append((why, [at]))
        return runs

    def _with_merged(self, sheet: Sheet) -> dict[int, int]:
        """A merged cell is one cell: its first, which is taken if any of its copies is."""
        taken = {number: bits for (label, number), bits in self._marks.taken.items() if label == sheet.label}
        for rows, columns in sheet.merged:
            span = (1 << min(columns.stop, MOST_COLUMNS)) - (1 << columns.start)
            numbers = range(rows.start, min(rows.stop, sheet.rows[-1].number + 1))
            is_taken = any(taken.get(number, 0) & span for number in numbers)
            for number in numbers:
                first = 0 if is_taken or number > rows.start else 1 << columns.start
                taken[number] = taken.get(number, 0) | span & ~first
        return taken


def _whole(sheet: Sheet) -> UnusedCells:
    rows = range(sheet.rows[0].number, sheet.rows[-1].number + 1)
    size = sum(bool(text.strip()) for row in sheet.rows for text in row.cells)
    columns = range(max(len(row.cells) for row in sheet.rows))
    return UnusedCells(sheet.label, rows, columns, size, IGNORED_SHEET, sheet.name or sheet.label)
