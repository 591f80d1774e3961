"""The earliest start of each task in a layout.

Each model is timed on its own: tasks with no model in common may stand in an order that no single
precedence order gives. A task whose station is NONE is left out.
"""

from collections.abc import Mapping

import numpy as np

from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.graph import neighbours_first

GivenStarts = Mapping[int, Mapping[int, int]]  # by column of `Problem.reserved`, then by task


def in_sequence(layout: Layout) -> Ints:
    """The placed tasks by station, side and position."""
    tasks = np.lexsort((layout.rank, layout.side, layout.station))
    return np.asarray(tasks[layout.station[tasks] != NONE], np.int64)


def earliest_starts(problem: Problem, layout: Layout, given: GivenStarts | None = None) -> Ints:
    """Starts in ticks, shaped like `problem.reserved`. Those that are given are kept.

    Where tasks wait on each other in a loop, one of the waits is dropped, for the checker to find.
    """
    station, side = layout.station, layout.side
    sequence = in_sequence(layout).tolist()
    operator = problem.operators.of(layout).tolist()
    before: list[list[int]] = [[] for _ in range(problem.size)]
    for other, task in problem.arcs[station[problem.arcs[:, 0]] == station[problem.arcs[:, 1]]].tolist():
        before[task].append(other)
    partner = problem.partner
    facing = (partner > np.arange(problem.size)) & (station == station[partner]) & (side != side[partner])
    pairs = list(zip(np.flatnonzero(facing).tolist(), partner[facing].tolist(), strict=True))

    starts = np.zeros_like(problem.reserved)
    for column, times in enumerate(problem.reserved.T.tolist()):
        waits = list(before)
        previous, following = NONE, []
        for task in sequence:
            if times[task]:
                if previous != NONE and operator[previous] == operator[task]:
                    waits[task] = [*waits[task], previous]
                    following.append((previous, task))
                previous = task
        if following and (changeovers := problem.terms.changeovers):
            # A changeover is an extra node between two tasks.
            gaps = changeovers.between(*np.array(following, np.int64).T).tolist()
            for node, (one, other) in enumerate(following, len(times)):
                waits.append([one])
                waits[other][-1] = node
            times += gaps
        together = [(one, other) for one, other in pairs if times[one] and times[other]]
        starts[:, column] = _time_model(times, waits, together, sequence, (given or {}).get(column, {}))[: problem.size]
    return starts


def _time_model(
    times: list[int], waits: list[list[int]], pairs: list[tuple[int, int]], tasks: list[int], given: Mapping[int, int]
) -> list[int]:
    # A pair starts at an extra node of no length, which waits for all that either task waits for.
    size = len(times)
    given = dict(given)
    for node, (one, other) in enumerate(pairs, size):
        waits.append(waits[one] + waits[other])
        waits[one] = waits[other] = [node]
        if one in given or other in given:
            given[node] = given[one if one in given else other]
    times = times + [0] * len(pairs)
    start, finish = [0] * len(times), [0] * len(times)
    # From the last task back, so that a loop gives way at a precedence arc rather than in an operator's order.
    for task in neighbours_first(waits, reversed(tasks)):
        ready = 0
        for other in waits[task]:
            if finish[other] > ready:
                ready = finish[other]
        start[task] = given.get(task, ready)
        finish[task] = start[task] + times[task]
    return start
