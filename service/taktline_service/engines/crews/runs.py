"""One annealing, from a placing to its end: its temperatures, and the weights of what stays broken."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taktline_service.jit.rng import new_rng
from taktline_service.problem import NONE, Problem
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.search.aim import Aim

from .annealing import Annealing, Best, anneal_line
from .arrays import Tasks
from .placing import Placing
from .proposals import Proposal
from .working_plan import EXCESS, new_working_plan

SLICE = 60_000  # of work, between two looks at the clock


class Settings(NamedTuple):
    """Temperatures and prices are in typical task times."""

    hot: float
    cold: float
    growth: float  # over a run, the logarithm of a weight rises by this while it is on something broken
    decay: float  # and falls by this multiple of itself
    weight: float = 1.0  # the least
    focus: float = 0.1  # the chance of moving a task of a broken station
    end_price: float = 0.05  # of a tick on any operator's end, so that waits shrink before they matter
    broken_price: float = 0.0  # of a station with any excess, however little
    move_price: float = 0.0
    uneven_price: float = 0.0
    choosing_chance: float = 0.0  # that a trial lets timing choose all the operators of its stations
    reordering_chance: float = 0.15  # that a change of order alone is tried, since loads cannot rule it out


class Run:
    def __init__(
        self, problem: Problem, tasks: Tasks, start: Placing, open_slots: Ints, aim: Aim, rng: np.random.Generator
    ) -> None:
        stations, follows = start.stations, tasks.leader != np.arange(tasks.size)
        leaders = np.flatnonzero(~follows)
        leaders = leaders[np.lexsort((start.rank[leaders], start.station[leaders]))]
        count = np.bincount(start.station[leaders], minlength=stations)
        plan = new_working_plan(tasks, stations, min(len(leaders) + 1, 3 * int(count.max()) + 16))
        plan.cycle, plan.window = aim.cycle, min(int(problem.terms.window(aim.cycle)), 1 << 58)
        plan.exact_window = float(problem.terms.window(aim.cycle))
        plan.rule_price = self.typical_time = max(float(problem.times.mean()), 1)
        plan.count[:], plan.open_slots[:] = count, open_slots
        plan.order[np.arange(plan.order.shape[1]) < count[:, None]] = leaders
        plan.slots[:] = start.slots * (tasks.is_u | _may_keep(problem, tasks, start, open_slots))

        def ints(length: int) -> Ints:
            return np.zeros(length, np.int64)

        self.annealing = Annealing(
            plan=plan,
            proposal=Proposal(plan=plan, rng=new_rng(rng), marks=ints(tasks.size), pushed=ints(tasks.size)),
            best=Best(station=ints(tasks.size), slots=ints(tasks.size), rank=ints(tasks.size), person=0 * plan.person),
            weight=np.ones(stations),
            group_weight=np.ones(len(tasks.group_kind)),
            idle_people=_staff(problem, tasks, start, open_slots, plan.person.reshape(stations, -1), rng),
            max_moves=aim.moves,
            broken=ints(stations),
            broken_at=ints(stations),
            scattered=ints(len(tasks.group_kind)),
        )
        self.aim = aim

    def slices(self, settings: Settings, work: float) -> Iterator[int]:
        """Yields the work of each."""
        annealing, unit = self.annealing, self.typical_time
        annealing.broken_price, annealing.move_price = unit * settings.broken_price, unit * settings.move_price
        annealing.end_price, annealing.uneven_price = settings.end_price, settings.uneven_price
        annealing.focus, annealing.choosing_chance = settings.focus, settings.choosing_chance
        annealing.reordering_chance = settings.reordering_chance
        count = max(int(work / SLICE), 30)
        for number in range(count):
            for weights, faults in ((annealing.weight, self.excess), (annealing.group_weight, annealing.scattered)):
                gained = np.log(weights / settings.weight).clip(0) * (1 - settings.decay / count)
                weights[:] = settings.weight * np.exp(gained + (faults > 0) * settings.growth / count)
            if annealing.best.value == 0:
                return
            temperature = unit * settings.hot * (settings.cold / settings.hot) ** (number / (count - 1))
            anneal_line(annealing, int(work / count), temperature)
            yield int(work / count)

    @property
    def excess(self) -> Floats:
        """By station."""
        return self.annealing.plan.figures[: self.annealing.plan.stations, EXCESS]

    def best(self) -> Placing | None:
        best = self.annealing.best
        return self._placing(best.station, best.slots, best.rank, best.person) if best.value < np.inf else None

    def last(self) -> Placing:
        plan = self.annealing.plan
        stations, positions = np.nonzero(np.arange(plan.order.shape[1]) < plan.count[:, None])
        position = np.zeros_like(plan.station)
        position[plan.order[stations, positions]] = positions
        return self._placing(plan.station, plan.slots, position, plan.person)

    def _placing(self, station: Ints, slots: Ints, position: Ints, person: Ints) -> Placing:
        plan, tasks = self.annealing.plan, self.annealing.plan.tasks
        stop = np.where(tasks.is_u & (slots == 2), 2 * plan.stations - station, station)
        is_open = plan.open_slots[:, None] >> np.arange(tasks.slots) & 1
        rank = np.argsort(np.lexsort((position[tasks.leader], stop)))
        return Placing(station.copy(), slots.copy(), rank, np.where(is_open, person.reshape(is_open.shape), NONE))


def _may_keep(problem: Problem, tasks: Tasks, start: Placing, open_slots: Ints) -> Ints:
    """By task: whether its operators are open, enough and on a side that it allows, and so for its partner."""
    slots, partner = start.slots, np.where(problem.partner == NONE, np.arange(tasks.size), problem.partner)
    fit = (slots & ~(open_slots[start.station] & tasks.usable) == 0) & (np.bitwise_count(slots) == tasks.needs)
    right = slots >> tasks.crew > 0
    return np.asarray(fit & fit[partner] & ((problem.partner == NONE) | (right != right[partner])))


def _staff(
    problem: Problem, tasks: Tasks, start: Placing, open_slots: Ints, person: Ints, rng: np.random.Generator
) -> Ints:
    """Fills `person`, and returns those who are left over."""
    if (skills := problem.terms.skills) is None:
        return np.zeros(0, np.int64)
    is_open = open_slots[:, None] >> np.arange(1 if tasks.is_u else tasks.slots) & 1 > 0
    given = start.person[:, : is_open.shape[1]]
    given = np.where(is_open & skills.present[given], given, NONE)
    given.flat[np.setdiff1d(np.arange(given.size), np.unique(given, return_index=True)[1])] = NONE  # named twice
    free, lacking = rng.permutation(np.setdiff1d(np.flatnonzero(skills.present), given)), is_open & (given == NONE)
    given[lacking] = free[: lacking.sum()]
    person[:] = given.clip(0)
    return free[lacking.sum() :].copy()
