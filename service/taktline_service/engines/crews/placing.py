"""Plans that keep precedence and perhaps nothing else: what an annealing starts from."""

from typing import NamedTuple

import numpy as np

from taktline_service.problem import NONE, Layout, Problem
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.features import Feature
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.schedule import earliest_starts

from .arrays import Tasks

_NUMBERS_MATTER = {Feature.PLACES, Feature.CURES, Feature.STARTING_PLAN}


class Placing(NamedTuple):
    station: Ints  # [task]
    slots: Ints  # [task]: a mask, or 0 where timing is to choose
    rank: Ints  # [task]: rises along the unit's way, and along each arc
    person: Ints  # [station, slot], or NONE

    @property
    def stations(self) -> int:
        return len(self.person)


class Placer:
    """Turns layouts into placings and back."""

    def __init__(self, problem: Problem, tasks: Tasks) -> None:
        self.problem, self.tasks = problem, tasks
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
        """Tasks that have no station get one, and so do a few of those that break precedence."""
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
            slots = ((1 if layout.crew is None else layout.crew) << layout.side * tasks.crew) * (stop == given)
        person = np.full((stations, tasks.slots), NONE)
        for operator, (someone, *_) in (layout.staff or {}).items():
            person[divmod(operator, problem.operators.per_station)] = someone
        return Placing(
            np.minimum(stop, 2 * stations - 1 - stop), slots, self._ranks(layout, stop, stop == given), person
        )

    def _in_precedence(self, stop: Ints, stops: int, rng: np.random.Generator) -> Ints:
        stays, (before, after) = stop != NONE, self._arcs.T
        if stays.all() and (stop[before] <= stop[after]).all():
            return stop
        while (broken := self._arcs[stays[before] & stays[after] & (stop[before] > stop[after])]).size:
            ends, degree = np.unique(broken, return_counts=True)
            worst = ends[degree == degree.max()]
            stays[rng.choice(worst, 1 + len(worst) // 8, replace=False)] = False
        stays = stays[self.tasks.leader]
        latest = -self.pushed(np.where(stays, -stop, 1 - stops), -1)
        return self.pushed(np.where(stays, stop, np.minimum(stop.clip(0), latest)), 1).astype(np.int64)

    def _ranks(self, layout: Layout, stop: Ints, stays: Ints) -> Ints:
        """One order for all models, which keeps each operator's as far as precedence allows."""
        problem, leader, arcs = self.problem, self.tasks.leader, self._arcs
        rank = np.argsort(np.lexsort((self._rank, layout.rank[leader], stop)))
        if layout.turns is None and (rank[arcs[:, 0]] < rank[arcs[:, 1]]).all() and (problem.partner == NONE).all():
            return rank
        if problem.terms.spaces:
            rank = np.argsort(np.lexsort((rank, earliest_starts(problem, layout).max(axis=1), stop)))
        duties = problem.operators.in_sequence(layout._replace(station=np.where(stays, layout.station, NONE)))
        queues = leader[np.column_stack([duties.task[:-1], duties.task[1:]])[np.diff(duties.visit) == 0]]
        order = np.argsort(rank).tolist()
        for links in (np.vstack([queues, arcs]), arcs):
            before: list[list[int]] = [[] for _ in order]
            for other, task in links[stop[links[:, 0]] == stop[links[:, 1]]].tolist():
                before[task].append(other)
            order = neighbours_first(before, order)
        return np.argsort(order)

    def layout_of(self, placing: Placing) -> Layout:
        """Without gaps in the numbers of stations and operators, unless those mean something."""
        problem, tasks, (station, slots, rank, person) = self.problem, self.tasks, placing
        if not problem.features & _NUMBERS_MATTER:
            kept, station = np.unique(station, return_inverse=True)
            person = person[kept]
        if tasks.is_u:
            layout = Layout(station, 0 * station, rank, leg=slots >> 1)
        else:
            if Feature.STARTING_PLAN not in problem.features:
                slots, person = self._closed_up(station, slots, person)
            side = (slots >> tasks.crew > 0).astype(np.int64)
            layout = Layout(station, side, rank, crew=slots >> side * tasks.crew if problem.terms.crew else None)
        if not problem.terms.skills:
            return layout
        per_station, working = problem.operators.per_station, np.unique(problem.operators.duties(layout).operator)
        return layout._replace(staff={each: (int(person[divmod(each, per_station)]),) for each in working.tolist()})

    def _closed_up(self, station: Ints, slots: Ints, person: Ints) -> tuple[Ints, Ints]:
        tasks, numbers = self.tasks, np.arange(self.tasks.slots)
        has, works = slots[:, None] >> numbers & 1, np.zeros_like(person)
        np.maximum.at(works, station, has)
        order = np.argsort(numbers // tasks.crew * 2 - works, axis=1, kind="stable")
        return np.take_along_axis(has, order[station], 1) @ (1 << numbers), np.take_along_axis(person, order, 1)
