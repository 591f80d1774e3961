"""People: each operator is a named person, who can do only some tasks, and at their own pace."""

from collections.abc import Iterator

from taktline._operators import operators_of
from taktline._terms.term import Feature, Flag, Term
from taktline._text import count, listed
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan


class People(Term):
    features = (Feature("people", lambda line: line.people),)
    flags = (
        Flag(
            name="--people",
            keyword="people",
            kind="file",
            feature="people",
            help="A skill matrix: a task column, and one for each person with x or a pace such as 85%.",
        ),
        Flag(
            name="--skills-are",
            keyword="skills_are",
            kind="choice",
            choices=("paces", "times"),
            help="Whether the matrix holds paces, or each person's own times.",
        ),
        Flag(
            name="--absent",
            keyword="absent",
            kind="names",
            help="The people who are not there.",
            form=("NAME", "person", "P3,P7"),
        ),
    )

    def describe_line(self, line: Line) -> Iterator[str]:
        if line.people:
            absent = sum(person.absent for person in line.people)
            yield _people(len(line.people)) + f" ({absent} absent)" * bool(absent)

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if line.people:
            yield f"the {_people(sum(not person.absent for person in line.people))} present"

    def describe_plan(self, line: Line, plan: Plan) -> Iterator[str]:
        placed = {name for operator in operators_of(plan) for name in operator.work.people} if line.people else ()
        if spare := [person.name for person in line.people if not (person.absent or person.name in placed)]:
            yield f"Without a place: {listed(spare)}."


def _people(number: int) -> str:
    return count(1, "person") if number == 1 else f"{number} people"
