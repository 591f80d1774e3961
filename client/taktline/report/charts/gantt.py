"""The Gantt chart: who does what and when on one model, with a lane for each of a station's operators."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from taktline._operators import Operator
from taktline.files.numbers import format_time
from taktline.report.charts.axes import Scale, brief, ticks
from taktline.report.charts.canvas import MARGIN, WIDTH, Canvas, even_parts
from taktline.report.charts.lane import draw_lane, times_of
from taktline.report.charts.marks import (
    JOINT_KEY,
    PAIR_KEY,
    copies_mark,
    draw_label,
    draw_pair,
    limit_keys,
    limits,
    work_keys,
)
from taktline.report.charts.resources import ROW, draw_resources, resource_keys, resource_rows
from taktline.report.lettering import shorten, text_width
from taktline.report.palette import ALARM, BAND, GRID, INK, MUTED
from taktline.report.view import PlanView
from taktline.v1.plan_pb2 import Station

_LANE = 22
_AISLE = 5  # between a station's lanes
_MARK = 20  # for an operator's side and number
_GAP = 10  # between stations
_LEFT, _RIGHT = 84, WIDTH - 72
_LABEL, _WIDEST_LABEL = 26, 150  # the room that `_LEFT` leaves for a station's label, and the most that is added


def gantt_charts(view: PlanView, model: str) -> list[str]:
    """One chart, or for a long line one for each printed page."""
    times = [0, view.window, *(time / one.copies for one in view.operators for time in times_of(one, model))]
    widest = max((text_width(view.label(station), 14) for station in view.stations), default=0)
    left = _LEFT + min(_WIDEST_LABEL, max(0, widest - _LABEL))
    x = Scale(min(times), max(times), left, _RIGHT - _name_room(view))
    parts = even_parts(view.stations, max(1, min(30, 32 // view.most_operators)))
    return [_chart(view, model, stations, x, len(parts) > 1) for stations in parts]


def _name_room(view: PlanView) -> float:
    """For the people's names, between the lanes and their loads."""
    return min(_WIDEST_LABEL, max((text_width(one.people, 12) + 14 for one in view.operators if one.people), default=0))


def _chart(view: PlanView, model: str, stations: Sequence[Station], x: Scale, is_part: bool) -> str:
    canvas = Canvas(f"Schedule of {model}" if len(view.models) > 1 else "Schedule")
    operators = list(view.operators_of(*stations))
    tasks = {task for operator in operators for task, _ in operator.timings(model)}
    keys = work_keys(view, [model], operators)
    keys += [PAIR_KEY] if any(view.partners.get(task) in tasks for task in tasks) else []
    keys += [JOINT_KEY] if any(len(view.teams[task]) > 1 for task in tasks) else []
    rows = [resource_rows(view, model, station) for station in stations]
    keys += resource_keys([row for each in rows for row in each])
    detail = f"Stations {view.span(stations)}" if is_part else ""
    top = canvas.heading([*keys, *limit_keys(view, stations)], detail) + 28

    heights = [_height(one) + len(each) * ROW + 2 * bool(each) for one, each in zip(stations, rows, strict=True)]
    tops = list(accumulate((height + _GAP for height in heights), initial=top))
    bottom = tops[-1] - _GAP
    for height, y in zip(heights, tops, strict=False):
        canvas.rect(MARGIN, y - 2, WIDTH - 2 * MARGIN, height + 4, BAND, rx=3)
    _draw_axis(canvas, x, top, bottom)
    for _, time, colour, dashes in limits(view):
        canvas.line([(x(time), top - 6), (x(time), bottom + 6)], colour, stroke_width=1.5, stroke_dasharray=dashes)
    for station, each, y in zip(stations, rows, tops, strict=False):
        _draw_station(canvas, view, model, station, x, y)
        draw_resources(canvas, view, each, x, y + _height(station) + 2)
    return canvas.finish(bottom + MARGIN + 2)


def _height(station: Station) -> float:
    return max(1, len(station.sides)) * (_LANE + _AISLE) - _AISLE


def _draw_axis(canvas: Canvas, x: Scale, top: float, bottom: float) -> None:
    canvas.text(MARGIN + 4, top - 15, "Station", 11, fill=MUTED)
    canvas.text(WIDTH - MARGIN - 6, top - 15, "Load", 11, "end", fill=MUTED)
    for tick in ticks(x.low, x.high, 12):
        if x.start - 0.5 < x(tick) < x.end + 0.5:
            canvas.line([(x(tick), top - 6), (x(tick), bottom + 2)], GRID)
            canvas.text(x(tick), top - 15, format_time(tick), 11, "middle", fill=MUTED)


def _draw_station(canvas: Canvas, view: PlanView, model: str, station: Station, x: Scale, top: float) -> None:
    _draw_name(canvas, view, station, x.start, top + _height(station) / 2)
    x = x._replace(low=x.low * (station.copies or 1), high=x.high * (station.copies or 1))
    starts: dict[str, tuple[float, float]] = {}
    lanes: dict[str, list[float]] = defaultdict(list)
    for lane, operator in enumerate(view.operators_of(station)):
        y = top + lane * (_LANE + _AISLE)
        _draw_operator(canvas, view, model, operator, x, y)
        starts |= {task: (x(timing.start) + 2, y) for task, timing in operator.timings(model)}
        for task, _ in operator.timings(model):
            lanes[task].append(y)
    for task, (start, y) in starts.items():
        for upper, lower in pairwise(lanes[task]):
            draw_pair(canvas, (start + 3, upper + _LANE - _AISLE / 2), (start + 3, lower + _AISLE / 2))
        if (facing := starts.get(view.partners.get(task, ""))) and facing[1] > y:
            draw_pair(canvas, (start, y + _LANE - _AISLE / 2), (facing[0], facing[1] + _AISLE / 2))


def _draw_name(canvas: Canvas, view: PlanView, station: Station, left: float, middle: float) -> None:
    label, copies, shared = view.label(station), copies_mark(station.copies), "shared" * station.shared
    room = left - _LEFT + _LABEL + 5
    if len(station.sides) > 1:
        y = middle - 7 * station.shared
        after = MARGIN + 9 + draw_label(canvas, MARGIN + 6, y, label, room, 15)
        canvas.text(after, y, copies, min(11, (left - 16 - after) / text_width(copies or " ", 1)), fill=MUTED)
        canvas.text(MARGIN + 6, middle + 10, shared, 10, fill=MUTED)
    else:
        remark = f"{copies} {shared}".strip()
        left -= _MARK * view.numbered
        draw_label(canvas, MARGIN + 6, middle, label, room, 12 if remark else 15)
        canvas.text(left - 4, middle, remark, 7.5 if copies and shared else 10, "end", fill=MUTED)


def _draw_operator(canvas: Canvas, view: PlanView, model: str, operator: Operator, x: Scale, top: float) -> None:
    middle = top + _LANE / 2
    canvas.text(x.start - 12, middle, operator.name.mark, 11, "middle", fill=MUTED)
    if not operator.work.tasks:
        words = "closed" if view.is_closed(operator) else "no operator"
        canvas.text(x.start + 6, middle, words, 11, fill=MUTED, font_style="italic")
        return
    late = view.is_late(operator, draw_lane(canvas, view, model, operator, x, top, _LANE))
    canvas.text(x.end + 10, middle, shorten(operator.people, _RIGHT - x.end - 8, 11), 11)
    load = brief(operator.load(model) / operator.copies)
    size = min(12, 48 / text_width(load, 1))
    weight = "bold" if late else "normal"
    canvas.text(WIDTH - MARGIN - 6, middle, load, size, "end", fill=ALARM if late else INK, font_weight=weight)
