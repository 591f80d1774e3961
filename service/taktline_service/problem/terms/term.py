"""What each of a plant's terms says about itself."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.faults import Faults, count_faults
from taktline_service.problem.limits import MAX_ID_LENGTH
from taktline_service.problem.names import Names

Uses = Iterator[tuple[str, str]]  # each a field that puts a term in force, and that in a planner's words


class Term(NamedTuple):
    feature: str
    api_names: tuple[str, ...]  # what it is called in a `Features` rule
    uses: Callable[[Line], Uses]
    faults: Callable[[Line, Names], Faults]  # a field that nothing puts in force is not looked at
    size_faults: Callable[[Line], Faults] = lambda _: iter(())
    # For each of its kinds of `Rule`: one in a planner's words, given the stations' names.
    statements: Mapping[str, Callable[[Any, Sequence[str]], str]] = {}


def rules_of(line: Line, kind: str) -> Iterator[tuple[str, Any]]:
    """The field and the content of each."""
    for index, rule in enumerate(line.rules):
        if rule.WhichOneof("kind") == kind:
            yield f"line.rules[{index}].{kind}", getattr(rule, kind)


def named_size_faults(kind: str, most: int, line: Line) -> Faults:
    """For a kind of rule that has a name."""
    rules = list(rules_of(line, kind))
    noun = kind.replace("_", " ")
    yield from count_faults("line.rules", "the line", len(rules), f"{noun}s", most)
    for field, rule in rules:
        whose = f"the name of the {noun} {rule.name[:20]}…"
        yield from count_faults(f"{field}.name", whose, len(rule.name), "characters", MAX_ID_LENGTH)


def name_faults(line: Line, kind: str) -> Faults:
    seen, noun = set(), kind.replace("_", " ")
    for index, rule in enumerate(line.rules):
        if rule.WhichOneof("kind") == kind:
            field, name = f"line.rules[{index}].{kind}.name", getattr(rule, kind).name
            if not name.strip():
                yield FieldViolation(field, f"the {noun} in rule number {index + 1} has no name")
            elif name in seen:
                yield FieldViolation(field, f"the {noun} {name} is given twice")
            seen.add(name)
