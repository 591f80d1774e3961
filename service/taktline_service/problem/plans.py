"""Between a search's layout and the `Plan` message."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED, Side
from taktline.v1.plan_pb2 import Move, Plan
from taktline_service.problem import figures
from taktline_service.problem.arrays import NONE, Floats, Ints, Layout, Problem
from taktline_service.problem.reading import MILLION
from taktline_service.problem.schedule import earliest_starts, in_sequence


def build_plan(problem: Problem, layout: Layout, cycle_time: Fraction) -> Plan:
    """The layout with every task as early as it can start, and all its figures."""
    return timed_plan(problem, layout, earliest_starts(problem, layout), cycle_time)


def timed_plan(problem: Problem, layout: Layout, starts: Ints, cycle_time: Fraction) -> Plan:
    """`starts` has a column for each model, or one for all."""
    sequence = in_sequence(layout)
    station_count = int(layout.station.max()) + 1
    operators = (layout.station * problem.side_count + layout.side)[sequence]
    plan = Plan(cycle_time=float(cycle_time), operator_count=len(set(operators.tolist())))
    sides = []
    for number in range(1, station_count + 1):
        station = plan.stations.add(number=number)
        sides += [station.sides.add(side=_side(problem, side)) for side in range(problem.side_count)]

    times = problem.times[sequence]
    begins = np.broadcast_to(starts, problem.times.shape)[sequence]
    rows = zip(_in_unit(problem, begins).tolist(), _in_unit(problem, begins + times).tolist(), strict=True)
    models_at: list[set[frozenset[str]]] = [set() for _ in range(station_count)]
    for task, operator, (begin, end) in zip(sequence.tolist(), operators.tolist(), rows, strict=True):
        timings = sides[operator].tasks.add(task=problem.task_ids[task]).timings
        models = []
        for model, start, finish in zip(problem.model_names, begin, end, strict=True):
            if finish != start:
                timings.add(model=model, start=start, finish=finish)
                models.append(model)
        if 0 < len(models) < len(problem.model_names):
            models_at[operator // problem.side_count].add(frozenset(models))
    for station, kinds in zip(plan.stations, models_at, strict=True):
        station.shared = any(one.isdisjoint(other) for one, other in combinations(kinds, 2))

    ticks, ends = np.zeros((2, len(sides), len(problem.model_names)), np.int64)
    np.add.at(ticks, operators, times)
    np.maximum.at(ends, operators, np.where(times > 0, begins + times, 0))
    loads = _in_unit(problem, ticks)
    waits = _in_unit(problem, np.maximum(ends - ticks, 0))
    spent = np.stack([loads, waits, np.round(plan.cycle_time - loads, 6)], axis=2)
    for side, row in zip(sides, spent.tolist(), strict=True):
        for model, (load, wait, idle) in zip(problem.model_names, row, strict=True):
            side.loads.add(model=model, load=load, wait=wait, idle=idle)
    _add_figures(plan, problem, loads)
    return plan


def layout_of(problem: Problem, plan: Plan) -> Layout:
    """Tasks that the plan lacks get the station NONE, and tasks that the line lacks are passed over."""
    index = {task: number for number, task in enumerate(problem.task_ids)}
    layout = Layout(np.full(problem.size, NONE, np.int64), *np.zeros((2, problem.size), np.int64))
    for station in plan.stations:
        for side in station.sides:
            tasks = [index[planned.task] for planned in side.tasks if planned.task in index]
            layout.station[tasks] = station.number - 1
            layout.side[tasks] = problem.two_sided and side.side == SIDE_RIGHT
            layout.rank[tasks] = range(len(tasks))
    return layout


def list_moves(problem: Problem, layout: Layout) -> list[Move]:
    return [
        Move(
            task=problem.task_ids[task],
            from_station=int(problem.current_station[task]) + 1,
            from_side=_side(problem, problem.current_side[task]),
            to_station=int(layout.station[task]) + 1,
            to_side=_side(problem, layout.side[task]),
        )
        for task in np.flatnonzero(problem.moved(layout)).tolist()
    ]


def _add_figures(plan: Plan, problem: Problem, loads: Floats) -> None:
    for model, column in zip(problem.model_names, loads.T.tolist(), strict=True):
        plan.models.add(
            model=model,
            smoothness=figures.smoothness(column, plan.cycle_time),
            balance_rate=figures.balance_rate(column, plan.cycle_time),
            idle=figures.idle_time(column, plan.cycle_time),
            line_efficiency=figures.line_efficiency(column, plan.cycle_time, plan.operator_count),
        )
    plan.line_efficiency = float(problem.shares @ [model.line_efficiency for model in plan.models])
    plan.smoothness = figures.line_smoothness((model.smoothness for model in plan.models), problem.shares.tolist())


def _in_unit(problem: Problem, ticks: Ints) -> Floats:
    """One division of whole numbers, so that each time is the double nearest to its decimal."""
    return ticks * int(problem.tick * MILLION) / MILLION


def _side(problem: Problem, side: int) -> Side:
    return (SIDE_LEFT, SIDE_RIGHT)[side] if problem.two_sided and side != NONE else SIDE_UNSPECIFIED
