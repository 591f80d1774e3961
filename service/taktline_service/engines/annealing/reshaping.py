"""Fits a placing to an aim's stations and operators, however much that overloads them."""

import numpy as np

from taktline_service.problem import NONE
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.search.aim import Aim

from .placing import Placer, Placing


class Reshaper:
    def __init__(self, placer: Placer) -> None:
        self._problem, self._tasks = problem, tasks = placer.problem, placer.tasks
        self.placer, self._work = placer, problem.times.mean(axis=1) + 1e-6
        # On a U, a task's station says little of its successors'.
        self._first = 0 if tasks.is_u else placer.pushed(problem.first_station, 1).astype(np.int64)
        self._last = (
            tasks.last_station.max() if tasks.is_u else -placer.pushed(-problem.last_station, -1).astype(np.int64)
        )

    def loads(self, placing: Placing) -> Floats:
        """By station and operator, as a mean over the models. Work that has no operator is shared."""
        tasks = self._tasks
        slots = np.where(placing.slots > 0, placing.slots, tasks.usable)
        has = slots[:, None] >> np.arange(1 if tasks.is_u else tasks.slots) & 1 | tasks.is_u
        loads = np.zeros((placing.stations, has.shape[1]))
        np.add.at(loads, placing.station, has * (self._work * tasks.needs / has.sum(axis=1).clip(1))[:, None])
        return loads

    def with_stations(self, placing: Placing, stations: int, rng: np.random.Generator, *, at_end: bool) -> Placing:
        """Leaves out light stations, whose tasks go to a neighbour, or adds empty ones evenly."""
        old = placing.stations
        if at_end:
            number = np.arange(old).clip(max=stations - 1)
        elif stations >= old:
            number = np.arange(old) * stations // old
        else:
            loads = self.loads(placing).sum(axis=1) * rng.lognormal(0, 0.1, old)
            stays = np.ones(old, np.int64)
            stays[np.argsort(loads)[: old - stations]] = 0
            number = (np.cumsum(stays) - 1).clip(0)
        team = np.full((stations, self._tasks.slots), NONE)
        team[number[::-1]] = placing.team[::-1]
        return placing._replace(station=number[placing.station], team=team)

    def spread(self, placing: Placing, shares: Floats) -> Placing:
        """Cuts the sequence of tasks anew, so that each station has its share of the work."""
        tasks, (station, slots, rank, _) = self._tasks, placing
        order = np.argsort(rank[tasks.leader], kind="stable")
        if tasks.is_u:  # from both ends, each leg at the pace at which the stations take it now
            outward = slots == 2
            order = np.lexsort((np.where(outward, -rank, rank), outward, station))
            visit, work = (2 * station + outward)[order], self._work[order]
            totals = np.bincount(visit, work)
            share = (np.cumsum(work) - work / 2 - (np.cumsum(totals) - totals)[visit]) / totals[visit]
            order = order[np.lexsort((share, station[order]))]
        work = (self._work * tasks.needs)[order]
        cuts = np.cumsum(shares)[:-1] / max(shares.sum(), 1e-9) * work.sum()
        spread = np.searchsorted(cuts, np.cumsum(work) - work / 2)[np.argsort(order)][tasks.leader]
        return placing._replace(station=spread, slots=slots * (tasks.is_u | (spread == station)))

    def within_rules(self, placing: Placing) -> Placing:
        station = np.clip(placing.station, self._first, self._last).clip(0, placing.stations - 1)
        return placing._replace(
            station=station, slots=placing.slots * (self._tasks.is_u | (station == placing.station))
        )

    def open_slots(self, loads: Floats, aim: Aim, bonus: Floats, *, is_full: bool) -> Ints:
        """By station, for the aim's operators: where the loads, in cycles and with a `bonus` by side, call most.

        With `is_full`, all who have work come first.
        """
        problem, tasks = self._problem, self._tasks
        sides = loads.reshape(len(loads), problem.side_count, -1) / aim.cycle
        calls = (sides.sum(axis=2) + bonus)[:, :, None] - np.argsort(np.argsort(-sides, axis=2, kind="stable"), axis=2)
        calls += is_full * 2 * tasks.slots * (sides > 0)
        for station, side in problem.closed:
            calls[station : station + 1, side] = -np.inf
        most = min(aim.operators, len(tasks.team_size)) if tasks.has_people else aim.operators
        is_open = np.zeros(calls.size, np.int64)
        is_open[np.argsort(-calls, axis=None)[: min(most, np.isfinite(calls).sum())]] = 1
        return is_open.reshape(loads.shape) @ (1 << np.arange(loads.shape[1])) * (3 if tasks.is_u else 1)
