"""What no plan can beat on a line with crews, work spaces, unattended time or a U shape."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from taktline.v1 import explanation_pb2 as api
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, OBJECTIVE_OPERATORS, OBJECTIVE_STATIONS, Objective
from taktline_service.engines.straight.bounds.packing import fewest_bins
from taktline_service.problem import LEFT, NONE, RIGHT, Layout, Problem, layout_of
from taktline_service.problem.arrays import Ints
from taktline_service.problem.features import FLOOR_TERMS, STRAIGHT, Feature, valid_for
from taktline_service.problem.phrases import count
from taktline_service.problem.staffing import fastest_times
from taktline_service.problem.terms.mix import ALL_UNITS
from taktline_service.search.aim import Aim
from taktline_service.search.lower_bounds import LowerBounds

# No task of an operator's overlaps another, and people are no faster than the fastest.
_SUMS = STRAIGHT.minus(Feature.BENCHES, Feature.NO_SHARING).plus(Feature.PEOPLE, *FLOOR_TERMS)
_WEAK_SIDE = 1 - 1e-12


class Bound(NamedTuple):
    stations: int
    operators: int
    cause: api.BoundCause
    reason: str


class CrewBounds(LowerBounds):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        terms = problem.terms
        self.times = fastest_times(problem) if terms.skills else problem.times
        self.needs = terms.crew.needs if terms.crew else np.ones(problem.size, np.int64)
        self.machine = np.zeros(problem.size, np.int64) if terms.machine is None else terms.machine
        self.at = lru_cache(maxsize=64)(lambda cycle: [Bound(1, 1, api.BOUND_CAUSE_WORK, ""), *self._all(cycle)])
        self.misfit = lru_cache(maxsize=64)(self._misfit)
        self.starting_layout: Layout | None = None

    def take_starting_plan(self, plan: Plan) -> None:
        self.starting_layout = layout_of(self.problem, plan)

    @property
    def needs_no_empty_station(self) -> bool:
        return not self.problem.features & {Feature.PLACES, Feature.CURES}

    def stations_of_use(self, cycle: int) -> int:
        """A longer line has an empty station that no rule, starting plan or cure needs."""
        problem, cures = self.problem, self.problem.terms.cure
        waits = 0 if cures is None else (-(-(cures[cures > 0] + int(problem.terms.window(cycle))) // cycle)).sum()
        return max(problem.ruled_stations + 1, problem.current_length) + problem.size + int(waits)

    def floor(self, objective: Objective, caps: Aim) -> int:
        if objective == OBJECTIVE_STATIONS:
            return max(bound.stations for bound in self.at(caps.cycle))
        if objective == OBJECTIVE_OPERATORS:
            return max(bound.operators for bound in self.at(caps.cycle))
        return int(objective != OBJECTIVE_MOVES)

    def refutes(self, aim: Aim) -> bool:
        if super().refutes(aim) or self.misfit(aim.cycle) or self.moves.refutes(aim):
            return True
        skills = self.problem.terms.skills
        operators = min(aim.operators, int(skills.present.sum())) if skills else aim.operators
        return self.floor(OBJECTIVE_STATIONS, aim) > aim.stations or self.floor(OBJECTIVE_OPERATORS, aim) > operators

    @valid_for(_SUMS, otherwise="")
    def _misfit(self, cycle: int) -> str:
        """Why some task fits no station, if one does not."""
        problem, skills = self.problem, self.problem.terms.skills
        longest = self.times.max(axis=1)
        reasons = {
            "is longer than the cycle time allows": longest > int(problem.terms.window(cycle)),
            "does not fit the cycle time with its machine time": (longest > 0)
            & (longest + self.machine > int(problem.terms.window(cycle))),
            "has no place that its rules allow": (problem.sides == 0) | (problem.first_station > problem.last_station),
        }
        if skills:
            reasons["takes more people than are present and can do it"] = skills.usable.sum(axis=0) < self.needs
        partner = problem.partner
        starts_together = (partner != NONE) & ((self.times > 0) & (self.times[partner] > 0)).any(axis=1)
        for name, occupiers, blockers in problem.terms.spaces if starts_together.any() else ():
            clashes = np.isin(np.arange(problem.size), occupiers) & np.isin(partner, occupiers + blockers)
            reasons[f"starts together with its partner, but each is in the other's way in {name}"] = (
                clashes & starts_together
            )
        for limit in problem.terms.limits:
            reasons[f"uses more of {limit.name} than the limit"] = limit.uses > limit.amount
        return next((f"task {problem.task_ids[hit.argmax()]} {why}" for why, hit in reasons.items() if hit.any()), "")

    @valid_for(_SUMS, otherwise=())
    def _all(self, cycle: int) -> Iterator[Bound]:
        problem, window = self.problem, max(int(self.problem.terms.window(cycle)), 1)
        if self.misfit(cycle):
            return
        everyone = np.arange(problem.size)
        operators = self._operators_for(everyone, cycle, window)
        sides = [self._operators_for(np.flatnonzero(problem.sides == side), cycle, window) for side in (LEFT, RIGHT)]
        operators, per_station = max(operators, sum(sides)), problem.operators.per_station
        stations = max(-(-operators // per_station), -(-max(sides) // problem.operators.crew))
        crew = f", with up to {per_station} at a station" * (per_station > 1)
        yield Bound(stations, operators, api.BOUND_CAUSE_WORK, f"the work takes {count(operators, 'operator')}{crew}")
        if held := int(problem.first_station.max()):
            task = problem.task_ids[problem.first_station.argmax()]
            yield Bound(
                held + 1, 1, api.BOUND_CAUSE_RULE, f"a rule keeps task {task} from the first {count(held, 'station')}"
            )
        if problem.terms.crossing is None:
            yield from self._spaces(window)
            yield self._chains(cycle, window)

    def _operators_for(self, tasks: Ints, cycle: int, window: int) -> int:
        """On a U too, since the same model may stand on both legs."""
        terms, copies = self.problem.terms, np.repeat(tasks, self.needs[tasks])
        bounds = [
            int(self.needs[tasks].max(initial=0)),
            *(fewest_bins(times, window) for times in self.times[copies].T),
        ]
        bounds += [fewest_bins(limit.uses[copies], max(limit.amount, 1)) for limit in terms.limits]
        if mix := terms.mix:
            work = mix.take_rate[copies] / ALL_UNITS @ self.times[copies]
            means = (work @ np.array(demand.shares, float) for demand in mix.demands)
            bounds += [int(np.ceil(mean / cycle * _WEAK_SIDE)) for mean in means]
        return max(bounds)

    def _spaces(self, window: int) -> Iterator[Bound]:
        stays = np.where(self.times > 0, self.times + self.machine[:, None], 0)
        for name, occupiers, _ in self.problem.terms.spaces:
            stations = max(fewest_bins(times, window) for times in stays[list(occupiers)].T)
            reason = f"the tasks that occupy {name} go one after another, and fill {count(stations, 'station')}"
            yield Bound(stations, 1, api.BOUND_CAUSE_PACKING, reason)

    def _chains(self, cycle: int, window: int) -> Bound:
        """Each model's tasks as early as precedence, machines and cures allow, with operators to spare."""
        problem, before = self.problem, [list[int]() for _ in self.times]
        for other, task in problem.arcs.tolist():
            before[task].append(other)
        cures = [0] * problem.size if problem.terms.cure is None else problem.terms.cure.tolist()
        first, machines, last = problem.first_station.tolist(), self.machine.tolist(), (0, 0)
        for times in self.times.T.tolist():
            done, cured = [(0, 0)] * problem.size, [0] * problem.size  # a station and a time there; the line's clock
            for task in problem.order.tolist():
                station, start = max([(first[task], 0), *(done[other] for other in before[task])])
                cured[task] = max((cured[other] for other in before[task]), default=0)
                if times[task]:
                    stay = times[task] + machines[task]
                    at = max(station + (start + stay > window), -((window - stay - cured[task]) // cycle))
                    station, start = at, max(start * (at == station), cured[task] - at * cycle)
                    # With an overrun, the start of the next station comes before a late finish at this one.
                    finish = min(station * cycle + start, (station + 1) * cycle) + times[task]
                    cured[task], start = (finish + cures[task] if cures[task] else cured[task]), start + stay
                done[task], last = (station, start), max(last, (station, task))
        reason = f"task {problem.task_ids[last[1]]} and what must come before it take {count(last[0] + 1, 'station')}"
        return Bound(last[0] + 1, 1, api.BOUND_CAUSE_PRECEDENCE, reason)
