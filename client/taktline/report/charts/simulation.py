"""A simulation: the spread of shifts or days, each station's shares of time, and units against buffer places."""

from collections.abc import Sequence

from taktline._station_names import station_label
from taktline._text import count
from taktline.report.charts.axes import DASHED, PANEL_HEIGHT, Scale, line_key, panel, swatch_key, ticks
from taktline.report.charts.canvas import MARGIN, WIDTH, Canvas, even_parts
from taktline.report.lettering import shorten
from taktline.report.palette import ALARM, BLUE, GRID, INK, MUTED, ORANGE, PAPER
from taktline.report.simulation_tables import SHARES, per_period, period_name
from taktline.v1.line_pb2 import Line
from taktline.v1.simulating_pb2 import SimulatedOutput, StationShares

_FILLS = dict(zip(SHARES, (BLUE, GRID, ORANGE, ALARM), strict=True))
_ROW, _MOST_ROWS, _LEFT = 20, 40, 150


def spread_chart(output: SimulatedOutput) -> str:
    """For an output that has a spread."""
    period, name = output.period, period_name(output)
    canvas, bars = Canvas(f"The spread of {name}s"), period.spread
    keys = [swatch_key(f"At least {period.demand} units", BLUE), swatch_key("Fewer", ORANGE)]
    top = canvas.heading(
        [*keys, line_key(f"A bad {name}: {period.bad}", INK, 1.5, DASHED)], f"{period.count:,} {name}s"
    )
    xs = ticks(max(bars[0].low - 1, 0), bars[-1].high + 1, 12, 1)
    titles = f"Units a {name}", f"Share of {name}s (%)"
    x, y = panel(canvas, None, top, titles, xs, ticks(0, 100 * max(bar.share for bar in bars), 5))
    for bar in (bar for bar in bars if bar.share):
        left, right = max(x(bar.low - 0.5), x.start), x(bar.high + 0.5)
        height, units = max(y.start - y(100 * bar.share), 1), f"{bar.low}" + f" to {bar.high}" * (bar.low < bar.high)
        fill = BLUE if bar.low >= period.demand else ORANGE
        canvas.rect(left, y.start - height, 0.92 * (right - left), height, fill, tooltip=f"{units}: {bar.share:.1%}")
    canvas.line([(x(period.bad), y.start), (x(period.bad), y.end)], INK, stroke_width=1.5, stroke_dasharray=DASHED)
    return canvas.finish(top + PANEL_HEIGHT)


def share_charts(line: Line, output: SimulatedOutput) -> list[str]:
    return [_share_chart(line, output.bottleneck, part) for part in even_parts(output.stations[:], _MOST_ROWS)]


def buffer_chart(output: SimulatedOutput) -> str:
    """For an output that has a curve."""
    canvas, curve = Canvas("Units against buffer places"), output.buffer_curve
    top, units = canvas.heading([]) - 20, [per_period(output, point.throughput) for point in curve]
    titles = "Buffer places, each where it helps most", f"Units a {period_name(output)}"
    x, y = panel(canvas, None, top, titles, ticks(0, curve[-1].places, 12, 1), ticks(min(units), max(units), 6))
    places = [(x(point.places), y(each)) for point, each in zip(curve, units, strict=True)]
    canvas.line(places, BLUE, stroke_width=2)
    for point, each, (across, up) in zip(curve, units, places, strict=True):
        canvas.add("circle", f"{count(point.places, 'place')}: {each:g} units", cx=across, cy=up, r=3.5, fill=BLUE)
    return canvas.finish(top + PANEL_HEIGHT)


def _share_chart(line: Line, bottleneck: int, stations: Sequence[StationShares]) -> str:
    canvas = Canvas("Each station's share of the time")
    top = canvas.heading([swatch_key(name.title(), fill) for name, fill in _FILLS.items()]) + 4
    x = Scale(0, 1, _LEFT, WIDTH - MARGIN - 76)
    for shares in stations:
        label, start = f"Station {station_label(line.station_names, shares.station)}", 0.0
        canvas.text(MARGIN, top + _ROW / 2, shorten(label, _LEFT - 2 * MARGIN, 12))
        if shares.station == bottleneck:
            canvas.text(WIDTH - MARGIN, top + _ROW / 2, "Bottleneck", 12, "end", font_weight="bold")
        for name, fill in _FILLS.items():
            share = getattr(shares, name)
            width = x(share) - x(0)
            canvas.rect(x(start), top + 1, width, _ROW - 3, fill, tooltip=f"{label}, {name}: {share:.1%}")
            if width > 30:
                ink = {"waiting": MUTED, "blocked": INK}.get(name, PAPER)
                canvas.text(x(start) + width / 2, top + _ROW / 2, f"{share:.0%}", 11, "middle", fill=ink)
            start += share
        top += _ROW
    return canvas.finish(top + MARGIN)
