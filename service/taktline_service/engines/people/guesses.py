"""Guesses at where on the line each task will be, and who will do it."""

import numpy as np

from taktline_service import exact
from taktline_service.problem.arrays import Floats, Ints

from ..straight.network.bit_sets import Truths
from ..straight.network.graph import Graph

_SPREAD = 2.5  # stations, by which a task's likely one may be off
_OVERFULL = 1.5  # operators of work, above which a skill is no one person's
_RIVALS = 2
_BEST_USE = 2.0  # a factor on a skill's work, so that the largest are matched where there are too many
_NOISE = 0.005  # operators of work


def likely_stations(graph: Graph, stations: int, rng: np.random.Generator) -> Floats:
    """The work is spread evenly, in the order of how deep each task lies in the precedence graph."""
    problem = graph.problem
    depth = graph.chain_lengths(backward=True) - rng.uniform(0, 0.2) * graph.chain_lengths(backward=False)
    order = np.argsort((depth + rng.normal(0, 0.1, problem.size))[graph.lead], kind="stable")
    work, likely = problem.times.sum(axis=1)[order] + 1.0, np.empty(problem.size)
    likely[order] = (work.cumsum() - work / 2) / work.sum() * stations
    return likely


def stand_ins(size: Floats, benches: Ints, room: float, likely: Floats, rng: np.random.Generator) -> Truths:
    """By person and task: whether a matching has someone else in mind for it. A negative size means unable.

    The tasks that the same few people can do make a *skill*. Skills seldom share an operator, so each wants a person
    of its own, or one for each copy, and whoever is placed for one is missed at another.
    """
    able = size >= 0
    sets, skill_of = np.unique(able.T, axis=0, return_inverse=True)
    members = skill_of == np.arange(len(sets))[:, None]
    work = members @ size.T
    most_copies = int(benches.max())
    is_scarce = (2 * sets.sum(axis=1) < able.any(axis=1).sum()) & sets.any(axis=1)
    allowed = sets & is_scarce[:, None] & (work <= room * _OVERFULL * most_copies)
    # Someone who is also the fastest at other work near there is worth more.
    rival = np.sort(np.where(able, size, np.inf), axis=0)[min(_RIVALS, len(size) - 1)]
    edge = np.where(able & np.isfinite(rival) & ~is_scarce[skill_of], np.maximum(rival - size, 0), 0)
    middle = members @ likely / members.sum(axis=1)
    cost = work - np.exp(-(((middle[:, None] - likely) / _SPREAD) ** 2) / 2) @ edge.T
    cost -= np.max(work, axis=1, keepdims=True) * _BEST_USE + rng.normal(0, _NOISE * room, cost.shape)
    least = work.min(axis=1, where=sets, initial=np.inf)
    wanted = np.maximum(
        (members * benches).max(axis=1), np.minimum(least, room * (most_copies - 1)) // room + 1
    ).astype(np.int64)
    chosen = exact.cheapest_matching(allowed, (1000 * cost / room).astype(np.int64), wanted)
    return np.asarray((~chosen & chosen.any(axis=1, keepdims=True))[skill_of].T)
