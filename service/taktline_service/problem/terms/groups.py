"""Tasks that must, or must not, share a station or an operator."""

from collections.abc import Sequence
from functools import partial
from itertools import islice

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import SCOPE_OPERATOR, Line, Scope, TaskGroup
from taktline_service.problem.arrays import Group
from taktline_service.problem.faults import Faults, count_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_GROUPED_TASKS
from taktline_service.problem.names import Names
from taktline_service.problem.phrases import some_tasks
from taktline_service.problem.terms.term import Term, Uses, rules_of


def read_groups(line: Line, kind: str, index: dict[str, int]) -> tuple[Group, ...]:
    return tuple(
        Group(tuple(index[task] for task in group.tasks), group.scope == SCOPE_OPERATOR)
        for _, group in rules_of(line, kind)
    )


def _uses(kind: str, line: Line) -> Uses:
    return ((field, f"rules to keep tasks {kind}") for field, _ in islice(rules_of(line, kind), 1))


def _size_faults(line: Line) -> Faults:
    grouped = sum(len(rule.together.tasks) + len(rule.apart.tasks) for rule in line.rules)
    return count_faults("line.rules", "the line", grouped, "tasks in together and apart rules", MAX_GROUPED_TASKS)


def _faults(kind: str, line: Line, names: Names) -> Faults:
    for field, group in rules_of(line, kind):
        yield from _group_faults(field, f"a rule to keep tasks {kind}", group, names)


def _group_faults(field: str, whose: str, group: TaskGroup, names: Names) -> Faults:
    tasks = group.tasks[:]
    if len(tasks) < 2:
        named = f"only task {tasks[0][:200]}" if tasks else "no task"
        yield FieldViolation(f"{field}.tasks", f"{whose} names {named}; it needs two or more")
    seen = set()
    for number, task in enumerate(tasks):
        if task not in names.index:
            yield FieldViolation(f"{field}.tasks[{number}]", f"{whose} names task {names.unknown(task)}")
        elif task in seen:
            yield FieldViolation(f"{field}.tasks[{number}]", f"{whose} names task {task} twice")
        seen.add(task)
    if group.scope not in Scope.values():
        yield FieldViolation(f"{field}.scope", f"{whose} has scope {group.scope}, which is not station or operator")


def _together(group: TaskGroup, _: Sequence[str]) -> str:
    return f"{some_tasks(group.tasks)} must share {'an operator' if group.scope == SCOPE_OPERATOR else 'a station'}"


def _apart(group: TaskGroup, _: Sequence[str]) -> str:
    places = "have different operators" if group.scope == SCOPE_OPERATOR else "be at different stations"
    return f"{some_tasks(group.tasks)} must {places}"


TOGETHER = Term(
    Feature.TOGETHER,
    (),
    partial(_uses, "together"),
    partial(_faults, "together"),
    _size_faults,
    {"together": _together},
)
APART = Term(Feature.APART, (), partial(_uses, "apart"), partial(_faults, "apart"), statements={"apart": _apart})
