"""The Yamazumi chart: each operator's tasks on one model, stacked against the cycle time."""

from functools import partial

from taktline._operators import Operator
from taktline._terms import EXTRAS
from taktline.report.charts.axes import Scale
from taktline.report.charts.canvas import Canvas
from taktline.report.charts.columns import column_charts
from taktline.report.charts.marks import Box, draw_extra, draw_task, draw_wait, work_keys
from taktline.report.view import PlanView
from taktline.report.wording import time_with_unit


def load_charts(view: PlanView, model: str) -> list[str]:
    highest = max((operator.end(model) / operator.copies for operator in view.operators), default=0)
    title = f"Loads on {model}" if len(view.models) > 1 else "Loads"
    return column_charts(view, title, "Load", highest, partial(work_keys, view, [model]), partial(_draw, view, model))


def _draw(
    view: PlanView, model: str, canvas: Canvas, operator: Operator, x: float, width: float, y: Scale
) -> tuple[float, bool]:
    height, spent = 0.0, operator.spent(model)

    def stack(time: float, inset: float = 0) -> Box:
        nonlocal height
        base, height = y(height), height + time
        return Box(x + inset, y(height), width - 2 * inset, base - y(height))

    for task, timing in operator.timings(model):
        draw_task(canvas, view, task, stack(timing.finish - timing.start), timing)
    if spent.wait:
        draw_wait(canvas, stack(spent.wait, 1), f"Waits {time_with_unit(view.line, spent.wait)}")
    for field in EXTRAS:
        if time := getattr(spent, field):
            draw_extra(canvas, view, field, stack(time, 1), time)
    return spent.load, view.is_late(operator, operator.end(model))
