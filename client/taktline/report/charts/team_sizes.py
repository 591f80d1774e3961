"""What each size of team builds in an hour, in all and for each operator."""

from taktline.report.charts.axes import PANEL_HEIGHT, dot_key, panel, ticks
from taktline.report.charts.canvas import Canvas
from taktline.report.palette import BLUE, MUTED, PAPER
from taktline.report.team_sizes import describe_team, is_proven
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import SweepResult


def team_charts(line: Line, sweep: SweepResult) -> list[str]:
    """One, or none if no units are counted."""
    if not (points := [point for point in sweep.points if point.HasField("capacity")]):
        return []
    canvas, sizes = Canvas("Units by the size of the team"), [point.operator_count for point in points]
    top = canvas.heading([dot_key("Proven the shortest cycle time", MUTED), dot_key("Best found", PAPER)])
    panels = {
        "Units an hour": [point.capacity.units_per_hour for point in points],
        "Units an hour and operator": [point.capacity.units_per_hour / point.operator_count for point in points],
    }
    operators = ticks(min(sizes) - 1, max(sizes), 8, 1)
    for column, (title, values) in enumerate(panels.items()):
        x, y = panel(canvas, column, top, ("Operators", title), operators, ticks(0, max(values), 8))
        places = [(x(size), y(value)) for size, value in zip(sizes, values, strict=True)]
        canvas.line(sorted(places), BLUE, stroke_width=2)
        for point, (across, up) in zip(points, places, strict=True):
            fill, tooltip = BLUE if is_proven(point) else PAPER, describe_team(line, point)
            canvas.add("circle", tooltip, cx=across, cy=up, r=3.5, fill=fill, stroke=BLUE, stroke_width=1.3)
    return [canvas.finish(top + PANEL_HEIGHT)]
