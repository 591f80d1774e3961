"""Parallel benches: a station is built several times, for a task that is longer than the cycle."""

from collections.abc import Iterator, Sequence

from taktline._limits import MAX_BENCHES
from taktline._operators import Operator
from taktline._station_names import station_label
from taktline._terms.term import Feature, Flag, Term, TermColumn
from taktline._text import listing
from taktline.v1.line_pb2 import Line, Task
from taktline.v1.plan_pb2 import Plan


def describe_copies(copies: int) -> str:
    return "built twice" if copies == 2 else f"built {copies} times"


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

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if any(feature.in_force(line) for feature in self.features):
            yield "parallel benches"

    def describe_size(self, line: Line, plan: Plan) -> Iterator[str]:
        sentences = []
        for copies in sorted({station.copies for station in plan.stations} - {0, 1}):
            numbers = [station_label(line.station_names, one.number) for one in plan.stations if one.copies == copies]
            subject = f"Stations {listing(numbers)} are" if len(numbers) > 1 else f"Station {numbers[0]} is"
            sentences.append(f"{subject} {describe_copies(copies)}.")
        if sentences:
            yield " ".join([*sentences, "Each copy counts, with its operators."])

    def task_notes(self, task: Task) -> Iterator[str]:
        if task.benches > 1:
            yield f"needs {task.benches} benches"

    def sheet_remarks(self, operator: Operator, tasks: Sequence[Task]) -> Iterator[str]:
        if (copies := operator.copies) > 1:
            yield f"This bench takes one unit in {copies}, and has {copies} takts for it."
