"""The paper's own line: the hybrid, the paper's algorithm, and what compiling gains."""

import os
import subprocess
import sys
from pathlib import Path

from taktline.files import read_line
from taktline.v1.solving_pb2 import ALGORITHM_PAPER_GA, SolveOptions, SolveRequest

from .outcome import timed_solve

_ROOT = Path(__file__).parents[1]


def _request() -> SolveRequest:
    return SolveRequest(line=read_line(_ROOT / "examples" / "chassis.csv"), options=SolveOptions(cycle_time=60))


def hybrid_runs() -> None:
    print("\nchassis, hybrid\nseed  stations  operators  smoothness  found at  proven at  seconds")
    for seed in range(1, 21):
        result, seconds = timed_solve(_request(), SolveOptions(seed=seed, time_limit_seconds=2))
        counts = result.station_count, result.operator_count
        points = [point for point in result.history if (point.station_count, point.operator_count) == counts]
        proven = min((point.elapsed_seconds for point in points if point.bound == counts[0]), default=float("inf"))
        print(
            f"{seed:>4}{counts[0]:>10}{counts[1]:>11}{result.smoothness:>12.3f}"
            f"{points[0].elapsed_seconds:>10.2f}{proven:>11.2f}{seconds:>9.2f}"
        )


def paper_runs() -> None:
    print("\nchassis, paper-ga\nseed  stations  idle  smoothness  seconds  stations without sharing")
    for seed in range(1, 21):
        result, seconds = timed_solve(_request(), SolveOptions(seed=seed, algorithm=ALGORITHM_PAPER_GA, threads=1))
        apart, _ = timed_solve(_request(), SolveOptions(seed=seed, algorithm=ALGORITHM_PAPER_GA, no_sharing=True))
        idle = sum(model.idle for model in result.plan.models)
        print(
            f"{seed:>4}{result.station_count:>10}{idle:>6g}{result.smoothness:>12.3f}{seconds:>9.2f}"
            f"{apart.station_count:>10}"
        )


def _paper_seconds() -> tuple[float, float]:
    options = SolveOptions(seed=1, algorithm=ALGORITHM_PAPER_GA, threads=1, time_limit_seconds=3600)
    result, seconds = timed_solve(_request(), options)
    return seconds, result.smoothness


def compiled_gain() -> None:
    """The same run of the paper's algorithm, with Numba switched off in a second process."""
    compiled, smoothness = _paper_seconds()
    command = [sys.executable, "-m", __name__]
    printed = subprocess.check_output(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, cwd=_ROOT, text=True)
    interpreted, same = map(float, printed.split())
    if same != smoothness:
        raise RuntimeError("the interpreted run found another plan")
    print(
        f"\n= paper-ga: compiled {compiled:.2f} s, interpreted {interpreted:.1f} s, ratio {interpreted / compiled:.0f}"
    )


if __name__ == "__main__":
    print(*_paper_seconds())
