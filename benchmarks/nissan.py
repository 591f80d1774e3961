"""The Nissan engine line under three limits on each station's area: the time to a proof, beside plain CP-SAT."""

from collections.abc import Sequence
from pathlib import Path

from taktline.v1.solving_pb2 import OBJECTIVE_STATIONS, SolveOptions

from .cases import Case, Source
from .outcome import Outcome
from .peers import cpsat
from .quality import shown

FILE = "real/nissan_engine.csv"
_OPTIMA = {5.5: 18, 4.5: 19, 4: 21}  # stations, by metres of area


def read_cases(folder: Path, *, seed: int, seconds: float | None) -> list[Case]:
    cases = []
    for area, stations in _OPTIMA.items():
        source = Source(folder, FILE, ("--cycle-time", "180", "--limit", f"area={area}"))
        request = source.read()
        request.options.MergeFrom(SolveOptions(goal=OBJECTIVE_STATIONS, seed=seed, time_limit_seconds=seconds or 10))
        cases.append(Case(f"nissan, area {area}", request, (stations,), stations, source))
    return cases


def _proof(outcome: Outcome) -> str:
    return f"{shown(outcome.value):>9}{f'{outcome.seconds:.2f}' if outcome.proven else 'none':>10}"


def compare_proofs(cases: Sequence[Case], ours: Sequence[Outcome]) -> None:
    print(f"\nnissan-area\n{'case':<32}{'ours':>9}{'proof at':>10}{'CP-SAT':>9}{'proof at':>10}{'ratio':>8}")
    sooner = 0
    for case, outcome in zip(cases, ours, strict=True):
        theirs = cpsat.run(case)
        sooner += outcome.proven and (not theirs.proven or outcome.seconds < theirs.seconds)
        ratio = f"{theirs.seconds / outcome.seconds:.1f}" if outcome.proven and theirs.proven else ""
        print(f"{case.name:<32}{_proof(outcome)}{_proof(theirs)}{ratio:>8}", flush=True)
    print(f"= nissan-area: {sooner} of {len(cases)} proven sooner than by CP-SAT")
