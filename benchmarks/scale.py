"""Long lines: the time to a first plan, memory, how well the time limit is kept, and the gain from threads."""

import math
import random
import resource
import subprocess
import sys
import time
from pathlib import Path

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED, Line
from taktline.v1.solving_pb2 import ALGORITHM_HYBRID, ALGORITHM_PAPER_GA, Algorithm, SolveOptions, SolveRequest
from taktline_service.solver import solve, warm_up

from .outcome import timed_solve
from .verifying import verify


def long_line(tasks: int, models: int) -> Line:
    """A two-sided line with about seven tasks to an operator, whose arcs reach back a few stations."""
    rng, line = random.Random(tasks), Line(two_sided=True, cycle_time=600)
    for model in range(models):
        line.models.add(name=f"M{model}")
    for task in range(tasks):
        usual = rng.randint(15, 180)
        line.tasks.add(
            id=str(task),
            times=[
                round(usual * rng.uniform(0.8, 1.2)) * (model == task % models or rng.random() < 0.85)
                for model in range(models)
            ],
            predecessors=[str(other) for other in {task - rng.randint(2, 70) for _ in range(2)} if other >= 0],
            side=rng.choice([SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED, SIDE_UNSPECIFIED]) if task % 20 > 1 else None,
        )
        if task % 20 == 1:
            line.sync_pairs.add(first=str(task - 1), second=str(task))
    return line


def _one_size(tasks: int, models: int, seconds: int) -> None:
    warm_up()
    request = SolveRequest(line=long_line(tasks, models), options=SolveOptions(seed=1, time_limit_seconds=seconds))
    plans: list[float] = []
    began = time.perf_counter()
    result = solve(request, listener=lambda event: plans.extend([time.perf_counter() - began] * event.HasField("best")))
    overrun, memory = time.perf_counter() - began - seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    if result.HasField("plan"):
        verify(request.line, result.plan)
    print(
        f"{tasks:>6}{models:>7}{seconds:>6}{min(plans, default=math.inf):>12.2f}{overrun:>9.2f}{memory:>6}"
        f"{result.station_count:>10}{result.station_lower_bound:>7}"
    )


def sizes() -> None:
    """Each in a process of its own, for its peak memory. The first plan counts once it is checked and streamed."""
    print("\nscale\n tasks models limit  first plan  overrun    MB  stations  bound", flush=True)
    for size in ("100 4 1", "1000 4 1", "1000 4 10", "10000 8 2", "10000 8 10", "10000 64 5", "10000 64 10"):
        subprocess.run([sys.executable, "-m", __name__, *size.split()], cwd=Path(__file__).parents[1], check=True)


def threads() -> None:
    def rate(algorithm: Algorithm, count: int) -> float:
        options = SolveOptions(seed=1, threads=count, algorithm=algorithm, time_limit_seconds=5)
        if algorithm == ALGORITHM_PAPER_GA:
            options.generations = 1 << 30
        result, seconds = timed_solve(SolveRequest(line=long_line(1000, 4), options=options))
        return result.history[-1].evaluations / seconds

    for name, algorithm in (("hybrid", ALGORITHM_HYBRID), ("paper-ga", ALGORITHM_PAPER_GA)):
        one, two = rate(algorithm, 1), rate(algorithm, 2)
        print(f"= {name}: {one:,.0f} evaluations a second on one thread, {two:,.0f} on two, ratio {two / one:.2f}")


if __name__ == "__main__":
    _one_size(*map(int, sys.argv[1:]))
