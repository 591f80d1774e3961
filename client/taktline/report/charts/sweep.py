"""Stations and operators across cycle times, with and without workstation sharing."""

from taktline.report.charts.axes import DASHED, PANEL_HEIGHT, Scale, dot_key, line_key, panel, steps, ticks
from taktline.report.charts.canvas import MARGIN, Canvas
from taktline.report.palette import BLUE, MUTED, ORANGE, PAPER
from taktline.report.sweep_table import ranks_operators_first
from taktline.report.wording import describe_result
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import OBJECTIVE_OPERATORS, OBJECTIVE_STATIONS, Result, SweepResult

# By `no_sharing`: the name, colour and dashes.
_SERIES = {False: ("With sharing", BLUE, "none"), True: ("Without sharing", ORANGE, DASHED)}
_PROVEN = "Proven the fewest ({}: with this few {})"


def sweep_chart(line: Line, sweep: SweepResult) -> str:
    canvas = Canvas("Stations and operators by cycle time")
    points = [point for point in sweep.points if point.station_count]
    if not points:
        canvas.text(MARGIN, 24, "No cycle time has a plan to draw.", fill=MUTED)
        return canvas.finish(48)
    kinds = sorted({point.no_sharing for point in points})
    keys = [line_key(name, colour, 2, dashes) for name, colour, dashes in map(_SERIES.__getitem__, kinds)]
    keys = keys if True in kinds else []
    proven = _PROVEN.format(*("stations", "operators") if ranks_operators_first(sweep) else ("operators", "stations"))
    top = canvas.heading([*keys, dot_key(proven, MUTED), dot_key("Best found", PAPER)])
    cycle_times = ticks(points[0].cycle_time, points[-1].cycle_time, 8)
    across = f"Cycle time ({line.time_unit})" if line.time_unit else "Cycle time"
    for column, (title, objective) in enumerate([("Stations", OBJECTIVE_STATIONS), ("Operators", OBJECTIVE_OPERATORS)]):
        counts = [_count(point, objective) for point in points]
        x, y = panel(canvas, column, top, (across, title), cycle_times, ticks(min(counts) - 1, max(counts), 8, 1))
        for no_sharing in reversed(kinds):
            _draw_series(canvas, line, [point for point in points if point.no_sharing == no_sharing], objective, x, y)
    return canvas.finish(top + PANEL_HEIGHT)


def _draw_series(canvas: Canvas, line: Line, points: list[Result], objective: int, x: Scale, y: Scale) -> None:
    _, colour, dashes = _SERIES[points[0].no_sharing]
    places = [(x(point.cycle_time), y(_count(point, objective))) for point in points]
    canvas.line(steps(places), colour, stroke_width=2, stroke_dasharray=dashes)
    # The larger dot still shows where the two series meet.
    radius = max(1.5, min(3.5, 130 / len(points))) + points[0].no_sharing
    for point, (across, up) in zip(points, places, strict=True):
        fill = colour if objective in point.proven else PAPER
        tooltip = describe_result(line, point)[0]
        canvas.add("circle", tooltip, cx=across, cy=up, r=radius, fill=fill, stroke=colour, stroke_width=1.3)


def _count(point: Result, objective: int) -> int:
    return point.station_count if objective == OBJECTIVE_STATIONS else point.operator_count
