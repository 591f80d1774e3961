"""Between a search's layout and the `Plan` message."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import NDArray

from taktline._station_names import names_after
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED, Side
from taktline.v1.plan_pb2 import LEG_IN, LEG_OUT, Leg, Move, Plan, StationSide
from taktline.v1.solving_pb2 import Renumbering
from taktline_service.problem import figures
from taktline_service.problem.arrays import NONE, Floats, Ints, Layout
from taktline_service.problem.compiled import Problem, matched_stations
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.operators import Operator
from taktline_service.problem.pace import Pace, benches_at, copies_of, pace_of
from taktline_service.problem.reading import MILLION, millionths
from taktline_service.problem.schedule import earliest_starts
from taktline_service.problem.share_ranges import add_share_ranges
from taktline_service.problem.staffing import staffed
from taktline_service.problem.terms.mix import ALL_UNITS


def build_plan(problem: Problem, layout: Layout, cycle_time: Fraction) -> Plan:
    """The layout with every task as early as it can start, and all its figures."""
    problem = staffed(problem, layout)
    return timed_plan(problem, layout, earliest_starts(problem, layout, cycle=cycle_time // problem.tick), cycle_time)


def timed_plan(problem: Problem, layout: Layout, starts: Ints, cycle_time: Fraction) -> Plan:
    """`starts` has a column for each model, or one for all. With people, the problem must be `staffed`."""
    sequence, operators, _ = problem.operators.in_sequence(layout)
    copies = copies_of(layout, benches_at(problem, max(cycle_time // problem.tick, 1)))
    operator_count = int(copies[problem.operators.stations(np.unique(operators))].sum())
    plan = Plan(cycle_time=float(cycle_time), operator_count=operator_count)
    sides = []
    for number, count in enumerate(copies.tolist(), 1):
        station = plan.stations.add(number=number, copies=count)
        sides += [
            station.sides.add(side=_side(problem, each.side), operator=each.number + 1 if problem.terms.crew else None)
            for each in problem.operators.at(number - 1)
        ]
    for operator, people in (layout.staff or {}).items():
        sides[operator].people.extend(problem.person_names[person] for person in people)

    times = problem.times[sequence]
    begins = np.broadcast_to(starts, problem.times.shape)[sequence]
    rows = zip(_in_unit(problem, begins).tolist(), _in_unit(problem, begins + times).tolist(), strict=True)
    for task, operator, (begin, end) in zip(sequence.tolist(), operators.tolist(), rows, strict=True):
        add = sides[operator].tasks.add(task=problem.task_ids[task], leg=_leg(layout.leg, task)).timings.add
        for model, start, finish in zip(problem.model_names, begin, end, strict=True):
            if finish != start:
                add(model=model, start=start, finish=finish)
    for number in _shared_stations(layout.station[sequence], times > 0):
        plan.stations[number].shared = True

    pace = pace_of(problem, layout, problem.times, starts)
    ticks = np.zeros_like(pace.finish)
    np.add.at(ticks, operators, times)
    walk, set_up = _add_changeovers(problem, sides, sequence, operators, pace)
    loads, copies = _in_unit(problem, ticks), np.repeat(copies, problem.operators.per_station)
    spent: dict[str, Floats] = {
        "load": loads,
        "wait": _in_unit(problem, np.maximum(pace.finish - ticks - walk - set_up, 0)),
        "idle": np.round(plan.cycle_time * copies[:, None] - loads, 6).astype(float),
        "set_up": _in_unit(problem, set_up + pace.back_set_up),
        "walk": _in_unit(problem, walk + pace.back_walk),
        "margin": np.round(_in_unit(problem, pace.margin), 6),
        "end": np.round(_in_unit(problem, pace.end), 6),
    }
    _add_loads(problem, sides, copies, spent)
    _add_sums(problem, layout, sides, pace)
    counted = copies * np.array([bool(side.tasks) for side in sides], bool) if problem.terms.crew else copies
    _add_figures(plan, problem, np.repeat(loads / copies[:, None], counted, axis=0), _skipped(problem, sequence))
    for side, peak in zip(sides, _in_unit(problem, pace.peak).tolist(), strict=True) if layout.leg is not None else ():
        side.peak = round(peak, 6)
    if problem.terms.mix and problem.terms.mix.others and cycle_time:
        cycles = _mean_paces(problem, layout, pace) / (copies[:, None] * float(cycle_time / problem.tick))
        add_share_ranges(plan, problem.shares, cycles)
    for station in plan.stations if problem.terms.crew else ():
        for at in reversed([at for at, side in enumerate(station.sides) if side.operator > 1 and not side.tasks]):
            del station.sides[at]
    return plan


def _shared_stations(stations: Ints, has: NDArray[np.bool_]) -> list[int]:
    """Those with two tasks that have no model in common, given each task's station and models."""
    some, kinds = has.any(axis=1) & ~has.all(axis=1), defaultdict(set)
    for station, models in zip(stations[some].tolist(), np.packbits(has[some], axis=1), strict=True):
        kinds[station].add(int.from_bytes(models.tobytes()))
    return [at for at, each in kinds.items() if any(not one & other for one, other in combinations(each, 2))]


def _add_loads(problem: Problem, sides: list[StationSide], copies: Ints, spent: dict[str, Floats]) -> None:
    """Empty sides with the same copies are all alike, so only the first is worked out."""
    empty: dict[int, StationSide] = {}
    spent = {name: times for name, times in spent.items() if times.any()}
    for operator, (side, count) in enumerate(zip(sides, copies.tolist(), strict=True)):
        if not side.tasks and count in empty:
            side.MergeFrom(empty[count])
            continue
        loads = [side.loads.add(model=model) for model in problem.model_names]
        for name, times in spent.items():
            for load, time in zip(loads, times[operator].tolist(), strict=True):
                setattr(load, name, time)
        if not side.tasks:
            empty[count] = StationSide(loads=side.loads)


def _add_changeovers(problem: Problem, sides: list[StationSide], sequence: Ints, operators: Ints, pace: Pace) -> Ints:
    """Returns each operator's walks and set-ups between tasks."""
    sums = np.zeros((2, *pace.finish.shape), np.int64)
    if changeovers := problem.terms.changeovers:
        previous, tasks = pace.previous, sequence[:, None]
        parts = np.stack([changeovers.walks(previous, tasks), changeovers.set_ups(previous, tasks)]) * (
            previous != NONE
        )
        np.add.at(sums.swapaxes(0, 1), operators, parts.swapaxes(0, 1))
        timings = (timing for side in sides for planned in side.tasks for timing in planned.timings)
        done = _in_unit(problem, parts[:, problem.times[sequence] > 0]).T.tolist()
        for timing, (walk, set_up) in zip(timings, done, strict=True):
            timing.walk, timing.set_up = walk, set_up
    return sums


def _add_sums(problem: Problem, layout: Layout, sides: list[StationSide], pace: Pace) -> None:
    """Each operator's average over the demand, and use of each limit."""
    placed, operator, _ = problem.operators.duties(layout)
    if mix := problem.terms.mix:
        averages = []
        for demand in mix.demands:
            shares = np.array(demand.shares, float)  # the mix's own weights may be rounded
            spare = (1 - mix.take_rate / ALL_UNITS) * (problem.times @ shares)
            averages.append(_in_unit(problem, pace.end @ shares - np.bincount(operator, spare[placed], len(sides))))
        for side, (own, *others) in zip(sides, np.transpose(averages).tolist(), strict=True):
            side.average = round(own, 6)
            side.other_averages.extend(round(other, 6) for other in others)
    for limit in problem.terms.limits:
        used = np.bincount(operator, limit.uses[placed], len(sides))
        for side, amount in zip(sides, used.tolist(), strict=True):
            side.uses[limit.name] = amount / MILLION


def _mean_paces(problem: Problem, layout: Layout, pace: Pace) -> Floats:
    """By operator and model: the end, less the time that units without an option save on average."""
    mix, duties, paces = problem.terms.mix, problem.operators.duties(layout), pace.end.astype(float)
    assert mix is not None
    spare = (1 - mix.take_rate / ALL_UNITS)[:, None] * problem.times
    np.subtract.at(paces, duties.operator, spare[duties.task])
    return paces


def layout_of(problem: Problem, plan: Plan) -> Layout:
    """Tasks that the plan lacks get the station NONE, and tasks that the line lacks are passed over."""
    index = {task: number for number, task in enumerate(problem.task_ids)}
    number, teams = {name: person for person, name in enumerate(problem.person_names)}, {}
    station_of, (side_of, rank, crew, leg) = (
        np.full(problem.size, NONE, np.int64),
        np.zeros((4, problem.size), np.int64),
    )
    ahead: list[list[int]] = [[] for _ in index]
    for station in plan.stations:
        for side in station.sides:
            known, own = [each for each in side.tasks if each.task in index], (side.operator or 1) - 1
            tasks, right = [index[each.task] for each in known], int(problem.two_sided and side.side == SIDE_RIGHT)
            station_of[tasks], side_of[tasks], rank[tasks] = station.number - 1, right, range(len(tasks))
            crew[tasks] |= 1 << own
            leg[tasks] = [each.leg == LEG_OUT for each in known]
            for one, following in pairwise(tasks):
                ahead[following].append(one)
            if tasks and (people := tuple(number[name] for name in side.people if name in number)):
                teams[problem.operators.number(Operator(station.number - 1, right, own))] = people
    layout = Layout(station_of, side_of, rank, teams or None, leg=None if problem.terms.crossing is None else leg)
    if problem.terms.crew:  # a joint task needs one rank for all its operators
        layout = layout._replace(crew=crew, rank=np.argsort(neighbours_first(ahead, range(problem.size))))
    return layout._replace(turns=_turns(problem, plan, index)) if problem.terms.spaces else layout


def _turns(problem: Problem, plan: Plan, index: dict[str, int]) -> Ints:
    turns, models = np.zeros_like(problem.times), {name: at for at, name in enumerate(problem.model_names)}
    for planned in (each for station in plan.stations for side in station.sides for each in side.tasks):
        for timing in planned.timings if planned.task in index else ():
            turns[index[planned.task], models[timing.model]] = millionths(timing.start)
    return turns if turns.shape == problem.reserved.shape else turns.max(axis=1, keepdims=True)


def list_moves(problem: Problem, layout: Layout) -> list[Move]:
    return [
        Move(
            task=problem.task_ids[task],
            from_station=int(problem.current_station[task]) + 1,
            from_side=_side(problem, problem.current_side[task]),
            to_station=int(layout.station[task]) + 1,
            to_side=_side(problem, layout.side[task]),
            from_operator=_first_operator(problem.current_crew, task),
            to_operator=_first_operator(layout.crew, task),
            from_leg=_leg(problem.current_leg, task),
            to_leg=_leg(layout.leg, task),
        )
        for task in np.flatnonzero(problem.moved(layout)).tolist()
    ]


def renumbering_of(problem: Problem, layout: Layout, names: Sequence[str]) -> Renumbering:
    matched = matched_stations(problem, layout)
    inserted = np.setdiff1d(np.arange(layout.station.max() + 1), matched)
    changes = Renumbering(inserted=(inserted + 1).tolist(), removed=(np.flatnonzero(matched == NONE) + 1).tolist())
    changes.station_names[:] = names_after(names, changes)
    return changes


def _skipped(problem: Problem, tasks: Ints) -> list[float]:
    """By model: the time of these tasks that the average unit does not need, since it lacks some options."""
    mix = problem.terms.mix
    lacking = 1 - mix.take_rate[tasks] / ALL_UNITS if mix else np.zeros(len(tasks))
    return list(_in_unit(problem, lacking @ problem.times[tasks]).tolist())


def _add_figures(plan: Plan, problem: Problem, loads: Floats, skipped: list[float]) -> None:
    for model, column, spare in zip(problem.model_names, loads.T.tolist(), skipped, strict=True):
        plan.models.add(
            model=model,
            smoothness=figures.smoothness(column, plan.cycle_time),
            balance_rate=figures.balance_rate(column, plan.cycle_time),
            idle=figures.idle_time(column, plan.cycle_time),
            line_efficiency=figures.line_efficiency([*column, -spare], plan.cycle_time, plan.operator_count),
        )
    plan.line_efficiency = float(problem.shares @ [model.line_efficiency for model in plan.models])
    plan.smoothness = figures.line_smoothness((model.smoothness for model in plan.models), problem.shares.tolist())


def _in_unit(problem: Problem, ticks: Ints | Floats) -> Floats:
    """One division of whole numbers, so that each time is the double nearest to its decimal."""
    return ticks * int(problem.tick * MILLION) / MILLION


def _side(problem: Problem, side: int) -> Side:
    return (SIDE_LEFT, SIDE_RIGHT)[side] if problem.two_sided and side != NONE else SIDE_UNSPECIFIED


def _first_operator(crews: Ints | None, task: int) -> int | None:
    return None if crews is None else int(crews[task] & -crews[task]).bit_length() or None


def _leg(legs: Ints | None, task: int) -> Leg | None:
    return None if legs is None or legs[task] == NONE else (LEG_IN, LEG_OUT)[legs[task]]
