"""The working places of a line, and their numbers in arrays."""

from typing import NamedTuple

from taktline_service.problem.arrays import Ints, Layout


class Operator(NamedTuple):
    """Each counts from 0."""

    station: int
    side: int
    number: int = 0  # among those on its side


class Operators(NamedTuple):
    """They are indexed by station, then side, then number. A side has one."""

    sides: int

    @property
    def per_station(self) -> int:
        return self.sides

    def at(self, station: int) -> list[Operator]:
        return [Operator(station, side) for side in range(self.sides)]

    def of(self, layout: Layout) -> Ints:
        """By task. Negative for one with no station."""
        return layout.station * self.per_station + layout.side

    def stations(self, operators: Ints) -> Ints:
        return operators // self.per_station
