"""Where to insert or remove stations of the starting plan, when they keep their identity."""

import numpy as np

from taktline_service.problem.arrays import NONE, Floats, Ints, Layout, matched_stations

from ..network.graph import Graph
from .params import NUMBERING


def _fullness(graph: Graph, cycle: int) -> Floats:
    """Of each station of the starting plan: its scarcest resource, as a share of what its operators have."""
    problem, resources = graph.problem, graph.resources(cycle)
    placed, work = problem.current_station != NONE, np.zeros((problem.current_length, len(resources.capacity)))
    np.add.at(work, problem.current_station[placed], resources.need[placed])
    return np.asarray((work / resources.capacity).max(axis=1) / problem.side_count)


def _afresh(graph: Graph, cycle: int, stations: int, rng: np.random.Generator) -> Ints:
    """New stations go where the overload adds up to one, and the emptiest are merged."""
    fullness = _fullness(graph, cycle)
    count, steps = len(fullness), np.ones(len(fullness), np.int64)
    steps[0] = 0
    extra = int(rng.random() < NUMBERING.extra_chance)
    removed = min(max(count - stations, 0) + extra, count - 1)
    pairs = (fullness[1:] + fullness[:-1]) * rng.lognormal(0, NUMBERING.noise, count - 1)
    steps[1 + np.argsort(pairs)[:removed]] = 0
    room = max(stations - count + removed, 0)
    inserted = min(room if rng.random() < NUMBERING.all_chance else int(rng.integers(room + 1)), count)
    overload = (np.maximum(fullness - 1, 0) + NUMBERING.base) * rng.lognormal(0, NUMBERING.noise, count)
    marks = (np.arange(inserted) + rng.random(inserted)) / max(inserted, 1) * overload.sum()
    before = np.searchsorted(overload.cumsum(), marks) + rng.integers(2, size=inserted)
    return np.asarray((steps + np.bincount(before, minlength=count + 2)[:count]).cumsum())


def _varied(graph: Graph, like: Layout, rng: np.random.Generator) -> Ints:
    """As in a good plan, with some of its insertions and removals shifted along."""
    steps = np.diff(np.maximum.accumulate(np.maximum(matched_stations(graph.problem, like), 0)), prepend=0)
    for at in np.flatnonzero(steps[1:] != 1) + 1:
        to = int(np.clip(at + rng.integers(-NUMBERING.shift, NUMBERING.shift + 1), 1, len(steps) - 1))
        if rng.random() < NUMBERING.shift_chance:
            steps[[at, to]] = steps[[to, at]]
    return np.asarray(steps.cumsum())


def starting_layout(graph: Graph, cycle: int, stations: int, like: Layout | None, rng: np.random.Generator) -> Layout:
    """The starting plan, renumbered for this many stations if the request allows that."""
    current = graph.current
    if not (graph.problem.renumber and graph.problem.current_length):
        return current
    afresh = like is None or rng.random() < NUMBERING.fresh_chance
    numbers = _afresh(graph, cycle, stations, rng) if afresh or like is None else _varied(graph, like, rng)
    return current._replace(station=np.where(current.station == NONE, NONE, numbers[current.station]))
