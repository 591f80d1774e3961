"""One annealing, from a placing to its end: its temperatures, and the weights of what stays broken."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taktline_service.jit.rng import new_rng
from taktline_service.problem import NONE, Problem
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.search.aim import Aim

from .arrays import Tasks
from .placing import Placer, Placing
from .proposals import Proposal
from .steps import Annealing, Best, anneal_line
from .working_plan import EXCESS, new_working_plan

SLICE = 60_000  # of work, between two looks at the clock


class Settings(NamedTuple):
    """Temperatures and prices are in typical task times."""

    hot: float
    cold: float
    growth: float = 0.0  # over a run, the logarithm of a weight rises by this while it is on something broken
    decay: float = 0.0  # and falls by this multiple of itself
    weight: float = 1.0  # the least
    stricter: float = 1.0  # the factor by which that rises over a run
    focus: float = 0.1  # the chance of moving a task of a broken station
    end_price: float = 0.05  # of a tick on any operator's end, so that waits shrink before they matter
    broken_price: float = 0.0  # of a station with any excess, however little
    move_price: float = 0.0
    uneven_price: float = 0.0
    choosing_chance: float = 0.0  # that a trial lets timing choose all the operators of its stations
    reordering_chance: float = 0.15  # that a change of order alone is tried, since loads cannot rule it out
    staying_chance: float = 0.0  # that a task is tried at its own station, on top of an even draw
    team_chance: float = 0.03  # of a swap of people


class Run:
    def __init__(self, placer: Placer, start: Placing, open_slots: Ints, aim: Aim, rng: np.random.Generator) -> None:
        problem, tasks = placer.problem, placer.tasks
        stations, follows = start.stations, tasks.leader != np.arange(tasks.size)
        leaders = np.flatnonzero(~follows)
        leaders = leaders[np.lexsort((start.rank[leaders], start.station[leaders]))]
        count = np.bincount(start.station[leaders], minlength=stations)
        plan = new_working_plan(tasks, stations, min(len(leaders) + 1, 3 * int(count.max()) + 16))
        plan.cycle = aim.cycle
        plan.windows[:] = [
            min(int(problem.terms.window(copies * aim.cycle)), 1 << 58) for copies in range(len(plan.windows))
        ]
        plan.exact_window = float(problem.terms.window(aim.cycle))
        plan.rule_price = self.typical_time = max(float(problem.reserved.mean()), 1)
        plan.count[:], plan.open_slots[:] = count, open_slots
        plan.order[np.arange(plan.order.shape[1]) < count[:, None]] = leaders
        plan.slots[:] = start.slots * (tasks.is_u | _may_keep(problem, tasks, start, open_slots))

        def ints(length: int) -> Ints:
            return np.zeros(length, np.int64)

        self.annealing = Annealing(
            plan=plan,
            proposal=Proposal(plan=plan, rng=new_rng(rng), marks=ints(tasks.size), pushed=ints(tasks.size)),
            best=Best(station=ints(tasks.size), slots=ints(tasks.size), rank=ints(tasks.size), team=0 * plan.team),
            weight=np.ones(stations),
            group_weight=np.ones(len(tasks.group_kind)),
            idle_teams=_staff(tasks, start, open_slots, plan.team.reshape(stations, -1), rng),
            max_moves=aim.moves,
            max_extra_copies=aim.stations - stations,
            troubled=ints(stations),
            troubled_at=ints(stations),
            scattered=ints(len(tasks.group_kind)),
        )
        self.aim = aim
        self.pressure = np.zeros(stations + len(tasks.group_kind))  # the logarithm of what their weights have gained

    def slices(self, settings: Settings, work: float, *, least: int = 30) -> Iterator[int]:
        """Yields the work of each. Temperatures and weights change between them."""
        annealing, unit, count = self.annealing, self.typical_time, max(int(work / SLICE), least)
        for name in ("broken_price", "move_price"):
            setattr(annealing, name, unit * getattr(settings, name))
        for name in ("end_price", "uneven_price", "focus", *(name for name in Settings._fields if "chance" in name)):
            setattr(annealing, name, getattr(settings, name))
        for number in range(count):
            if annealing.best.value <= annealing.enough:
                return
            passed = number / max(count - 1, 1)
            self.pressure *= 1 - settings.decay / count
            self.pressure += np.append(self.excess > 0, annealing.scattered > 0) * settings.growth / count
            weights = settings.weight * settings.stricter**passed * np.exp(self.pressure)
            annealing.weight[:], annealing.group_weight[:] = weights[: len(self.excess)], weights[len(self.excess) :]
            anneal_line(annealing, int(work / count), unit * settings.hot * (settings.cold / settings.hot) ** passed)
            yield int(work / count)

    @property
    def excess(self) -> Floats:
        """By station."""
        return self.annealing.plan.figures[: self.annealing.plan.stations, EXCESS]

    def best(self) -> Placing | None:
        best = self.annealing.best
        return self._placing(best.station, best.slots, best.rank, best.team) if best.value < np.inf else None

    def last(self) -> Placing:
        plan = self.annealing.plan
        stations, positions = np.nonzero(np.arange(plan.order.shape[1]) < plan.count[:, None])
        position = np.zeros_like(plan.station)
        position[plan.order[stations, positions]] = positions
        return self._placing(plan.station, plan.slots, position, plan.team)

    def _placing(self, station: Ints, slots: Ints, position: Ints, team: Ints) -> Placing:
        plan, tasks = self.annealing.plan, self.annealing.plan.tasks
        stop = np.where(tasks.is_u & (slots == 2), 2 * plan.stations - station, station)
        is_open = plan.open_slots[:, None] >> np.arange(tasks.slots) & 1
        rank = np.argsort(np.lexsort((position[tasks.leader], stop)))
        return Placing(station.copy(), slots.copy(), rank, np.where(is_open, team.reshape(is_open.shape), NONE))


def _may_keep(problem: Problem, tasks: Tasks, start: Placing, open_slots: Ints) -> Ints:
    """By task: whether its operators are open, enough and on a side that it allows, and so for its partner."""
    slots, partner = start.slots, np.where(problem.partner == NONE, np.arange(tasks.size), problem.partner)
    fit = (slots & ~(open_slots[start.station] & tasks.usable) == 0) & (np.bitwise_count(slots) == tasks.needs)
    right = slots >> tasks.crew > 0
    return np.asarray(fit & fit[partner] & ((problem.partner == NONE) | (right != right[partner])))


def _staff(tasks: Tasks, start: Placing, open_slots: Ints, team: Ints, rng: np.random.Generator) -> Ints:
    """Fills `team`, and returns those that are left over."""
    if not tasks.has_people:
        return np.zeros(0, np.int64)
    is_open = open_slots[:, None] >> np.arange(1 if tasks.is_u else tasks.slots) & 1 > 0
    given = np.where(is_open, start.team[:, : is_open.shape[1]], NONE)
    given.flat[np.setdiff1d(np.arange(given.size), np.unique(given, return_index=True)[1])] = NONE  # named twice
    free, lacking = rng.permutation(np.setdiff1d(np.arange(len(tasks.team_size)), given)), is_open & (given == NONE)
    given[lacking] = free[: lacking.sum()]
    team[:] = given.clip(0)
    return free[lacking.sum() :].copy()
