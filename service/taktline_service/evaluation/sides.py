"""Which sides a plan leaves open, and how pairs and plant rules tie them to each other."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from taktline_service.evaluation.given import Given
from taktline_service.problem.arrays import EITHER, LEFT, NONE, RIGHT, Ints
from taktline_service.problem.compiled import Problem


class Sides(NamedTuple):
    """Tasks with one `leader` change sides together: each is on side `offset` when the leader is on the left."""

    leader: Ints  # NONE where the side is settled, and `offset` is that side
    offset: Ints

    @property
    def masks(self) -> Ints:
        return np.where(self.leader != NONE, EITHER, np.where(self.offset == 1, RIGHT, LEFT))


def tie_sides(problem: Problem, given: Given) -> Sides:
    """Keeps the given sides, then each rule that can be kept with those before it. The checker reports the others."""
    if NONE not in given.side:
        return Sides(np.full_like(given.side, NONE), given.side.copy())
    station, ties = given.station.tolist(), _Ties(problem.size)
    for task, (side, mask) in enumerate(zip(given.side.tolist(), problem.sides.tolist(), strict=True)):
        if side != NONE:
            ties.settle(task, side)
        elif mask != EITHER:
            ties.settle(task, int((mask or given.own_sides[task]) == RIGHT))
    for task, at in enumerate(station):
        if ((at, 0) in problem.closed) != ((at, 1) in problem.closed):
            ties.settle(task, int((at, 0) in problem.closed))
    for task, other in enumerate(problem.partner.tolist()):
        if other > task and station[task] == station[other]:
            ties.tie({task: 0, other: 1})
    for group in problem.together:
        placed = [task for task in group.tasks if station[task] != NONE]
        if group.by_operator and len({station[task] for task in placed}) == 1:
            ties.tie(dict.fromkeys(placed, 0))
    for group in problem.apart:
        by_station = defaultdict(list)
        for task in group.tasks if group.by_operator else ():
            by_station[station[task]].append(task)
        for tasks in by_station.values():
            if len(tasks) == 2:
                ties.tie({tasks[0]: 0, tasks[1]: 1})
    leader, offset = np.array([ties.find(task) for task in range(problem.size)], np.int64).T
    return Sides(np.where(leader == ties.left, NONE, leader), offset)


class _Ties:
    """A union-find that knows whether each task is on its parent's side. An extra node stands for the left."""

    def __init__(self, size: int) -> None:
        self.left = size
        self._parent = list(range(size + 1))
        self._offset = [0] * (size + 1)

    def find(self, task: int) -> tuple[int, int]:
        parent, offsets, offset = self._parent, self._offset, 0
        while (above := parent[task]) != task:
            parent[task], offsets[task] = parent[above], offsets[task] ^ offsets[above]
            task, offset = parent[task], offset ^ offsets[task]
        return task, offset

    def settle(self, task: int, side: int) -> None:
        self.tie({self.left: 0, task: side})

    def tie(self, sides: dict[int, int]) -> None:
        """Puts the tasks on these sides or all on the opposite ones, unless that goes against an earlier tie."""
        roots: dict[int, int] = {}
        for task, side in sides.items():
            root, offset = self.find(task)
            if roots.setdefault(root, side ^ offset) != side ^ offset:
                return
        top = max(roots)
        for root, side in roots.items():
            self._parent[root], self._offset[root] = top, side ^ roots[top]
