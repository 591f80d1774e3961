"""The working places of a line, and their numbers in arrays."""

from typing import NamedTuple

import numpy as np

from taktline_service.problem.arrays import NO_LIMIT, NONE, Ints, Layout


class Operator(NamedTuple):
    """Each counts from 0."""

    station: int
    side: int
    number: int = 0  # among those on its side


class Duties(NamedTuple):
    """A row for each placed task and each of its operators."""

    task: Ints
    operator: Ints
    visit: Ints  # the operator, and on a U also the leg: `2 * operator + leg`


class Operators(NamedTuple):
    """They are indexed by station, then side, then number."""

    sides: int
    crew: int = 1  # on each side

    @property
    def per_station(self) -> int:
        return self.sides * self.crew

    def at(self, station: int) -> list[Operator]:
        return [Operator(station, side, number) for side in range(self.sides) for number in range(self.crew)]

    def number(self, operator: Operator) -> int:
        return (operator.station * self.sides + operator.side) * self.crew + operator.number

    def of(self, layout: Layout) -> Ints:
        """By task: its operator, or the first of a joint task's. Negative for one with no station."""
        first = 0 if layout.crew is None else np.bitwise_count(layout.crew ^ (layout.crew - 1)) - 1
        return np.asarray((layout.station * self.sides + layout.side) * self.crew + first)

    def duties(self, layout: Layout) -> Duties:
        """By task."""
        placed = layout.station != NONE
        if layout.crew is None:
            tasks, numbers = np.flatnonzero(placed), np.zeros(1, np.int64)
        else:
            tasks, numbers = np.nonzero((layout.crew[:, None] >> np.arange(self.crew) & 1) * placed[:, None])
        operators = (layout.station * self.sides + layout.side)[tasks] * self.crew + numbers
        return Duties(tasks, operators, operators if layout.leg is None else 2 * operators + layout.leg[tasks])

    def in_sequence(self, layout: Layout) -> Duties:
        """By operator, leg and position."""
        duties = self.duties(layout)
        order = np.lexsort((layout.rank[duties.task], duties.visit))
        return Duties(*(column[order] for column in duties))

    def stations(self, operators: Ints) -> Ints:
        return operators // self.per_station


def stops(layout: Layout) -> Ints:
    """By task: a number that rises along the unit's way. On a straight line, the station."""
    return layout.station if layout.leg is None else np.where(layout.leg, NO_LIMIT - layout.station, layout.station)
