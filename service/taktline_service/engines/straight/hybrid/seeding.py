"""Beam passes over the whole line, in rounds that grow while the weaker strategies drop out."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, OBJECTIVE_OPERATORS, OBJECTIVE_STATIONS, Objective
from taktline_service.problem.arrays import NO_LIMIT, Layout
from taktline_service.problem.pace import copies_of
from taktline_service.search.aim import Aim, within
from taktline_service.search.scoring import Scored

from ..bounds import Bounds
from ..construction.beam_pass import BeamPass, may_blend, params_for
from ..construction.params import STRATEGIES, Strategy
from .backtracking import BLENDING, Backtracking
from .branching import draw_worth
from .params import REPAIR, SEEDING
from .parts import Part
from .population import length
from .repairing import repair
from .thread_state import Attempt, ThreadState


class _Outcome(NamedTuple):
    layout: Layout | None
    plan: Scored | None  # if the layout obeys the rules
    steps: int


class Seeding:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective = state, objective
        self._size, self._steps_per_size, self._failures = SEEDING.first_size, 0.0, 0
        self._stride = 1 << 62  # how far below the best cycle to aim
        self._places = dict.fromkeys(STRATEGIES, 0.0)  # each strategy's usual place in a round
        self._waiting = sorted(STRATEGIES, key=lambda strategy: strategy.backward == (state.number % 2 == 0))
        self._is_long = state.incumbent.problem.size > SEEDING.long_line
        self._growth = SEEDING.long_line_growth if self._is_long else SEEDING.growth
        if self._is_long:
            self._waiting.sort(key=lambda strategy: STRATEGIES.index(strategy) // 2)
        self._round_began = state.steps_left
        has_time = state.steps_left > SEEDING.blending_steps * state.incumbent.floor(OBJECTIVE_STATIONS)
        may_try = has_time and objective != OBJECTIVE_OPERATORS and may_blend(state.incumbent.bounds.graph)
        self._blends: bool | None = None if may_try else False  # None until tried
        self._blended_size = SEEDING.first_blended_size
        self._lengths: dict[Strategy, float] = {}
        self._least_urgency = 0.0  # raised while passes miss the stations that rules ask for

    def _next_round(self) -> None:
        rng, places = self._state.rng, self._places
        ranked = sorted(self._lengths, key=self._lengths.__getitem__)
        for untried in self._waiting:
            places[untried] = len(places)
        for strategy, place in zip(ranked, sorted(places[strategy] for strategy in ranked), strict=True):
            places[strategy] = (places[strategy] + place + ranked.index(strategy)) / 2
        shortens, steps = self._objective == OBJECTIVE_CYCLE_TIME, self._size * self._steps_per_size
        least = max(SEEDING.least_steps, shortens * SEEDING.new_cycle_steps * self._state.incumbent.problem.size)
        if not shortens or steps < least or self._stride < 2 * self._notable_ticks():
            self._size *= self._growth ** (1 + (steps * self._growth < least))
        count = max(1, int(SEEDING.round_steps / (1 + self._size * self._steps_per_size)))
        noise = 0 if self._is_long else SEEDING.rank_noise
        self._waiting = sorted(places, key=lambda each: places[each] + rng.exponential(noise))[:count]
        self._lengths, self._round_began = {}, self._state.steps_left

    def _is_round_over(self) -> bool:
        has_both_directions = len({strategy.backward for strategy in self._lengths}) == 2
        is_late = self._state.steps_left < (1 - SEEDING.trial_share) * self._round_began
        return not self._waiting or (self._is_long and has_both_directions and is_late)

    def _notable_ticks(self) -> int:
        """A gain in cycle time that is worth another round of the same size. With decimal times a tick is far less."""
        best = self._state.incumbent.best
        return 1 + int(SEEDING.notable_gain * best.uses.cycle) if best else 1

    def _aim(self) -> Aim:
        incumbent, objective = self._state.incumbent, self._objective
        if incumbent.best is None:
            return incumbent.opening_aim(self._failures)
        aim = incumbent.next_aim(objective)
        if objective != OBJECTIVE_CYCLE_TIME:
            return aim
        self._stride = min(self._stride, (aim.cycle - incumbent.floor(objective)) // 2)
        return aim._replace(cycle=aim.cycle - self._stride)

    def _affordable_size(self) -> float:
        """The round's size, or all that the time left allows if no larger pass could follow."""
        most = SEEDING.time_share * self._state.steps_left / (self._steps_per_size + 1e-9)
        self._size = min(self._size, SEEDING.growth * most)
        return self._size if 0.8 * self._growth * self._size < most else max(1.0, most)

    def attempt(self) -> Attempt:
        state, objective, aim = self._state, self._objective, self._aim()
        if self._blends is None and (state.incumbent.best or self._failures):
            yield from self._try_blending(aim)
        outcome = yield from self._blended_pass(aim) if self._blends else self._next_pass(aim)
        if outcome is None:
            return
        layout, plan, steps = outcome
        if plan and within(plan.uses, aim):
            self._stride = 2 * self._stride + self._notable_ticks()
            return
        self._stride //= 2
        self._failures += 1
        if aim.stations > REPAIR.short_line and steps < SEEDING.round_steps:
            return  # on a long line, the next quick pass does more than annealing this one
        if layout is not None and plan is None:
            mending = SEEDING.mending_steps * len(layout.station) * (1 + self._failures / 8)
            yield from self._mend(aim, layout, min(mending, SEEDING.mending_share * steps))
        elif plan and objective != OBJECTIVE_OPERATORS and length(plan, aim.cycle) < aim.stations + SEEDING.near:
            yield from repair(state, objective, aim, plan.layout, min(steps / 2, SEEDING.near_steps))

    def _next_pass(self, aim: Aim) -> Generator[int, None, _Outcome | None]:
        """None if the aim is outdated before the pass ends."""
        if self._is_round_over():
            self._next_round()
        state, incumbent, strategy = self._state, self._state.incumbent, self._waiting.pop(0)
        size, steps_left = self._affordable_size(), state.steps_left
        is_last = size != self._size
        part = self._claim_part() if is_last else None
        own_aim = aim._replace(stations=part.stations) if part else aim
        own_size = size * aim.stations / part.stations if part else size
        params = params_for(incumbent.bounds.graph, own_aim, strategy, own_size, state.rng)
        params.urgency_bonus = max(params.urgency_bonus, self._least_urgency)
        stretch = part.stretch if part else None
        beam = BeamPass(self._bounds_for(aim), own_aim, params, state.rng, stretch, worth=draw_worth(state))
        yield from self._run_in_time(beam, own_aim.stations, aim, is_last=is_last)
        if beam.running:
            return None
        # Other methods take turns during a pass, so it lasts longer than its own steps.
        self._steps_per_size = (
            steps_left - state.steps_left if beam.steps > SEEDING.round_steps else 1.5 * beam.steps
        ) / (size + self._is_long * incumbent.problem.size / SEEDING.overhead_tasks)
        if beam.refuted:
            state.refute(aim._replace(moves=NO_LIMIT))
        layout = beam.layout()
        if layout and part and state.parts:
            layout = state.parts.join(layout)
        plan = state.post(layout)
        self._lengths[strategy] = length(plan, aim.cycle) * aim.cycle if plan else math.inf
        if layout is not None and not params.backward:
            self._note_lateness(strategy, aim, layout)
        elif layout is not None and plan is None:  # backward, one station too many shifts every station that rules name
            self._places[strategy] = len(self._places)
        return _Outcome(layout, plan, beam.steps)

    def _blended_pass(self, aim: Aim) -> Generator[int, None, _Outcome | None]:
        backtracking, steps = Backtracking(self._state, aim, self._blended_size), 0
        self._blended_size *= SEEDING.blended_growth
        for taken in backtracking.run():
            steps += taken
            yield taken
            if not self._is_wanted(aim):
                return None
        layout: Layout | None = backtracking.layout
        if not backtracking.is_complete:
            beam, stations = backtracking.last_pass()
            yield from self._run_in_time(beam, stations, aim, is_last=True)
            layout = beam.layout(backtracking.layout)
        return _Outcome(layout, self._state.post(layout), steps)

    def _try_blending(self, aim: Aim) -> Attempt:
        """It gains much on some lines and loses on others, so the first stations are filled with it and without."""
        state, bounds, (stations, size), placed = self._state, self._state.incumbent.bounds, SEEDING.blending_trial, []
        for strategy in (BLENDING._replace(blends=False), BLENDING):
            beam = BeamPass(bounds, aim, params_for(bounds.graph, aim, strategy, size, state.rng), state.rng)
            work = beam.work_left
            while beam.running and beam.station < min(stations, aim.stations // 2):
                yield state.advance(beam)
            placed.append((work - beam.work_left) / max(beam.station, 1))
        self._blends = placed[1] > (1 + SEEDING.blending_lead) * placed[0]

    def _claim_part(self) -> Part | None:
        parts, best, graph = self._state.parts, self._state.incumbent.best, self._state.incumbent.bounds.graph
        is_free = self._is_long and self._objective == OBJECTIVE_STATIONS and not graph.has_rules
        return parts.claim(graph, best) if parts and best and is_free else None

    def _note_lateness(self, strategy: Strategy, aim: Aim, layout: Layout) -> None:
        """A pass that was a little late is still promising, since a larger or more urgent one may be in time."""
        late = int(np.maximum(layout.station - self._state.incumbent.problem.last_station, 0).max())
        if late:
            self._lengths[strategy] = (int(layout.station.max()) + 1 + late) * aim.cycle
        aimed = SEEDING.late_urgency if late else 0
        self._least_urgency += SEEDING.urgency_change[late > 0] * (aimed - self._least_urgency)

    def _bounds_for(self, aim: Aim) -> Bounds:
        state = self._state
        return state.station_groups.draw(aim, state.rng, lambda: state.population.pick(aim.cycle, state.rng))

    def _run_in_time(self, beam: BeamPass, stations: int, aim: Aim, *, is_last: bool) -> Attempt:
        """Thins a pass over so many stations out if it would not end in time, since an unfinished one is worth nothing.

        The last one is given more effort if it would end early.
        """
        state = self._state
        began, station, pace, done = state.steps_left, 0, 1.0, 0.0
        while beam.running and self._is_wanted(aim):
            yield state.advance(beam)
            if beam.station > station and began > state.steps_left + SEEDING.round_steps:
                done, station = done + pace * (beam.station - station), beam.station
                needed = (began - state.steps_left) / done * max(stations - station, 1)
                spare = (state.steps_left - (1 - SEEDING.time_share) * began) / needed
                pace = min(1.0, SEEDING.time_share * state.steps_left / needed)
                pace = max(pace, min(spare, SEEDING.growth)) if is_last else pace
                beam.set_pace(pace)

    def _is_wanted(self, aim: Aim) -> bool:
        """A pass ends with as few stations as it can, which on a long line may be far fewer than its aim."""
        incumbent, objective = self._state.incumbent, self._objective
        if incumbent.wants(objective, aim):
            return True
        return objective == OBJECTIVE_STATIONS and incumbent.wants(
            objective, aim._replace(stations=incumbent.floor(objective))
        )

    def _mend(self, aim: Aim, layout: Layout, steps: float) -> Attempt:
        """For a pass that missed a node's last station."""
        incumbent = self._state.incumbent
        if incumbent.best is None:
            stations = max(
                aim.stations, int(copies_of(layout, incumbent.bounds.graph.resources(aim.cycle).benches).sum())
            )
            aim = aim._replace(stations=min(stations, incumbent.limits.stations))
        return repair(self._state, self._objective, aim, layout, steps)
