"""The frame of a chart with a column for each operator, measured against the cycle time."""

from collections.abc import Callable

from taktline._operators import Operator
from taktline.files.numbers import format_time
from taktline.report.charts.axes import Scale, brief, ticks
from taktline.report.charts.canvas import MARGIN, WIDTH, Canvas, Key, even_parts
from taktline.report.charts.marks import copies_mark, draw_label, limit_keys, limits
from taktline.report.lettering import shorten, text_width
from taktline.report.palette import ALARM, GRID, INK, MUTED
from taktline.report.view import PlanView

_HEIGHT, _NAME_LINE = 250, 13

# Draws a column at x, of this width. It gives the figure to write above it, and whether the operator is late.
DrawColumn = Callable[[Canvas, Operator, float, float, Scale], tuple[float, bool]]


def column_charts(
    view: PlanView,
    title: str,
    figure: str,
    highest: float,
    keys: Callable[[list[Operator]], list[Key]],
    draw: DrawColumn,
) -> list[str]:
    """One chart, or for a long line several of the same scale. A station's copies share its time."""
    widest = max((text_width(name, 11) for name in view.line.station_names), default=0)
    has_long_names = any(text_width(name, 9) > 32 for one in view.operators for name in one.work.people)
    parts = even_parts(
        view.stations, max(1, (12 if has_long_names else 24) // max(view.most_operators, 1 + (widest > 32)))
    )
    name_lines = max((len(operator.work.people) for operator in view.operators), default=0)
    highest = max(highest, view.window)
    charts = []
    for stations in parts:
        canvas = Canvas(title)
        detail = f"Stations {view.span(stations)}" if len(parts) > 1 else ""
        top = canvas.heading([*keys(list(view.operators_of(*stations))), *limit_keys(view, stations)], detail) + 26
        y = Scale(0, highest, top + _HEIGHT, top)
        left = _draw_axis(canvas, y, figure)
        for _, time, colour, dashes in limits(view):
            ends = [(left, y(time)), (WIDTH - MARGIN, y(time))]
            canvas.line(ends, colour, stroke_width=1.5, stroke_dasharray=dashes)
        foot = y.start + (30 if view.line.two_sided or view.numbered else 16) + _NAME_LINE * name_lines
        canvas.text(left - 7, foot, "Station", 11, "end", fill=MUTED)
        pitch = (WIDTH - MARGIN - left) / len(parts[0])
        for slot, station in enumerate(stations):
            middle = left + (slot + 0.5) * pitch
            draw_label(canvas, middle, foot, view.label(station), pitch - 2, 12, "middle")
            canvas.text(middle, foot + 14, copies_mark(station.copies), 11, "middle", fill=MUTED)
            width = min(120, pitch * 0.88 / max(1, len(station.sides)))
            _draw_station(canvas, list(view.operators_of(station)), middle, width, y, draw)
        charts.append(canvas.finish(foot + 16 + 12 * any(station.copies > 1 for station in stations)))
    return charts


def _draw_axis(canvas: Canvas, y: Scale, figure: str) -> float:
    """Gives the place at which the columns begin."""
    marks = [tick for tick in ticks(0, y.high, 6) if y(tick) > y.end - 0.5]
    left = MARGIN + 8 + max(40, *(text_width(format_time(tick), 11) for tick in marks))
    for tick in marks:
        canvas.line([(left, y(tick)), (WIDTH - MARGIN, y(tick))], GRID)
        canvas.text(left - 7, y(tick), format_time(tick), 11, "end", fill=MUTED)
    canvas.text(left - 7, y.end - 16, figure, 11, "end", fill=MUTED)
    return left


def _draw_station(
    canvas: Canvas, operators: list[Operator], middle: float, width: float, y: Scale, draw: DrawColumn
) -> None:
    for lane, operator in enumerate(operators):
        x = middle + (lane - len(operators) / 2) * width
        centre = x + (width - 1) / 2
        canvas.text(centre, y.start + 12, operator.name.mark, 11, "middle", fill=MUTED)
        for line, name in enumerate(operator.work.people, bool(operator.name.mark)):
            size = max(8, min(11, (width - 3) / text_width(name, 1)))
            canvas.text(centre, y.start + 12 + _NAME_LINE * line, shorten(name, width - 2, size), size, "middle")
        figure, late = draw(canvas, operator, x, width - 1, y._replace(high=y.high * operator.copies))
        label = brief(figure / operator.copies) if operator.work.tasks else "–"
        size, weight = min(11, (width - 3) / text_width(label, 1)), "bold" if late else "normal"
        canvas.text(centre, y.end - 16, label, size, "middle", fill=ALARM if late else INK, font_weight=weight)
