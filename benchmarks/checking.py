"""How long `check` takes to find a schedule for a long plan that gives stations only, beside another install."""

import argparse
import json
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from google.protobuf.json_format import MessageToJson

from taktline_service.solver import solve

from .cases import read_cases


def _check(command: Sequence[str], arguments: Sequence[object]) -> tuple[float, str]:
    began = time.perf_counter()
    run = subprocess.run([*command, "check", *map(str, arguments), "--json"], capture_output=True, text=True)
    seconds = time.perf_counter() - began
    if run.returncode > 1 or not run.stdout:
        sys.exit(f"{shlex.join(command)} failed:\n{run.stderr}")
    return seconds, "valid" if json.loads(run.stdout).get("valid") else "not found"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.checking", description=__doc__)
    parser.add_argument("folder", type=Path, help="the benchmark lines, laid out as in docs/benchmarks.md")
    parser.add_argument("other", type=shlex.split, help="the other install's command, such as old/bin/taktline")
    parser.add_argument("--tasks", type=int, nargs=2, default=(900, 10_000), help="the least and the most in a line")
    parser.add_argument("--seconds", type=float, default=10, help="the time limit for making each plan")
    arguments = parser.parse_args()
    commands = [sys.executable, "-m", "taktline_service.cli"], arguments.other
    print(f"{'seconds':<32}{'this':>8}{'':<11}{'other':>8}{'':<11}{'ratio':>8}", flush=True)
    with tempfile.TemporaryDirectory() as name:
        line, plan = Path(name, "line.json"), Path(name, "plan.csv")
        for case in read_cases(arguments.folder, "mixed", seconds=arguments.seconds):
            if not arguments.tasks[0] <= len(case.request.line.tasks) <= arguments.tasks[1]:
                continue
            result = solve(case.request)
            rows = [
                f"{at.number},{task.task}" for at in result.plan.stations for side in at.sides for task in side.tasks
            ]
            line.write_text(MessageToJson(case.request.line))  # only the fields in use, which older releases know
            plan.write_text("\n".join(["station,task", *sorted(rows)]))
            runs = [_check(command, [line, plan, "--cycle-time", result.cycle_time]) for command in commands]
            cells = "".join(f"{seconds:>8.2f} {verdict:<10}" for seconds, verdict in runs)
            print(f"{case.name:<32}{cells}{runs[0][0] / runs[1][0]:>8.2f}", flush=True)


if __name__ == "__main__":
    main()
