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
from .legs import BOTH_LEGS, IN_LEG, OUT_LEG, Legs
from .loads import Loads
from .search import EXHAUSTED, FORWARD, FOUND, RUNNING, Search, branch
from .states import LEVEL, PARENT, ROOT, States, new_states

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


def _end(follows: Truths, arcs: Ints, dominators: Truths) -> End:
    after_at, after = packed(np.unique(arcs, axis=0), len(follows))
    candidates, position, skip = np.zeros((3, len(follows) + 1), np.int64)
    return End(
        after_at=after_at,
        after=after,
        followers=bit_sets(follows),
        leaders=bit_sets(follows.T),
        dominators=bit_sets(dominators),
        missing=np.zeros(len(follows), np.int64),
        candidates=candidates,
        position=position,
        skip=skip,
    )


def _twinned(way_in: Truths, way_out: Truths) -> Truths:
    both = np.zeros((2 * len(way_in), 2 * len(way_in)), bool)
    both[::2, ::2], both[1::2, 1::2] = way_in, way_out
    return both


def _ends(need: Ints, follows: Truths, arcs: Ints, *, twinned: bool) -> tuple[End, End]:
    forward, backward = _dominators(need, follows, arcs), _dominators(need, follows.T, arcs[:, ::-1])
    if not twinned:
        return _end(follows, arcs, forward), _end(follows.T, arcs[:, ::-1], backward)
    # Of two equal needs the first must win on both legs, or each could drop the load that the other keeps.
    kind = np.unique(need, axis=0, return_inverse=True)[1].ravel()
    may_win = (kind != kind[:, None]) | np.tri(len(need), k=-1, dtype=bool)
    arcs = np.vstack((2 * arcs, 2 * arcs[:, ::-1] + 1))
    end = _end(_twinned(follows, follows.T), arcs, _twinned(forward & may_win, backward & may_win))
    return end, end


def _legs(bins: Bins, crossing: int, states: States) -> Legs:
    crossed = bins.room_beside(2 * crossing)
    return Legs(
        first=IN_LEG if crossing else BOTH_LEGS,
        last=OUT_LEG if crossed.min() < 0 else BOTH_LEGS,
        capacity=np.vstack((bins.capacity, bins.capacity, crossed)),
        of_state=np.zeros(len(states.key), np.int64),
        usable=np.zeros_like(states.unplaced[ROOT]),
    )


def _loads(bins: Bins, *, twinned: bool) -> Loads:
    size, room = len(bins.need), int(bins.capacity[0, 0])
    shift = max(room.bit_length() - _SUM_BITS, 0)
    load, cursor, most_idle = np.zeros((3, size + 1), np.int64)
    unplaced, ready = np.zeros((2, size // 64 + 1), np.int64)
    return Loads(
        need=bins.need,
        size=bins.need[:, 0].copy(),
        alone=bins.resources == 1,
        twinned=twinned,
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
    def __init__(
        self,
        bins: Bins,
        closure: Closure,
        weights: Ints,
        stations: int,
        params: TreeParams,
        crossing: int | None = None,
    ) -> None:
        """`closure` is the forward one. No load may weigh more than a station in `weights`. A U has a `crossing`."""
        size, net, twinned = len(bins.need), closure.net, crossing is not None
        order, stations = np.argsort(-params.urgency, kind="stable"), min(stations, size)
        arcs = np.argsort(order)[np.column_stack((np.arange(size).repeat(np.diff(net.after_at)), net.after))]
        follows = members_of(closure.followers, size)[order][:, order]
        front, back = _ends(bins.need[order], follows, arcs, twinned=twinned)
        self._rank, self._order = np.argsort(net.nodes), order.repeat(1 + twinned)
        bins = bins._replace(need=bins.need[self._order])
        weight, most_weight = _measures(bins, weights[self._order])
        states = new_states(bit_sets(np.ones((1, len(self._order)), bool))[0], stations, params.memory)
        self._search = Search(
            states=states,
            loads=_loads(bins, twinned=twinned),
            front=front,
            back=back,
            legs=_legs(bins, crossing or 0, states),
            weight=weight,
            most_weight=most_weight,
            due=np.zeros_like(most_weight),
            value=params.value[self._order],
            task_signature=np.random.default_rng(0).integers(0, 1 << 62, size).repeat(1 + twinned),
            at_back=np.zeros(len(states.key), np.int64),
            stations=stations,
            direction=FORWARD if twinned else params.direction,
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
        """The plan found, which fits the bins. On a U the legs are left open."""
        if self._search.outcome != FOUND:
            return None
        states, size = self._search.states, len(self._rank)
        state, station = states.count - 1, np.zeros(size, np.int64)
        while state != ROOT:
            parent = states.links[state, PARENT]
            load, level = (
                members_of(states.unplaced[parent] ^ states.unplaced[state], len(self._order)),
                states.links[parent, LEVEL],
            )
            station[self._order[load]] = 2 * size - level if self._search.at_back[parent] else level
            state = parent
        return Layout(np.unique(station, return_inverse=True)[1], np.zeros_like(station), self._rank)
