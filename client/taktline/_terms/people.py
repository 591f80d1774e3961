"""People: each operator is a named person, who can do only some tasks, and at their own pace."""

from collections.abc import Iterator

from taktline._operators import operators_of
from taktline._terms.term import Feature, Flag, Term, TermColumn
from taktline._text import count, listed
from taktline.v1.line_pb2 import Line
from taktline.v1.people_pb2 import Person
from taktline.v1.plan_pb2 import Plan


class People(Term):
    features = (Feature("people", lambda line: line.people),)
    columns = (
        TermColumn(
            role="skills",
            kind="names",
            words="skill|skills|needs skill|needs skills|required skill|required skills|skills needed|qualification|"
            "qualifikation|compétence|compétences|habilidad|competência|yetkinlik|技能|スキル|기능",
            title="Needs skills",
            example="Skills",
            help=(
                "Skills",
                "The skills that the task needs, such as welding, for a skill matrix that is kept by skill.",
            ),
            flag="--people",
        ),
    )
    flags = (
        Flag(
            name="--people",
            keyword="people",
            kind="file",
            feature="people",
            help="A skill matrix: who can do each task, with a tick, a pace such as 85% or a level.",
        ),
        Flag(
            name="--skills-are",
            keyword="skills_are",
            kind="choice",
            choices=("paces", "times"),
            help="Whether the matrix's numbers are paces, or each person's own times.",
        ),
        Flag(
            name="--levels",
            keyword="levels",
            kind="shares",
            help="The pace in percent at each of the matrix's levels, or 0 for one who cannot.",
            form=("LEVEL=PACE", "level", "I=0,L=70,U=100,O=100"),
        ),
        Flag(
            name="--skills-by",
            keyword="skills_by",
            kind="choice",
            choices=("task", "station", "skill"),
            help="What the matrix lists, where that is not clear.",
        ),
        Flag(
            name="--stations-from",
            keyword="stations_from",
            kind="file",
            help="The plan whose stations the matrix lists. The default is today's plan.",
        ),
        Flag(
            name="--absent",
            keyword="absent",
            kind="names",
            help="The people who are not there.",
            form=("NAME", "person", "P3,P7"),
        ),
        Flag(
            name="--pace",
            keyword="paces",
            kind="shares",
            help="One person's pace in percent at every task, or 0 for that of the matrix.",
            form=("NAME=PERCENT", "person", "P5=70"),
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


def paces_of(person: Person, line: Line) -> dict[str, float]:
    """In percent, by the tasks that the person can do."""
    if person.pace or not (person.paces or person.times):
        return dict.fromkeys(person.tasks, person.pace or 100)
    standard = {task.id: max(task.times) for task in line.tasks} if person.times else {}
    paces = [100 * standard[task] / time for task, time in zip(person.tasks, person.times, strict=False)]
    return dict(zip(person.tasks, paces or person.paces, strict=True))


def _people(number: int) -> str:
    return count(1, "person") if number == 1 else f"{number} people"
