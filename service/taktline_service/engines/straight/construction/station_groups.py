"""Shares a scarce tool's tasks out in advance, as groups that each keep to one station.

A beam cannot see that a tool it spends now is missed later. With the groups fixed it need not.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from taktline_service.problem.arrays import Floats, Group, Ints
from taktline_service.problem.terms.tools import Tool
from taktline_service.search.aim import Aim
from taktline_service.search.scoring import Scored

from ..bounds import Bounds
from ..network.graph import Graph
from .siting import sited

_KNOWN_GROUPS_CHANCE = 0.6
_SITING_CHANCE = 0.7
_MOST_NOISE = 1.0  # stations, in guessing where a task will be
_OVERFULL = 1e6  # stations of distance, for each operator that a group needs too many


class StationGroups:
    def __init__(self, bounds: Bounds) -> None:
        self._bounds = bounds
        self._grouped = lru_cache(maxsize=4)(self._with_groups)

    def draw(self, aim: Aim, rng: np.random.Generator, good_plan: Callable[[], Scored | None]) -> Bounds:
        """With the tools shared out, and fixed equipment chosen, as in a good plan or afresh."""
        if self._bounds.problem.allowed_stations and rng.random() < _SITING_CHANCE:
            plan = good_plan() if rng.random() < _KNOWN_GROUPS_CHANCE else None
            near = plan.layout.station if plan else self._guess(aim, rng)
            if found := sited(self._bounds, aim, near, rng):
                problem, windows = found
                groups = StationGroups(Bounds(Graph(problem, self._bounds.graph)))
                return groups.bounds_for(aim.cycle, np.clip(near, windows.first, windows.last).astype(float))
        if not self._bounds.problem.terms.tools:
            return self._bounds
        if rng.random() < _KNOWN_GROUPS_CHANCE and (plan := good_plan()):
            return self.bounds_for(aim.cycle, plan.layout.station)
        return self.bounds_for(aim.cycle, self._guess(aim, rng))

    def _guess(self, aim: Aim, rng: np.random.Generator) -> Floats:
        stations = self._likely_stations(aim.cycle, aim.stations)
        return stations + rng.normal(0, rng.uniform(0, _MOST_NOISE), len(stations))

    def _likely_stations(self, cycle: int, stations: int) -> Floats:
        """For each task, from the work that must come before and after it."""
        resources = self._bounds.graph.resources(cycle)
        after, before = (
            each.work_onwards[:, : len(resources.ticks)] @ resources.ticks for each in self._bounds.closures(cycle)
        )
        lead = (before - after) / (resources.need @ resources.ticks).sum()
        return np.asarray(stations * (1 + lead[self._bounds.graph.lead]) / 2)

    def bounds_for(self, cycle: int, stations: Floats | Ints) -> Bounds:
        """Of a line without tools, all of whose plans suit this one. Tasks near in `stations` are grouped."""
        tools = self._bounds.problem.terms.tools
        if not tools:
            return self._bounds
        return self._grouped(tuple(group for tool in tools for group in self._groups(tool, cycle, stations)))

    def _with_groups(self, groups: tuple[Group, ...]) -> Bounds:
        problem, original = self._bounds.problem, self._bounds.graph
        graph = Graph(
            replace(problem, together=problem.together + groups, terms=replace(problem.terms, tools=())), original
        )
        return Bounds(graph)

    def _groups(self, tool: Tool, cycle: int, stations: Floats | Ints) -> list[Group]:
        """Merges the nearest neighbours until few enough are left."""
        groups = [[task] for task in sorted(tool.tasks, key=lambda task: stations[task])]

        def cost(at: int) -> float:
            tasks = groups[at] + groups[at + 1]
            span = float(stations[tasks[-1]] - stations[tasks[0]])
            return span and span + _OVERFULL * self._operators_too_many(tasks, cycle)

        costs = [cost(at) for at in range(len(groups) - 1)]
        while len(groups) > tool.stations:
            at = int(np.argmin(costs))
            groups[at] += groups.pop(at + 1)
            del costs[at]
            for near in range(max(at - 1, 0), min(at + 1, len(costs))):
                costs[near] = cost(near)
        return [Group(tuple(sorted(tasks)), by_operator=False) for tasks in groups if len(tasks) > 1]

    def _operators_too_many(self, tasks: list[int], cycle: int) -> float:
        """All that lies between a group's tasks must share their station."""
        graph, resources = self._bounds.graph, self._bounds.graph.resources(cycle)
        nodes = graph.lead[tasks]
        after, before = (np.bitwise_or.reduce(each.followers[nodes]) for each in self._bounds.closures(cycle))
        inside = np.unpackbits((after & before).view(np.uint8), bitorder="little").astype(bool)
        inside[nodes] = True
        members = inside[graph.lead]
        room = resources.capacity * np.where(resources.per_copy, resources.benches[members].max(), 1)
        return max(float((resources.need[members].sum(axis=0) / room).max()) - graph.problem.side_count, 0.0)
