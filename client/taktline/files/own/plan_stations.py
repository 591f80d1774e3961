"""Reads the stations of a plan that comes in a file of its own, beside its line."""

from collections.abc import Callable, Sequence

from taktline._text import listed
from taktline.files.building.station_naming import StationNaming
from taktline.files.building.station_order import look_like_names, settle_stations, station_fields
from taktline.files.cells.problems import Note
from taktline.files.cells.sheet import Sheet
from taktline.files.own.plan_csv import is_plan_csv, parse_whole, station_texts
from taktline.files.words.station_cells import KnownStations, are_unnumbered, read_numbered
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment


class PlanStations:
    """A line that has no names takes those of the plan."""

    def __init__(self, line: Line, stations_as: str, note: Note) -> None:
        self._line, self._stations_as, self._note = line, stations_as, note
        self._naming: StationNaming | None = None

    def parser(self, sheet: Sheet) -> Callable[[str], int]:
        """For the station column of a plant's own plan, or of a plan CSV, which has numbers."""
        texts, names = station_texts(sheet), self._line.station_names
        cells = [cell for cell in map(read_numbered, texts) if cell]
        are_bare = not any(letter.isalpha() for text in texts for letter in text)
        if not texts or (are_bare and is_plan_csv(sheet)):
            return parse_whole
        if names:
            numbers = sorted({cell.number for cell in cells})
            if are_bare and not set(texts) <= set(names) and not (numbers and look_like_names(numbers)):
                return parse_whole
            return KnownStations(names).number
        naming = self._naming = StationNaming(self._stations_as)
        if are_unnumbered(texts, self._stations_as):
            return naming.unnumbered
        prefix = next((cell.prefix for cell in cells if cell.prefix), "")

        def parse(text: str) -> int:
            cell = read_numbered(text)
            return (
                naming.numbered(cell) if cell and not cell.side and cell.prefix in ("", prefix) else parse_whole(text)
            )

        return parse

    def settle(self, plan: Assignment) -> None:
        for guess in settle_stations(self._naming, self._line, plan, self._note) if self._naming else ():
            self._note(str(guess))
            if str(guess) not in self._line.guesses:
                self._line.guesses.append(str(guess))

    def take_saved(self, names: Sequence[str]) -> None:
        """The names in a workbook or a report, which may have had stations inserted or removed."""
        own = self._line.station_names
        if not names or list(names) == list(own):
            return
        if any(station_fields(self._line)):
            self._note(f"The plan's stations ({listed(names)}) were matched to the line's by their order alone.")
        else:
            own[:] = names
            self._note(f"The stations have the names that they have in the plan: {listed(names)}.")
