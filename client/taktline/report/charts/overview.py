"""A long line at a glance: how much of its time each station uses."""

from taktline._operators import Operator
from taktline.report.bottleneck import time_used
from taktline.report.charts.axes import DASHED, Scale, line_key, ticks
from taktline.report.charts.canvas import MARGIN, WIDTH, Canvas
from taktline.report.charts.marks import fill_key
from taktline.report.figures import demand_shares
from taktline.report.lettering import shorten
from taktline.report.palette import EVERY_MODEL, GRID, INK, MUTED, ORANGE, SOME_MODELS
from taktline.report.view import PlanView

_HEIGHT = 130
_LEFT = 56


def overview_chart(view: PlanView, bottleneck: Operator) -> str:
    stations, shares = view.stations, demand_shares(view.line, view.plan)
    used, work = [], []
    for station in stations:
        staffed = [operator for operator in view.operators_of(station) if operator.work.tasks]
        used.append(max((time_used(view, operator).share for operator in staffed), default=0))
        loads = (share * load.load for one in staffed for share, load in zip(shares, one.work.loads, strict=False))
        work.append(sum(loads) / (max(1, len(staffed)) * (station.copies or 1) * view.window))
    canvas = Canvas("The whole line")
    keys = [fill_key("Time used, at most", EVERY_MODEL.fill), fill_key("Work, on average", SOME_MODELS.fill)]
    top = canvas.heading([*keys, line_key("Bottleneck", ORANGE), line_key("Time allowed", INK, 1.5, DASHED)]) + 8
    x = Scale(0.5, len(stations) + 0.5, _LEFT, WIDTH - 2 * MARGIN)
    y = Scale(0, max(1, *used), top + _HEIGHT, top)
    for tick in ticks(0, y.high, 4):
        if tick <= y.high:
            canvas.line([(x.start, y(tick)), (x.end, y(tick))], GRID)
            canvas.text(x.start - 7, y(tick), f"{tick:.0%}", 11, "end", fill=MUTED)
    for values, paint in ((used, EVERY_MODEL), (work, SOME_MODELS)):
        outline = "".join(f"V{y(value):.1f}H{x(number + 0.5):.1f}" for number, value in enumerate(values, 1))
        canvas.add("path", d=f"M{x.start} {y.start}{outline}V{y.start}z", fill=paint.fill)
    canvas.line([(x.start, y(1)), (x.end, y(1))], INK, stroke_width=1.5, stroke_dasharray=DASHED)
    tightest = x(1 + [station.number for station in stations].index(bottleneck.station))
    canvas.line([(tightest, y.start), (tightest, top - 4)], ORANGE, stroke_width=2)
    canvas.text(x.start - 7, y.start + 16, "Station", 11, "end", fill=MUTED)
    for tick in ticks(1, len(stations), 12, 1):
        if 1 <= tick <= len(stations):
            label = shorten(view.label(stations[round(tick) - 1]), 64, 11)
            canvas.text(x(tick), y.start + 16, label, 11, "middle", fill=MUTED)
    return canvas.finish(y.start + 30)
