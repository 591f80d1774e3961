"""Parallel benches: a station is built several times, for a task that is longer than the cycle."""

from taktline._limits import MAX_BENCHES
from taktline._terms.term import Feature, Flag, Term, TermColumn


def _fault(benches: float) -> str:
    return "" if 1 <= benches <= MAX_BENCHES and not benches % 1 else f"is not a whole number from 1 to {MAX_BENCHES}"


class Benches(Term):
    features = (
        Feature("parallel", lambda line: line.parallel),
        Feature("benches", lambda line: any(task.benches > 1 for task in line.tasks)),
    )
    columns = (
        TermColumn(
            role="benches",
            kind="count",
            words="benches|parallel benches|number of benches|no of benches|parallel stations|parallelstationen|"
            "parallele stationen|postes parallèles|puestos paralelos|postos paralelos|paralel istasyon|"
            "并行工位|並列ステーション|병렬 작업장",
            title="Benches",
            example="Benches",
            help=("Benches", "How often the task's station is built, such as 2 for a task of two cycles."),
            fault=_fault,
            meaning="how often a task's station is built",
        ),
    )
    flags = (
        Flag(
            name="--parallel",
            keyword="parallel",
            kind="switch",
            feature="parallel",
            help="Give a task that is longer than the cycle the benches it needs.",
        ),
    )
