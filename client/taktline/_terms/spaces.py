"""Work spaces, such as a cabin, which hold one task at a time."""

from collections.abc import Iterator

from taktline._terms.crews import crew_size
from taktline._terms.term import Feature, Term, TermColumn
from taktline._text import listing
from taktline.v1.line_pb2 import SHAPE_U, Line, Task


def spaces_bind(line: Line) -> bool:
    """A lone operator is in nobody's way, but for a machine that runs on."""
    if not any(task.occupies for task in line.tasks) or line.shape == SHAPE_U:
        return False
    return line.two_sided or crew_size(line) > 1 or any(task.machine_time for task in line.tasks)


class Spaces(Term):
    features = (Feature("spaces", spaces_bind),)
    columns = (
        TermColumn(
            role="occupies",
            kind="names",
            words="occupies|work space|work spaces",
            title="Occupies",
            example="Occupies",
            help=("Occupies", "The work spaces that the task takes, such as cabin. Each holds one task at a time."),
            meaning="the work spaces that hold one task at a time",
            binds=lambda line, task: task.occupies and spaces_bind(line),
        ),
        TermColumn(
            role="blocks",
            kind="names",
            words="blocks|blocked space|blocked spaces",
            title="Blocks",
            example="Blocks",
            help=("Blocks", "The work spaces that no task may occupy while this one runs."),
            meaning="the work spaces that a task keeps others out of",
            binds=lambda line, task: task.blocks and spaces_bind(line),
        ),
    )

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if spaces_bind(line):
            yield "work spaces"

    def task_notes(self, task: Task) -> Iterator[str]:
        for verb, spaces in (("occupies", task.occupies), ("blocks", task.blocks)):
            if spaces:
                yield f"{verb} {listing(spaces[:])}"
