"""Plans that keep precedence and perhaps nothing else: what an annealing starts from."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from taktline_service.engines.straight.network.lists import pairs_of
from taktline_service.problem import NONE, Layout, Problem
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.features import Feature
from taktline_service.problem.graph import neighbours_first

from .arrays import new_tasks

_NUMBERS_MATTER = {Feature.PLACES, Feature.CURES, Feature.STARTING_PLAN}


class Placing(NamedTuple):
    station: Ints  # [task]
    slots: Ints  # [task]: a mask, or 0 where timing is to choose
    rank: Ints  # [task]: rises along the unit's way, and along each arc
    team: Ints  # [station, slot], or NONE

    @property
    def stations(self) -> int:
        return len(self.team)


class Placer:
    """Turns layouts into placings and back."""

    def __init__(self, problem: Problem, benches: Iterable[tuple[int, ...]] = ()) -> None:
        """The people of each of the `benches` stay together."""
        skills, self._teams = problem.terms.skills, list[tuple[int, ...]]()
        free = set(np.flatnonzero(skills.present).tolist() if skills else ())
        for team in (*benches, *((person,) for person in sorted(free))):
            if free.issuperset(team):
                free.difference_update(team)
                self._teams.append(team)
        self.problem, self.tasks = problem, (tasks := new_tasks(problem, self._teams))
        self._rank = np.argsort(problem.order)[tasks.leader]
        arcs = np.unique(tasks.leader[problem.arcs], axis=0)
        self._arcs = arcs[np.argsort(self._rank[arcs[:, 1]], kind="stable")]

    def pushed(self, values: Floats | Ints, way: int, stays: Floats | None = None) -> Floats:
        """Raised until they rise along each arc, by the stays if given; or for `way` -1 against each."""
        leader, highest = self.tasks.leader, np.array(values, float)
        np.maximum.at(highest, leader, highest.copy())
        pushed, added = highest.tolist(), [0.0] * len(leader) if stays is None else stays.tolist()
        for other, task in self._arcs[::way, ::way].tolist():
            pushed[task] = max(pushed[task], pushed[other] + added[task])
        return np.array(pushed)[leader]

    def in_one_station(self, rng: np.random.Generator) -> Placing:
        """In the order in which the tasks' chains suggest that they belong."""
        problem, terms = self.problem, self.problem.terms
        stays = problem.times.mean(axis=1) + sum(each for each in (terms.machine, terms.cure) if each is not None)
        stays = np.maximum(stays, stays[problem.partner] * (problem.partner != NONE))
        lead = self.pushed(stays, 1, stays) - self.pushed(stays, -1, stays)
        order = np.lexsort((self._rank, lead.round(3)))
        rank, done = np.argsort(order), np.cumsum(stays[order])
        slots = (1 + (done[rank] > rng.uniform(0.35, 0.65) * done[-1])) * self.tasks.is_u
        return Placing(0 * rank, slots, rank, np.full((1, self.tasks.slots), NONE))

    def placing_of(self, layout: Layout, rng: np.random.Generator) -> Placing:
        """Tasks that have no station get one, and so do a few of those that break precedence. Sides may be NONE."""
        problem, tasks = self.problem, self.tasks
        stations = max(int(layout.station.max()) + 1, 1)
        given = (
            layout.station
            if layout.leg is None
            else np.where(layout.leg, 2 * stations - 1 - layout.station, layout.station)
        )
        given = np.where(layout.station == NONE, NONE, given)
        stop = self._in_precedence(given[tasks.leader], stations * (1 + tasks.is_u), rng)
        if tasks.is_u:
            slots = 1 + (stop >= stations)
        else:
            slots = ((1 if layout.crew is None else layout.crew) << layout.side.clip(0) * tasks.crew) * (stop == given)
            slots *= layout.side != NONE
        team = np.full((stations, tasks.slots), NONE)
        numbers = {people: number for number, people in enumerate(self._teams)}
        for operator, people in (layout.staff or {}).items():
            team[divmod(operator, problem.operators.per_station)] = numbers.get(people, NONE)
        return Placing(np.minimum(stop, 2 * stations - 1 - stop), slots, self._ranks(layout, stop, stop == given), team)

    def _in_precedence(self, stop: Ints, stops: int, rng: np.random.Generator) -> Ints:
        stays, (before, after) = stop != NONE, self._arcs.T
        if stays.all() and (stop[before] <= stop[after]).all():
            return stop
        while (broken := self._arcs[stays[before] & stays[after] & (stop[before] > stop[after])]).size:
            low, high, (before, after) = 0 * stop, 0 * stop + stops, self._arcs[stays[self._arcs].all(axis=1)].T
            np.maximum.at(low, after, stop[before])
            np.minimum.at(high, before, stop[after])
            blame = np.bincount(broken.ravel(), minlength=len(stop)) + (low <= high) * 1.5 + rng.random(len(stop))
            blamed = np.where(blame[broken[:, 0]] > blame[broken[:, 1]], *broken.T)
            stays[np.setdiff1d(blamed, broken[broken != blamed[:, None]])] = False  # those who lose every comparison
            before, after = self._arcs.T
        stays = stays[self.tasks.leader]
        latest = -self.pushed(np.where(stays, -stop, 1 - stops), -1)
        return self.pushed(np.where(stays, stop, np.minimum(stop.clip(0), latest)), 1).astype(np.int64)

    def _ranks(self, layout: Layout, stop: Ints, stays: Ints) -> Ints:
        """One order for all models, which keeps each operator's as far as precedence allows."""
        problem, leader, arcs = self.problem, self.tasks.leader, self._arcs
        rank = np.argsort(np.lexsort((self._rank, layout.rank[leader], stop)))
        if layout.turns is None and (rank[arcs[:, 0]] < rank[arcs[:, 1]]).all() and (problem.partner == NONE).all():
            return rank
        known = stays & (layout.side != NONE)
        duties = problem.operators.in_sequence(layout._replace(station=np.where(known, layout.station, NONE)))
        queues = np.column_stack([duties.task[:-1], duties.task[1:]])[np.diff(duties.visit) == 0]
        queues = leader[np.vstack([queues, pairs_of([*self._turns(layout, np.where(stays, stop, NONE))])])]
        order = np.argsort(rank).tolist()
        for links in (np.vstack([queues, arcs]), arcs):
            before: list[list[int]] = [[] for _ in order]
            for other, task in links[stop[links[:, 0]] == stop[links[:, 1]]].tolist():
                before[task].append(other)
            order = neighbours_first(before, order)
        return np.argsort(order)

    def _turns(self, layout: Layout, stop: Ints) -> Iterator[tuple[int, int]]:
        """The pairs of tasks that take a work space one after the other."""
        for times, turns in zip(self.problem.reserved.T, () if layout.turns is None else layout.turns.T, strict=False):
            for _, occupiers, blockers in self.problem.terms.spaces:
                users = np.array(occupiers + blockers)
                order = np.lexsort((turns[users], stop[users]))
                inside: list[int] = []
                blocking: list[int] = []
                for at in order[times[users[order]] > 0].tolist():
                    task, occupies = int(users[at]), at < len(occupiers)
                    yield from ((other, task) for other in inside + blocking * occupies)
                    inside, blocking = ([task], []) if occupies else (inside, [*blocking, task])

    def layout_of(self, placing: Placing) -> Layout:
        """Without gaps in the numbers of stations and operators, unless those mean something."""
        problem, tasks, (station, slots, rank, team) = self.problem, self.tasks, placing
        if not problem.features & _NUMBERS_MATTER:
            kept, station = np.unique(station, return_inverse=True)
            team = team[kept]
        if tasks.is_u:
            layout = Layout(station, 0 * station, rank, leg=slots >> 1)
        else:
            if Feature.STARTING_PLAN not in problem.features:
                slots, team = self._closed_up(station, slots, team)
            side = (slots >> tasks.crew > 0).astype(np.int64)
            layout = Layout(station, side, rank, crew=slots >> side * tasks.crew if problem.terms.crew else None)
        if not problem.terms.skills:
            return layout
        per_station, working = problem.operators.per_station, np.unique(problem.operators.duties(layout).operator)
        return layout._replace(staff={each: self._teams[team[divmod(each, per_station)]] for each in working.tolist()})

    def _closed_up(self, station: Ints, slots: Ints, team: Ints) -> tuple[Ints, Ints]:
        tasks, numbers = self.tasks, np.arange(self.tasks.slots)
        has, works = slots[:, None] >> numbers & 1, np.zeros_like(team)
        np.maximum.at(works, station, has)
        order = np.argsort(numbers // tasks.crew * 2 - works, axis=1, kind="stable")
        return np.take_along_axis(has, order[station], 1) @ (1 << numbers), np.take_along_axis(team, order, 1)
