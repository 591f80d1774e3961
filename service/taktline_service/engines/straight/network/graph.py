"""Turns a problem into the kernels' arrays, seen from either end of the line."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from itertools import pairwise

import numpy as np

from taktline.v1.plan_pb2 import Plan
from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import NONE, Floats, Ints, Layout
from taktline_service.problem.compiled import Problem, matched_stations
from taktline_service.problem.features import PLAIN, STATION_RULES, STRAIGHT, Feature
from taktline_service.problem.graph import components, neighbours_first
from taktline_service.problem.plans import layout_of
from taktline_service.problem.schedule import in_sequence

from .arrays import Network, Places
from .barred import barred_table
from .changeovers import ChangeoverTable, new_changeover_table
from .embedding import embed
from .fit import Capacity, amounts_of, new_capacity
from .groups import APART, BY_OPERATOR, Groups
from .lists import packed, pairs_of
from .resources import Resources, resources_at
from .timing import Schedule, new_schedule

_CHAINS_PER_ARC = 5.0  # so many chains count as one that is an arc longer

_FREE_OF_RULES = STRAIGHT.minus(*STATION_RULES)
_DOMINANCE = PLAIN.plus(Feature.MIX, Feature.MARGINS, Feature.LIMITS)
_ONE_SIDED = STRAIGHT.minus(Feature.TWO_SIDED)
_WAITS_DO_NOT_COUNT = STRAIGHT.minus(Feature.MIX, Feature.CHANGEOVERS, Feature.MARGINS)


def _distinct(arcs: Ints, size: int) -> Ints:
    codes = np.unique(arcs[:, 0] * size + arcs[:, 1])
    return np.column_stack(np.divmod(codes, size))


class Graph:
    """What stays the same about a line throughout a search."""

    def __init__(self, problem: Problem, like: "Graph | None" = None) -> None:
        """`like` is the same line under other rules, with which it shares what it can."""
        self.problem = problem
        self.resources: Callable[[int], Resources] = (
            like.resources if like else lru_cache(16)(partial(resources_at, problem))
        )
        self._changeovers: ChangeoverTable = (
            like._changeovers if like else new_changeover_table(problem.terms.changeovers)
        )
        self._amounts = amounts_of(problem)
        self._chain_lengths: dict[bool, Floats] = like._chain_lengths if like else {}
        size, order, partner = problem.size, problem.order, problem.partner
        place = np.argsort(order)
        self.lead = np.where((partner != NONE) & (place[partner] < place), partner, np.arange(size))
        self.nodes = order[self.lead[order] == order]
        self.node_arcs = _distinct(self.lead[problem.arcs], size)
        self.sides = problem.usable_sides
        self.time = padded(problem.reserved)
        self.cluster = self._clusters()
        self.barred = barred_table(problem, self.cluster[self.lead])
        self.groups = self._groups()
        self.plain = self._network(self.node_arcs, backward=False)
        self.starting_plan = Plan()  # with its sides and order filled in

    @cached_property
    def current(self) -> Layout:
        """Of the starting plan. Tasks that it lacks have no station."""
        layout = layout_of(self.problem, self.starting_plan)
        return self.sequenced(layout) if self.starting_plan.stations else layout

    @cached_property
    def has_rules(self) -> bool:
        """Whether it may matter which station is which, or what shares one."""
        return not _FREE_OF_RULES.covers(self.problem.features)

    @property
    def enumerable(self) -> bool:
        """Whether a station's loads are plain sets that dominance rules apply to."""
        mix = self.problem.terms.mix
        return _DOMINANCE.covers(self.problem.features) and (not mix or mix.exact)

    @property
    def reversible(self) -> bool:
        """Whether a plan that is built from the line's end also fits when it is timed from the start."""
        features = self.problem.features
        waits_do_not_count = _ONE_SIDED.covers(features) or _WAITS_DO_NOT_COUNT.covers(features)
        return waits_do_not_count and (Feature.BENCHES not in features or not self.has_rules)

    @cached_property
    def directions(self) -> tuple[Network, Network]:
        """Forward and backward networks for filling stations in turn."""
        forward, backward = (self._gated(arcs) for arcs in (self.node_arcs, self.node_arcs[:, ::-1]))
        nets = self._network(forward, backward=False), self._network(backward, backward=True)
        return (self._reordered(nets[0]), self._reordered(nets[1])) if self.problem.together else nets

    def chain_lengths(self, backward: bool) -> Floats:
        """The arcs from each node to the line's end, or its start. Several chains count as a slightly longer one."""
        if backward not in self._chain_lengths:
            net, lengths = self.plain, [0.0] * self.problem.size
            starts, after = map(
                np.ndarray.tolist, (net.before_at, net.before) if backward else (net.after_at, net.after)
            )
            for node in net.nodes[:: 1 if backward else -1].tolist():
                if onwards := [lengths[successor] for successor in after[starts[node] : starts[node + 1]]]:
                    longest = max(onwards)
                    others = sum(_CHAINS_PER_ARC ** (each - longest) for each in onwards)
                    lengths[node] = 1 + longest + math.log(others, _CHAINS_PER_ARC)
            self._chain_lengths[backward] = np.array(lengths)
        return self._chain_lengths[backward]

    @cached_property
    def positions(self) -> Floats:
        """By node, rising along the line. NaN where the arcs do not tell."""
        return embed(self.node_arcs, self.problem.size)

    def current_places(self, layout: Layout | None = None) -> Places:
        """Where each task does not count as moved. A layout decides how stations are renumbered."""
        problem, station = self.problem, self.problem.current_station
        if layout is not None and problem.renumber and problem.current_length:
            station = np.where(station == NONE, NONE, matched_stations(problem, layout)[station])
        return Places(station=station, side=problem.current_side)

    def capacity(self, cycle: int) -> Capacity:
        return new_capacity(self.problem, cycle, int(self.resources(cycle).benches.max()))

    def schedule(self, net: Network, cycle: int) -> Schedule:
        return new_schedule(net, self.resources(cycle).benches)

    def per_node(self, table: Ints) -> Ints:
        """A table by task, with each pair's rows added up in its lead's."""
        summed = np.zeros_like(table)
        np.add.at(summed, self.lead, table)
        return summed

    def per_cluster(self, values: Floats) -> Floats:
        """For each node, the highest value of those that must share its station."""
        highest = np.full(len(values), -np.inf)
        np.maximum.at(highest, self.cluster, values)
        return highest[self.cluster]

    def layout(self, station: Ints, side: Ints, rank: Ints) -> Layout:
        """The layout of all tasks, from that of the nodes."""
        follows = self.lead != np.arange(len(station))
        return Layout(station[self.lead], side[self.lead] ^ follows, rank[self.lead])

    def sequenced(self, layout: Layout) -> Layout:
        """The same plan with ranks that order both sides of a station at once, as kernels need, where that can be."""
        station, side, rank = layout.arrays
        first, second = self.node_arcs.T
        if (rank == rank[self.lead]).all() and (
            (station[first] < station[second]) | (rank[first] < rank[second])
        ).all():
            return layout
        tasks, arcs = in_sequence(layout), [self.node_arcs[station[first] == station[second]]]
        for times in self.problem.reserved.T:  # only the order of tasks with a model in common affects the times
            done = tasks[times[tasks] > 0]
            in_turn = np.column_stack((done[:-1], done[1:]))[np.diff((2 * station + side)[done]) == 0]
            arcs.append(self.lead[in_turn])
        before: list[list[int]] = [[] for _ in station]
        for one, other in _distinct(np.vstack(arcs), len(station)).tolist():
            before[other].append(one)
        rank = np.zeros_like(station)
        rank[neighbours_first(before, self.nodes.tolist())] = range(len(self.nodes))
        return layout._replace(rank=rank[self.lead])

    def in_precedence_order(self, station: Ints, rank: Ints, *, between_stations: bool = True) -> tuple[Ints, Ints]:
        """Stations and ranks, raised as far as precedence asks: everywhere, or only within each station."""
        span = 2 * int(np.abs(rank).max()) + 2
        key = (station * span + rank + span // 2).astype(np.int64)
        before, after = self.node_arcs.T
        if ((key[before] > key[after]) & (between_stations | (station[before] == station[after]))).any():
            keys, starts, preds = key.tolist(), self.plain.before_at.tolist(), self.plain.before.tolist()
            for node in self.nodes.tolist():
                for pred in preds[starts[node] : starts[node + 1]]:
                    if between_stations or keys[pred] // span == keys[node] // span:
                        keys[node] = max(keys[node], keys[pred])
            key = np.array(keys)
        return key // span, key % span

    def _clusters(self) -> Ints:
        """Names, for each node, the set that must share its station: a group, and all that lies between its tasks."""
        ties = self.lead[pairs_of([tie for group in self.problem.together for tie in pairwise(group.tasks)])]
        if not len(ties):
            return np.arange(self.problem.size)
        after: list[list[int]] = [[] for _ in range(self.problem.size)]
        for one, other in np.vstack((self.node_arcs, ties, ties[:, ::-1])).tolist():
            after[one].append(other)
        return np.array(components(after), np.int64)

    def _groups(self) -> Groups:
        problem = self.problem
        groups = [(group, 0) for group in problem.together] + [(group, APART) for group in problem.apart]
        members = pairs_of([(index, task) for index, (group, _) in enumerate(groups) for task in group.tasks])
        kinds = np.array([kind | BY_OPERATOR * group.by_operator for group, kind in groups], np.int64)
        ring = np.arange(problem.size)
        if problem.together:
            latest: dict[int, int] = {}
            for node, cluster in zip(self.nodes.tolist(), self.cluster[self.nodes].tolist(), strict=True):
                previous = latest.get(cluster, node)
                ring[node], ring[previous], latest[cluster] = ring[previous], node, node
        (group_at, group), (member_at, member) = packed(members[:, ::-1], problem.size), packed(members, len(groups))
        return Groups(group_at=group_at, group=group, member_at=member_at, member=member, kind=kinds, next_tied=ring)

    def _gated(self, arcs: Ints) -> Ints:
        """Adds arcs that hold a whole cluster back until all its predecessors are placed."""
        ring, tied = self.groups.next_tied, self.groups.next_tied != np.arange(self.problem.size)
        entering = arcs[tied[arcs[:, 1]] & (self.cluster[arcs[:, 0]] != self.cluster[arcs[:, 1]])]
        added, member = [arcs], ring[entering[:, 1]]
        for _ in range(16):  # enough for real groups; the rest of a huge one is merely opened too early
            added.append(np.column_stack((entering[:, 0], member)))
            member = ring[member]
        return _distinct(np.vstack(added), self.problem.size)

    @staticmethod
    def _reordered(net: Network) -> Network:
        """With its nodes in an order that also respects the added arcs."""
        starts, before = net.before_at.tolist(), net.before.tolist()
        lists = [before[start:end] for start, end in pairwise(starts)]
        return net.replace(nodes=np.array(neighbours_first(lists, net.nodes.tolist()), np.int64))

    def _network(self, node_arcs: Ints, *, backward: bool) -> Network:
        problem, size = self.problem, self.problem.size
        pred_at, pred = packed(problem.arcs if backward else problem.arcs[:, ::-1], size)
        (before_at, before), (after_at, after) = packed(node_arcs[:, ::-1], size), packed(node_arcs, size)
        return Network(
            backward=backward,
            side_count=problem.side_count,
            time=self.time,
            nodes=self.nodes[::-1].copy() if backward else self.nodes,
            partner=problem.partner,
            sides=self.sides,
            pred_at=pred_at,
            pred=pred,
            before_at=before_at,
            before=before,
            after_at=after_at,
            after=after,
            has_terms=problem.terms.changes_fit,
            amounts=self._amounts,
            changeovers=self._changeovers,
        )
