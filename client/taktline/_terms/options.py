"""Options: tasks that only some units get. They count with an overrun."""

from collections.abc import Iterator

from taktline._terms.term import Feature, Term, TermColumn
from taktline.v1.line_pb2 import Line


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
