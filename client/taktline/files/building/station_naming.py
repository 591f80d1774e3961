"""Collects what a table calls its stations, while it is read."""

from taktline.files.words.station_cells import Numbered, key_of, without_noun

UNNUMBERED = 1_000_000  # above any number that a cell can hold


class StationNaming:
    """Until `settle_stations`, plan and rules hold codes: a cell's own number, or a large one for a name without."""

    def __init__(self, stations_as: str = "") -> None:
        self.stations_as = stations_as
        # Whether the table's layout shows the stations, one after another.
        self.are_laid_out = False
        self._names: dict[int, str] = {}
        self._codes: dict[str, int] = {}

    @property
    def has_unnumbered(self) -> bool:
        return bool(self._codes)

    @property
    def names(self) -> list[str]:
        return list(self._names.values())

    def numbered(self, cell: Numbered) -> int:
        if self._names.get(cell.number, "0").isdecimal():
            self._names[cell.number] = cell.name
        return cell.number

    def unnumbered(self, text: str) -> int:
        name = "".join(filter(str.isprintable, " ".join(without_noun(text).split())))
        code = self._codes.setdefault(key_of(name), UNNUMBERED + len(self._codes))
        self._names.setdefault(code, name)
        return code

    def find(self, text: str) -> int:
        """The code of an unnumbered name that was read before, or 0."""
        return self._codes.get(key_of(without_noun(text)), 0)

    def name(self, code: int) -> str:
        return self._names.get(code, str(code))
