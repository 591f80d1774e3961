"""Squeezes a plan into a tighter aim, and anneals the overload away."""

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, Objective
from taktline_service.problem.arrays import NO_LIMIT, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.pace import copies_of
from taktline_service.search.aim import Aim

from ..local_search.annealing import Annealing
from ..network.arrays import Windows
from .numbering import starting_layout
from .params import REPAIR, SEARCH
from .thread_state import Attempt, ThreadState


def _work(problem: Problem, layout: Layout, stations: int) -> Ints:
    work = np.zeros((stations, 2, problem.reserved.shape[1]), np.int64)
    np.add.at(work, (layout.station, layout.side), problem.reserved)
    return work


def _squeezed(problem: Problem, layout: Layout, stations: int) -> Layout:
    """Merges the two neighbouring stations with the least work until no more than `stations` are left."""
    while (count := int(layout.station.max()) + 1) > stations:
        work = _work(problem, layout, count).sum(axis=1)
        gone = 1 + (work[1:] + work[:-1]).max(axis=1).argmin()
        near = layout.rank[abs(layout.station - gone) <= 1]  # empty in a gap of the starting plan
        rank = layout.rank + (layout.station == gone) * (np.ptp(near) + 1 if len(near) else 0)
        layout = Layout(layout.station - (layout.station >= gone), layout.side, rank)
    return layout


def _staffed(state: ThreadState, windows: Windows, layout: Layout, aim: Aim) -> Windows:
    """Closes sides, most likely those with little work that only they can do, until the aim's operators are left."""
    problem, stations = state.incumbent.problem, len(windows.open_sides)
    is_open = (windows.open_sides[:, None] >> np.arange(2) & 1).ravel()
    layout = layout._replace(station=np.clip(layout.station, windows.first, windows.last))
    copies = np.ones(stations, np.int64)
    np.maximum.at(copies, layout.station, state.incumbent.bounds.graph.resources(aim.cycle).benches)
    operators = is_open * copies.repeat(2)
    if operators.sum() <= aim.operators:
        return windows
    need = _work(problem, layout, stations).max(axis=2).ravel() * state.rng.lognormal(
        0, REPAIR.closing_noise, 2 * stations
    )
    stuck = (windows.first == windows.last) & ((state.incumbent.bounds.graph.sides != 3) | (problem.partner >= 0))
    need[(2 * layout.station + layout.side)[stuck]] = np.inf
    neediest = np.argsort(np.where(is_open, -need / copies.repeat(2), np.inf), kind="stable")
    is_open[neediest[operators[neediest].cumsum() > aim.operators]] = 0
    return windows.replace(open_sides=is_open[0::2] | is_open[1::2] << 1)


def _positions(state: ThreadState, aim: Aim, layout: Layout) -> int:
    """The aim's stations, less the layout's copies."""
    return aim.stations - int((copies_of(layout, state.incumbent.bounds.graph.resources(aim.cycle).benches) - 1).sum())


def staffed_windows(state: ThreadState, aim: Aim, layout: Layout) -> Windows | None:
    """Within the aim's stations and operators, and as near to the layout as may be."""
    stations = _positions(state, aim, layout)
    windows = state.incumbent.bounds.windows(aim.cycle, stations) if stations > 0 else None
    return windows and _staffed(state, windows, layout, aim)


def annealing_for(
    state: ThreadState, aim: Aim, layout: Layout, *, shift: bool = True, stretch: range | None = None
) -> Annealing | None:
    """With `shift`, surplus stations are merged where there is most room; without, at the line's end.

    With a `stretch` of stations, no task enters or leaves it, and those outside keep their stations.
    """
    graph = state.incumbent.bounds.graph
    layout = graph.sequenced(layout)
    if shift and not graph.has_rules:
        layout = _squeezed(graph.problem, layout, max(_positions(state, aim, layout), 1))
    if (windows := staffed_windows(state, aim, layout)) is None:
        return None
    if stretch is not None:
        inside = (layout.station >= stretch.start) & (layout.station < stretch.stop)
        first, last = (np.where(inside, end, layout.station) for end in (stretch.start, stretch.stop - 1))
        windows = windows.replace(
            first=np.clip(first, windows.first, windows.last), last=np.clip(last, windows.first, windows.last)
        )
    annealing = Annealing(graph, aim.cycle, windows, layout, state.rng)
    if aim.moves != NO_LIMIT:
        annealing.plan.max_moves = aim.moves
        annealing.plan.move_price = aim.cycle * state.rng.uniform(*REPAIR.capped_move_price)
    return annealing


def repair(state: ThreadState, objective: Objective, aim: Aim, layout: Layout, steps: float) -> Attempt:
    """Tries to bring a layout within the aim."""
    counts_moves = aim.moves != NO_LIMIT
    annealing = annealing_for(state, aim, layout, shift=not counts_moves or state.incumbent.problem.renumber)
    if annealing is None:
        return
    plan = annealing.plan
    hot = REPAIR.hottest * 10 ** -state.rng.uniform(0, REPAIR.colder[aim.stations > REPAIR.short_line])
    if counts_moves:
        plan.move_price = aim.cycle * hot * state.rng.uniform(*REPAIR.move_price)
    while plan.steps < steps and state.incumbent.wants(objective, aim):
        taken = annealing.advance(
            int(min(SEARCH.slice_steps, steps / 8 + 1)), hot * REPAIR.cooling ** (plan.steps / steps)
        )
        state.evaluations += taken
        if plan.has_best and objective != OBJECTIVE_MOVES:
            break
        yield taken
    state.post(annealing.best())


class Repairing:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective, self._attempts = state, objective, 0

    def attempt(self) -> Attempt:
        state, objective, incumbent = self._state, self._objective, self._state.incumbent
        problem, best, rng = incumbent.problem, incumbent.best, state.rng
        self._attempts += 1
        aim = incumbent.next_aim(objective) if best else incumbent.opening_aim(int(rng.integers(self._attempts + 2)))
        parent = state.population.pick(aim.cycle, rng) if rng.random() < REPAIR.population_chance else None
        parent = best if objective == OBJECTIVE_MOVES else parent or best
        layout = parent.layout if parent else None
        if OBJECTIVE_MOVES in incumbent.ranking and (layout is None or rng.random() < 0.5 or self._attempts == 1):
            layout = starting_layout(incumbent.bounds.graph, aim.cycle, aim.stations, layout, rng)
        if layout is not None:
            yield from repair(
                state, objective, aim, layout, REPAIR.steps * problem.size * self._attempts**REPAIR.growth
            )
