"""A workbook in memory, in which text is always text and never a formula or a link."""

import io
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import Any

import xlsxwriter

from taktline.report.lettering import text_width, visible
from taktline.report.palette import BLUE, GRID, MUTED, PAPER
from taktline.report.tables import Cell, Index, Share, Table

# XlsxWriter has no annotations.
Sheet = Any
Chart = Any

# Excel's limits. It counts text in UTF-16 units.
_LONGEST_TEXT = 32_767
_LONGEST_CHART_TITLE = 255
_MOST_LINE_BREAKS = 253
_MOST_ROWS = 1_048_576
_WIDEST_COLUMN = 60
_HIGHEST_ROW = 409
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 15},
    "heading": {"bold": True, "font_size": 12},
    "note": {"font_color": MUTED},
    "header": {"bold": True, "font_color": PAPER, "bg_color": BLUE, "align": "left", "indent": 1},
    "cell": {"bottom": 1, "bottom_color": GRID, "valign": "top", "align": "left", "indent": 1},
    "editable": {"bg_color": "#fff6d9", "locked": False},
    "wrapped": {"text_wrap": True, "valign": "top"},
    "right": {"align": "right", "indent": 1},
    "filtered": {"indent": 2},
    "text": {"num_format": "@"},
    "share": {"num_format": "0.0%"},
    "index": {"num_format": "0.000"},
}


class Book:
    def __init__(self) -> None:
        self._content = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._formats: dict[tuple[str, ...], object] = {}

    def sheet(self, name: str) -> Sheet:
        sheet = self.workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def write(self, sheet: Sheet, row: int, column: int, cell: Cell, *styles: str) -> None:
        if isinstance(cell, str):
            cell = _fit_text(cell, _LONGEST_TEXT)
        if cell is None or cell == "":
            sheet.write_blank(row, column, None, self._format(*styles))
        elif not isinstance(cell, str):
            kind = ["share"] if isinstance(cell, Share) else ["index"] if isinstance(cell, Index) else []
            sheet.write_number(row, column, float(cell), self._format(*styles, "right", *kind))
        elif cell.startswith("<r>") and cell.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and copy it into the file unescaped.
            sheet.write_rich_string(row, column, cell[:1], self._format(), cell[1:], self._format(*styles))
        else:
            # The text format keeps an id such as 007 or =1+1 as it is when its cell is edited. Excel shows
            # long text in that format as ####.
            sheet.write_string(row, column, cell, self._format(*styles, *["text"] * (len(cell) < 256)))

    def paragraph(self, sheet: Sheet, row: int, text: str, widths: Collection[int], *styles: str) -> None:
        """Wraps text across the columns of these widths. Spreadsheets do not fit a merged row's height themselves."""
        size = 15 if "title" in styles else 11
        sheet.merge_range(row, 0, row, len(widths) - 1, "")
        self.write(sheet, row, 0, text, "wrapped", *styles)
        sheet.set_row(row, min(_HIGHEST_ROW, 4 + 1.35 * size * (1 + text_width(text, size / 6) // sum(widths))))

    def table(self, sheet: Sheet, top: int, table: Table, editable: Collection[int] = ()) -> int:
        """Writes the header and the rows, and gives the number of the row after them."""
        for column, title in enumerate(table.header):
            numbers = any(isinstance(row[column], int | float) for row in table.rows)
            styles = ["right"] * numbers + ["filtered"] * (numbers and bool(editable))
            self.write(sheet, top, column, title, "header", *styles, *["wrapped"] * (_lines(title) > 1))
        if (lines := max(map(_lines, table.header))) > 1:
            sheet.set_row(top, min(_HIGHEST_ROW, 16 * lines))
        rows, room = table.rows, _MOST_ROWS - top - 1
        if len(rows) > room:
            rows = [*rows[: room - 1], [f"{len(rows) - room + 1:,} more rows do not fit in a sheet."]]
        self._rows(sheet, top + 1, rows, editable)
        return top + 1 + len(rows)

    def _rows(self, sheet: Sheet, top: int, rows: Sequence[Sequence[Cell]], editable: Collection[int]) -> None:
        styles = [("cell", *["editable"] * (column in editable)) for column in range(max(map(len, rows), default=0))]
        number_formats = [self._format(*each, "right") for each in styles]
        for number, row in enumerate(rows, top):
            most_lines = 1
            for column, cell in enumerate(row):
                if type(cell) in (int, float):  # most cells of a large workbook
                    sheet.write_number(number, column, cell, number_formats[column])
                elif isinstance(cell, str) and (lines := _lines(cell)) > 1:
                    self.write(sheet, number, column, cell, *styles[column], "wrapped")
                    most_lines = max(most_lines, lines)
                else:
                    self.write(sheet, number, column, cell, *styles[column])
            if most_lines > 1:
                sheet.set_row(number, min(_HIGHEST_ROW, 16 * most_lines))

    def table_sheet(self, table: Table, editable: Collection[int] = ()) -> Sheet:
        sheet = self.sheet(table.title)
        end = self.table(sheet, 0, table, editable)
        fit_columns(sheet, table)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        if editable:
            sheet.autofilter(0, 0, end - 1, len(table.header) - 1)
        return sheet

    def finish(self) -> bytes:
        self.workbook.close()
        return self._content.getvalue()

    def _format(self, *styles: str) -> object:
        if styles not in self._formats:
            properties = {name: value for style in styles for name, value in _STYLES[style].items()}
            self._formats[styles] = self.workbook.add_format(properties)
        return self._formats[styles]


def fit_columns(sheet: Sheet, table: Table) -> None:
    for column, cells in enumerate(zip(table.header, *table.rows, strict=True)):
        sheet.set_column(column, column, column_width(cells))


def column_width(cells: Iterable[Cell]) -> float:
    lines = (line for cell in set(cells) if isinstance(cell, str) for line in cell.splitlines())
    return min(_WIDEST_COLUMN, max(11, 4 + max((text_width(line, 1.8) for line in lines), default=0)))


def chart_title(text: str) -> str:
    """XlsxWriter takes a title such as a!B1 for a cell's address, and Excel one that starts with = for a formula."""
    return _fit_text(visible(text).replace("!", "\uff01").lstrip("="), _LONGEST_CHART_TITLE)


def _fit_text(text: str, longest: int) -> str:
    if text.count("\n") > _MOST_LINE_BREAKS:
        text = text.replace("\n", " ")
    if 2 * len(text) <= longest or len(units := text.encode("utf-16-le")) <= 2 * longest:
        return text
    return units[: 2 * longest - 2].decode("utf-16-le", "ignore") + "…"


@lru_cache(maxsize=256)
def _lines(text: str) -> int:
    """How many lines a cell takes in the widest column. LibreOffice does not work that out when it opens a file."""
    return sum(1 + int(text_width(part, 1.8) // (_WIDEST_COLUMN - 3)) for part in text.splitlines())
