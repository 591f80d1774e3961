"""How tasks, waits, pairs and limits look, the same in every chart, and the legend that explains them."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

from taktline._operators import Operator
from taktline._terms import EXTRAS
from taktline._terms.benches import describe_copies
from taktline._terms.options import is_option
from taktline.report.charts.axes import DASHED, line_key
from taktline.report.charts.canvas import Canvas, Key
from taktline.report.lettering import shorten, task_label, text_width
from taktline.report.palette import ALARM, EVERY_MODEL, INK, MUTED, ONE_MODEL, PAPER, SOME_MODELS, Paint
from taktline.report.view import PlanView
from taktline.report.wording import time_with_unit
from taktline.v1.plan_pb2 import Station, Timing


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


def draw_task(canvas: Canvas, view: PlanView, task: str, box: Box, timing: Timing | None = None) -> None:
    paint = _paint(view, task)
    gap = min(0.8, box.width / 4, box.height / 4)
    box = Box(box.x + gap, box.y + gap, box.width - 2 * gap, box.height - 2 * gap)
    canvas.rect(*box, paint.fill, rx=2, stroke=paint.edge, stroke_width=0.6, tooltip=view.tooltip(task, timing))
    if view.is_broken(task, timing.model if timing else None):
        _draw_broken(canvas, box, INK)
    if is_option(view.task(task)):
        _draw_option(canvas, box, paint.ink)
    if task in view.pinned:
        _draw_pinned(canvas, box, paint.ink)
    if task in view.moves:
        _draw_moved(canvas, box, paint.ink)
    padding = 2 if box.width < 40 else 8
    for size in (12, 10, 8.5):
        if size < box.height and (label := task_label(task, view.task(task).name, box.width - padding, size)):
            canvas.text(box.x + box.width / 2, box.y + box.height / 2, label, size, "middle", fill=paint.ink)
            break


def draw_wait(canvas: Canvas, box: Box, tooltip: str = "") -> None:
    # A dashed line as thick as the box hatches it without a pattern, which would need an id.
    middle = box.y + box.height / 2
    canvas.line(
        [(box.x, middle), (box.x + box.width, middle)], MUTED, stroke_width=box.height, stroke_dasharray="0.8 2.7"
    )
    if tooltip:
        canvas.rect(*box, PAPER, fill_opacity=0, tooltip=tooltip)


def draw_extra(canvas: Canvas, view: PlanView, field: str, box: Box, time: float, when: str = "") -> None:
    """A block of one of `EXTRAS`."""
    tooltip = f"{EXTRAS[field].title}{when}, {time_with_unit(view.line, view.rounded(time))}"
    canvas.rect(*box, EXTRAS[field].fill, tooltip=tooltip)


def draw_pair(canvas: Canvas, one: tuple[float, float], other: tuple[float, float]) -> None:
    canvas.line([one, other], INK, stroke_width=2)
    for x, y in (one, other):
        canvas.add("circle", cx=x, cy=y, r=2.6, fill=INK, stroke=PAPER, stroke_width=0.6)


def task_keys(view: PlanView, tasks: Collection[str], model: str | None = None) -> list[Key]:
    """The legend of the fills and marks that these tasks have."""
    names = {
        EVERY_MODEL: "Every model" if len(view.models) > 1 else "Task",
        SOME_MODELS: "Some models",
        ONE_MODEL: f"{model} only" if model and text_width(model, 12) <= 160 else "One model only",
    }
    paints = {_paint(view, task) for task in tasks}
    keys = [(name, partial(_draw_sample, paint, None)) for paint, name in names.items() if paint in paints]
    for name, mark, used in (
        ("Option", _draw_option, any(is_option(view.task(task)) for task in tasks)),
        ("Pinned", _draw_pinned, any(task in view.pinned for task in tasks)),
        ("Moved", _draw_moved, any(task in view.moves for task in tasks)),
        ("Breaks a rule", _draw_broken, any(view.is_broken(task, model) for task in tasks)),
    ):
        if used:
            keys.append((name, partial(_draw_sample, EVERY_MODEL, mark)))
    return list(keys)


def work_keys(view: PlanView, models: Sequence[str], operators: Sequence[Operator]) -> list[Key]:
    """The legend of all that these operators spend time on."""
    tasks = {task for operator in operators for model in models for task, _ in operator.timings(model)}
    loads = [operator.spent(model) for operator in operators for model in models]
    keys = task_keys(view, tasks, models[0] if len(models) == 1 else None)
    keys += [_WAIT_KEY] if any(load.wait for load in loads) else []
    used = [field for field in EXTRAS if any(getattr(load, field) for load in loads)]
    return [*keys, *(fill_key(EXTRAS[field].title, EXTRAS[field].fill) for field in used)]


def fill_key(label: str, fill: str) -> Key:
    return label, partial(_draw_sample, Paint(fill, INK, "none"), None)


def limits(view: PlanView) -> list[tuple[str, float, str, str]]:
    """The lines that work is measured against: each one's name, time, colour and dashes."""
    window = [("Window", view.window, MUTED, "1.5 2.5")] * view.has_overrun
    return [("Cycle time", view.plan.cycle_time, INK, DASHED), *window]


def limit_keys(view: PlanView, stations: Sequence[Station]) -> list[Key]:
    keys = [
        line_key(shorten(f"{name}, {time_with_unit(view.line, time)}", 240, 12), colour, 1.5, dashes)
        for name, time, colour, dashes in limits(view)
    ]
    for copies in sorted({station.copies for station in stations} - {0, 1}):
        label = f"{describe_copies(copies).capitalize()}: times are divided by {copies}"
        keys.append((label, partial(_draw_copies, copies)))
    return keys


def draw_label(
    canvas: Canvas, x: float, y: float, label: str, room: float, size: float, anchor: str = "start"
) -> float:
    """A station's, in smaller letters or cut short if need be. Gives its width."""
    size = max(7, min(size, room / text_width(label, 1.1)))
    label = shorten(label, room + 1, 1.1 * size)
    canvas.text(x, y, label, size, anchor, font_weight="bold")
    return text_width(label, 1.13 * size)


def copies_mark(copies: int) -> str:
    return f"\u00d7{copies}" if copies > 1 else ""


_WAIT_KEY: Key = ("Wait", lambda canvas, x, y: draw_wait(canvas, Box(x, y + 1, 18, 12)))
PAIR_KEY: Key = ("Synchronous pair", lambda canvas, x, y: draw_pair(canvas, (x + 12, y + 2), (x + 12, y + 12)))
JOINT_KEY: Key = ("Done together", PAIR_KEY[1])


def _paint(view: PlanView, task: str) -> Paint:
    models = sum(time > 0 for time in view.task(task).times)
    return EVERY_MODEL if models in (0, len(view.models)) else ONE_MODEL if models == 1 else SOME_MODELS


def _draw_sample(
    paint: Paint, mark: Callable[[Canvas, Box, str], None] | None, canvas: Canvas, x: float, y: float
) -> None:
    canvas.rect(x, y, 18, 14, paint.fill, rx=2, stroke=paint.edge, stroke_width=0.6)
    if mark:
        mark(canvas, Box(x, y, 18, 14), paint.ink)


def _draw_copies(copies: int, canvas: Canvas, x: float, y: float) -> None:
    canvas.text(x + 20, y + 7, copies_mark(copies), 11, "end", fill=MUTED)


def _draw_option(canvas: Canvas, box: Box, _: str) -> None:
    canvas.rect(*box, "none", rx=2, stroke=INK, stroke_width=1.2, stroke_dasharray="3 2")


def _draw_pinned(canvas: Canvas, box: Box, ink: str) -> None:
    size = min(7, box.width, box.height)
    canvas.add("path", d=f"M{box.x + box.width:.1f} {box.y:.1f}v{size:.1f}l{-size:.1f} {-size:.1f}z", fill=ink)


def _draw_moved(canvas: Canvas, box: Box, _: str) -> None:
    thickness = min(3, box.height / 3)
    canvas.rect(box.x, box.y + box.height - thickness, box.width, thickness, INK, pointer_events="none")


def _draw_broken(canvas: Canvas, box: Box, _: str) -> None:
    canvas.rect(*box, "none", rx=2, stroke=ALARM, stroke_width=2.2)
