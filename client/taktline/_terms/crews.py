"""Crews: several operators on one side of a station, some of whom may do a task together."""

from collections.abc import Iterator

from taktline._limits import MAX_CREW
from taktline._terms.term import Feature, Flag, Term, TermColumn
from taktline.v1.line_pb2 import Line


def crew_size(line: Line) -> int:
    return line.crew or max([1, *(task.operators for task in line.tasks)])


def _fault(number: float) -> str:
    return "" if 1 <= number <= MAX_CREW and not number % 1 else f"is not a whole number from 1 to {MAX_CREW}"


class Crews(Term):
    features = (Feature("crew", lambda line: line.crew > 1 or any(task.operators > 1 for task in line.tasks)),)
    columns = (
        TermColumn(
            role="operators",
            kind="count",
            words="operators|workers|crew size|number of operators|number of workers|no of operators|no of workers",
            title="Operators",
            example="Operators",
            help=("Operators", "How many do the task together, such as 2 for a lift."),
            fault=_fault,
            meaning="how many do a task together",
            binds=lambda _, task: task.operators > 1,
        ),
    )
    flags = (
        Flag(
            name="--crew",
            keyword="crew",
            kind="count",
            feature="crew",
            help="The most operators on each side of a station.",
            fault=lambda crew: _fault(crew) and f"{crew:g} {_fault(crew)}",
        ),
    )

    def reading_notes(self, line: Line) -> Iterator[str]:
        if not line.crew and (size := crew_size(line)) > 1:
            yield f"Some tasks take {size} operators, so a side of a station may have that many. --crew allows more."

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if (size := crew_size(line)) > 1:
            yield f"crews of up to {size}"
