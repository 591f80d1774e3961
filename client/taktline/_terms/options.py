"""Options: tasks that only some units get. They count with an overrun."""

from collections.abc import Iterator

from taktline._terms.term import Feature, Term, TermColumn
from taktline._text import count, format_time
from taktline.v1.line_pb2 import Line, Task


def is_option(task: Task) -> bool:
    return task.HasField("take_rate") and task.take_rate < 100


def _has_rates(line: Line) -> bool:
    return any(task.HasField("take_rate") for task in line.tasks)


class Options(Term):
    features = (Feature("take_rate", lambda line: line.overrun and _has_rates(line)),)
    columns = (
        TermColumn(
            role="take_rate",
            kind="percent",
            words="take rate|take rates|option rate|fitment rate|installation rate|einbaurate|verbaurate|"
            "verbauquote|taux de monte|tasa de montaje|taxa de montagem|opsiyon oranı|选装率|装着率|장착률",
            title="Take rate (%)",
            example="Take rate (%)",
            help=("Take rate (%)", "The percentage of units that get an option, such as 30. It counts with --overrun."),
            flag="--overrun",
            fault=lambda rate: "is above 100: write the percentage of units that get the task" * (rate > 100),
        ),
    )

    def reading_notes(self, line: Line) -> Iterator[str]:
        if not line.overrun and _has_rates(line):
            yield "The take rates (take_rate) have no effect without --overrun."

    def describe_line(self, line: Line) -> Iterator[str]:
        if options := sum(map(is_option, line.tasks)):
            yield count(options, "option")

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if line.overrun and not no_sharing and any(map(is_option, line.tasks)):
            yield "the options' take rates"

    def task_notes(self, task: Task) -> Iterator[str]:
        if is_option(task):
            yield f"option on {format_time(task.take_rate)}% of units"
