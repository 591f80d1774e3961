"""Rough staffed layouts for the annealer to mend."""

import numpy as np

from taktline_service import exact
from taktline_service.problem.arrays import EITHER, NONE, RIGHT, Ints, Layout

from ...straight.network.graph import Graph
from ..guesses import likely_stations


def blank_layout(graph: Graph) -> Layout:
    return Layout(
        np.full(graph.problem.size, NONE), np.zeros(graph.problem.size, np.int64), np.argsort(graph.problem.order)
    )


def with_all_tasks(graph: Graph, layout: Layout, stations: int, rng: np.random.Generator) -> Layout:
    """A task with no station goes where it is likely to be, or behind its predecessors if it is one of few."""
    missing = (layout.station == NONE)[graph.lead]
    if NONE not in layout.station:
        return layout
    guess = likely_stations(graph, stations, rng).astype(np.int64) * (missing.sum() * stations > len(missing))
    station, rank = graph.in_precedence_order(np.where(missing, guess, layout.station), layout.rank)
    side = np.where(graph.sides == EITHER, rng.integers(2, size=len(missing)), graph.sides == RIGHT)
    laid = graph.layout(np.where(missing, station, layout.station), np.where(missing, side, layout.side), rank)
    return laid._replace(staff=layout.staff)


def _renumbered(graph: Graph, layout: Layout, number: Ints) -> Layout:
    """`number` is by old station. Where stations become one, so do their teams."""
    sides, staff = graph.problem.side_count, dict[int, tuple[int, ...]]()
    for operator, people in (layout.staff or {}).items():
        if operator // sides < len(number):
            new = int(number[operator // sides]) * sides + operator % sides
            staff[new] = (*staff.get(new, ()), *people)
    rank = layout.station * (np.ptp(layout.rank) + 1) + layout.rank
    return Layout(np.where(layout.station == NONE, NONE, number[layout.station]), layout.side, rank, staff)


def without_empty_stations(graph: Graph, layout: Layout) -> Layout:
    is_used = np.bincount(layout.station[layout.station != NONE], minlength=1) > 0
    return _renumbered(graph, layout, np.maximum(is_used.cumsum() - 1, 0))


def with_stations(graph: Graph, layout: Layout, stations: int, rng: np.random.Generator, *, at_the_end: bool) -> Layout:
    """Folds stations into their neighbours, the lighter the sooner, or inserts empty ones."""
    length = int(layout.station.max()) + 1
    if at_the_end or length == stations:
        return _renumbered(graph, layout, np.minimum(np.arange(length), stations - 1))
    steps = np.ones(length, np.int64)
    if length > stations:
        work = np.bincount(layout.station, graph.problem.times.sum(axis=1))
        steps[1 + np.argsort((work[1:] + work[:-1]) * rng.uniform(1, 1.3, length - 1))[: length - stations]] = 0
    else:
        np.add.at(steps, rng.integers(length + 1, size=stations - length).clip(max=length - 1), 1)
    return _renumbered(graph, layout, steps.cumsum() - 1)


def with_staff(graph: Graph, layout: Layout, seats: Ints, most: int, rng: np.random.Generator) -> Layout:
    """`seats` are by operator. They go to the ablest of those who have them, and else to spare people, up to `most`."""
    problem = graph.problem.standard
    assert problem is not None and problem.terms.skills is not None
    skills, seats = problem.terms.skills, seats.copy()
    has = problem.operators.of(layout) == np.arange(len(seats))[:, None]
    work = has @ (problem.times.sum(axis=1) + 1.0) / np.maximum(seats, 1) * rng.uniform(1, 1.5, len(seats))
    for operator in np.argsort(work):
        seats[operator] *= seats.sum() <= most
    staff = {
        operator: sorted(
            (one for one in people if skills.present[one]), key=lambda one: -skills.able[one, has[operator]].sum()
        )[: seats[operator]]
        for operator, people in (layout.staff or {}).items()
    }
    spare = skills.present.copy()
    for operator, people in staff.items():
        spare[people], seats[operator] = False, seats[operator] - len(people)
    if seats.any() and spare.any():
        rarity = (1 + 10 / np.maximum(skills.usable.sum(axis=0), 1)) * rng.uniform(1, 1.2, problem.size)
        worth = (100 * (has * rarity) @ skills.able.T).astype(np.int64)
        for operator, person in np.argwhere(
            exact.cheapest_matching((seats > 0)[:, None] & spare, -worth, seats)
        ).tolist():
            staff.setdefault(operator, []).append(person)
    return layout._replace(staff={operator: tuple(people) for operator, people in staff.items()})
