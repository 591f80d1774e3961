"""A U-line from above: the way in along the top, the way out along the bottom, and each operator's loop."""

from collections.abc import Sequence

from taktline._operators import Operator
from taktline.files.numbers import format_time
from taktline.report.charts.axes import line_key
from taktline.report.charts.canvas import MARGIN, WIDTH, Canvas, even_parts
from taktline.report.charts.marks import Box, draw_label, draw_task, task_keys
from taktline.report.lettering import shorten
from taktline.report.palette import ALARM, BLUE, GRID, MUTED
from taktline.report.view import PlanView
from taktline.v1.plan_pb2 import LEG_IN, LEG_OUT

_LEFT, _RIGHT = MARGIN + 44, WIDTH - MARGIN - 44
_TASK, _AISLE, _TRACK = 26, 110, 10
_MOST_STATIONS = 8


def u_charts(view: PlanView) -> list[str]:
    """None for a straight line. A long U is cut into parts, of which the last has the bend."""
    parts = even_parts(view.operators, _MOST_STATIONS) if view.has_legs else []
    return [_chart(view, part, len(parts[0]), is_part=len(parts) > 1, bends=part is parts[-1]) for part in parts]


def _tasks_on(operator: Operator, leg: int) -> list[str]:
    return [planned.task for planned in operator.work.tasks if planned.leg == leg]


def _chart(view: PlanView, operators: Sequence[Operator], slots: int, *, is_part: bool, bends: bool) -> str:
    canvas = Canvas("The U from above")
    keys = task_keys(view, [planned.task for operator in operators for planned in operator.work.tasks])
    keys += [line_key("The unit's way", GRID, 6, "none"), line_key("An operator's loop", BLUE, 1.5, "none")]
    top = canvas.heading(keys, f"Stations {operators[0].label} to {operators[-1].label}" * is_part)
    rows = {leg: max(len(_tasks_on(operator, leg)) for operator in operators) for leg in (LEG_IN, LEG_OUT)}
    way_in = top + rows[LEG_IN] * _TASK + 2 * _TRACK
    way_out = way_in + _AISLE
    _draw_way(canvas, way_in, way_out, bends=bends)
    pitch = (_RIGHT - _LEFT) / slots
    for slot, operator in enumerate(operators):
        left = _LEFT + slot * pitch + 5
        for leg, y in (
            (LEG_IN, way_in - _TRACK - len(_tasks_on(operator, LEG_IN)) * _TASK),
            (LEG_OUT, way_out + _TRACK),
        ):
            for row, task in enumerate(_tasks_on(operator, leg)):
                draw_task(canvas, view, task, Box(left, y + row * _TASK, pitch - 10, _TASK))
        _draw_loop(canvas, view, operator, Box(left, way_in + _TRACK, pitch - 10, _AISLE - 2 * _TRACK))
    return canvas.finish(way_out + 2 * _TRACK + rows[LEG_OUT] * _TASK + MARGIN)


def _draw_way(canvas: Canvas, way_in: float, way_out: float, *, bends: bool) -> None:
    start = _LEFT - 10
    turn = f"a40 {_AISLE / 2} 0 0 1 0 {_AISLE}" if bends else f"m0 {_AISLE}"
    canvas.add("path", d=f"M{start} {way_in}H{_RIGHT}{turn}H{start}", fill="none", stroke=GRID, stroke_width=_TRACK)
    for word, y, tip in (("In", way_in, 8), ("Out", way_out, -8)):
        canvas.text(MARGIN, y, word, 12, font_weight="bold")
        canvas.add("path", d=f"M{start + 4 - tip / 2} {y - 7}l{tip} 7l{-tip} 7z", fill=MUTED)


def _draw_loop(canvas: Canvas, view: PlanView, operator: Operator, aisle: Box) -> None:
    """It reaches to the legs on which the operator works."""
    legs = {planned.leg for planned in operator.work.tasks}
    height = aisle.height if len(legs) != 1 else aisle.height * 0.6
    box = aisle._replace(y=aisle.y + (aisle.height - height) * (legs == {LEG_OUT}), height=height)
    middle, y = box.x + box.width / 2, box.y + box.height / 2
    draw_label(canvas, middle, y - 14, operator.label, box.width - 16, 14, "middle")
    if not legs:
        canvas.text(middle, y + 2, "no operator", 11, "middle", fill=MUTED, font_style="italic")
        return
    canvas.rect(*box, "none", rx=18, stroke=BLUE, stroke_width=1.5)
    canvas.add("path", d=f"M{box.x + box.width - 5:.1f} {y - 4:.1f}h10l-5 9z", fill=BLUE)
    peak = f"{format_time(view.rounded(operator.work.peak))} of {format_time(view.plan.cycle_time)}"
    colour = ALARM if view.is_late(operator, operator.work.peak) else MUTED
    for line, words in enumerate((peak, operator.people)):
        canvas.text(middle, y + 2 + 14 * line, shorten(words, box.width - 12, 11), 11, "middle", fill=colour)
