"""Sets up one pass of the beam over the line, or over a stretch of it."""

import math
from typing import NamedTuple

import numpy as np

from taktline_service.jit.rng import new_rng
from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import LEFT, NO_LIMIT, NONE, RIGHT, Floats, Ints, Layout
from taktline_service.problem.features import PACE_TERMS, STATION_RULES, STRAIGHT, Feature
from taktline_service.search.aim import Aim

from ..bounds import Bounds, rounded
from ..network.arrays import Windows
from ..network.barred import first_rows
from ..network.graph import Graph
from .beam import advance_enumerated, advance_sampled
from .blending import new_blend
from .knapsack import new_knapsack
from .layer import FAILED, FINISHED, RUNNING, Beam, new_partial_plans
from .open_station import new_open_station
from .params import DRAW, BeamParams, PassKind, Strategy, draw_blend_params, draw_params
from .priorities import Scope, new_priorities

# Under a term of pace, most loads whose sums fit do not fit when they are timed.
_PACKED = STRAIGHT.minus(*PACE_TERMS)
_BLENDING = STRAIGHT.minus(*STATION_RULES, Feature.BENCHES, Feature.CHANGEOVERS)


class Stretch(NamedTuple):
    """Nodes to place from a given station on. All others are before or after them."""

    nodes: Ints
    start: int


def may_blend(graph: Graph) -> bool:
    """Whether the models are many, sums of times say much about what fits, and no rule says where a task goes."""
    return graph.problem.reserved.shape[1] >= DRAW.least_blended_models and _BLENDING.covers(graph.problem.features)


def params_for(
    graph: Graph, aim: Aim, strategy: Strategy, size: float, rng: np.random.Generator, *, move_price: float = 0.0
) -> BeamParams:
    problem = graph.problem
    sparing, slack = aim.operators < aim.stations * problem.side_count, math.inf
    if problem.terms.changeovers:
        resources = graph.resources(aim.cycle)
        used = (resources.need.sum(axis=0) / resources.capacity)[resources.per_copy].max()
        slack = max(1 - used / min(aim.operators, aim.stations * problem.side_count), 0) + 1 / aim.cycle
    enumerated = graph.enumerable and not move_price
    packed = _PACKED.covers(problem.features) and not move_price
    kind = PassKind(enumerated, packed, sparing, problem.size, problem.reserved.shape[1], aim.stations, slack)
    params = draw_params(kind, strategy, size, rng)
    params.move_price, params.backward = move_price, params.backward and graph.reversible
    return params


def _resources(graph: Graph, cycle: int) -> tuple[Ints, Ints]:
    """What each node needs, with an operator's resources first, and what one operator and one station supply."""
    resources = graph.resources(cycle)
    need, capacity, nothing = resources.need, resources.capacity, np.zeros_like(resources.capacity)
    kinds = [(need, capacity, nothing)]
    if graph.problem.two_sided:
        kinds += [(need * (graph.sides == side)[:, None], nothing, capacity) for side in (LEFT, RIGHT)]
    elif resources.benches.max() == 1:
        kinds += [(rounded(need, capacity, parts), nothing + parts * (parts + 1), nothing) for parts in (1, 2, 3)]
    needs, *supply = (np.hstack(part) for part in zip(*kinds, strict=True))
    return padded(graph.per_node(needs)), padded(np.array(supply))


def _traced(beam: Beam) -> Ints:
    """Each node's station, side and rank in the best partial plan."""
    found, loads, at = np.full((3, len(beam.banned)), NONE), [], beam.plans.trail[beam.queue[0]]
    while at >= 0:
        loads.append(beam.trail[at + 2 : at + 2 + beam.trail[at + 1]])
        at = beam.trail[at]
    for station, load in enumerate(reversed(loads)):
        found[0, load >> 1], found[1, load >> 1], found[2, load >> 1] = station, load & 1, np.arange(len(load))
    return found


class BeamPass:
    def __init__(
        self,
        bounds: Bounds,
        aim: Aim,
        params: BeamParams,
        rng: np.random.Generator,
        stretch: Stretch | None = None,
        *,
        current: Layout | None = None,
        worth: Floats | None = None,
    ) -> None:
        """`aim` counts the stretch's own stations and operators. Moves from `current` have the parameters' price.

        `worth` adds to what placing each node is worth, in cycles.
        """
        graph, problem = bounds.graph, bounds.problem
        self._graph, self._params, self._whole = graph, params, stretch is None
        self._current = current or Layout(*np.full((3, problem.size), NONE))
        self._full_pace = params.effort, params.refinements
        self._nodes, self._start = stretch or Stretch(graph.nodes, 0)
        self._enumerates = graph.enumerable and not (params.move_price or params.blend_exchanges)
        self._net, self._windows = graph.directions[params.backward], self._own_windows(bounds, aim)
        need, supply = _resources(graph, aim.cycle)
        priorities = new_priorities(bounds, aim, params, Scope(self._nodes, self._windows, self._current), worth)
        models = problem.reserved.shape[1]
        appeal = priorities.appeal[self._nodes] + params.noise * aim.cycle * 0.1 * rng.random(len(self._nodes))
        by_priority = self._nodes[np.argsort(priorities.turn[self._nodes] if params.turn_bonus else -appeal)]
        station = new_open_station(graph, params.backward, aim.cycle, self._windows, by_priority, need)
        shortest_first = np.sort(priorities.work[self._nodes]).astype(float).cumsum()
        longest_load = (
            int(np.searchsorted(shortest_first, 1.001 * station.capacity.window[-1] * models * problem.side_count)) + 1
        )
        own_rng, blending = new_rng(rng), draw_blend_params(params.blend_exchanges, rng)
        self._beam = Beam(
            params=params,
            priorities=priorities,
            open_station=station,
            knapsack=new_knapsack(graph, aim.cycle),
            blend=new_blend(blending, station, graph.resources(aim.cycle), priorities.turn, own_rng),
            plans=new_partial_plans(params.width, station, longest_load),
            rng=own_rng,
            followers=bounds.closures(aim.cycle)[params.backward].followers,
            node_signature=rng.integers(0, 1 << 62, problem.size),
            heap=np.zeros(params.width, np.int64),
            queue=np.zeros(params.width, np.int64),
            seen=np.full(1 << (8 * params.width).bit_length(), NONE),
            due=np.zeros_like(station.placed),
            supply=np.vstack((supply, np.zeros((4, supply.shape[1]), np.int64))),
            trail=np.empty(params.width * (2 * len(self._nodes) + 4 * aim.stations + 16 + longest_load) + 2, np.int64),
            shortlist=np.zeros((2, problem.size + 4), np.int64),
            held=np.zeros(problem.size + 1, np.int64),
            banned=np.zeros(problem.size, np.int64),
            models=models,
            stations=aim.stations,
            operators=min(aim.operators, aim.stations * problem.side_count),
            give_up_at=self._last_ruled_station() + params.patience,
            slides=not graph.has_rules,
            complete=self._whole and self._enumerates,
        )

    def _own_windows(self, bounds: Bounds, aim: Aim) -> Windows:
        """Counted from where the pass begins."""
        problem, start, end = bounds.problem, self._start, self._start + aim.stations
        windows = bounds.windows(aim.cycle, aim.stations) if self._whole else None
        if windows is None and self._graph.has_rules:
            windows = bounds.windows(aim.cycle, max(end, bounds.horizon))
        first, last = (windows.first, windows.last) if windows else (problem.first_station, problem.last_station)
        room = aim.stations + len(self._nodes) + 1
        if not self._params.backward:
            open_sides, barred = bounds.open_sides(start + room)[start:], self._graph.barred[start:]
            return Windows(first=first - start, last=last - start, open_sides=open_sides, barred=barred)
        open_sides = np.concatenate((bounds.open_sides(end)[::-1], np.full(room, 2 * problem.side_count - 1)))
        first, last = end - 1 - last, np.where(first > 0, end - 1 - first, NO_LIMIT)
        barred = first_rows(self._graph.barred, end)[::-1].copy()
        return Windows(first=first, last=last, open_sides=open_sides, barred=barred)

    def _last_ruled_station(self) -> int:
        windows = self._windows
        closed = np.flatnonzero(windows.open_sides != 2 * self._net.side_count - 1)
        ruled = max(windows.first[self._nodes].max(), closed.max(initial=0), len(windows.barred))
        return int(max(ruled, self._current.station.max()))

    def advance(self, steps: int) -> tuple[int, int]:
        """Searches on, and returns the steps taken and the loads tried."""
        beam = self._beam
        steps_before, loads_before = beam.steps, beam.loads
        (advance_enumerated if self._enumerates else advance_sampled)(beam, steps)
        return beam.steps - steps_before, beam.loads - loads_before

    def set_pace(self, share: float) -> None:
        """Spends this share of the first effort on each station from now on."""
        self._params.effort, self._params.refinements = (int(share * full) for full in self._full_pace)

    @property
    def station(self) -> int:
        """How many stations are filled."""
        return self._beam.station

    @property
    def work_left(self) -> float:
        """For the best partial plan: in stations, on average over the resources."""
        beam, ticks = self._beam, self._beam.priorities.ticks
        left = (beam.plans.left[beam.queue[0], : len(ticks)] * ticks).mean()
        return float(left / (beam.open_station.capacity.cycle * self._net.side_count))

    @property
    def running(self) -> bool:
        return self._beam.state == RUNNING

    @property
    def steps(self) -> int:
        return self._beam.steps

    @property
    def refuted(self) -> bool:
        """Whether the pass has tried everything, in vain."""
        return self._beam.state == FAILED and self._beam.complete

    def layout(self, around: Layout | None = None) -> Layout | None:
        """The plan found, which may miss the aim or a node's last station. Other nodes are as in `around`."""
        return self.first_stations(around) if self._beam.state == FINISHED else None

    def first_stations(self, around: Layout | None = None) -> Layout:
        """Those of the best partial plan."""
        graph, beam = self._graph, self._beam
        station, side, rank = graph.layout(*_traced(beam)).arrays
        placed = station != NONE
        if self._params.backward:  # rules count stations from the line's start, so a short plan must not slide up
            station, rank = max(beam.station, graph.has_rules * beam.stations) - 1 - station, -rank
        layout = Layout(station + self._start, side, rank)
        return layout if around is None else Layout(*np.where(placed, layout.arrays, around.arrays))
