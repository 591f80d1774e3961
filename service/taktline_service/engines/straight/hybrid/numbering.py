"""Where to insert or remove stations of the starting plan, when they keep their identity."""

import numpy as np

from taktline_service.problem.arrays import NONE, Floats, Ints, Layout
from taktline_service.problem.compiled import matched_stations

from ..network.graph import Graph
from .params import NUMBERING


def _fullness(graph: Graph, cycle: int) -> Floats:
    """Of each station of the starting plan: its scarcest resource, as a share of what its operators have.

    A new task counts where it can first be done.
    """
    problem, resources = graph.problem, graph.resources(cycle)
    earliest, _ = graph.in_precedence_order(np.maximum(graph.current.station, 0), graph.current.rank)
    station = np.where(problem.current_station == NONE, earliest, problem.current_station)
    work = np.zeros((problem.current_length, len(resources.capacity)))
    np.add.at(work, station, resources.need)
    return np.asarray((work / resources.capacity).max(axis=1) / problem.side_count)


def _afresh(graph: Graph, cycle: int, stations: int, rng: np.random.Generator, trouble: Floats | float = 0.0) -> Ints:
    """New stations go where the overload adds up to one, and the emptiest are merged. `trouble` counts as overload."""
    fullness = _fullness(graph, cycle)
    count, steps = len(fullness), np.ones(len(fullness), np.int64)
    steps[0] = 0
    extra = int(rng.random() < NUMBERING.extra_chance)
    removed = min(max(count - stations, 0) + extra, count - 1)
    pairs = (fullness[1:] + fullness[:-1]) * rng.lognormal(0, NUMBERING.noise, count - 1)
    steps[1 + np.argsort(pairs)[:removed]] = 0
    room = max(stations - count + removed, 0)
    inserted = min(room if rng.random() < NUMBERING.all_chance else int(rng.integers(room + 1)), count)
    overload = np.maximum(fullness - 1, 0) + NUMBERING.base / count + trouble
    overload *= rng.lognormal(0, NUMBERING.noise, count)
    marks = (np.arange(inserted) + rng.random(inserted)) / max(inserted, 1) * overload.sum()
    before = np.searchsorted(overload.cumsum(), marks) + rng.integers(2, size=inserted)
    return np.asarray((steps + np.bincount(before, minlength=count + 2)[:count]).cumsum())


def _numbers_in(graph: Graph, layout: Layout) -> Ints:
    """A removed station has the number of the one before it."""
    return np.maximum.accumulate(np.maximum(matched_stations(graph.problem, layout), 0))


def _varied(numbers: Ints, rng: np.random.Generator) -> Ints:
    """With some of the insertions and removals shifted along."""
    steps = np.diff(numbers, prepend=0)
    for at in (np.flatnonzero(steps[1:] != 1) + 1).tolist():
        to = int(np.clip(at + rng.integers(-NUMBERING.shift, NUMBERING.shift + 1), 1, len(steps) - 1))
        if rng.random() < NUMBERING.shift_chance:
            steps[[at, to]] = steps[[to, at]]
    return np.asarray(steps.cumsum())


def _neighbour(numbers: Ints, stations: int, rng: np.random.Generator) -> Ints:
    """With one insertion or removal elsewhere. Stations that are left over count as inserted at the end."""
    inserted = np.diff(numbers, prepend=-1, append=max(stations, numbers[-1] + 1)) - 1
    if inserted.any():
        at = int(rng.choice(np.flatnonzero(inserted)))
        near = at + rng.choice([-1, 1]) * rng.integers(1, NUMBERING.shift + 1)
        jumps = rng.random() < NUMBERING.jump_chance
        to = int(rng.integers(len(inserted)) if jumps else np.clip(near, 0, len(numbers)))
        change = np.sign(inserted[at])
        if change > 0 or (0 < to < len(numbers) and inserted[to] >= 0):
            inserted[at] -= change
            inserted[to] += change
    return np.asarray((inserted[:-1] + 1).cumsum() - 1)


def _renumbered(graph: Graph, numbers: Ints) -> Layout:
    current = graph.current
    return current._replace(station=np.where(current.station == NONE, NONE, numbers[current.station]))


def starting_layout(graph: Graph, cycle: int, stations: int, like: Layout | None, rng: np.random.Generator) -> Layout:
    """The starting plan, renumbered for this many stations if the request allows that."""
    if not (graph.problem.renumber and graph.problem.current_length):
        return graph.current
    if like is None or rng.random() < NUMBERING.fresh_chance:
        return _renumbered(graph, _afresh(graph, cycle, stations, rng))
    return _renumbered(graph, _varied(_numbers_in(graph, like), rng))


class Numberings:
    """A local search over the places of new and removed stations, each judged by the best plan made with it."""

    def __init__(self, graph: Graph, rng: np.random.Generator) -> None:
        self._graph, self._rng = graph, rng
        self._costs: dict[tuple[int, ...], float] = {}
        self._tried_unchanged = False
        self._trouble = np.zeros(graph.problem.current_length)  # how often each of today's stations was left broken

    def note(self, layout: Layout, broken: Ints) -> None:
        """`broken` is 1 for each of the layout's stations that breaks a rule."""
        cost = int(self._graph.problem.moved(layout).sum()) + NUMBERING.broken_cost * int(broken.sum())
        numbers = tuple(_numbers_in(self._graph, layout).tolist())
        self._trouble += broken[np.minimum(numbers, len(broken) - 1)]
        self._costs[numbers] = min(cost, self._costs.get(numbers, cost))

    def starting_layout(self, cycle: int, stations: int) -> Layout:
        graph, rng = self._graph, self._rng
        if len(self._costs) == 1 and graph.problem.current_length <= stations and not self._tried_unchanged:
            self._tried_unchanged = True  # so that the option does not end worse than its absence
            return graph.current
        ranked = sorted((numbers for numbers in self._costs if numbers[-1] < stations), key=self._costs.__getitem__)
        if not ranked or rng.random() < max(NUMBERING.restart_chance, 1 - len(ranked) / NUMBERING.first_tries):
            trouble = NUMBERING.trouble * self._trouble**2 / max((self._trouble**2).sum(), 1)
            return _renumbered(graph, _afresh(graph, cycle, stations, rng, trouble))
        numbers = np.array(ranked[min(rng.geometric(NUMBERING.best_chance), len(ranked)) - 1])
        return _renumbered(
            graph, numbers if rng.random() < NUMBERING.again_chance else _neighbour(numbers, stations, rng)
        )
