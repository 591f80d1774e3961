"""Bounds from sums: a model's work, the average over the demand, a limit, and tasks that are too long to share."""

import math
from collections.abc import Iterator

import numpy as np

from taktline._terms.mixes import demand_names
from taktline.v1 import explanation_pb2 as api
from taktline.v1.explanation_pb2 import StationExplanation
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED, Side
from taktline_service.problem import EITHER
from taktline_service.problem.arrays import Ints
from taktline_service.problem.phrases import count, listing, some_tasks, time_in, time_text
from taktline_service.problem.reading import MILLION

from .case import Case

_ONLY = {SIDE_UNSPECIFIED: "", SIDE_LEFT: " that must be on the left", SIDE_RIGHT: " that must be on the right"}


def sum_bounds(case: Case) -> Iterator[StationExplanation]:
    """The plainest come first."""
    sides = case.bounds.graph.sides
    parts = {SIDE_UNSPECIFIED: np.arange(len(sides))}
    if case.problem.two_sided:  # the values of `Side` are also the masks of left and right
        parts |= {side: np.flatnonzero(sides == side) for side in (SIDE_LEFT, SIDE_RIGHT) if side in sides}
    for bound in (_work, _long_tasks):
        for side, tasks in parts.items():
            if found := bound(case, side, tasks):
                yield _in_stations(case, side, *found)


def _work(case: Case, side: Side, tasks: Ints) -> tuple[int, StationExplanation]:
    resources, problem = case.resources, case.problem
    sums = (resources.need[tasks] if side else resources.need).sum(axis=0)
    column = int((sums / resources.capacity).argmax())
    operators = max(1, int(-(-sums[column] // resources.capacity[column])))
    staff, total = count(operators, "operator"), float(sums[column] * resources.ticks[column])
    if (number := column - len(sums) + len(problem.terms.limits)) >= 0:
        limit = problem.terms.limits[number]
        uses, amount = (time_text(value / MILLION) for value in (int(limit.uses[tasks].sum()), limit.amount))
        unit = int(np.gcd.reduce(limit.uses)) or 1
        usable = f", of which these tasks can fill {time_text(limit.amount // unit * unit / MILLION)}"
        each = f"at most {amount} each{usable * bool(limit.amount % unit)}"
        return operators, StationExplanation(
            cause=api.BOUND_CAUSE_LIMIT,
            message=f"the tasks{_ONLY[side]} use {uses} of {limit.name}: {staff} with {each}",
            rule_indexes=case.rules(lambda rule: rule.HasField("limit") and rule.limit.name == limit.name),
        )
    if (demand := column - problem.reserved.shape[1]) >= 0:
        margins = " with its margins" * (problem.terms.variance is not None)
        mix = demand_names(case.line)[demand]
        work = f"averaged over {mix}, a unit has {_rounded(case, total)} of work{_ONLY[side]}{margins}"
        message = f"{work}: {staff} at {time_in(case.line, case.cycle_time)}"
        return operators, StationExplanation(cause=api.BOUND_CAUSE_AVERAGE, message=message)
    model, plain = case.model(column), int(problem.reserved[tasks, column].sum())
    work = f"{model or 'the line'} has {case.time(plain)} of work{_ONLY[side]}"
    if problem.reserved.shape != problem.times.shape:
        work = f"without sharing each task counts at its longest, so {work}"
    if total > plain * (1 + 1e-9):
        work += f", and at least {_rounded(case, total)} with {_extras(case)}"
    message = f"{work}: {staff} at {_operator_time(case, column)}"
    return operators, StationExplanation(cause=api.BOUND_CAUSE_WORK, model=model, message=message)


def _rounded(case: Case, ticks: float) -> str:
    """To the cycle time's fifth digit."""
    places = 4 - math.floor(math.log10(case.cycle_time))
    return time_in(case.line, round(float(ticks * case.problem.tick), places))


def _extras(case: Case) -> str:
    terms = case.problem.terms
    names = ["walking"] * bool(terms.changeovers and terms.changeovers.walk.any())
    names += ["set-ups"] * bool(terms.changeovers and len(terms.changeovers.pairs))
    return listing(names + ["margins"] * (terms.variance is not None))


def _operator_time(case: Case, column: int) -> str:
    cycle_time = time_in(case.line, case.cycle_time)
    usable = _rounded(case, case.resources.capacity[column] * case.resources.ticks[column])
    if case.problem.terms.mix:
        return f"{usable}, the cycle time with its overrun"
    if usable == _rounded(case, case.cycle_time / case.problem.tick):
        return cycle_time
    return f"{usable}, which is all that these task times can fill of {cycle_time}"


def _long_tasks(case: Case, side: Side, tasks: Ints) -> tuple[int, StationExplanation] | None:
    if case.resources.benches.max() > 1:
        return None
    window = case.problem.terms.window(case.cycle)
    times = case.problem.reserved[tasks] if side else case.problem.reserved
    counts = {most: (times > window // (most + 1)).sum(axis=0) for most in (1, 2)}
    most = max(counts, key=lambda most: -(-counts[most].max() // most))
    column = int(counts[most].argmax())
    long = tasks[times[:, column] > window // (most + 1)]
    if len(long) < 2:
        return None
    ids, operators = [case.problem.task_ids[task] for task in long], -(-len(long) // most)
    model, least = case.model(column), case.time(int(case.problem.reserved[long, column].min()))
    message = (
        f"{count(len(ids), 'task')}{_ONLY[side]} take {least} or more{f' on {model}' * bool(model)}"
        f" ({some_tasks(ids)}), and no {'two' if most == 1 else 'three'} of them fit in"
        f" {_operator_time(case, column)}: {count(operators, 'operator')}"
    )
    return operators, StationExplanation(cause=api.BOUND_CAUSE_PACKING, model=model, tasks=ids, message=message)


def _in_stations(case: Case, side: Side, operators: int, bound: StationExplanation) -> StationExplanation:
    problem = case.problem
    bound.side, bound.stations = side, operators if side else -(-operators // problem.side_count)
    each = " with two sides" if problem.two_sided and not side else ""
    if problem.closed and case.resources.benches.max() == 1:  # copies could take the place of closed stations
        places = np.bitwise_count(case.bounds.open_sides(operators + len(problem.closed)) & (side or EITHER))
        if (stations := int(np.searchsorted(places.cumsum(), operators)) + 1) > bound.stations:
            shut = stations * (1 if side else problem.side_count) - int(places[:stations].sum())
            bound.stations, each = stations, f", given {count(shut, 'closed place')} among them"
            bound.rule_indexes.extend(
                case.rules(
                    lambda rule: (
                        0 < rule.closed_side.station <= stations
                        and (rule.closed_side.side or EITHER) & (side or EITHER)
                    )
                )
            )
    bound.message += f", so {count(bound.stations, 'station')}{each}"
    return bound
