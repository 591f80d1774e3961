"""The rule of `schedule.py` for all models at once, which is far quicker on a long line with many models."""

import numpy as np

from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import STRAIGHT, valid_for
from taktline_service.problem.graph import neighbours_first


def _depths(size: int, waits: Ints, lead: Ints) -> Ints | None:
    """By task: the longest chain of those that it waits for, where a pair counts as one. None for a loop."""
    before: list[list[int]] = [[] for _ in range(size)]
    for other, task in lead[waits].tolist():
        before[task].append(other)
    found = [0] * size
    for task in neighbours_first(before, range(size)):
        for other in before[task]:
            found[task] = max(found[task], found[other] + 1)
    depths = np.array(found, np.int64)[lead]
    return depths if (depths[waits[:, 0]] < depths[waits[:, 1]]).all() else None


def _by_depth(depths: Ints, count: int) -> list[Ints]:
    return np.split(np.argsort(depths), np.bincount(depths, minlength=count).cumsum()[:-1])


@valid_for(STRAIGHT, otherwise=None)
def joint_starts(problem: Problem, layout: Layout) -> Ints | None:
    """As `earliest_starts`. None unless all tasks are placed, in an order that would suit a model with them all."""
    station, partner, everyone = layout.station, problem.partner, np.arange(problem.size)
    if (station == NONE).any():
        return None
    sequence, operators, _ = problem.operators.in_sequence(layout)
    in_turn = np.column_stack((sequence[:-1], sequence[1:]))[np.diff(operators) == 0]
    arcs = problem.arcs[station[problem.arcs[:, 0]] == station[problem.arcs[:, 1]]]
    is_facing = (partner != NONE) & (station == station[partner]) & (layout.side != layout.side[partner])
    facing = np.where(is_facing, partner, everyone)
    depths = _depths(problem.size, np.vstack((arcs, in_turn)), np.minimum(facing, everyone))
    if depths is None:
        return None

    times, changeovers, operator = problem.reserved, problem.terms.changeovers, problem.operators.of(layout)
    starts, count = np.zeros_like(times), int(depths.max()) + 1
    free = np.zeros((operators[-1] + 1, times.shape[1]), np.int64)
    previous = np.full_like(free, NONE)
    for tasks, leaving in zip(_by_depth(depths, count), _by_depth(depths[arcs[:, 0]], count), strict=True):
        has, own, other = times[tasks] > 0, operator[tasks], facing[tasks]
        arrived = free[own]
        if changeovers:
            arrived += changeovers.between(previous[own], tasks[:, None]) * (previous[own] != NONE)
            previous[own] = np.where(has, tasks[:, None], previous[own])
        starts[tasks] = np.maximum(starts[tasks], arrived * has)
        starts[tasks] = np.maximum(starts[tasks], starts[other] * (has & (times[other] > 0)))
        free[own] = np.where(has, starts[tasks] + times[tasks], free[own])
        done, successors = arcs[leaving].T
        np.maximum.at(starts, successors, starts[done] + times[done])
    return starts
