"""Time that passes after a task with nobody at work: a machine runs on, or a bond cures."""

from collections.abc import Iterator

from taktline._terms.term import Feature, Term, TermColumn
from taktline._text import format_time
from taktline.v1.line_pb2 import Line, Task


class Unattended(Term):
    features = (
        Feature("machine_time", lambda line: any(task.machine_time for task in line.tasks)),
        Feature("cure_time", lambda line: any(task.cure_time for task in line.tasks)),
    )
    columns = (
        TermColumn(
            role="machine_time",
            kind="time",
            words="unattended time",
            title="Machine time",
            example="Machine time (s)",
            help=("Machine time", "How long the task runs on unattended. Its successors wait."),
        ),
        TermColumn(
            role="cure_time",
            kind="time",
            words="cure time|curing time|drying time",
            title="Cure time",
            example="Cure time (s)",
            help=("Cure time", "How long the task's successors must wait, from station to station."),
        ),
    )

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        return (each.name.replace("_", " ") + "s" for each in self.features if each.in_force(line))

    def task_notes(self, task: Task) -> Iterator[str]:
        if task.machine_time:
            yield f"runs on for {format_time(task.machine_time)}"
        if task.cure_time:
            yield f"cures for {format_time(task.cure_time)}"
