"""Proofs that rules about groups of tasks cannot hold, however long the line is."""

import heapq
from collections import defaultdict
from itertools import pairwise

import numpy as np

from taktline_service.problem.arrays import EITHER, NO_LIMIT, NONE, RIGHT, Group, Ints
from taktline_service.problem.features import STRAIGHT, valid_for
from taktline_service.problem.phrases import some_tasks, time_text

from ..network.arrays import Windows
from ..network.graph import Graph


@valid_for(STRAIGHT, otherwise=None)
def contradiction(graph: Graph, cycle: int, windows: Windows) -> str | None:
    """What the groups would need that cannot be, in a planner's words."""
    return _Ties(graph, cycle, windows).fault() if graph.problem.together or graph.problem.apart else None


class _Sides:
    """Which tasks are known to be on the same side, or on opposite sides: union-find with parity."""

    def __init__(self) -> None:
        self._link: dict[int, tuple[int, int]] = {}

    def find(self, node: int) -> tuple[int, int]:
        path, flip = [], 0
        while node in self._link:
            path.append((node, flip))
            node, step = self._link[node]
            flip ^= step
        self._link.update((passed, (node, flip ^ so_far)) for passed, so_far in path)
        return node, flip

    def relate(self, one: int, other: int, opposite: int) -> bool:
        """False if the reverse is already known."""
        (root, flip), (other_root, other_flip) = self.find(one), self.find(other)
        if root != other_root:
            self._link[root] = other_root, flip ^ other_flip ^ opposite
        return root != other_root or flip ^ other_flip == opposite


class _Ties:
    """Sorts tasks into lots that must share a station: through rules, or because only one is left to them."""

    def __init__(self, graph: Graph, cycle: int, windows: Windows) -> None:
        self.problem, self.windows, self.resources = graph.problem, windows, graph.resources(cycle)
        self.cycle = graph.problem.terms.window(
            cycle * self.resources.most_copies
        )  # the latest that anybody may finish
        problem, cluster = graph.problem, graph.cluster[graph.lead]
        first, last = np.zeros_like(cluster), np.full_like(cluster, NO_LIMIT)
        np.maximum.at(first, cluster, windows.first)
        np.minimum.at(last, cluster, windows.last)
        self.first, self.last = first[cluster], last[cluster]
        fixed = self.first == self.last
        lot = np.where(fixed, problem.size + self.first, cluster)
        self.lot: list[int] = lot.tolist()
        self.sides = graph.sides & np.where(fixed, windows.open_sides[np.where(fixed, self.first, 0)], EITHER)
        grouped = [task for group in problem.together + problem.apart for task in group.tasks]
        self.concerned = np.isin(lot, lot[grouped])
        self.tasks = problem.order[self.concerned[problem.order]]
        self.inner_arcs = problem.arcs[
            self.concerned[problem.arcs[:, 0]] & (lot[problem.arcs[:, 0]] == lot[problem.arcs[:, 1]])
        ]

    def fault(self) -> str | None:
        if (self.first > self.last).any():
            return f"no one station is possible for {self._lot_of(int((self.first > self.last).argmax()))}"
        for group in self.problem.apart:
            if fault := self._crowding(group):
                return fault
        lots = [self.lot[task] for task in self.tasks.tolist()]
        return self._side_fault() or self._overload(lots, self.problem.side_count, "station") or self._long_chain()

    def _crowding(self, group: Group) -> str | None:
        by_operator = group.by_operator and self.problem.two_sided
        for tasks in self._by_lot(group):
            if len(tasks) > 1 + by_operator:
                return f"{self._named(tasks)} would share a station" + ", which has two operators" * by_operator
        open_sides = self.windows.open_sides
        if (self.last[list(group.tasks)] - self.first[list(group.tasks)] >= len(group.tasks) - 1).all():
            return None
        # Each station in turn takes the tasks whose last station comes soonest.
        waiting = sorted(((int(self.first[task]), int(self.last[task])) for task in group.tasks), reverse=True)
        due: list[int] = []
        station = 0
        while waiting or due:
            station = station if due else waiting[-1][0]
            while waiting and waiting[-1][0] <= station:
                heapq.heappush(due, waiting.pop()[1])
            room = int(open_sides[station]).bit_count()
            for _ in range(min(len(due), room, 1 + by_operator)):
                heapq.heappop(due)
            if due and due[0] <= station:
                places = "operators" if by_operator else "stations"
                return f"too few {places} are possible for {self._named(list(group.tasks))} to have one each"
            station += 1
        return None

    def _side_fault(self) -> str | None:
        problem, tasks = self.problem, self.tasks.tolist()
        if not problem.two_sided:
            return None
        masks, partner = self.sides.tolist(), problem.partner.tolist()
        # The node ~lot stands for the left side of the lot's station.
        ties = [(task, ~self.lot[task], int(masks[task] == RIGHT)) for task in tasks if masks[task] != EITHER]
        ties += [(task, partner[task], 1) for task in tasks if partner[task] != NONE]
        for group in problem.together:
            ties += [(one, other, 0) for one, other in pairwise(group.tasks) if group.by_operator]
        for group in problem.apart:
            ties += [(rivals[0], rivals[1], 1) for rivals in self._by_lot(group) if len(rivals) == 2]
        sides = _Sides()
        for one, other, opposite in ties:
            if not sides.relate(one, other, opposite):
                return f"no choice of sides suits {self._lot_of(one)}"
        return self._overload([2 * root + flip for root, flip in map(sides.find, tasks)], 1, "operator")

    def _overload(self, keys: list[int], operators: int, place: str) -> str | None:
        _, at = np.unique(keys, return_inverse=True)
        loads = np.zeros((len(keys), self.problem.reserved.shape[1]), np.int64)
        np.add.at(loads, at, self.problem.reserved[self.tasks])
        if int(loads.max()) <= operators * self.cycle:
            needs = np.zeros((len(keys), len(self.resources.capacity)), np.int64)
            np.add.at(needs, at, self.resources.need[self.tasks])
            over = (needs > operators * self.resources.most).any(axis=1)
            tasks = self.tasks[at == over.argmax()].tolist()
            return f"{self._named(tasks)} are too much for one {place}" if over.any() else None
        tasks = self.tasks[at == loads.max(axis=1).argmax()].tolist()
        return f"{self._named(tasks)} take {self._longest(loads.max(axis=0))}, too much for one {place}"

    def _long_chain(self) -> str | None:
        times, finish = self.problem.reserved, self.problem.reserved.copy()
        in_order = np.argsort(np.argsort(self.problem.order)[self.inner_arcs[:, 1]], kind="stable")
        for before, task in self.inner_arcs[in_order].tolist():
            np.maximum(finish[task], finish[before] + times[task], out=finish[task])
        if int(finish.max()) <= self.cycle:
            return None
        task = int(finish.max(axis=1).argmax())
        return f"precedence makes {self._lot_of(task)} take {self._longest(finish[task])}, too long for one station"

    def _by_lot(self, group: Group) -> list[list[int]]:
        lots = defaultdict(list)
        for task in group.tasks:
            lots[self.lot[task]].append(task)
        return list(lots.values())

    def _lot_of(self, task: int) -> str:
        return self._named([other for other, lot in enumerate(self.lot) if lot == self.lot[task]])

    def _named(self, tasks: list[int]) -> str:
        return some_tasks([self.problem.task_ids[task] for task in sorted(tasks)])

    def _longest(self, ticks: Ints) -> str:
        model = f" on {self.problem.model_names[ticks.argmax()]}" if len(ticks) > 1 else ""
        return time_text(float(int(ticks.max()) * self.problem.tick)) + model
