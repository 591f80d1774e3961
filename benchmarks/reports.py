"""The time and size of a long line's report and workbook, beside those of another install."""

import argparse
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from taktline.v1.solving_pb2 import OBJECTIVE_STATIONS, SolveOptions, SolveRequest
from taktline_service.solver import solve, warm_up

from .scale import long_line

# It uses only what release 1.0.0 has, and prints the CPU seconds.
_WRITE = """
import pathlib, sys, time, taktline
line = taktline.Line.FromString(pathlib.Path("line").read_bytes())
result = taktline.Result.FromString(pathlib.Path("result").read_bytes())
began = time.process_time()
taktline.write_result(sys.argv[1], line, result)
print(time.process_time() - began)
"""


def seconds_and_megabytes(python: Sequence[str], path: Path) -> tuple[float, float]:
    run = subprocess.run([*python, "-c", _WRITE, path.name], cwd=path.parent, capture_output=True, text=True)
    if run.returncode:
        sys.exit(f"{shlex.join(python)} failed:\n{run.stderr}")
    return float(run.stdout), path.stat().st_size / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reports", description=__doc__)
    parser.add_argument("other", type=shlex.split, help="the other install's Python, such as /opt/old/bin/python")
    parser.add_argument("--tasks", type=int, default=10_000)
    parser.add_argument("--models", type=int, default=8)
    arguments = parser.parse_args()
    warm_up()
    line = long_line(arguments.tasks, arguments.models)
    options = SolveOptions(seed=1, threads=1, goal=OBJECTIVE_STATIONS, time_limit_seconds=5)
    result = solve(SolveRequest(line=line, options=options))
    if not result.HasField("plan"):
        sys.exit("no plan was found in 5 s")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "line").write_bytes(line.SerializeToString())
        (folder / "result").write_bytes(result.SerializeToString())
        print(f"{f'{result.operator_count} operators':<24}{'this':>8}{'other':>8}{'ratio':>8}", flush=True)
        for title, file in (("report", "plan.html"), ("workbook", "plan.xlsx")):
            both = (seconds_and_megabytes(python, folder / file) for python in ([sys.executable], arguments.other))
            for unit, this, other in zip(("CPU seconds", "MB"), *both, strict=True):
                print(f"{f'{title}, {unit}':<24}{this:>8.2f}{other:>8.2f}{this / other:>8.2f}", flush=True)


if __name__ == "__main__":
    main()
