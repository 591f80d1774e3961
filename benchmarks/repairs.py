"""A valid plan with three tasks displaced: how soon one thread has it mended, beside a first plan from nothing."""

import argparse
import math
import os
import random
from functools import partial
from pathlib import Path
from typing import NamedTuple

from taktline._requests import assignment_of
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import OBJECTIVE_STATIONS, Result, SolveOptions, SolveRequest
from taktline_service.solver import warm_up

from . import parts
from .cases import Case, read_cases
from .outcome import timed_solve
from .verifying import CHECKER_VARIABLE

_SETS = "mixed", "plant", "floor", "otto-1000"
_DISPLACED = 3
_LEAST_SECONDS, _TIMES_FIRST_PLAN = 0.5, 5


class Repair(NamedTuple):
    mended: bool  # with no more moves than were made
    late: float  # seconds past the limit


def displaced(plan: Assignment, rng: random.Random, *, keeps_order: bool) -> Assignment:
    """The first task goes half the line away, the second next door, and the others anywhere."""
    changed, stations = Assignment(), max(placement.station for placement in plan.placements)
    changed.CopyFrom(plan)
    chosen = rng.sample(changed.placements[:], _DISPLACED)
    distances = [stations // 2, rng.choice([1, -1]), *(rng.randrange(1, stations) for _ in chosen[2:])]
    for placement, distance in zip(chosen, distances, strict=True):
        placement.station = (placement.station - 1 + distance) % stations + 1
        placement.ClearField("people")
    for placement in chosen if keeps_order else changed.placements:
        placement.ClearField("starts")
        placement.position = 0
        for joint in placement.joint_placements:
            joint.position = 0
    return changed


def _first_plan_seconds(result: Result) -> float:
    return min((point.elapsed_seconds for point in result.history if point.station_count), default=math.inf)


def _repairs_of(case: Case, seconds: float, tries: int) -> list[Repair]:
    today, _ = timed_solve(case.request, SolveOptions(threads=1, time_limit_seconds=seconds), case.source)
    if not today.HasField("plan"):
        print(f"{case.name:<32}no plan to start from")
        return []
    first = _first_plan_seconds(today)
    limit = max(_LEAST_SECONDS, _TIMES_FIRST_PLAN * first)
    options = SolveOptions(stations=today.station_count, goal=OBJECTIVE_STATIONS, threads=1, time_limit_seconds=limit)
    repairs, cells = [], []
    for seed in range(tries):
        start = displaced(assignment_of(today.plan), random.Random(seed), keeps_order=seed % 2 == 0)
        request = SolveRequest(line=case.request.line, options=case.request.options, starting_plan=start)
        result, taken = timed_solve(request, options, case.source)
        repairs.append(Repair(result.HasField("plan") and len(result.moves) <= _DISPLACED, max(taken - limit, 0)))
        moves = len(result.moves) if result.HasField("plan") else "-"
        cells.append(f"{moves:>4} ({result.move_lower_bound}) {_first_plan_seconds(result):.2f} {taken:.2f}")
    print(f"{case.name:<32}{first:>6.2f}{limit:>6.2f} {'|'.join(cells)}", flush=True)
    return repairs


def _measure(cases: list[Case], seconds: float, tries: int) -> None:
    print(f"{'line':<32}{'first':>6}{'limit':>6}  moves (bound), seconds to the plan and to the answer")
    repairs = [each for case in cases for each in _repairs_of(case, seconds, tries)]
    print(
        f"= repairs: {sum(each.mended for each in repairs)} of {len(repairs)} with at most {_DISPLACED} moves; "
        f"at most {max((each.late for each in repairs), default=0):.2f} s past the limit"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the benchmark lines, laid out as in docs/benchmarks.md")
    parser.add_argument("--match", default="", help="only the lines whose name holds this text")
    parser.add_argument("--seconds", type=float, default=1, help="for the plan to start from")
    parser.add_argument("--tries", type=int, default=4, help="for each line; every second has no order within stations")
    parser.add_argument("--checker", type=Path, help="a Python program that must pass each plan too")
    parser.add_argument("--parts", nargs="*", choices=parts.WITHOUT, help="also run without each of these, or of all")
    given = parser.parse_args()
    if given.checker:
        os.environ[CHECKER_VARIABLE] = str(given.checker.resolve())
    warm_up()
    cases = [case for name in _SETS for case in read_cases(given.folder, name)[:: 10 if name == "otto-1000" else 1]]
    measure = partial(_measure, [case for case in cases if given.match in case.name], given.seconds, given.tries)
    measure()
    if given.parts is not None:
        parts.compare(measure, given.parts)


if __name__ == "__main__":
    main()
