"""What a term may declare. The readers, the reports and the command act on it, and do not know the terms by name."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from taktline._limits import MAX_TIME
from taktline._operators import Operator
from taktline._text import Table
from taktline.v1.line_pb2 import Line, Rule, Task
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import Result


def _too_large(number: float) -> str:
    return f"is over the limit of {MAX_TIME:,}" * (number > MAX_TIME)


class Feature(NamedTuple):
    """Something that a line may rely on, by its name in `Features` of line.proto."""

    name: str
    in_force: Callable[[Line], object]


class Names(NamedTuple):
    """How the names in a column answer to those that the line gives."""

    of_line: Callable[[Line], list[str]]
    # The notes for the tasks' names that the line does not give.
    unmatched: Callable[[Line, list[str]], Iterable[str]]
    # Begins the note for a `{name}` that no task has.
    slip: str


@dataclass(frozen=True, kw_only=True)
class TermColumn:
    """A column of the task table. Its role is the field of `Task` that it fills."""

    role: str
    # Of a task's several times, the longest counts. An amount has a column for each name, as in uses:area.
    kind: Literal["count", "percent", "time", "amount", "name", "names"]
    # Its titles in a plant's table, as in words.toml. They count only as a whole title.
    words: str
    # In a workbook that Taktline writes.
    title: str
    # In the template: its title, and its row of the help.
    example: str
    help: tuple[str, str]
    # A faulty cell matters only with this flag. With none it always does, so the words must leave no doubt.
    flag: str = ""
    # Ends the sentence 'task 1 has the number X, which ...', or is empty.
    fault: Callable[[float], str] = _too_large
    names: Names | None = None
    # Ends the sentence "It was read as ...".
    meaning: str = ""
    # For a column that needs no flag, and that release 1.1.0 passed over: whether a task's value changes the answer.
    binds: Callable[[Line, Task], object] | None = None


@dataclass(frozen=True, kw_only=True)
class AmountRule:
    """A kind of `Rule` that holds a name and a number, in `field`."""

    kind: str
    field: str
    whole: bool = False
    words: str
    describe: Callable[[str, float], str]
    example: tuple[str, float]
    help: str

    def of(self, name: str, amount: float) -> Rule:
        rule = Rule()
        held = getattr(rule, self.kind)
        held.name = name
        setattr(held, self.field, int(amount) if self.whole else amount)
        return rule

    def held(self, rule: Rule) -> tuple[str, float]:
        held = getattr(rule, self.kind)
        return held.name, getattr(held, self.field)

    def names(self, line: Line) -> list[str]:
        return [self.held(rule)[0] for rule in line.rules if rule.WhichOneof("kind") == self.kind]


@dataclass(frozen=True, kw_only=True)
class Flag:
    """An option of the command, and the keyword that stands for it in the SDK."""

    name: str
    keyword: str
    kind: Literal[
        "shares", "percent", "count", "time", "switch", "file", "amounts", "choice", "names", "stations", "mixes"
    ]
    # The feature that it puts in force. That is also the field of `Line`, or the kind of rule, that it sets.
    feature: str = ""
    help: str
    choices: tuple[str, ...] = ()
    # For shares, amounts and names: how they are written, what is named, and an example.
    form: tuple[str, str, str] = ("", "", "")
    # For a number: why it is refused, and what else the user should hear. Either may be empty.
    fault: Callable[[float], str] = lambda _: ""
    remark: Callable[[float], str] = lambda _: ""


class ExampleSheet(NamedTuple):
    """An empty sheet of the template."""

    name: str
    header: list[str]
    help: str


class Extra(NamedTuple):
    """What takes an operator's time beside tasks and waits."""

    field: str  # of `SideLoad`
    title: str
    fill: str


class Term:
    """A term overrides what it has. Each method is asked of every line, so it says nothing where the term is absent."""

    features: Sequence[Feature]
    columns: Sequence[TermColumn] = ()
    rules: Sequence[AmountRule] = ()
    flags: Sequence[Flag] = ()
    example_sheets: Sequence[ExampleSheet] = ()
    extras: Sequence[Extra] = ()

    def reading_notes(self, line: Line) -> Iterable[str]:
        """What the line holds to no effect."""
        return ()

    def describe_line(self, line: Line) -> Iterable[str]:
        """Goes on from '58 tasks, two-sided'."""
        return ()

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterable[str]:
        """Each ends the sentence 'Proofs and bounds hold with ...'."""
        return ()

    def describe_size(self, line: Line, plan: Plan) -> Iterable[str]:
        """Sentences on how stations and operators are counted."""
        return ()

    def describe_plan(self, line: Line, plan: Plan) -> Iterable[str]:
        return ()

    def describe_result(self, line: Line, result: Result) -> Iterable[str]:
        """Sentences on what only a search finds out."""
        return ()

    def task_notes(self, task: Task) -> Iterable[str]:
        """What the task's operator should know."""
        return ()

    def sheet_notice(self, line: Line) -> str:
        """What must stand out on every work sheet."""
        return ""

    def sheet_remarks(self, operator: Operator, tasks: Sequence[Task]) -> Iterable[str]:
        """Sentences at the head of the operator's work sheet."""
        return ()

    def tables(self, line: Line, staffed: Sequence[Operator]) -> Iterable[Table]:
        """For the report, the workbook and the terminal. One with no rows is left out."""
        return ()
