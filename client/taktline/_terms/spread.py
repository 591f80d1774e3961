"""The spread of task times, for which a service level keeps a margin."""

from collections.abc import Iterator

from taktline._terms.term import Feature, Flag, Term, TermColumn
from taktline.v1.line_pb2 import Line


def _fault(level: float) -> str:
    return "" if 50 <= level < 100 else f"write a percentage from 50 to below 100, such as 95, not {level:g}"


class Spread(Term):
    features = (Feature("service_level", lambda line: line.HasField("service_level")),)
    columns = (
        TermColumn(
            role="std_dev",
            kind="time",
            words="std dev|stdev|std deviation|standard deviation|sigma|σ|time sd|time std dev|time stdev|"
            "time standard deviation|std dev time|std dev of time|standard deviation of time|"
            "standardabweichung|écart type|desviación estándar|desviación típica|desvio padrão|standart sapma|"
            "标准差|標準偏差|표준편차",
            title="Std dev",
            example="Std dev (s)",
            help=("Std dev", "The standard deviation of the task's time. It counts with --service-level."),
            flag="--service-level",
        ),
    )
    flags = (
        Flag(
            name="--service-level",
            keyword="service_level",
            kind="percent",
            feature="service_level",
            help="Keep a margin for the tasks' std_dev, such as for 95.",
            fault=_fault,
        ),
    )

    def reading_notes(self, line: Line) -> Iterator[str]:
        has_level, varies = line.HasField("service_level"), any(task.std_dev for task in line.tasks)
        if has_level and not varies:
            yield "The service level has no effect, since no task has a std_dev."
        if varies and not has_level:
            yield "The standard deviations (std_dev) have no effect without --service-level."
