"""One operator's cycle on one model, drawn along a time axis."""

from taktline._operators import Operator
from taktline.report.charts.axes import Scale
from taktline.report.charts.canvas import Canvas
from taktline.report.charts.marks import Box, draw_extra, draw_task, draw_wait
from taktline.report.view import PlanView
from taktline.report.wording import time_with_unit
from taktline.v1.plan_pb2 import LEG_OUT, Timing


def along_round(view: PlanView, operator: Operator, model: str) -> dict[str, Timing]:
    """By task, on one clock. On a U, the way out follows the way in and a crossing."""
    timings = dict(operator.timings(model))
    out = [planned.task for planned in operator.work.tasks if planned.leg == LEG_OUT and planned.task in timings]
    if 0 < len(out) < len(timings):
        shift = max(timing.finish for task, timing in timings.items() if task not in out) + view.line.crossing
        for task in out:
            given, crossing = timings[task], view.line.crossing * (task == out[0])
            start, finish = round(given.start + shift, 6), round(given.finish + shift, 6)
            timings[task] = Timing(
                model=model, start=start, finish=finish, set_up=given.set_up, walk=given.walk + crossing
            )
    return timings


def way_back(view: PlanView, operator: Operator, model: str) -> tuple[float, float]:
    """The walk and set-up to the first task, without the crossing that leads up to a U's way out."""
    walk, set_up = operator.on_return(model)
    given = sum(timing.walk for _, timing in operator.timings(model))
    return walk + given - sum(timing.walk for timing in along_round(view, operator, model).values()), set_up


def draw_lane(
    canvas: Canvas, view: PlanView, model: str, operator: Operator, x: Scale, top: float, height: float
) -> float:
    """Gives the time at which the operator is ready for the next unit."""

    def draw_extras(start: float, when: str = "", **times: float) -> float:
        for field, time in times.items():
            if round(time, 6) > 0:
                draw_extra(canvas, view, field, Box(x(start), top + 3, x(time) - x(0), height - 6), time, when)
                start += time
        return start

    clock = 0.0
    for task, timing in sorted(along_round(view, operator, model).items(), key=lambda timed: timed[1].start):
        ready = draw_extras(clock, f" before {task}", walk=timing.walk, set_up=timing.set_up)
        if timing.start > round(ready, 6):
            wait = f"Waits {time_with_unit(view.line, timing.start - ready)}"
            draw_wait(canvas, Box(x(ready), top + 6, x(timing.start) - x(ready), height - 12), wait)
        # Only a checked plan has overlaps. The later task is drawn lower, so that both can be seen.
        drop = height / 2 + 6 if timing.start < clock and clock else 0
        box = Box(x(timing.start), top + drop, x(timing.finish) - x(timing.start), height - drop)
        draw_task(canvas, view, task, box, timing)
        clock = max(clock, timing.finish)
    walk, set_up = way_back(view, operator, model)
    clock = draw_extras(clock, " on the return", walk=walk, set_up=set_up)
    return draw_extras(clock, margin=operator.spent(model).margin)


def times_of(operator: Operator, model: str) -> list[float]:
    """All that the axis must hold. A checked plan may leave the cycle at either end."""
    spans = (time for _, timing in operator.timings(model) for time in (timing.start, timing.finish))
    return [*spans, operator.spent(model).end]
