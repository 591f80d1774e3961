"""The chart of a work sheet: one operator's cycle on each model, against the takt line."""

from collections.abc import Mapping

from taktline._operators import Operator
from taktline.files.numbers import format_time
from taktline.report.charts.axes import Scale, line_key, ticks
from taktline.report.charts.canvas import MARGIN, Canvas
from taktline.report.charts.lane import draw_lane, times_of
from taktline.report.charts.marks import work_keys
from taktline.report.lettering import shorten
from taktline.report.palette import ALARM, GRID, MUTED
from taktline.report.view import PlanView
from taktline.report.wording import time_with_unit

# Narrower than the other charts, so that its text is larger on paper.
CYCLE_CHART_WIDTH = 680
_NAME = 17  # the height of a model's name


def operator_cycle_chart(view: PlanView, operator: Operator, names: Mapping[str, str]) -> tuple[str, float]:
    """A lane for each model of `names`, under its name. Gives the chart and its height."""
    takt, window = view.plan.cycle_time * operator.copies, view.window * operator.copies
    limits = [(f"{operator.copies} takts" if operator.copies > 1 else "Takt", takt, ALARM, "none")]
    limits += [("Latest end, with the overrun", window, MUTED, "1.5 2.5")] * view.has_overrun
    keys = [
        line_key(shorten(f"{name}, {time_with_unit(view.line, time)}", 320, 12), colour, 2, dashes)
        for name, time, colour, dashes in limits
    ]
    canvas = Canvas(f"The cycle of {operator.place}", CYCLE_CHART_WIDTH)
    top = canvas.legend([*keys, *work_keys(view, list(names), [operator])], 10) + 18
    lane, name_height = 34 if len(names) <= 4 else 20, _NAME * any(names.values())
    bottom = top + len(names) * (name_height + lane + 3)
    times = [0, window, *(time for model in names for time in times_of(operator, model))]
    x = Scale(min(times), max(times), MARGIN + 4, CYCLE_CHART_WIDTH - 2 * MARGIN)
    for tick in ticks(x.low, x.high, 8):
        if x.start - 0.5 < x(tick) < x.end + 0.5:
            canvas.line([(x(tick), top - 2), (x(tick), bottom)], GRID)
            canvas.text(x(tick), top - 10, format_time(tick), 11, "middle", fill=MUTED)
    for row, (model, name) in enumerate(names.items()):
        y = top + row * (name_height + lane + 3)
        canvas.text(x.start + 2, y + _NAME / 2, shorten(name, (x.end - x.start) / 1.15, 12), font_weight="bold")
        draw_lane(canvas, view, model, operator, x, y + name_height, lane)
    for _, time, colour, dashes in limits:
        canvas.line([(x(time), top - 3), (x(time), bottom + 3)], colour, stroke_width=2, stroke_dasharray=dashes)
    return canvas.finish(bottom + 6), bottom + 6
