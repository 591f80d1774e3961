"""Reads cells that name a station."""

from collections.abc import Iterable

from taktline.files.building.draft import Draft
from taktline.files.cells.quoting import unquote
from taktline.files.cells.sheet import Row
from taktline.files.detection.table import Table
from taktline.files.words.station_cells import KnownStations, are_unnumbered, read_numbered, split_side, split_stations
from taktline.files.words.vocabulary import is_nothing
from taktline.v1.line_pb2 import SIDE_UNSPECIFIED, Side


class Stations:
    """Gives the codes of `StationNaming`, or numbers where the line has its names already."""

    def __init__(self, table: Table, draft: Draft) -> None:
        self._table, self._problems, self._naming = table, draft.problems, draft.naming
        self._known = KnownStations(draft.line.station_names) if draft.line.station_names else None
        self._two_sided, self._names = draft.line.two_sided, draft.line.station_names
        self._prefixes: dict[int | None, str] = {}

    def learn_names(self, rows: Iterable[Row], column: int | None) -> None:
        """From today's stations, if they are such as A1 and B1."""
        texts = dict.fromkeys(text for row in rows if not is_nothing(text := row.cell(column)))
        if are_unnumbered(texts, self._naming.stations_as):
            for text in texts:
                self._naming.unnumbered(split_side(text)[0] if self._two_sided else text)

    def read(self, row: Row, column: int | None, count: str = "") -> tuple[int, Side]:
        """0 where the cell is empty or faulty. `count` says what the cell holds, if it is no station."""
        text = self._table.text(row, column, self._problems)
        return self._parse(text, row, column, count) if text and not is_nothing(text) else (0, SIDE_UNSPECIFIED)

    def read_list(self, row: Row, column: int | None) -> list[int]:
        """Empty where the cell is empty or faulty."""
        text = self._table.text(row, column, self._problems)
        if not text or is_nothing(text):
            return []
        found = [self._parse(part, row, column) for part in split_stations(text, self._names or self._naming.names)]
        if any(side for _, side in found):
            fault = f"'{text}' names a side, but the list is of whole stations: give the side in the task's own column"
            self._problems.add(fault, self._table.address(row, column))
        return list(dict.fromkeys(station for station, _ in found)) if all(station for station, _ in found) else []

    def _parse(self, text: str, row: Row, column: int | None, count: str = "") -> tuple[int, Side]:
        fault = f"is not a {count or 'station'}: write its number, counting from 1, or leave the cell empty"
        for name, side in () if count else ((text, SIDE_UNSPECIFIED), split_side(text)):
            try:
                if station := self._known.number(unquote(name)) if self._known else self._naming.find(name):
                    return station, side
            except ValueError as error:
                fault = str(error)
        cell = read_numbered(text) if count or not self._known else None
        # A1 and B1 are not the same station.
        if (
            cell
            and cell.prefix
            and (self._naming.has_unnumbered or self._prefixes.setdefault(column, cell.prefix) != cell.prefix)
        ):
            cell = None
        if cell:
            return cell.number if count else self._naming.numbered(cell), cell.side
        self._problems.add(f"'{text}' {fault}", self._table.address(row, column))
        return 0, SIDE_UNSPECIFIED

    def with_side(self, row: Row, column: int | None, side: Side) -> tuple[int, Side]:
        """Joins the cell's own side, if it has one, with that of a side column."""
        station, own = self.read(row, column)
        if own and side and own != side:
            text = f"'{row.cell(column)}' names the other side than the side column does: make the two agree"
            self._problems.add(text, self._table.address(row, column))
        return station, side or own
