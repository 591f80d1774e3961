"""Puts a question together from the parts of the model."""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    Objective,
)
from taktline_service.exact import objectives
from taktline_service.exact.halt import Halt, HaltedError
from taktline_service.exact.places import Places
from taktline_service.exact.solving import Search
from taktline_service.exact.timing import Timing
from taktline_service.exact.verdict import Verdict
from taktline_service.exact.windows import station_windows
from taktline_service.problem.arrays import EITHER, NO_LIMIT, NONE, Layout, Problem
from taktline_service.problem.schedule import GivenStarts

# Past these, a model would not fit memory or CP-SAT's integers, and nothing is decided.
MAX_TERMS = 500_000
MAX_HORIZON = 1 << 52
MAX_STATION_TERMS = 100_000

COUNTS = {
    OBJECTIVE_STATIONS: objectives.station_count,
    OBJECTIVE_OPERATORS: objectives.operator_count,
    OBJECTIVE_MOVES: objectives.move_count,
}


def decide(
    problem: Problem,
    *,
    cycle: int,
    stations: int,
    operators: int = NO_LIMIT,
    moves: int = NO_LIMIT,
    minimise: Objective | None = None,
    effort: float,
    seed: int,
    halt: Halt,
    hint: Layout | None = None,
    use_lp: bool = True,
) -> Verdict:
    """Asks for a plan within these caps and the problem's own. `effort` is CP-SAT's deterministic time.

    Smoothness is taken over all of `stations`, used or not, so ask for it once no fewer will do.
    """
    if problem.terms.changes_fit or problem.terms.tools:
        return Verdict()
    stations = min(int(stations), problem.max_stations, _stations_of_use(problem))
    cycle = min(int(cycle), int(problem.reserved.sum(axis=0).max()))
    moves = min(int(moves), problem.max_moves)
    if stations < 1 or problem.reserved.max() > cycle:
        return Verdict(impossible=True)
    try:
        first, last = station_windows(problem, cycle, stations, halt)
        if (first > last).any():
            return Verdict(impossible=True)
        choices = last - first + 1
        terms = int(choices.sum()) * problem.reserved.shape[1] + int(choices[problem.arcs[:, 0]].sum())
        if terms > MAX_TERMS or stations * cycle > MAX_HORIZON:
            return Verdict()
        places = Places(problem, (first, last), stations, cycle, halt)
        if operators < len(places.staffed):
            places.model.add(objectives.operator_count(places) <= int(operators))
        if moves < problem.size:
            places.model.add(objectives.move_count(places) <= moves)
        _break_symmetry(places, hint)
        objective, exact = _objective(places, minimise)
        # One operator who works in precedence order never waits.
        cycle_time = objective if minimise == OBJECTIVE_CYCLE_TIME and objective is not None else cycle
        timing = Timing(places, cycle_time) if problem.two_sided else None
    except HaltedError:
        return Verdict()
    if hint is not None:
        places.hint(hint)
    verdict = Search(places, timing, objective, seed, use_lp=use_lp).run(effort)
    return verdict._replace(proven=verdict.proven and exact, bound=0) if minimise == OBJECTIVE_SMOOTHNESS else verdict


def arrange_station(
    problem: Problem,
    *,
    positions: Sequence[int],
    starts: GivenStarts,
    enough: int,
    or_soonest: bool,
    effort: float,
    halt: Halt,
) -> tuple[Verdict, float]:
    """Sides and an order that end one station's tasks by `enough`, or else soonest; and the effort that it took.

    No task may be longer than `enough`.
    Given starts are kept, and so is the order of an operator's tasks whose positions are above 0 and differ.
    """
    given = [(column, task, start) for column, row in starts.items() for task, start in row.items()]
    longest = max([0, *(start for _, _, start in given)]) + int(problem.reserved.sum(axis=0).max())
    horizon = max(enough, longest) if or_soonest else min(enough, longest)
    if problem.size**2 * problem.reserved.shape[1] > MAX_STATION_TERMS or horizon > MAX_HORIZON:
        return Verdict(), 0
    only_station = np.zeros(problem.size, np.int64)
    try:
        places = Places(problem, (only_station, only_station), 1, horizon, halt)
        end = objectives.cycle_time(places, enough) if or_soonest else None
        timing = Timing(places, horizon if end is None else end)
        timing.share_order(task for task, position in enumerate(positions) if position)
    except HaltedError:
        return Verdict(), 0
    for (one, other), ahead in timing.ahead.items():
        if positions[one] > positions[other]:
            places.model.add(ahead == 0)
    for column, task, start in given:
        places.model.add(timing.starts[column][task] == start)
    search = Search(places, timing, end, seed=0)
    return search.run(effort), search.spent


def _objective(places: Places, minimise: Objective | None) -> tuple[LinearExpr | None, bool]:
    if minimise is None:
        return None, True
    if minimise == OBJECTIVE_SMOOTHNESS:
        return objectives.unevenness(places)
    if minimise == OBJECTIVE_CYCLE_TIME:
        return objectives.cycle_time(places, 0), True
    return COUNTS[minimise](places), True


def _stations_of_use(problem: Problem) -> int:
    """Past the stations that a rule or the starting plan names, an empty one helps nothing."""
    named = max(problem.first_station.max(), problem.current_station.max(), *(station for station, _ in problem.closed))
    return int(named) + 1 + problem.size


def _break_symmetry(places: Places, hint: Layout | None) -> None:
    """Where nothing tells left from right, each station can be mirrored: fix one task's side."""
    problem = places.problem
    if (problem.sides == EITHER).all() and not problem.closed and (problem.current_side == NONE).all():
        task = int(problem.reserved.sum(axis=1).argmax())
        places.model.add(places.right[task] == (0 if hint is None else int(hint.side[task] == 1)))
