"""The plans that no other beats in both moves and value, and what is proven impossible."""

from typing import NamedTuple

from taktline.v1.solving_pb2 import Result


class Figures(NamedTuple):
    """A plan's figures, or the most that are allowed. The value is stations, or the cycle time in ticks."""

    moves: int
    value: int

    def within(self, other: "Figures") -> bool:
        return self.moves <= other.moves and self.value <= other.value


class Gap(NamedTuple):
    """A plan within `most` would be a new point. It would lie between the two neighbours."""

    most: Figures
    fewer_moves: Figures | None
    more_moves: Figures | None


class Front:
    def __init__(self, limits: Figures) -> None:
        self.limits = limits
        self.points: dict[Figures, Result] = {}  # by rising moves
        self._refuted: list[Figures] = []

    def offer(self, figures: Figures, result: Result) -> bool:
        """Tells whether the plan is kept."""
        if held := self.points.get(figures):
            if _lesser_figures(result) >= _lesser_figures(held):
                return False
        elif any(point.within(figures) for point in self.points):
            return False
        kept = {point: held for point, held in self.points.items() if not figures.within(point)}
        self.points = dict(sorted((kept | {figures: result}).items()))
        return True

    def refute(self, most: Figures) -> None:
        """Records a proof that no plan is within these figures."""
        self._refuted.append(most)

    def move_bound(self, value: int) -> int:
        """No plan of this value or less has fewer moves."""
        return max([0, *(most.moves + 1 for most in self._refuted if most.value >= value)])

    def value_bound(self, moves: int) -> int:
        """No plan of this many moves or fewer has a lower value."""
        return max([1, *(most.value + 1 for most in self._refuted if most.moves >= moves)])

    def open_gaps(self) -> list[Gap]:
        """The front is complete when there is none."""
        gaps = []
        for fewer, more in zip([None, *self.points], [*self.points, None], strict=True):
            moves = more.moves - 1 if more else self.limits.moves
            value = fewer.value - 1 if fewer else self.limits.value
            if moves >= 0 and value >= self.value_bound(moves):
                gaps.append(Gap(Figures(moves, value), fewer, more))
        return gaps

    def within(self, most: Figures) -> list[Result]:
        return [result for point, result in self.points.items() if point.within(most)]


def _lesser_figures(result: Result) -> tuple[int, int, float]:
    return result.station_count, result.operator_count, result.smoothness
