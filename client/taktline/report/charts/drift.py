"""The operators' drift, unit by unit: a strip for each operator under the row of launched models."""

from collections.abc import Sequence

from taktline.report.charts.axes import DASHED, Scale, brief, line_key, swatch_key, ticks
from taktline.report.charts.canvas import MARGIN, WIDTH, Canvas, even_parts
from taktline.report.launch_tables import drifting, drifts, place, unit_counts
from taktline.report.lettering import shorten, text_width
from taktline.report.palette import ALARM, GRID, INK, MUTED, PAPER, SERIES
from taktline.report.tables import with_unit
from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import LaunchOrder, OperatorDrift

MOST_UNITS = 400  # beyond this a unit would be under two pixels wide
_DRIFT = "#a9b4bf"  # grey, which no model has
_MOST_STRIPS = 20
_STRIP, _LEFT, _RIGHT = 44, 124, WIDTH - 84


def drift_charts(line: Line, launch: LaunchOrder) -> list[str]:
    """All strips have one scale."""
    operators = drifting(launch)
    highest = max((op.window - op.copies * launch.cycle_time + max(op.overloads) for op in operators), default=0)
    return [_chart(line, launch, part, highest) for part in even_parts(operators, _MOST_STRIPS)]


def _chart(line: Line, launch: LaunchOrder, operators: Sequence[OperatorDrift], highest: float) -> str:
    canvas, order = Canvas("Drift past the cycle time, unit by unit"), launch.order[:MOST_UNITS]
    colours = {model: SERIES[index % len(SERIES)] for index, model in enumerate(unit_counts(line, launch))}
    keys = [swatch_key(shorten(model, 120, 12), colour) for model, colour in colours.items()]
    keys += [
        swatch_key("Drift", _DRIFT),
        swatch_key("Overload", ALARM),
        line_key("The unit leaves", INK, 1, DASHED),
    ]
    top = canvas.heading(keys, f"A strip is {brief(highest)} {line.time_unit}".rstrip() + " high") + 18
    x = Scale(0, len(order), _LEFT, _RIGHT)
    for unit in {1, *map(round, ticks(0, len(order), 20, 1))}.intersection(range(1, len(order) + 1)):
        canvas.text(x(unit - 0.5), top - 9, str(unit), 11, "middle", fill=MUTED)
    canvas.text(MARGIN, top + 9, "Launched", fill=MUTED)
    canvas.text(WIDTH - MARGIN, top + 9, shorten(with_unit("Overload", line), 80, 11), 11, "end", fill=MUTED)
    width = 0.9 * (x(1) - x(0))
    for unit, model in enumerate(order):
        canvas.rect(x(unit), top, width, 18, colours[model], tooltip=f"Unit {unit + 1}: {model}")
        if text_width(model, 10) < width:
            canvas.text(x(unit) + width / 2, top + 9, model, 10, "middle", fill=PAPER)
    top += 22
    for operator in operators:
        top += _STRIP
        y = Scale(0, highest, top, top - _STRIP + 7)
        room = operator.window - operator.copies * launch.cycle_time
        drift = [(0.0, each) for each in drifts(launch, operator)[:MOST_UNITS]]
        overload = [(room, room + each) for each in operator.overloads[:MOST_UNITS]]
        for spans, colour in ((drift, _DRIFT), (overload, ALARM)):
            bars = (
                f"M{x(unit):.1f} {y(low):.1f}V{min(y(high), y(low) - 1):.1f}h{width:.1f}V{y(low):.1f}z"
                for unit, (low, high) in enumerate(spans)
                if high > low
            )
            canvas.add("path", d="".join(bars), fill=colour)
        canvas.line([(MARGIN, top), (WIDTH - MARGIN, top)], GRID)
        canvas.line([(_LEFT, y(room)), (_RIGHT, y(room))], INK, stroke_width=0.6, stroke_dasharray=DASHED)
        canvas.text(MARGIN, top - 14, "S" + place(line, operator)[1:])
        canvas.text(
            WIDTH - MARGIN, top - 14, brief(operator.overload), 12, "end", fill=ALARM if operator.overload else MUTED
        )
    return canvas.finish(top + MARGIN)
