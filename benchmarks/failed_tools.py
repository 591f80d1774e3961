"""Each tool of a balanced line fails at each of its stations: how soon there is a plan or a conflict."""

import argparse
import math
import os
import time
from collections import Counter
from pathlib import Path
from statistics import median
from typing import NamedTuple

from taktline._requests import assignment_of
from taktline._terms.equipment import in_service, locate_tools
from taktline.v1.equipment_pb2 import FixedTool
from taktline.v1.solving_pb2 import (
    OBJECTIVE_STATIONS,
    STATUS_INFEASIBLE,
    Result,
    SolveOptions,
    SolveRequest,
    TradeOffRequest,
)
from taktline_service.cli.embedded import trade_off_embedded
from taktline_service.solver import warm_up

from .cases import Case, Source, read_cases
from .outcome import timed_solve
from .verifying import CHECKER_VARIABLE, verify


class Answer(NamedTuple):
    kind: str
    after: float  # seconds, until the first plan or the conflict
    text: str


_NONE = Answer("neither", math.inf, "neither")


def _failures(case: Case, today: Result) -> list[FixedTool]:
    station = {placement.task: placement.station for placement in assignment_of(today.plan).placements}
    uses = {(tool, station[task.id]) for task in case.request.line.tasks for tool in task.needs}
    return [FixedTool(name=tool, down=[down]) for tool, down in sorted(uses)]


def _failed(case: Case, today: Result, tool: FixedTool) -> tuple[SolveRequest, Source]:
    """Also the flags with which an outside checker sees the same line."""
    request = SolveRequest(line=case.request.line, starting_plan=assignment_of(today.plan))
    request.options.MergeFrom(SolveOptions(stations=today.station_count, goal=OBJECTIVE_STATIONS, seed=1, threads=1))
    rule = request.line.rules.add(fixed_tool=tool)
    locate_tools(request.line, request.starting_plan)
    assert case.source is not None
    flag = ("--tool-at", f"{tool.name}={','.join(map(str, in_service(rule.fixed_tool)))}")
    return request, case.source._replace(options=(*case.source.options, *flag))


def _at_todays_pace(request: SolveRequest, source: Source, seconds: float) -> Answer:
    changes = SolveOptions(cycle_time=request.starting_plan.cycle_time, time_limit_seconds=seconds)
    result, taken = timed_solve(request, changes, source)
    if result.HasField("plan"):
        first = min(point.elapsed_seconds for point in result.history if point.station_count)
        return Answer("plan", first, f"{len(result.moves)} moves")
    return Answer("conflict", taken, "conflict") if result.status == STATUS_INFEASIBLE else _NONE


def _at_any_pace(request: SolveRequest, source: Source, seconds: float) -> Answer:
    asked = TradeOffRequest(line=request.line, options=request.options, starting_plan=request.starting_plan)
    asked.options.time_limit_seconds = seconds
    began, found = time.perf_counter(), list[float]()
    front = trade_off_embedded(asked, lambda _: found.append(time.perf_counter() - began))
    if not front.points:
        return Answer("conflict", time.perf_counter() - began, front.conflict.message) if front.complete else _NONE
    for point in front.points:
        verify(request.line, point.result.plan, source)
    ends = dict.fromkeys(f"{point.moves} moves at {point.value:g}" for point in (front.points[0], front.points[-1]))
    return Answer("plan", found[0], " to ".join(ends))


def measure(case: Case, seconds: float, match: str) -> None:
    today, _ = timed_solve(case.request, source=case.source)
    print(f"\n{case.name}, {today.station_count} stations")
    print(f"{'failure':<14}{'after':>7}  {'at this pace':<14}{'after':>7}  at any pace")
    answers = []
    for tool in _failures(case, today):
        if match in (name := f"{tool.name}@{tool.down[0]}"):
            failed = _failed(case, today, tool)
            answers.append(both := (_at_todays_pace(*failed, seconds / 2), _at_any_pace(*failed, seconds)))
            print(f"{name:<14}" + "".join(f"{each.after:>7.2f}  {each.text:<14}" for each in both), flush=True)
    for pace, column in zip(("this", "any"), zip(*answers, strict=True), strict=False):
        kinds = ", ".join(f"{kind} {number}" for kind, number in Counter(each.kind for each in column).items())
        waits = [each.after for each in column if each != _NONE] or [math.nan]
        print(f"= {case.name} at {pace} pace: {kinds}; after {median(waits):.2f} s (median), {max(waits):.2f} s (most)")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.failed_tools", description=__doc__)
    parser.add_argument("folder", type=Path, help="the benchmark lines, laid out as in docs/benchmarks.md")
    parser.add_argument("--lines", nargs="+", default=["all_s10", "limits_s40"], help="of the set 'plant'")
    parser.add_argument("--seconds", type=float, default=10, help="for each trade-off; half at today's pace")
    parser.add_argument("--match", default="", help="only the failures whose name holds this text")
    parser.add_argument("--checker", type=Path, metavar="PATH", help="a Python program that must pass each plan too")
    arguments = parser.parse_args()
    if arguments.checker:
        os.environ[CHECKER_VARIABLE] = str(arguments.checker.resolve())
    warm_up()
    for case in read_cases(arguments.folder, "plant"):
        if case.name.split()[0] in arguments.lines:
            case.request.options.MergeFrom(SolveOptions(threads=1, generations=25, time_limit_seconds=60))
            measure(case, arguments.seconds, arguments.match)


if __name__ == "__main__":
    main()
