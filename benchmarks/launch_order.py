"""Launch orders: ours beside a full enumeration on small cases, or beside an even spread and CP-SAT on a long one."""

import argparse
import os
import random
import sys
from pathlib import Path

from ortools.sat.python import cp_model

import taktline
from taktline._requests import plan_request
from taktline.v1.plan_pb2 import Plan
from taktline_service.launch_order.search import even_spread
from taktline_service.problem.launches import unit_counts
from taktline_service.solver import sequence, solve, warm_up
from tests.support.launch_orders import every_overload, random_case

_TICKS = 100  # in a unit of time, for CP-SAT


def enumerate_cases(count: int) -> int:
    """Returns the number of cases in which the best order, its proof or a given order's overload is wrong."""
    wrong = two_sided = overloaded = orders = 0
    for seed in range(count):
        request = random_case(rng := random.Random(seed), most_units=9)
        truth, best = every_overload(request), sequence(request)
        request.order.extend(order := rng.choice(list(truth)))
        figures = {best.overload, best.overload_lower_bound, truth[tuple(best.order)], min(truth.values())}
        if len(figures) > 1 or sequence(request).overload != truth[order]:
            wrong += 1
            print(f"seed {seed} differs")
        two_sided += request.line.two_sided
        overloaded += best.overload > 0
        orders += len(truth)
    print(f"{count} cases ({two_sided} two-sided, {overloaded} with overload), {orders:,} orders: {wrong} differ")
    return wrong


def cp_sat_order(plan: Plan, overrun: float, counts: list[int], seconds: float, hint: list[int]) -> list[int] | None:
    """The textbook model, started from `hint`. An operator's time is their end in the plan, waits included."""
    model, kinds = cp_model.CpModel(), range(len(counts))
    launched = [[model.new_bool_var("") for _ in kinds] for _ in hint]
    for row, hinted in zip(launched, hint, strict=True):
        model.add_exactly_one(row)
        for kind in kinds:
            model.add_hint(row[kind], kind == hinted)
    for kind in kinds:
        model.add(sum(row[kind] for row in launched) == counts[kind])
    cycle, window = round(plan.cycle_time * _TICKS), round(plan.cycle_time * (1 + overrun / 100) * _TICKS)
    overloads = []
    for side in (side for station in plan.stations for side in station.sides):
        times = [round(load.end * _TICKS) for load in side.loads]
        late = model.new_constant(0)
        hinted_late = 0
        for row, hinted in zip(launched, hint, strict=True) if max(times) > cycle else ():
            overloads.append(model.new_int_var(0, max(times), ""))
            done = cp_model.LinearExpr.weighted_sum(row, times) + late - overloads[-1]
            late = model.new_int_var(0, window - cycle, "")
            model.add(late >= done - cycle)
            model.add_hint(overloads[-1], max(0, hinted_late + times[hinted] - window))
            hinted_late = max(0, min(hinted_late + times[hinted], window) - cycle)
            model.add_hint(late, hinted_late)
    model.minimize(sum(overloads))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return [next(kind for kind in kinds if solver.value(row[kind])) for row in launched]


def compare(data: Path, units: int, seconds: float) -> None:
    demand = {"EV": 15.0, "FV": 60.0, "HEV": 25.0}
    line = taktline.read_line_file(data / "plant/mix_s40.csv", taktline.ReadOptions(demand=demand)).line
    line.overrun = 25
    options = taktline.SolveOptions(cycle_time=597, goal=taktline.OBJECTIVE_STATIONS, time_limit_seconds=10, seed=1)
    plan = solve(taktline.SolveRequest(line=line, options=options)).plan
    request = plan_request(
        taktline.SequenceRequest, line, plan, units=units, order=None, time_limit_seconds=seconds, seed=1
    )
    ours, counts = sequence(request), unit_counts(request)
    print(f"{len(plan.stations)} stations, {units} units, {seconds:g} s; load average {os.getloadavg()[0]:.1f}")
    print(f"ours         {ours.overload:,}  (lower bound {ours.overload_lower_bound:,})")
    print(f"even spread  {ours.even_spread_overload:,}")
    order = cp_sat_order(plan, line.overrun, counts, seconds, even_spread(counts))
    request.order.extend(line.models[kind].name for kind in order or ())
    print(f"CP-SAT       {sequence(request).overload:,}" if order else "CP-SAT       no order")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", help="the data folder; without it, the enumeration runs")
    parser.add_argument("--cases", type=int, default=500)
    parser.add_argument("--units", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    warm_up()
    if arguments.data:
        compare(arguments.data, arguments.units, arguments.seconds)
    else:
        sys.exit(enumerate_cases(arguments.cases) > 0)
