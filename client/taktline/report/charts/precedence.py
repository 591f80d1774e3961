"""The precedence graph, flowing down through one band for each station."""

from collections import Counter
from graphlib import TopologicalSorter

from taktline.report.charts.axes import DASHED, line_key
from taktline.report.charts.canvas import MARGIN, WIDTH, Canvas, Key
from taktline.report.charts.layers import Layers, Spot
from taktline.report.charts.marks import Box, draw_label, draw_task, task_keys
from taktline.report.lettering import text_width
from taktline.report.palette import ALARM, BAND, MUTED, PAPER
from taktline.report.view import PlanView
from taktline.report.wording import listing
from taktline.v1.plan_pb2 import Station

_NODE, _PITCH = 19, 39
_LEFT = 84
_MOST_ROWS = 27  # what fits a printed page
_MOST_IN_ROW = 8

Band = tuple[Station, list[list[str]]]  # a station, and its rows of tasks


def precedence_charts(view: PlanView) -> list[str]:
    """One chart, or for a long line one for each printed page."""
    pages: list[list[Band]] = []
    for station in view.stations:
        rows = _rows(view, station)
        for start in range(0, len(rows), _MOST_ROWS):
            band = (station, rows[start : start + _MOST_ROWS])
            if not pages or sum(len(rows) for _, rows in [*pages[-1], band]) > _MOST_ROWS:
                pages.append([])
            pages[-1].append(band)
    return [_chart(view, bands, len(pages) > 1) for bands in pages]


def _rows(view: PlanView, station: Station) -> list[list[str]]:
    """Each task stands in the first row with room that is below its predecessors."""
    tasks = dict.fromkeys(task.task for side in station.sides for task in side.tasks)
    before = {task: [other for other in view.task(task).predecessors if other in tasks] for task in tasks}
    depth: dict[str, int] = {}
    filled: Counter[int] = Counter()
    for task in TopologicalSorter(before).static_order():
        depth[task] = max((depth[other] + 1 for other in before[task]), default=0)
        while filled[depth[task]] == _MOST_IN_ROW:
            depth[task] += 1
        filled[depth[task]] += 1
    return [[task for task in tasks if depth[task] == row] for row in range(max(1, len(filled)))]


def _chart(view: PlanView, bands: list[Band], is_part: bool) -> str:
    rows = [row for _, band in bands for row in band]
    row_of = {task: number for number, row in enumerate(rows) for task in row}
    arcs = [(other, task) for task in row_of for other in dict.fromkeys(view.task(task).predecessors)]
    inside = [(other, task) for other, task in arcs if other in row_of]
    backwards = [(other, task) for other, task in inside if row_of[other] > row_of[task]]
    layers = Layers(rows, [(other, task) for other, task in inside if row_of[other] < row_of[task]])
    widest = max([30, *(text_width(view.title(task), 12) + 12 for task in row_of)])
    middles, width = layers.place(WIDTH - MARGIN - _LEFT, min(widest + 6, 190))

    canvas = Canvas("Precedence by station")
    keys: list[Key] = [*task_keys(view, row_of), line_key("Comes before", MUTED, 1)]
    if backwards:
        keys.append(line_key("Predecessor at a later station", ALARM, 1.5, DASHED))
    if len(inside) < len(arcs):
        keys.append(("Has a predecessor outside this chart", lambda canvas, x, y: _draw_inlet(canvas, x + 12, y + 7)))
    top = canvas.heading(keys, f"Stations {view.span([bands[0][0], bands[-1][0]])}" if is_part else "") + 6

    def centre(spot: Spot) -> tuple[float, float]:
        return _LEFT + middles[spot], top + (spot.row + 0.5) * _PITCH

    bottom = top
    for station, band in bands:
        canvas.rect(MARGIN, bottom + 2, WIDTH - 2 * MARGIN, len(band) * _PITCH - 4, BAND, rx=3)
        label, room = view.label(station), _LEFT - MARGIN - 6
        label = f"Station {label}" if text_width(f"Station {label}", 10) <= room else label
        draw_label(canvas, MARGIN + 6, bottom + _PITCH / 2, label, room, 11)
        bottom += len(band) * _PITCH
    _draw_arcs(canvas, layers, {spot: centre(spot) for spot in middles})
    for arc in backwards:
        ends = [centre(Spot(task, row_of[task])) for task in arc]
        canvas.line(ends, ALARM, stroke_width=1.5, stroke_dasharray=DASHED)
    for task, row in row_of.items():
        x, y = centre(Spot(task, row))
        draw_task(canvas, view, task, Box(x - width / 2, y - _NODE / 2, width, _NODE))
        if outside := [other for other in view.task(task).predecessors if other not in row_of]:
            _draw_inlet(canvas, x - width / 2 + 3, y - _NODE / 2 - 1, f"After {listing(outside)}")
    return canvas.finish(bottom + MARGIN)


def _draw_arcs(canvas: Canvas, layers: Layers, centres: dict[Spot, tuple[float, float]]) -> None:
    curves, heads = [], []
    for spot, uppers in layers.above.items():
        x, y = centres[spot][0], centres[spot][1] - _NODE / 2
        end = y - 4 if layers.is_task(spot) else y
        for upper in uppers:
            from_x, from_y = centres[upper][0], centres[upper][1] + _NODE / 2
            bend = (from_y + end) / 2
            curves.append(f"M{from_x:.1f} {from_y:.1f}C{from_x:.1f} {bend:.1f} {x:.1f} {bend:.1f} {x:.1f} {end:.1f}")
        if layers.is_task(spot):
            heads.append(f"M{x:.1f} {y + 0.5:.1f}l-3 -5h6z")
        else:
            curves.append(f"M{x:.1f} {y:.1f}v{_NODE}")
    canvas.add("path", d="".join(curves), fill="none", stroke=MUTED, stroke_width=0.9)
    canvas.add("path", d="".join(heads), fill=MUTED)


def _draw_inlet(canvas: Canvas, x: float, y: float, tooltip: str = "") -> None:
    canvas.add("circle", tooltip, cx=x, cy=y, r=3, fill=PAPER, stroke=MUTED, stroke_width=1.2)
