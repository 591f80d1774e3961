"""Puts the bounds together, to tell whether an aim is out of reach."""

from functools import cached_property, lru_cache, partial

import numpy as np

from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, OBJECTIVE_MOVES, OBJECTIVE_OPERATORS, Objective
from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import EITHER, LEFT, NONE, Ints
from taktline_service.problem.features import STRAIGHT
from taktline_service.search.aim import Aim
from taktline_service.search.lower_bounds import LowerBounds
from taktline_service.search.scoring import Scored

from ..network.arrays import Windows
from ..network.barred import first_rows
from ..network.changeovers import new_changeover_table
from ..network.graph import Graph
from ..network.timing import new_schedule
from .chains import Chains, Closure, close_precedence, raise_first_stations
from .confined import forced_operators, overfull
from .contradictions import contradiction
from .packing import has_oversized_task, overloaded_tool, packing_bound, shortest_cycle_bound
from .smoothness import has_no_choice, is_even

_PRECEDENCE = _HORIZON = STRAIGHT


class Bounds(LowerBounds):
    def __init__(self, graph: Graph, *, use_precedence: bool = True) -> None:
        """Without `use_precedence` they are weaker, and need no kernel."""
        super().__init__(graph.problem)
        self.graph, self._use_precedence = graph, use_precedence and _PRECEDENCE.covers(graph.problem.features)
        self.packing = lru_cache(maxsize=64)(partial(packing_bound, graph))
        self._closures = lru_cache(2)(self._close)
        self.windows = lru_cache(maxsize=16)(self._windows)
        self._overconstrained = lru_cache(maxsize=256)(self._is_overconstrained)

    def closures(self, cycle: int) -> list[Closure]:
        """For each direction, what comes after each node."""
        return self._closures(cycle if self.problem.terms.changes_fit else 1)

    def _close(self, cycle: int) -> list[Closure]:
        graph, size = self.graph, self.problem.size
        closures, work = [], padded(graph.per_node(graph.resources(cycle).need))
        for net in graph.directions:
            followers, count = np.zeros((size, size // 64 + 1), np.int64), np.zeros(size, np.int64)
            closures.append(
                Closure(net=net, work=work, followers=followers, work_onwards=np.zeros_like(work), count=count)
            )
            close_precedence(closures[-1])
        return closures

    @cached_property
    def horizon(self) -> int:
        """If any plan exists, one exists on this many stations: past the last rule, none need be empty."""
        problem = self.problem
        if not _HORIZON.covers(problem.features):
            return super().horizon
        ruled = max(problem.ruled_stations, int(problem.current_station.max()) + 1)
        return min(
            problem.max_stations,
            ruled + len(self.graph.nodes) + self.graph.resources(problem.longest_cycle).extra_copies,
        )

    @property
    def needs_no_empty_station(self) -> bool:
        return not self.graph.has_rules

    def take_starting_plan(self, plan: Plan) -> None:
        self.graph.starting_plan = plan

    def floor(self, objective: Objective, caps: Aim) -> int:
        if objective == OBJECTIVE_CYCLE_TIME:
            return shortest_cycle_bound(self.problem, caps.stations)
        return 0 if objective == OBJECTIVE_MOVES else self.packing(caps.cycle)[objective == OBJECTIVE_OPERATORS]

    def is_smoothest(self, plan: Scored, *, may_add_operators: bool) -> bool:
        windows = self.windows(plan.uses.cycle, plan.uses.stations)
        return has_no_choice(self.graph, plan, windows) or is_even(self.problem, plan, may_add_operators)

    def open_sides(self, stations: int) -> Ints:
        masks = np.full(stations, EITHER if self.problem.two_sided else LEFT)
        for station, side in self.problem.closed:
            if station < stations:
                masks[station] &= ~(1 << side)
        return masks

    def _earliest(self, direction: int, cycle: int, open_sides: Ints, ruled: Ints) -> Ints:
        if not self._use_precedence:
            return np.maximum(ruled, 0)
        graph, resources = self.graph, self.graph.resources(cycle)
        # Chains are timed without the terms, in the longest window that any station can have.
        net = graph.directions[direction].replace(has_terms=False, changeovers=new_changeover_table(None))
        capacity = graph.capacity(cycle).replace(
            cycle=min(int(self.problem.terms.window(cycle * resources.most_copies)), 1 << 62)
        )
        work = self.closures(cycle)[1 - direction].work_onwards[:, : len(resources.capacity)]
        by_work = (resources.operators_for(work) - 1) // net.side_count - resources.extra_copies
        shared = np.zeros_like(ruled)
        np.maximum.at(shared, graph.cluster[graph.lead], np.maximum(ruled, by_work))
        first = shared[graph.cluster[graph.lead]]
        schedule, finish = new_schedule(net), np.zeros_like(net.time)
        barred = first_rows(graph.barred, len(open_sides))[:: -1 if direction else 1].copy()
        raise_first_stations(
            Chains(
                schedule=schedule, capacity=capacity, open_sides=open_sides, barred=barred, first=first, finish=finish
            )
        )
        return first

    def _windows(self, cycle: int, stations: int) -> Windows | None:
        """The stations that each node can be at, or None if there is no plan. Copies of a station count once."""
        return self.narrowed(cycle, self.open_sides(stations), self.problem.first_station, self.problem.last_station)

    def narrowed(self, cycle: int, open_sides: Ints, first: Ints, last: Ints) -> Windows | None:
        """The same, if the tasks had these first and last stations."""
        first, end = self._earliest(0, cycle, open_sides, first), len(open_sides) - 1
        last = end - self._earliest(1, cycle, open_sides[::-1].copy(), end - last)
        windows = Windows(first=first, last=last, open_sides=open_sides, barred=self.graph.barred)
        return None if (first > last).any() else windows

    def _is_overconstrained(self, cycle: int, stations: int) -> bool:
        windows = self.windows(cycle, stations)
        return (
            windows is None or overfull(self.graph, cycle, windows) or bool(contradiction(self.graph, cycle, windows))
        )

    def refutes(self, aim: Aim) -> bool:
        """True only if no plan is within the aim."""
        if super().refutes(aim) or has_oversized_task(self.graph, aim.cycle) or overloaded_tool(self.graph, aim.cycle):
            return True
        stations, operators = self.packing(aim.cycle)
        if stations > aim.stations or operators > aim.operators or self._overconstrained(aim.cycle, aim.stations):
            return True
        windows = self.windows(aim.cycle, aim.stations)
        assert windows is not None
        if forced_operators(self.graph, aim.cycle, windows) > aim.operators:
            return True
        if self.moves.refutes(aim, (windows.first, windows.last)):
            return True
        if aim.moves == 0 and forced_operators(self.graph, aim.cycle, self._unmoved(windows)) > aim.operators:
            return True
        return (
            self.needs_no_empty_station and aim.operators < aim.stations and not self.windows(aim.cycle, aim.operators)
        )

    def _unmoved(self, windows: Windows) -> Windows:
        station = np.full(self.problem.size, NONE) if self.problem.renumber else self.problem.current_station
        first, last = (np.where(station == NONE, each, station) for each in (windows.first, windows.last))
        return windows.replace(first=first, last=last)
