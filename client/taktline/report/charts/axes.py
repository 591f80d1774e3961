"""Scales, round tick values and the frame of a line chart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from taktline.files.numbers import format_time
from taktline.report.charts.canvas import MARGIN, WIDTH, Canvas, Key
from taktline.report.lettering import shorten, text_width
from taktline.report.palette import GRID, MUTED

PANEL_HEIGHT = 270
DASHED = "5 4"


class Scale(NamedTuple):
    """Maps the values from `low` to `high` onto the places from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low or 1) * (self.end - self.start)


def ticks(low: float, high: float, most: int, least_step: float = 1e-6) -> list[float]:
    """Round values that enclose the range, in about `most` steps or fewer."""
    rough = max((high - low or abs(high) or 1) / most, least_step)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [index * step for index in range(first, max(last, first + 1) + 1)]


def brief(time: float) -> str:
    """A time to about four digits, for where room is short."""
    return format_time(round(time, max(0, 3 - math.floor(math.log10(time))))) if time > 0 else "0"


def panel(
    canvas: Canvas, column: int | None, top: float, titles: tuple[str, str], xs: Sequence[float], ys: Sequence[float]
) -> tuple[Scale, Scale]:
    """Draws the left (0), right (1) or only (None) frame of a chart, with the titles and ticks of x and y."""
    edge = MARGIN + (column or 0) * WIDTH / 2
    left = edge + 10 + max(text_width(format_time(tick), 11) for tick in ys)
    right = edge + WIDTH / (1 if column is None else 2) - 2 * MARGIN - text_width(format_time(xs[-1]), 11) / 2
    x, y = Scale(xs[0], xs[-1], left, right), Scale(ys[0], ys[-1], top + PANEL_HEIGHT - 48, top + 34)
    canvas.text(edge, top + 12, titles[1], font_weight="bold")
    canvas.text((left + right) / 2, y.start + 34, shorten(titles[0], right - left, 12), anchor="middle", fill=MUTED)
    for tick in ys:
        canvas.line([(left, y(tick)), (right, y(tick))], GRID)
        canvas.text(left - 9, y(tick), format_time(tick), 11, "end", fill=MUTED)
    widest = max(text_width(format_time(tick), 11) for tick in xs) + 8
    for tick in xs[:: math.ceil(widest * (len(xs) - 1) / (right - left))]:
        canvas.line([(x(tick), y.start), (x(tick), y.start + 4)], MUTED)
        canvas.text(x(tick), y.start + 15, format_time(tick), 11, "middle", fill=MUTED)
    return x, y


def steps(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """A path on which each value holds until the next."""
    path = list(points[:1])
    for x, y in points[1:]:
        path += [(x, path[-1][1]), (x, y)]
    return path


def line_key(label: str, colour: str, width: float = 2, dashes: str = "none") -> Key:
    def draw(canvas: Canvas, x: float, y: float) -> None:
        canvas.line([(x, y + 7), (x + 18, y + 7)], colour, stroke_width=width, stroke_dasharray=dashes)

    return label, draw


def swatch_key(label: str, colour: str) -> Key:
    return label, lambda canvas, x, y: canvas.rect(x, y, 18, 14, colour)


def dot_key(label: str, fill: str) -> Key:
    return label, lambda canvas, x, y: canvas.add("circle", cx=x + 12, cy=y + 7, r=4, fill=fill, stroke=MUTED)
