"""The Yamazumi chart of a mix: each operator's average and each model's peak, against cycle time and window."""

import math
from functools import partial

from taktline._operators import Operator
from taktline.report.charts.axes import Scale
from taktline.report.charts.canvas import Canvas, Key
from taktline.report.charts.columns import column_charts
from taktline.report.lettering import shorten
from taktline.report.palette import EVERY_MODEL, INK, SERIES
from taktline.report.view import PlanView
from taktline.report.wording import time_with_unit

# Marks differ in shape as well as colour: the number of corners, and the angle of the first.
_SHAPES = ((16, 0), (3, -math.pi / 2), (4, 0), (4, math.pi / 4), (3, math.pi / 2))


def mix_charts(view: PlanView) -> list[str]:
    highest = max(operator.end(model) / operator.copies for operator in view.operators for model in view.models)
    keys: list[Key] = [("Average over the demand", lambda canvas, x, y: _draw_bar(canvas, x, y, 18, 14))]
    for number, model in enumerate(view.models):
        keys.append((f"Peak on {shorten(model, 760, 12)}", partial(_draw_sample, number)))
    return column_charts(view, "Average and peaks", "Average", highest, lambda _: keys, partial(_draw, view))


def _draw(view: PlanView, canvas: Canvas, operator: Operator, x: float, width: float, y: Scale) -> tuple[float, bool]:
    average, ends = operator.work.average, [operator.end(model) for model in view.models]
    if average:
        tooltip = f"Average, {time_with_unit(view.line, view.rounded(average))}"
        _draw_bar(canvas, x + 1, y(average), width - 2, y.start - y(average), tooltip)
    for number, (model, end) in enumerate(zip(view.models, ends, strict=True)):
        if end:
            tooltip = f"Peak on {model}, {time_with_unit(view.line, view.rounded(end))}"
            _draw_peak(canvas, number, x + width * (number + 1) / (len(ends) + 1), y(end), tooltip)
    too_slow = max([average, *operator.work.other_averages]) > round(view.plan.cycle_time * operator.copies, 6)
    return average, too_slow or view.is_late(operator, max(ends))


def _draw_bar(canvas: Canvas, x: float, y: float, width: float, height: float, tooltip: str = "") -> None:
    canvas.rect(x, y, width, height, EVERY_MODEL.fill, rx=2, stroke=EVERY_MODEL.edge, stroke_width=0.6, tooltip=tooltip)


def _draw_sample(number: int, canvas: Canvas, x: float, y: float) -> None:
    _draw_peak(canvas, number, x + 12, y + 7)


def _draw_peak(canvas: Canvas, number: int, x: float, y: float, tooltip: str = "") -> None:
    corners, first = _SHAPES[number % len(_SHAPES)]
    radius = 3.2 + 6 / corners
    angles = (first + math.tau * corner / corners for corner in range(corners))
    points = " ".join(f"{x + radius * math.cos(angle):.1f},{y + radius * math.sin(angle):.1f}" for angle in angles)
    canvas.add("polygon", tooltip, points=points, fill=SERIES[number % len(SERIES)], stroke=INK, stroke_width=0.6)
