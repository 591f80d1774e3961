"""Puts the conditions on the starting plan together."""

from functools import cached_property, lru_cache

import numpy as np

from taktline_service.problem.arrays import NONE, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import FLOOR_TERMS, STRAIGHT, Feature, valid_for

from ..aim import Aim
from .conditions import at_most, bit_set, fewest_moves
from .loads import Loads
from .places import grouped, kept_sides, rivalries, rivals_of, ruled_out, tool_shortages

# Waits, work spaces, machines and cures only take plans away, and are left out.
_COVERED = STRAIGHT.plus(Feature.PEOPLE, *FLOOR_TERMS)


class MoveBound:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._to_mend, self._to_give_up = lru_cache(64)(self._fewest_to_mend), lru_cache(64)(self._fewest_to_give_up)

    @valid_for(_COVERED, otherwise=False)
    def refutes(self, aim: Aim, windows: tuple[Ints, Ints] | None = None) -> bool:
        """`windows` has each task's first and last station, where more is known of them than the rules say."""
        problem = self.problem
        if aim.moves >= problem.size or not problem.current_length:
            return False
        if self._to_give_up(aim.stations, aim.operators) > aim.moves:
            return True
        first, last = windows or (problem.first_station, np.minimum(problem.last_station, aim.stations - 1))
        return self._to_mend(aim.cycle, tuple(np.flatnonzero(ruled_out(problem, first, last)).tolist())) > aim.moves

    @cached_property
    def rivals(self) -> list[int]:
        """By task: the bit set of those that cannot keep their places if it does."""
        return rivals_of(self.problem)

    @cached_property
    def _loads(self) -> Loads:
        return Loads(self.problem)

    def _fewest_to_mend(self, cycle: int, forced: tuple[int, ...]) -> int:
        gone, stations = bit_set(forced), self.problem.current_station.copy()
        stations[list(forced)] = NONE
        conditions, suspects = [*rivalries(self.rivals, gone), *tool_shortages(self.problem, stations.tolist())], 0
        for condition in conditions:
            suspects |= condition.tasks
        return len(forced) + fewest_moves(conditions + self._loads.conditions(cycle, gone, suspects))

    def _fewest_to_give_up(self, stations: int, operators: int) -> int:
        """Each station or operator beyond this many must hand over all its tasks. A side's crew counts as one."""
        station, side = self.problem.current_station, kept_sides(self.problem)
        places = (
            (station, stations),
            (np.where((station == NONE) | (side == NONE), NONE, 2 * station + side), operators),
        )
        return max(
            at_most(list(grouped(range(len(own)), own.tolist()).values()), most).conflict(0).moves
            for own, most in places
        )
