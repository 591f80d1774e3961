"""Sets up one search for a plan within a number of stations."""

from typing import NamedTuple

import numpy as np

from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import Floats, Ints, Layout

from ..bounds import rounded
from ..bounds.bins import Bins
from ..bounds.chains import Closure
from ..bounds.pricing import STATION_WEIGHT
from ..network.bit_sets import Truths, bit_sets, members_of
from ..network.lists import packed
from .candidates import End
from .loads import Loads
from .search import EXHAUSTED, FOUND, RUNNING, Search, branch
from .states import LEVEL, PARENT, ROOT, new_states

_SUM_BITS = 14  # a longer cycle's sums are listed on a coarser scale
_STEP = 16  # of the kernel's steps take as long as one of a beam's


class TreeParams(NamedTuple):
    """None of these bears on what a search proves."""

    direction: int
    value: Floats  # [task], in stations: the states that have placed the most go first
    urgency: Floats  # [task]: the order in which loads are listed
    visit_children: int
    memory: int  # bytes
    visit_steps: int = 20_000
    revisit_price: float = 0.01


def _dominators(need: Ints, follows: Truths, arcs: Ints) -> Truths:
    """[task, other]: whether the other needs no less and has all its followers. Of two equals, the first wins."""
    beats = np.ones_like(follows)
    for column in need.T[need.any(axis=0)]:
        beats &= column >= column[:, None]
    leads = np.ascontiguousarray(follows.T)
    for task, successor in arcs.tolist():
        beats[task] &= leads[successor]
    return beats & (~beats.T | np.tri(len(need), k=-1, dtype=bool))


def _end(need: Ints, follows: Truths, arcs: Ints) -> End:
    after_at, after = packed(np.unique(arcs, axis=0), len(need))
    candidates, position, skip = np.zeros((3, len(need) + 1), np.int64)
    return End(
        after_at=after_at,
        after=after,
        followers=bit_sets(follows),
        leaders=bit_sets(follows.T),
        dominators=bit_sets(_dominators(need, follows, arcs)),
        missing=np.zeros(len(need), np.int64),
        candidates=candidates,
        position=position,
        skip=skip,
    )


def _loads(bins: Bins) -> Loads:
    size, room = len(bins.need), int(bins.capacity[0, 0])
    shift = max(room.bit_length() - _SUM_BITS, 0)
    load, cursor, most_idle = np.zeros((3, size + 1), np.int64)
    unplaced, ready = np.zeros((2, size // 64 + 1), np.int64)
    return Loads(
        need=bins.need,
        size=bins.need[:, 0].copy(),
        alone=bins.resources == 1,
        shift=shift,
        sums=np.zeros((size + 1, (room >> shift) // 64 + 1), np.int64),
        unplaced=unplaced,
        ready=ready,
        load=load,
        room=bins.capacity.repeat(size + 1, axis=0),
        cursor=cursor,
        most_idle=most_idle,
    )


def _measures(bins: Bins, weights: Ints) -> tuple[Ints, Ints]:
    """What each task weighs in each measure, with the resources first, and the most that a station can weigh."""
    need, capacity = bins.need[:, : bins.resources], bins.capacity[0, : bins.resources]
    measures = [(need, capacity), (weights[:, None], np.array([STATION_WEIGHT]))]
    measures += [(rounded(need, capacity, parts), np.full_like(capacity, parts * (parts + 1))) for parts in (1, 2)]
    weight, most_weight = (np.hstack(part) for part in zip(*measures, strict=True))
    return padded(weight), padded(most_weight[None])


class Tree:
    def __init__(self, bins: Bins, closure: Closure, weights: Ints, stations: int, params: TreeParams) -> None:
        """`closure` is the forward one. No load may weigh more than a station in `weights`."""
        size, net = len(bins.need), closure.net
        self._rank, self._order = np.argsort(net.nodes), np.argsort(-params.urgency, kind="stable")
        order, stations = self._order, min(stations, size)
        bins = bins._replace(need=bins.need[order])
        arcs = np.argsort(order)[np.column_stack((np.arange(size).repeat(np.diff(net.after_at)), net.after))]
        follows = members_of(closure.followers, size)[order][:, order]
        weight, most_weight = _measures(bins, weights[order])
        states = new_states(bit_sets(np.ones((1, size), bool))[0], stations, params.memory)
        self._search = Search(
            states=states,
            loads=_loads(bins),
            front=_end(bins.need, follows, arcs),
            back=_end(bins.need, follows.T, arcs[:, ::-1]),
            weight=weight,
            most_weight=most_weight,
            due=np.zeros_like(most_weight),
            value=params.value[order],
            task_signature=np.random.default_rng(0).integers(0, 1 << 62, size),
            at_back=np.zeros(len(states.key), np.int64),
            stations=stations,
            direction=params.direction,
            visit_children=params.visit_children,
            visit_steps=params.visit_steps,
            revisit_price=params.revisit_price,
        )

    def advance(self, steps: int) -> tuple[int, int]:
        """Searches on, and returns the steps taken and the states added."""
        search = self._search
        steps_before, states_before = search.loads.steps, search.states.count
        branch(search, _STEP * steps)
        return 1 + (search.loads.steps - steps_before) // _STEP, search.states.count - states_before

    @property
    def running(self) -> bool:
        return self._search.outcome == RUNNING

    @property
    def refuted(self) -> bool:
        """Whether it has tried everything, in vain."""
        return self._search.outcome == EXHAUSTED

    def layout(self) -> Layout | None:
        """The plan found, which fits the bins."""
        if self._search.outcome != FOUND:
            return None
        states, size = self._search.states, len(self._order)
        state, station = states.count - 1, np.zeros(size, np.int64)
        while state != ROOT:
            parent = states.links[state, PARENT]
            load, level = (
                members_of(states.unplaced[parent] ^ states.unplaced[state], size),
                states.links[parent, LEVEL],
            )
            station[self._order[load]] = 2 * size - level if self._search.at_back[parent] else level
            state = parent
        return Layout(np.unique(station, return_inverse=True)[1], np.zeros_like(station), self._rank)
