"""Each tool of a balanced line fails at each of its stations: how soon there is a plan or a conflict."""

import argparse
import math
import os
import statistics
from pathlib import Path

from taktline._requests import assignment_of
from taktline._terms.equipment import in_service, locate_tools
from taktline.v1.equipment_pb2 import FixedTool
from taktline.v1.solving_pb2 import OBJECTIVE_STATIONS, STATUS_INFEASIBLE, Result, SolveOptions, SolveRequest
from taktline_service.solver import warm_up

from .cases import Case, read_cases
from .outcome import timed_solve
from .verifying import CHECKER_VARIABLE


def _failures(case: Case, today: Result) -> list[FixedTool]:
    station = {placement.task: placement.station for placement in assignment_of(today.plan).placements}
    uses = {(tool, station[task.id]) for task in case.request.line.tasks for tool in task.needs}
    return [FixedTool(name=tool, down=[down]) for tool, down in sorted(uses)]


def _fail(case: Case, today: Result, tool: FixedTool, options: SolveOptions) -> tuple[Result, float]:
    request = SolveRequest(line=case.request.line, options=options, starting_plan=assignment_of(today.plan))
    rule = request.line.rules.add(fixed_tool=tool)
    locate_tools(request.line, request.starting_plan)
    assert case.source is not None
    flag = ("--tool-at", f"{tool.name}={','.join(map(str, in_service(rule.fixed_tool)))}")
    result, seconds = timed_solve(request, source=case.source._replace(options=(*case.source.options, *flag)))
    found = (point.elapsed_seconds for point in result.history if point.station_count)
    return result, min(found, default=seconds if result.status == STATUS_INFEASIBLE else math.inf)


def measure(case: Case, seconds: float, spare_stations: int) -> None:
    today, _ = timed_solve(case.request, source=case.source)
    print(f"\n{case.name}, {today.station_count} stations\n{'failure':<16}{'answer after':>13}  answer")
    options = SolveOptions(cycle_time=today.cycle_time, stations=today.station_count + spare_stations)
    options.MergeFrom(SolveOptions(goal=OBJECTIVE_STATIONS, time_limit_seconds=seconds, seed=1, threads=1))
    waits, moves = [], []
    for tool in _failures(case, today):
        result, wait = _fail(case, today, tool, options)
        answer = result.conflict.message or "none"
        if result.HasField("plan"):
            moves.append(len(result.moves))
            answer = f"{moves[-1]} moves (at least {result.move_lower_bound}), {result.station_count} stations"
        waits.append(wait)
        print(f"{f'{tool.name}@{tool.down[0]}':<16}{wait:>13.2f}  {answer}", flush=True)
    answered = [wait for wait in waits if wait < math.inf]
    print(
        f"= {case.name}: {len(waits)} failures, {len(moves)} plans, {len(answered) - len(moves)} conflicts; "
        f"answered after {statistics.median(waits):.2f} s (median) and {max(waits):.2f} s (most); "
        f"median moves {statistics.median(moves or [math.nan])}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.failed_tools", description=__doc__)
    parser.add_argument("folder", type=Path, help="the benchmark lines, laid out as in docs/benchmarks.md")
    parser.add_argument("--lines", nargs="+", default=["all_s10", "limits_s40"], help="of the set 'plant'")
    parser.add_argument("--seconds", type=float, default=4, help="the time limit for each failure")
    parser.add_argument("--spare-stations", type=int, default=0, help="stations that may be added to today's")
    parser.add_argument("--checker", type=Path, metavar="PATH", help="a Python program that must pass each plan too")
    arguments = parser.parse_args()
    if arguments.checker:
        os.environ[CHECKER_VARIABLE] = str(arguments.checker.resolve())
    warm_up()
    for case in read_cases(arguments.folder, "plant"):
        if case.name.split()[0] in arguments.lines:
            case.request.options.MergeFrom(SolveOptions(threads=1, generations=25, time_limit_seconds=60))
            measure(case, arguments.seconds, arguments.spare_stations)


if __name__ == "__main__":
    main()
