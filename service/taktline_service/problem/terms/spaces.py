"""Work spaces: each holds one task of a station at a time, and none while it is blocked."""

from typing import NamedTuple

from taktline._terms.spaces import spaces_bind
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.faults import Faults, count_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.names import Names
from taktline_service.problem.terms.term import Term, Uses

MAX_SPACES = 1_000
MAX_SPACE_USES = 200_000


class Space(NamedTuple):
    name: str
    occupiers: tuple[int, ...]
    blockers: tuple[int, ...]  # but for those that occupy it too


def read_spaces(line: Line) -> tuple[Space, ...]:
    """Those in which two tasks can be in each other's way."""
    users: dict[str, dict[int, bool]] = {}
    for number, task in enumerate(line.tasks if spaces_bind(line) else ()):
        for occupies, names in enumerate((task.blocks, task.occupies)):
            for name in names:
                users.setdefault(name, {})[number] = bool(occupies)
    return tuple(
        Space(name, tuple(task for task in tasks if tasks[task]), tuple(task for task in tasks if not tasks[task]))
        for name, tasks in users.items()
        if len(tasks) > 1 and any(tasks.values())
    )


def _uses(line: Line) -> Uses:
    if spaces_bind(line):
        yield "line.tasks", "work spaces (occupies, blocks)"


def _size_faults(line: Line) -> Faults:
    uses = sum(len(task.occupies) + len(task.blocks) for task in line.tasks)
    yield from count_faults("line.tasks", "the line", uses, "uses of work spaces", MAX_SPACE_USES)
    if 0 < uses <= MAX_SPACE_USES:
        names = {name for task in line.tasks for name in (*task.occupies, *task.blocks)}
        yield from count_faults("line.tasks", "the line", len(names), "work spaces", MAX_SPACES)


def _faults(line: Line, _: Names) -> Faults:
    for index, task in enumerate(line.tasks):
        for field in ("occupies", "blocks"):
            if not all(map(str.strip, getattr(task, field))):
                yield FieldViolation(f"line.tasks[{index}].{field}", f"task {task.id} {field} a space with no name")


SPACES = Term(Feature.SPACES, ("spaces",), _uses, _faults, _size_faults)
