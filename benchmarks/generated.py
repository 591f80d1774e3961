"""Very long generated lines: stations against the hidden plan's, and peak memory."""

import multiprocessing
import resource
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor

from taktline.v1.solving_pb2 import OBJECTIVE_STATIONS, SolveOptions, SolveRequest
from taktline_service.solver import warm_up

from . import quality
from .cases import Case
from .generator import CYCLE, hidden_plan_line
from .outcome import Outcome, run_taktline

# Stations and models: about 4,000 tasks, just under the limit of 10,000, and about 2,000.
_SIZES = ((285, 4), (700, 8), (143, 32))
_LINE_SEEDS = (101, 102, 103)  # lower ones are for tuning


def make_cases(*, seed: int, seconds: float | None) -> list[Case]:
    options = SolveOptions(cycle_time=CYCLE, goal=OBJECTIVE_STATIONS, seed=seed, time_limit_seconds=seconds or 10)
    cases = []
    for stations, models in _SIZES:
        for line_seed in _LINE_SEEDS:
            line = hidden_plan_line(line_seed, stations, models)
            name = f"m{models}_seed{line_seed}, {len(line.tasks)} tasks"
            cases.append(Case(name, SolveRequest(line=line, options=options), (stations,), stations))
    return cases


def _run_with_memory(case: Case) -> tuple[Outcome, int]:
    warm_up()
    return run_taktline(case), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def measure(name: str, cases: Sequence[Case]) -> list[Outcome]:
    peaks = []

    def run(case: Case) -> Outcome:
        # A process that this one started itself would inherit its peak memory.
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as process:
            outcome, megabytes = process.submit(_run_with_memory, case).result()
        peaks.append(megabytes)
        return outcome

    outcomes = quality.measure(name, cases, run)
    gap = max(100 * (outcome.value[0] / case.best_known[0] - 1) for case, outcome in zip(cases, outcomes, strict=True))
    limits = (case.request.options.time_limit_seconds for case in cases)
    overrun = max(outcome.seconds - limit for limit, outcome in zip(limits, outcomes, strict=True))
    print(f"= {name}: largest gap to a hidden plan {gap:.2f}%; longest overrun {overrun:.2f} s;", end=" ")
    print(f"peak memory {', '.join(map(str, peaks))} MB")
    return outcomes
