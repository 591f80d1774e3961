"""A sheet of an exported workbook, whose columns are found by their exact titles."""

from collections.abc import Mapping

from taktline._terms import COLUMNS
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import unreadable
from taktline.files.cells.sheet import TOP_ROWS, Broken, Row, Sheet
from taktline.files.own import workbook_layout as layout

_MAY_CONTINUE = (
    layout.NAME,
    layout.PREDECESSORS,
    "Tasks",
    "Station",
    layout.VALUE,
    *(column.title for column in COLUMNS.values() if column.kind == "names"),
    layout.TO,
    layout.TIME,
    layout.RETURN_TIME,
)


class SheetColumns:
    """A sheet's rows below its header, with continued columns joined."""

    def __init__(self, named: Mapping[str, Sheet], name: str, *needed: str) -> None:
        if name not in named:
            raise unreadable(f"the workbook has lost its sheet {name}: put it back, under that name")
        self.name, self.struck, rows = name, named[name].struck_rows, named[name].rows
        top = next((at for at, row in enumerate(rows[:TOP_ROWS]) if needed[0] in map(str.strip, row.cells)), 0)
        self.titles = [cell.strip() for cell in rows[top].cells] if rows else []
        self.need(*needed)
        self.rows = [Row(row.number, row.cells + [""] * (len(self.titles) - len(row.cells))) for row in rows[top + 1 :]]
        for column, title in enumerate(self.titles):
            if (first := title.removesuffix(layout.CONTINUED)) in _MAY_CONTINUE and first != title:
                self.need(first)
                self.titles[column] = ""
                for row in self.rows:
                    row.cells[self.titles.index(first)] += row.cells[column]
                    row.cells[column] = ""
            elif title and self.titles.index(title) < column:
                raise unreadable(f"sheet {name}: two columns are called '{title}': rename the one that does not count")
        self.header = Row(rows[top].number, self.titles)
        self._columns = {title: column for column, title in enumerate(self.titles)}

    def need(self, *titles: str) -> None:
        for title in titles:
            if title not in self.titles:
                raise unreadable(f"sheet {self.name} has lost its column '{title}': put it back, under that title")

    def text(self, row: Row, title: str) -> str:
        cell = row.cells[self._columns[title]] if title in self._columns else ""
        if isinstance(cell, Broken):
            raise unreadable(f"{self.address(row, title)}: the cell holds {cell}: write its value")
        return cell

    def address(self, row: Row, title: str | None = None) -> Address:
        return Address(f"sheet {self.name}", row.number, self._columns.get(title, -1) if title else -1)
