"""Stations or cycle time against moves, and the operators beside them."""

from taktline.report.charts.axes import PANEL_HEIGHT, dot_key, panel, steps, ticks
from taktline.report.charts.canvas import Canvas
from taktline.report.palette import BLUE, MUTED, PAPER
from taktline.report.trade_off_table import describe_point, is_of_cycle_time, is_proven, title_of, value_title
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import TradeOffResult


def trade_off_chart(line: Line, front: TradeOffResult) -> str:
    """For a front with at least one point."""
    canvas, points = Canvas(title_of(front)), front.points
    top = canvas.heading([dot_key("Proven", MUTED), dot_key("Best found", PAPER)])
    moves = ticks(0, points[-1].moves, 8, 1)
    panels: list[tuple[str, list[float], float]] = [
        (value_title(line, front), [point.value for point in points], 1e-6 if is_of_cycle_time(front) else 1),
        ("Operators", [point.result.operator_count for point in points], 1),
    ]
    for column, (title, values, step) in enumerate(panels):
        x, y = panel(canvas, column, top, ("Moves", title), moves, ticks(min(values) - step, max(values), 8, step))
        places = [(x(point.moves), y(value)) for point, value in zip(points, values, strict=True)]
        canvas.line(steps(places), BLUE, stroke_width=2)
        for point, (across, up) in zip(points, places, strict=True):
            fill, tooltip = BLUE if is_proven(point) and not column else PAPER, describe_point(line, front, point)
            canvas.add("circle", tooltip, cx=across, cy=up, r=3.5, fill=fill, stroke=BLUE, stroke_width=1.3)
    return canvas.finish(top + PANEL_HEIGHT)
