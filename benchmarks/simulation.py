"""The simulation: against exact values, against a plain SimPy model, and as the goal of a search."""

import argparse
import os
import random
import statistics
import sys
import time
from pathlib import Path

import psutil

import taktline
from taktline._requests import plan_request
from taktline_service.solver import sequence, simulate, solve, warm_up
from tests.support.simpy_line import simpy_throughput
from tests.support.simulations import exact_cases, varied_case

_MIX_LINES = {"mix_s10": 593, "mix_s40": 597}


def exact(seeds: int, rows: list[int]) -> bool:
    """Whether each row is always met within 0.5% and with its buffers, and its interval holds 9 times in 10."""
    passed = True
    for row, (request, truth, buffers) in enumerate(exact_cases(), 1):
        if rows and row not in rows:
            continue
        held, placed, worst, began = 0, 0, 0.0, time.process_time()
        for request.seed in range(seeds):
            output = simulate(request)
            held += output.throughput_low <= truth <= output.throughput_high
            placed += output.buffers == buffers
            worst = max(worst, abs(output.throughput / truth - 1))
        seconds = (time.process_time() - began) / seeds
        print(f"row {row}: held {held} of {seeds}, buffers {placed}, worst error {worst:.2%}, {seconds:.2f} s each")
        passed &= held >= 0.9 * seeds and placed == seeds and worst <= 0.005
    return passed


def agreement(cases: int, units: int) -> bool:
    """Whether no two-sided line is over 4.5 standard errors from the mean of ten SimPy runs."""
    requests = (varied_case(random.Random(seed)) for seed in range(10 * cases))
    worst = 0.0
    for request in [request for request in requests if request.line.two_sided][:cases]:
        ours, runs = simulate(request), [simpy_throughput(request, units // 10, seed=seed) for seed in range(10)]
        error = statistics.stdev(runs) / 10**0.5 + (ours.throughput_high - ours.throughput_low) / 4
        difference = ours.throughput - statistics.harmonic_mean(runs)
        worst = max(worst, abs(difference) / (error + 1e-9))
        print(f"{taktline.Flow.Name(ours.flow)}: {difference / ours.throughput:+.2%} ± {error / ours.throughput:.2%}")
    return worst <= 4.5


def forty_stations() -> taktline.SimulateRequest:
    """Two-sided, with three models, 8 varying tasks at each station, waits across it, and breakdowns."""
    rng, request = (
        random.Random(1),
        taktline.SimulateRequest(cycle_time=60, order=["A", "B", "C", "B"], seed=1, threads=1),
    )
    request.line.two_sided, request.line.overrun = True, 20
    request.line.models.extend(taktline.Model(name=name) for name in "ABC")
    for station in range(1, 41):
        request.downtime.add(station=station, between=36_000, repair=300)
        for position in range(8):
            task = request.line.tasks.add(
                id=f"{station}.{position}", times=[rng.randint(8, 16) for _ in "ABC"], std_dev=1.5
            )
            task.predecessors.extend([f"{station}.{position - 3}"] * (position in (4, 7)))
            side = taktline.SIDE_RIGHT if position % 2 else taktline.SIDE_LEFT
            request.assignment.placements.add(task=task.id, station=station, side=side, position=position + 1)
    return request


def speed(units: int) -> bool:
    """By CPU time. Ours includes reading the plan and the warm-up, whose units it does not count."""
    passed = True
    for flow in (taktline.FLOW_PACED, taktline.FLOW_UNPACED):
        request = forty_stations()
        request.flow = flow
        request.buffers.extend([2] * 39 * (flow == taktline.FLOW_UNPACED))
        request.line.time_unit = "ticks"  # which has no hours, and so no trials of shorter repairs
        began = time.process_time()
        theirs = simpy_throughput(request, units, warm_up=200)
        their_rate, sizes = (units + 200) / (time.process_time() - began), []
        for request.precision in (2, 0.2):
            began = time.process_time()
            ours = simulate(request)
            rate = ours.units / (time.process_time() - began)
            sizes.append(f"{psutil.Process().memory_info().rss / 1e6:.1f} MB after {ours.units:,.0f} units")
        print(
            f"{taktline.Flow.Name(flow)}: {rate:,.0f} units a second, SimPy {their_rate:,.0f}: {rate / their_rate:.0f}x"
        )
        print(f"  throughput {ours.throughput:.5f}, SimPy {theirs:.5f}; {' and '.join(sizes)}")
        passed &= rate >= 100 * their_rate
    return passed


def goal(data: Path, names: list[str], plans: int, seconds: float) -> bool:
    """Whether the plan for output has at most half the default plans' median overload, in a new order."""

    def overload(name: str, last: taktline.Objective, seed: int) -> float:
        line = taktline.read_line(data / f"plant/{name}.csv", demand={"EV": 15, "FV": 60, "HEV": 25}, overrun=25)
        options = taktline.SolveOptions(
            cycle_time=_MIX_LINES[name], goal=last, seed=seed, threads=1, time_limit_seconds=seconds
        )
        plan = solve(taktline.SolveRequest(line=line, options=options)).plan
        asked = plan_request(taktline.SequenceRequest, line, plan, order=None, units=100, time_limit_seconds=1)
        found, pace = sequence(asked).overload, simulate(plan_request(taktline.SimulateRequest, line, plan, order=None))
        size = f"{len(plan.stations)} stations, {plan.operator_count} operators"
        print(f"{name}, goal {last}: {size}, overload {found:,}, {pace.throughput * plan.cycle_time:.2%}")
        return found

    passed = True
    for name in names:
        median = statistics.median(overload(name, taktline.OBJECTIVE_SMOOTHNESS, seed) for seed in range(1, plans + 1))
        chosen = overload(name, taktline.OBJECTIVE_OUTPUT, 0)
        print(f"{name}: {chosen:,} against a median of {median:,}")
        passed &= chosen <= median / 2
    return passed


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["exact", "agreement", "speed", "goal"])
    parser.add_argument("data", type=Path, nargs="?", help="the data folder, for the goal")
    parser.add_argument("--seeds", type=int, default=200)
    parser.add_argument("--rows", type=int, nargs="*", default=[])
    parser.add_argument("--cases", type=int, default=10)
    parser.add_argument("--units", type=int, help="for SimPy")
    parser.add_argument("--lines", nargs="*", choices=_MIX_LINES, default=list(_MIX_LINES))
    parser.add_argument("--plans", type=int, default=10)
    parser.add_argument("--seconds", type=float, default=30)
    given = parser.parse_args()
    if given.part == "goal" and not given.data:
        parser.error("the goal needs the data folder")
    warm_up()
    print(f"load average {os.getloadavg()[0]:.1f}")
    if given.part == "exact":
        return exact(given.seeds, given.rows)
    if given.part == "agreement":
        return agreement(given.cases, given.units or 20_000)
    return (
        speed(given.units or 1_000)
        if given.part == "speed"
        else goal(given.data, given.lines, given.plans, given.seconds)
    )


if __name__ == "__main__":
    sys.exit(not main())
