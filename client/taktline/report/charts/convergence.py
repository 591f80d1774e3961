"""The course of a search: the best and mean fitness against the bound, and the best plan's smoothness."""

import math
from collections.abc import Sequence

from taktline.files.numbers import format_time
from taktline.report.charts.axes import DASHED, PANEL_HEIGHT, Scale, line_key, panel, steps, ticks
from taktline.report.charts.canvas import MARGIN, Canvas
from taktline.report.palette import BLUE, INK, MUTED, ORANGE
from taktline.report.proofs import claims
from taktline.report.wording import count
from taktline.v1 import solving_pb2 as solving
from taktline.v1.solving_pb2 import Progress, Result

_FITNESS: dict[int, str] = {solving.OBJECTIVE_CYCLE_TIME: "cycle time", solving.OBJECTIVE_MOVES: "moves"}
_SECONDS = "Seconds of search"


def convergence_chart(result: Result, history: Sequence[Progress]) -> str:
    """The way to the result's plan. `history` is the result's own, or the progress so far of a running search."""
    canvas = Canvas("Convergence")
    found = _up_to_plan(result, [point for point in history if point.HasField("best_fitness")])
    if not found:
        canvas.text(MARGIN, 24, "The search has found no plan to draw.", fill=MUTED)
        return canvas.finish(48)
    last, known = history[-1], claims(result)
    keys = [
        line_key(
            f"Best plan: {count(result.station_count, 'station')}, {count(result.operator_count, 'operator')}",
            BLUE,
            2.5,
        ),
        line_key("Mean of the population", ORANGE, 1.2),
        line_key(f"Lower bound, {format_time(known[0].bound if known else last.bound)}", INK, 1.5, DASHED),
    ]
    top = canvas.heading(keys, f"{count(last.generation, 'generation')}, {last.evaluations:,} evaluations")
    # A search that ends just after its time limit does not need another tick.
    seconds = ticks(0, last.elapsed_seconds * 0.99, 6, 0.001)

    best = [(point.elapsed_seconds, point.best_fitness) for point in found]
    mean = [(point.elapsed_seconds, point.mean_fitness) for point in found if point.HasField("mean_fitness")]
    bound = [(0.0, found[0].bound), *((point.elapsed_seconds, point.bound) for point in found)]
    values = [value for _, value in best + mean + bound]
    # The room below keeps the bound off the axis.
    floor = max(0, min(values) - (max(values) - min(values) or 1) / 20)
    first = _FITNESS.get(known[0].objective if known else 0, "stations")
    title = f"Fitness: {first}, plus a fraction that breaks ties"
    x, y = panel(canvas, 0, top, (_SECONDS, title), seconds, ticks(floor, max(values), 6))
    canvas.line([(x(time), y(value)) for time, value in mean], ORANGE, stroke_width=1.2)
    _draw_best(canvas, best, x, y)
    canvas.line(steps([(x(time), y(value)) for time, value in bound]), INK, stroke_width=1.5, stroke_dasharray=DASHED)

    values = [point.smoothness for point in found]
    x, y = panel(
        canvas, 1, top, (_SECONDS, "Smoothness of the best plan"), seconds, ticks(min(values), max(values), 6, 0.001)
    )
    _draw_best(canvas, [(point.elapsed_seconds, point.smoothness) for point in found], x, y)
    return canvas.finish(top + PANEL_HEIGHT)


def _up_to_plan(result: Result, points: list[Progress]) -> list[Progress]:
    """Progress is sent more often than plans are, so its last points may tell of a plan that has not come yet."""
    for index, point in reversed(list(enumerate(points))):
        counts = (point.station_count, point.operator_count) == (result.station_count, result.operator_count)
        if counts and math.isclose(point.smoothness, result.smoothness, rel_tol=1e-9, abs_tol=1e-9):
            return points[: index + 1]
    values = {solving.OBJECTIVE_CYCLE_TIME: result.cycle_time, solving.OBJECTIVE_MOVES: len(result.moves)}
    first = values.get(next(iter(result.objectives), solving.OBJECTIVE_STATIONS), result.station_count)
    return [point for point in points if point.best_fitness >= first]


def _draw_best(canvas: Canvas, points: list[tuple[float, float]], x: Scale, y: Scale) -> None:
    path = steps([(x(time), y(value)) for time, value in points])
    canvas.line(path, BLUE, stroke_width=2.5, stroke_linejoin="round")
    canvas.add("circle", cx=path[-1][0], cy=path[-1][1], r=4, fill=BLUE)
