"""Puts a question together from the parts of the model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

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
from taktline_service.exact.pacing import Pacing
from taktline_service.exact.places import Places, longest_window
from taktline_service.exact.solving import Search
from taktline_service.exact.timing import Timing
from taktline_service.exact.verdict import MODELLED, Verdict
from taktline_service.exact.windows import station_windows
from taktline_service.problem.arrays import EITHER, NO_LIMIT, NONE, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import Feature, valid_for
from taktline_service.problem.limits import MAX_BENCHES
from taktline_service.problem.pace import benches_at, ends_alone, pace_alone
from taktline_service.problem.schedule import GivenStarts
from taktline_service.problem.staffing import fastest_times, with_times

# Past these, a model would not fit memory or CP-SAT's integers, and nothing is decided.
MAX_TERMS = 500_000
MAX_HORIZON = 1 << 52
MAX_STATION_TERMS = 100_000
MAX_BENCH_CHANGES = 40  # the shorter cycle times that one proof may have to go through

COUNTS = {
    OBJECTIVE_STATIONS: objectives.station_count,
    OBJECTIVE_OPERATORS: objectives.operator_count,
}


class _Caps(NamedTuple):
    stations: int
    operators: int
    moves: int


@valid_for(MODELLED.plus(Feature.PEOPLE), otherwise=Verdict())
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
    caps = _Caps(min(int(stations), problem.max_stations), int(operators), min(int(moves), problem.max_moves))

    def ask(at: int, objective: Objective | None) -> Verdict:
        nonlocal effort
        # Cores raise the bound on moves far sooner than the LP does, but only if the moves have no cap to blame.
        by_cores = objective == OBJECTIVE_MOVES and not use_lp
        try:
            search = _search(problem, at, caps._replace(moves=NO_LIMIT) if by_cores else caps, objective, hint, halt)
        except HaltedError:
            return Verdict()
        if isinstance(search, Verdict):
            return search
        verdict = search.run(effort, seed, use_lp=use_lp, by_cores=by_cores)
        effort -= search.spent
        return _within(problem, verdict, caps.moves) if by_cores else verdict

    longest = problem.terms.longest_end(problem.reserved)
    cycle = min(int(cycle), longest)
    verdict = ask(cycle, minimise)
    if minimise == OBJECTIVE_SMOOTHNESS:
        verdict = verdict._replace(bound=0)
    if not problem.terms.parallel or problem.cycle is not None:
        return verdict
    # A shorter cycle time gives some tasks more benches, so it may have a plan where this one has none.
    for count, shorter in enumerate(_cycles_with_more_benches(problem, cycle, caps.stations)):
        if verdict.impossible and cycle == longest:  # time is not what stands in the way
            break
        if not (verdict.impossible or (minimise is not None and (verdict.proven or verdict.bound))):
            break
        other = ask(shorter, None) if count < MAX_BENCH_CHANGES else Verdict()
        if not other.impossible:
            return Verdict(verdict.layout or other.layout)
    return verdict


def _within(problem: Problem, verdict: Verdict, moves: int) -> Verdict:
    """What a verdict on the fewest moves says about the plans that have no more than these."""
    if verdict.bound > moves:
        return Verdict(impossible=True)
    has_too_many = verdict.layout is not None and problem.moved(verdict.layout).sum() > moves
    return Verdict(bound=verdict.bound) if has_too_many else verdict


def _cycles_with_more_benches(problem: Problem, cycle: int, stations: int) -> Iterator[int]:
    """Going down from `cycle`, each at which some task gains a bench, for as long as the stations allow it."""
    ends = ends_alone(problem)
    alone = {
        task: pace_alone(problem, task, ends[task]) for task in np.flatnonzero(problem.terms.benches == 0).tolist()
    }
    while (benches := benches_at(problem, cycle)).max() <= min(stations, MAX_BENCHES):
        cycle = max(math.ceil(pace / int(benches[task])) for task, pace in alone.items()) - 1
        cycle -= cycle % problem.cycle_step
        if cycle < 1:
            return
        yield cycle


def _search(
    problem: Problem, cycle: int, caps: _Caps, minimise: Objective | None, hint: Layout | None, halt: Halt
) -> Search | Verdict:
    """A verdict where no search is needed, or none is possible. Each task has the benches of this very cycle time."""
    if cycle < 1:
        return Verdict(impossible=True)
    with_people = problem if problem.terms.skills else None
    if with_people:
        if minimise == OBJECTIVE_SMOOTHNESS and problem.terms.benches is not None:
            return Verdict()
        problem = with_times(problem, fastest_times(problem))
    terms, window, benches = problem.terms, longest_window(problem, cycle), int(benches_at(problem, cycle).max())
    stations = min(caps.stations - (benches - 1), _stations_of_use(problem, caps.moves))
    if stations < 1 or problem.reserved.max() > window or benches > MAX_BENCHES:
        return Verdict(impossible=True)
    if window > MAX_HORIZON:
        return Verdict()
    first, last = station_windows(problem, cycle, stations, halt)
    if (first > last).any():
        return Verdict(impossible=True)
    if _model_size(problem, last - first + 1) > MAX_TERMS or stations * window > MAX_HORIZON:
        return Verdict()
    places = Places(problem, (first, last), stations, cycle, halt)
    if with_people:
        places.add_people(with_people)
    if benches > 1:
        places.model.add(objectives.station_count(places) <= caps.stations)
    if caps.operators < benches * len(places.staffed):
        places.model.add(objectives.operator_count(places) <= caps.operators)
    moves = objectives.move_count(places) if caps.moves < problem.size or minimise == OBJECTIVE_MOVES else None
    if moves is not None:
        places.model.add(moves <= caps.moves)
    _break_symmetry(places, hint)
    objective, exact = (moves, True) if minimise == OBJECTIVE_MOVES else _objective(places, minimise)
    cycle_time = objective if minimise == OBJECTIVE_CYCLE_TIME and objective is not None else cycle
    # One operator who works in precedence order never waits.
    timed = problem.two_sided or terms.changeovers is not None
    timed |= with_people is not None and (terms.changes_timing or minimise == OBJECTIVE_CYCLE_TIME)
    timing = Timing(places, window if terms.changes_timing else cycle_time) if timed else None
    pacing = Pacing(places, timing, cycle_time) if terms.changes_timing else None
    if hint is not None:
        places.hint(hint)
    return Search(places, timing, pacing, objective, is_exact=exact)


def _model_size(problem: Problem, choices: Ints) -> int:
    """`choices` counts the stations that each task can be at."""
    models: int = problem.reserved.shape[1]
    size = int(choices.sum()) * models + int(choices[problem.arcs[:, 0]].sum())
    size += 3 * int(choices.sum()) * problem.side_count * len(problem.person_names) * (problem.standard is not None)
    return size + (problem.size * (int(choices.sum()) + 8 * problem.size * models) if problem.terms.changeovers else 0)


@valid_for(MODELLED, otherwise=(Verdict(), 0))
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

    Under a plant's terms the end is the station's pace on one bench (`station_paces`), rounded up.
    Given starts are kept, and so is the order of an operator's tasks whose positions are above 0 and differ.
    """
    given = [(column, task, start) for column, row in starts.items() for task, start in row.items()]
    longest = max([0, *(start for _, _, start in given)]) + problem.terms.longest_end(problem.reserved)
    horizon = max(enough, longest, 1) if or_soonest else min(enough, longest)
    problem = replace(problem, terms=replace(problem.terms.of(np.arange(problem.size)), benches=None))
    paced, window = problem.terms.changes_timing, longest_window(problem, horizon)
    if problem.reserved.max() > window:
        return Verdict(impossible=True), 0
    if problem.size**2 * problem.reserved.shape[1] > MAX_STATION_TERMS or window > MAX_HORIZON:
        return Verdict(), 0
    only_station = np.zeros(problem.size, np.int64)
    try:
        places = Places(problem, (only_station, only_station), 1, horizon, halt)
        end = objectives.cycle_time(places, enough) if or_soonest else None
        timing = Timing(places, window if end is None or paced else end)
        pacing = Pacing(places, timing, horizon if end is None else end, starts) if paced else None
        timing.share_order(task for task, position in enumerate(positions) if position)
    except HaltedError:
        return Verdict(), 0
    for (one, other), ahead in timing.ahead.items():
        if positions[one] > positions[other]:
            places.model.add(ahead == 0)
    for column, task, start in given:
        places.model.add(timing.starts[column][task] == start)
    search = Search(places, timing, pacing, end)
    return search.run(effort, seed=0), search.spent


def _objective(places: Places, minimise: Objective | None) -> tuple[LinearExpr | None, bool]:
    if minimise is None:
        return None, True
    if minimise == OBJECTIVE_SMOOTHNESS:
        return objectives.unevenness_of_people(places) if places.people else objectives.unevenness(places)
    if minimise == OBJECTIVE_CYCLE_TIME:
        return objectives.cycle_time(places, 0), True
    return COUNTS[minimise](places), True


def _stations_of_use(problem: Problem, moves: int) -> int:
    """Past the stations that a rule or the starting plan names, an empty one helps nothing."""
    ruled = 1 + int(max([problem.first_station.max(), problem.ruled_stations - 1]))
    today, free = 1 + int(problem.current_station.max()), moves + int((problem.current_station == NONE).sum())
    if problem.renumber:
        return ruled + min(problem.size, today + free)
    return max(ruled, today) + min(problem.size, free)


def _break_symmetry(places: Places, hint: Layout | None) -> None:
    """Where nothing tells left from right, each station can be mirrored: fix one task's side."""
    problem = places.problem
    if (problem.sides == EITHER).all() and not problem.closed and (problem.current_side == NONE).all():
        task = int(problem.reserved.sum(axis=1).argmax())
        places.model.add(places.right[task] == (0 if hint is None else int(hint.side[task] == 1)))
