"""Gaps to the best-known values, and times."""

from collections.abc import Callable, Sequence
from statistics import fmean

from .cases import Case
from .outcome import Outcome, Value, run_taktline


def shown(value: Value) -> str:
    return "/".join(f"{each:g}" for each in value)


def measure(name: str, cases: Sequence[Case], run: Callable[[Case], Outcome] = run_taktline) -> list[Outcome]:
    print(f"\n{name}\n{'case':<32}{'best known':>11}{'found':>9}{'gap %':>8}{'bound':>8}{'found at':>10}{'seconds':>9}")
    outcomes = []
    for case in cases:
        outcome = run(case)
        if outcome.bound > case.best_known[0]:
            raise RuntimeError(f"{case.name}: the bound {outcome.bound} is above a known plan")
        outcomes.append(outcome)
        gap = 100 * (outcome.value[0] / case.best_known[0] - 1)
        print(
            f"{case.name:<32}{shown(case.best_known):>11}{shown(outcome.value):>9}{gap:>8.2f}{outcome.bound:>8g}"
            f"{outcome.reached(outcome.value):>10.2f}{outcome.seconds:>9.2f}{'  proven' * outcome.proven}",
            flush=True,
        )
    _sum_up(name, list(zip(cases, outcomes, strict=True)))
    return outcomes


def _sum_up(name: str, runs: Sequence[tuple[Case, Outcome]]) -> None:
    better = sum(outcome.value < case.best_known for case, outcome in runs)
    worse = sum(outcome.value > case.best_known for case, outcome in runs)
    ours = fmean(100 * (outcome.value[0] / case.known_bound - 1) for case, outcome in runs)
    proven_gap = fmean(100 * (outcome.value[0] / max(case.known_bound, outcome.bound) - 1) for case, outcome in runs)
    theirs = fmean(100 * (case.best_known[0] / case.known_bound - 1) for case, _ in runs)
    overrun = max(outcome.seconds - case.request.options.time_limit_seconds for case, outcome in runs)
    print(
        f"= {name}: {len(runs)} cases; {better} better than the best known, {len(runs) - better - worse} equal, "
        f"{worse} worse; {sum(outcome.proven for _, outcome in runs)} proven; "
        f"sum {sum(outcome.value[0] for _, outcome in runs):g} against {sum(c.best_known[0] for c, _ in runs):g}; "
        f"mean gap to the known bound {ours:.3f}% against {theirs:.3f}%, "
        f"and to the better of that bound and ours {proven_gap:.3f}%; "
        f"{sum(outcome.seconds for _, outcome in runs):.1f} s in all; longest overrun {max(overrun, 0):.2f} s"
    )
