"""How much of the time allowed each operator uses, and who has the least to spare."""

from typing import NamedTuple

from taktline._operators import Operator, end_of
from taktline.files.numbers import format_time
from taktline.report.view import PlanView
from taktline.report.wording import time_with_unit


class TimeUsed(NamedTuple):
    """The tightest of an operator's limits: a model's end against the window, or an average against the cycle time."""

    operator: Operator
    time: float
    allowed: float
    model: str | None  # None for the average

    @property
    def share(self) -> float:
        return round(self.time / self.allowed, 9)


def time_used(view: PlanView, operator: Operator) -> TimeUsed:
    peak = max(operator.work.loads, key=end_of)
    return max(
        TimeUsed(operator, end_of(peak), view.window * operator.copies, peak.model),
        TimeUsed(
            operator,
            max([operator.work.average, *operator.work.other_averages]),
            view.plan.cycle_time * operator.copies,
            None,
        ),
        key=lambda used: used.share,
    )


class Bottleneck(NamedTuple):
    operator: Operator
    remark: str


def bottleneck(view: PlanView) -> Bottleneck | None:
    """Of those who use the largest share of their time, the one with the most work. None if nobody has a task."""
    everyone = [time_used(view, operator) for operator in view.staffed]
    if not everyone:
        return None
    most = max(used.share for used in everyone)
    tightest = [used for used in everyone if used.share == most]
    used = max(tightest, key=lambda one: sum(load.load for load in one.operator.work.loads) / one.operator.copies)
    times = f"{format_time(view.rounded(used.time))} of {time_with_unit(view.line, view.rounded(used.allowed))}"
    remark = f"needs {times}" + (" on average" if used.model is None else f" on {used.model}" * (len(view.models) > 1))
    if others := len(tightest) - 1:
        remark += f"; {others} more {'is' if others == 1 else 'are'} as tight"
    return Bottleneck(used.operator, remark)
