"""Time that passes after a task with nobody at work: a machine runs on, or a bond cures."""

from collections.abc import Iterator

from taktline._terms.term import Feature, Term, TermColumn
from taktline._text import format_time, listed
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
            meaning="time that a machine runs on after the task, with the operator free",
            binds=lambda _, task: task.machine_time,
        ),
        TermColumn(
            role="cure_time",
            kind="time",
            words="cure time|curing time|drying time|dry time",
            title="Cure time",
            example="Cure time (s)",
            help=("Cure time", "How long the task's successors must wait, from station to station."),
            meaning="how long a task's successors must wait",
            binds=lambda _, task: task.cure_time,
        ),
    )

    def reading_notes(self, line: Line) -> Iterator[str]:
        if idle := [task.id for task in line.tasks if (task.machine_time or task.cure_time) and not any(task.times)]:
            yield f"Nothing waits for the machine or cure time of {listed(idle)}: a task with no time is not done."

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        return (each.name.replace("_", " ") + "s" for each in self.features if each.in_force(line))

    def task_notes(self, task: Task) -> Iterator[str]:
        if task.machine_time:
            yield f"runs on for {format_time(task.machine_time)}"
        if task.cure_time:
            yield f"cures for {format_time(task.cure_time)}"
