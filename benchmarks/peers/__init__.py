"""Other solvers on the same cases, with the same time, beside ours."""

from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple

from taktline.v1.solving_pb2 import ALGORITHM_PAPER_GA, SolveOptions

from ..cases import Case
from ..outcome import Outcome, run_taktline
from ..quality import shown
from . import cpsat, cpsat_people, didp
from .trial import Run, is_plain

LARGE = 100  # tasks


class Peer(NamedTuple):
    run: Callable[[Case], Run]
    applies: Callable[[Case], bool]


class Match(NamedTuple):
    case: Case
    ours: Outcome
    theirs: Outcome
    building: float

    def ratio(self, discount: float = 0) -> float:
        """Their time to reach their best over ours to reach the same: 0 where we never did."""
        best = self.theirs.value
        return (self.theirs.reached(best) - discount) / self.ours.reached(best)


def _paper_ga(case: Case) -> Run:
    return Run(run_taktline(case, SolveOptions(algorithm=ALGORITHM_PAPER_GA, generations=2**31 - 1)), 0)


PEERS = {
    "CP-SAT": Peer(cpsat.timed_run, cpsat.applies),
    "CP-SAT with people": Peer(cpsat_people.timed_run, cpsat_people.applies),
    "paper-ga": Peer(_paper_ga, is_plain),
    "didppy": Peer(didp.timed_run, didp.applies),
}


def compare(name: str, cases: Sequence[Case], ours: Sequence[Outcome]) -> None:
    for peer_name, peer in PEERS.items():
        chosen = [(case, outcome) for case, outcome in zip(cases, ours, strict=True) if peer.applies(case)]
        if not chosen:
            continue
        print(
            f"\n{name} beside {peer_name}\n{'case':<32}{'ours':>9}{'theirs':>9}{'building':>10}"
            f"{'their best at':>15}{'we there at':>13}{'ratio':>9}"
        )
        matches = []
        for case, outcome in chosen:
            matches.append(match := Match(case, outcome, *peer.run(case)))
            print(_row(match), flush=True)
        summary = f"= {name} beside {peer_name}: {_tally(matches)}"
        if large := [match for match in matches if len(match.case.request.line.tasks) > LARGE]:
            summary += f" | over {LARGE} tasks: {_tally(large)}"
        print(summary)


def _row(match: Match) -> str:
    case, ours, theirs, building = match
    start = f"{case.name:<32}{shown(ours.value):>9}"
    if not theirs.course:
        return f"{start}{'no plan':>9}{building:>10.3f}"
    return (
        f"{start}{shown(theirs.value):>9}{building:>10.3f}{theirs.reached(theirs.value):>15.3f}"
        f"{ours.reached(theirs.value):>13.3f}{match.ratio():>9.2f}{'  proven' * theirs.proven}"
    )


def _tally(matches: Sequence[Match]) -> str:
    planned = [match for match in matches if match.theirs.course]
    wins = sum(match.ours.value < match.theirs.value for match in planned)
    losses = sum(match.ours.value > match.theirs.value for match in planned)
    text = (
        f"{wins} wins, {len(planned) - wins - losses} ties, {losses} losses, "
        f"{len(matches) - len(planned)} where the peer has no plan"
    )
    if planned:
        ratios = [match.ratio() for match in planned]
        text += f"; time ratio median {median(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}"
    if any(match.building for match in planned):
        text += f" (median {median(match.ratio(match.building) for match in planned):.2f} without model building)"
    return text
