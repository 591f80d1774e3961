"""The ways to work on one objective. Each is tried again and again, with more effort after a failure."""

import math
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    Objective,
)
from taktline_service import exact
from taktline_service.problem import NO_LIMIT, NONE, Layout
from taktline_service.problem.features import Feature
from taktline_service.problem.pace import benches_at, copies_of
from taktline_service.search.aim import Aim
from taktline_service.search.scoring import FIELD

from ..straight.network.arrays import Windows
from .construction.beam_pass import BeamPass
from .construction.params import LOADS_DECIDE, PassParams
from .local_search import openings
from .local_search.annealing import Annealing
from .params import ANNEALING, BEAM, PROVING
from .thread_state import STEP_SECONDS, Attempt, ThreadState


class Method:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self.state, self.objective = state, objective
        self.failures = 0  # since the last success

    def attempt(self) -> Attempt:
        raise NotImplementedError

    def next_aim(self) -> Aim:
        """Far from the bound, a cycle time is lowered by more than one step."""
        incumbent, objective = self.state.incumbent, self.objective
        if incumbent.best is None:
            aim = incumbent.opening_aim(2 * self.failures + 2)
            return aim._replace(cycle=self.state.problem.cycle or self.state.problem.whole_steps(aim.cycle))
        if objective == OBJECTIVE_SMOOTHNESS:
            return incumbent.caps(objective)
        aim = incumbent.next_aim(objective)
        if objective == OBJECTIVE_CYCLE_TIME:
            gap = max(aim.cycle - incumbent.floor(objective), 0)
            return aim._replace(cycle=aim.cycle - int(gap * BEAM.stride * 0.5**self.failures))
        return aim

    def is_wanted(self, aim: Aim) -> bool:
        incumbent = self.state.incumbent
        if self.objective == OBJECTIVE_SMOOTHNESS:
            return incumbent.caps(self.objective) == aim
        return incumbent.wants(self.objective, aim)

    def windows(self, cycle: int, stations: int) -> Windows | None:
        return self.state.bounds.fastest.windows(cycle, stations)

    def annealed(self, aim: Aim, start: Layout, stations: int, steps: float, *, is_close: bool) -> Attempt:
        """Mends a rough layout on at most this many stations, counting copies, and posts what comes of it."""
        state, graph, rng = self.state, self.state.graph, self.state.rng
        limits, keeps_numbers = state.bounds.narrowed(aim), aim.moves != NO_LIMIT and not state.problem.renumber
        benches, start = benches_at(state.problem, limits.cycle), openings.with_all_tasks(graph, start, stations, rng)
        length = max(stations - int((copies_of(start, benches) - 1).sum()), 1)
        if (windows := self.windows(limits.cycle, length)) is None or benches.max() > limits.operators:
            yield ANNEALING.steps_at_a_time
            return
        start = openings.with_stations(graph, start, length, rng, at_the_end=keeps_numbers and rng.random() < 0.8)
        copies, sides = np.ones(length, np.int64), np.arange(state.problem.side_count)
        copies[: start.station.max() + 1] = copies_of(start, benches)
        seats = (copies[:, None] * (windows.open_sides[:, None] >> sides & 1)).ravel()
        start = openings.with_staff(graph, start, seats, limits.operators, rng)
        annealing = Annealing(graph, state.skills, limits._replace(stations=stations), windows, start, rng)
        hot, cold = ANNEALING.tune(annealing, self.objective, rng, is_close=is_close)
        slices, posted = max(math.ceil(steps / ANNEALING.steps_at_a_time), ANNEALING.least_slices), (0, 0.0)
        for done in range(slices):
            annealing.params.temperature = hot * (cold / hot) ** (done / (slices - 1))
            taken, plan = annealing.advance(int(steps / slices)), annealing.plan
            is_last = done == slices - 1 or not (plan.prices.move or plan.prices.unevenness)
            is_news = plan.best_moves != posted[0] or (is_last and plan.best_cost != posted[1])
            if plan.has_best and (is_news or is_last):
                state.post(annealing.best())
                posted = plan.best_moves, plan.best_cost
            yield taken + ANNEALING.set_up_steps * (done == 0)
            is_hopeless = (
                not plan.has_best and 4 * done >= slices and plan.faults > ANNEALING.most_faults + self.failures
            )
            if is_hopeless or (plan.has_best and is_last) or not (posted[1] or self.is_wanted(aim)):
                return

    def note_outcome(self, aim: Aim) -> None:
        self.failures = (
            self.failures + 1 if self.is_wanted(aim) and not self.state.has_news else max(self.failures - 1, 0)
        )


class Building(Method):
    """A pass of the beam, which the annealer mends where more than loads decide."""

    def attempt(self) -> Attempt:
        state, aim = self.state, self.next_aim()
        limits = state.bounds.narrowed(aim)
        if LOADS_DECIDE.covers(state.problem.features):
            yield from self._passed(aim, limits, self._params(), self.windows(limits.cycle, limits.stations))
        else:
            yield from self._mended(aim, limits)
        self.note_outcome(aim)

    def _params(self) -> PassParams:
        return BEAM.draw(self.state.graph, self.state.skills, self.failures, self.state.rng)

    def _passed(self, aim: Aim, limits: Aim, params: PassParams, windows: Windows | None) -> Attempt:
        state = self.state
        if windows is None:
            state.refute(aim._replace(moves=NO_LIMIT))
            return
        beam = BeamPass(state.graph, state.skills, limits, windows, params, state.rng)
        for steps in beam.run():
            yield steps
            if not self.is_wanted(aim):
                return
        if beam.finished:
            state.post(openings.without_empty_stations(state.graph, beam.layout()))
        elif beam.refutes_aim:
            state.refute(aim._replace(moves=NO_LIMIT))

    def _mended(self, aim: Aim, limits: Aim) -> Attempt:
        state, graph, incumbent = self.state, self.state.graph, self.state.incumbent
        if incumbent.best is None:
            limits = state.bounds.narrowed(aim._replace(stations=incumbent.limits.stations))
        room = min(limits.stations, incumbent.floor(OBJECTIVE_STATIONS) * 2) + BEAM.spare_stations
        if (windows := self.windows(limits.cycle, max(room, aim.stations))) is None:
            yield ANNEALING.steps_at_a_time
            return
        kind = limits.cycle, aim.operators
        earlier = state.shortest_passes.get(kind) if state.rng.random() < BEAM.resuming else None
        beam = BeamPass(graph, state.skills, limits, windows, self._params(), state.rng, earlier)
        yield from beam.run()
        state.passes.append((kind, beam))
        layout = beam.layout() if graph.has_rules else openings.without_empty_stations(graph, beam.layout())
        if (layout.station == NONE).mean() > BEAM.most_left or not self.is_wanted(aim):
            return
        used = int(copies_of(layout, benches_at(state.problem, limits.cycle)).sum()) + (not beam.finished)
        work = np.bincount(layout.station.clip(min=0), state.problem.times.sum(axis=1))
        if used - (work[-1] < BEAM.light_station * work.mean()) > limits.stations:
            return
        stations = used + (
            int(state.rng.integers(2)) if self.objective != OBJECTIVE_STATIONS or not incumbent.best else 0
        ) * (self.failures > 2)
        steps = ANNEALING.steps(state.problem.size, min(self.failures, 3))
        yield from self.annealed(aim, layout, min(stations, limits.stations), steps, is_close=beam.finished)


class Bounding(Building):
    """A pass of the beam that drops only what cannot lead to a plan, unless it runs out of room."""

    def attempt(self) -> Attempt:
        incumbent, objective = self.state.incumbent, self.objective
        low, high = incumbent.floor(objective), getattr(self.next_aim(), FIELD[objective])
        aim = incumbent.aim(objective, high - (high - low) * (self.failures % 3) // 2 if high > low else high)
        limits = self.state.bounds.narrowed(aim)
        width = min(BEAM.first_proof_width << self.failures // 2, BEAM.most_rows // self.state.problem.size)
        effort = BEAM.proof_effort // self.state.bounds.present
        params = PassParams(width, backward=self.state.rng.choice([0, 1, 0.5]), effort=effort, must_be_complete=True)
        yield from self._passed(aim, limits, params, self.windows(limits.cycle, limits.stations))
        self.failures = self.failures + 1 if not self.state.has_news else self.failures // 3 * 3


class Mending(Method):
    """Anneals the best plan or the starting plan towards the aim or, failing both, a guess."""

    def attempt(self) -> Attempt:
        state, aim, best = self.state, self.next_aim(), self.state.incumbent.best
        has_start = Feature.STARTING_PLAN in state.problem.features
        if has_start and (best is None or (self.objective != OBJECTIVE_SMOOTHNESS and state.rng.random() < 0.5)):
            start = state.graph.current
        else:
            start = best.layout if best else openings.blank_layout(state.graph)
        stations = state.bounds.narrowed(aim).stations
        if best and self.objective != OBJECTIVE_SMOOTHNESS:
            stations = min(stations, max(best.uses.stations, int(start.station.max()) + 1) + int(state.rng.integers(2)))
        effort = ANNEALING.smoothing if self.objective == OBJECTIVE_SMOOTHNESS else 1
        steps, is_close = effort * ANNEALING.steps(state.problem.size, self.failures), state.rng.random() < 0.5
        yield from self.annealed(aim, start, stations, steps, is_close=is_close and (has_start or best is not None))
        self.note_outcome(aim)


class Proving(Method):
    """Asks CP-SAT about the whole line. It cannot pause, so it runs on a thread of its own."""

    def attempt(self) -> Attempt:
        state, incumbent, objective = self.state, self.state.incumbent, self.objective
        best, smoothing = incumbent.best, objective == OBJECTIVE_SMOOTHNESS
        aim = incumbent.caps(objective) if best is None or smoothing else incumbent.next_aim(objective)
        effort = PROVING.first_effort * PROVING.growth ** (self.failures // 2)
        with ThreadPoolExecutor(1) as thread, state.stop.halting() as halt:
            call = thread.submit(
                exact.decide,
                state.problem,
                **state.bounds.narrowed(aim)._asdict(),
                minimise=objective if best and objective in (OBJECTIVE_MOVES, OBJECTIVE_SMOOTHNESS) else None,
                effort=effort,
                use_lp=self.failures % 2 == 1,
                seed=int(state.rng.integers(1 << 31)),
                halt=halt,
            )
            while not wait([call], None if state.reproducible else PROVING.poll_seconds).done:
                yield int(PROVING.poll_seconds / STEP_SECONDS)
                if (incumbent.best is not None) if best is None else not self.is_wanted(aim):
                    break
        verdict = call.result()
        plan = None if verdict.layout is None else state.post(verdict.layout)
        if verdict.impossible:
            state.refute(aim)
        elif smoothing and verdict.proven:
            state.smoothest, state.has_news = plan, True
        elif verdict.bound > 0:
            state.refute(aim._replace(moves=min(verdict.bound - 1, aim.moves)))
        self.failures += not (verdict.impossible or verdict.proven)
        yield int(effort * state.reproducible * PROVING.effort_seconds / STEP_SECONDS)
