"""A validated request as arrays: all that a search needs to know."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, Objective
from taktline_service.problem.arrays import EITHER, LEFT, NONE, Floats, Group, Ints, Layout
from taktline_service.problem.features import Feature
from taktline_service.problem.matching import best_matching
from taktline_service.problem.operators import Operators
from taktline_service.problem.reading import MILLION
from taktline_service.problem.terms.arrays import Terms, cycle_step


@dataclass(frozen=True, eq=False)
class Problem:
    """What to solve. Pins, ranges and fixed equipment are folded into `sides` and what `may_be_at` reads."""

    task_ids: tuple[str, ...]
    model_names: tuple[str, ...]
    shares: Floats  # [model], summing to 1
    two_sided: bool
    tick: Fraction  # a common divisor of all times, in the line's unit
    times: Ints  # [task, model]
    reserved: Ints  # what a schedule holds free: `times`, or one column of longest times without sharing
    arcs: Ints  # [arc, 2]: predecessor and successor, each arc once
    order: Ints  # the tasks in a precedence order in which the two of a pair are neighbours
    partner: Ints  # [task], NONE outside a pair
    sides: Ints  # [task] masks; LEFT on a one-sided line; 0 where the rules leave no side
    terms: Terms

    cycle_time: Fraction | None  # in the line's unit; None asks for the shortest
    objectives: tuple[Objective, ...]  # the whole ranking, whatever the goal
    goal_count: int  # how many of `objectives` to work on

    max_stations: int  # the lowest of all caps, or NO_LIMIT
    first_station: Ints  # [task]
    last_station: Ints  # [task], NO_LIMIT where free
    allowed_stations: Mapping[int, frozenset[int]]  # of each task that may not be at all from its first to its last
    together: tuple[Group, ...]
    apart: tuple[Group, ...]
    closed: frozenset[tuple[int, int]]  # station and side

    current_station: Ints  # [task] in the starting plan, or NONE
    current_side: Ints  # [task] in the starting plan; NONE where either side is no move
    current_length: int  # the stations of the starting plan, also those whose tasks are gone
    max_moves: int  # or NO_LIMIT
    renumber: bool  # stations keep their identity when others are inserted or removed

    current_crew: Ints | None = None  # [task], as in a `Layout`; 0 where any operators are no move
    current_leg: Ints | None = None  # [task]; NONE where either leg is no move
    person_names: tuple[str, ...] = ()
    standard: "Problem | None" = None  # where `times` are people's own: the problem with the standard ones

    @property
    def size(self) -> int:
        return len(self.task_ids)

    @property
    def side_count(self) -> int:
        return 2 if self.two_sided else 1

    @property
    def operators(self) -> Operators:
        return Operators(self.side_count, self.terms.crew.size if self.terms.crew else 1)

    @cached_property
    def usable_sides(self) -> Ints:
        """`sides`, less those that a task's partner could not face."""
        facing = self.sides[self.partner]
        return self.sides & np.where(self.partner == NONE, EITHER, facing >> 1 | (facing & LEFT) << 1)

    @cached_property
    def features(self) -> frozenset[str]:
        """Those of the request, less any that compiling has shown to change nothing."""
        present = {
            Feature.TWO_SIDED: self.two_sided,
            Feature.PAIRS: (self.partner != NONE).any(),
            Feature.NO_SHARING: self.reserved.shape != self.times.shape,
            Feature.STARTING_PLAN: OBJECTIVE_MOVES in self.objectives,
            Feature.RENUMBERING: self.renumber,
            Feature.PLACES: self.ruled_stations or self.last_station.min() < self.max_stations - 1,
            Feature.TOGETHER: self.together,
            Feature.APART: self.apart,
        }
        return self.terms.features | {feature for feature in present if present[feature]}

    @property
    def cycle(self) -> int | None:
        """The whole ticks that fit the cycle time."""
        return None if self.cycle_time is None else self.cycle_time // self.tick

    @cached_property
    def cycle_step(self) -> int:
        """The ticks of which a shortest cycle time is a multiple. People's paces can make a tick very short."""
        step = Fraction(cycle_step(int((self.standard or self).times.max() * self.tick * MILLION)), MILLION) / self.tick
        return int(step) if self.person_names and step.denominator == 1 else 1

    @property
    def longest_cycle(self) -> int:
        """The cycle time in ticks or, where it is to be found, one that every order fits."""
        return self.whole_steps(self.terms.longest_end(self.reserved)) if self.cycle is None else self.cycle

    def whole_steps(self, cycle: int) -> int:
        """Rounded up to a multiple of `cycle_step`."""
        return -(-cycle // self.cycle_step) * self.cycle_step

    @property
    def ruled_stations(self) -> int:
        """The rules keep no task from the stations past this many, but by its last station."""
        closed = (station + 1 for station, _ in self.closed)
        return max([int(self.first_station.max()), *closed, *map(max, self.allowed_stations.values())])

    def may_be_at(self, task: int, station: int) -> bool:
        within = self.first_station[task] <= station <= self.last_station[task]
        return bool(within and station in self.allowed_stations.get(task, (station,)))

    def moved(self, layout: Layout) -> NDArray[np.bool_]:
        """Which tasks the layout takes from their place in the starting plan."""
        other_side = (self.current_side != NONE) & (layout.side != self.current_side)
        if self.current_crew is not None and layout.crew is not None:
            other_side |= layout.crew & self.current_crew != self.current_crew
        if self.current_leg is not None:
            other_side |= (self.current_leg != NONE) & (layout.leg != self.current_leg)
        home = self.current_station
        if self.renumber:
            home = np.append(matched_stations(self, layout), NONE)[home]
        return np.asarray((self.current_station != NONE) & ((layout.station != home) | other_side))


def matched_stations(problem: Problem, layout: Layout) -> Ints:
    """For each station of the starting plan: its number in the layout, or NONE if it is removed."""
    length = int(layout.station.max()) + 1
    if not problem.renumber:
        stations = np.arange(problem.current_length)
        return np.where(stations < length, stations, NONE)
    same_side = (problem.current_side == NONE) | (layout.side == problem.current_side)
    may_stay = (problem.current_station != NONE) & (layout.station != NONE) & same_side
    return best_matching(problem.current_station[may_stay], layout.station[may_stay], (problem.current_length, length))
