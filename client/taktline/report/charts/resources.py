"""The rows below a station's operators in the Gantt chart: its work spaces, and the machines that run on."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from taktline._terms.spaces import spaces_bind
from taktline._text import listed
from taktline.files.numbers import format_time
from taktline.report.charts.axes import Scale
from taktline.report.charts.canvas import Canvas, Key
from taktline.report.charts.lane import along_round
from taktline.report.charts.marks import Box, fill_key
from taktline.report.lettering import shorten, text_width
from taktline.report.palette import MUTED
from taktline.report.view import PlanView
from taktline.v1.plan_pb2 import Station

ROW = 16
_MOST_SPACES = 8  # at a station, for each to get a row
_OCCUPIED, _BLOCKED, _MACHINE = "Space occupied", "Space blocked", "Machine runs"
_FILLS = {_BLOCKED: "#dcdfe3", _OCCUPIED: "#a5dfc8", _MACHINE: "#d9c7f0"}


class Use(NamedTuple):
    kind: str
    task: str
    start: float
    finish: float


class Row(NamedTuple):
    names: list[str]
    uses: list[Use]


def resource_rows(view: PlanView, model: str, station: Station) -> list[Row]:
    timings = {
        task: timing for one in view.operators_of(station) for task, timing in along_round(view, one, model).items()
    }
    spaces: dict[str, list[Use]] = defaultdict(list)
    machines = []
    for name, timing in timings.items():
        task = view.task(name)
        end = timing.finish + task.machine_time
        for kind, names in ((_BLOCKED, task.blocks), (_OCCUPIED, task.occupies)):
            for space in names:
                spaces[space].append(Use(kind, name, timing.start, end))
        if task.machine_time:
            # On a U it runs on into the operator's next round.
            over = end - view.plan.cycle_time if view.has_legs and timing.finish <= view.plan.cycle_time else 0
            spans = [(timing.finish, view.plan.cycle_time), (0, over)] if over > 0 else [(timing.finish, end)]
            machines.append(Row(["machine"], [Use(_MACHINE, name, *span) for span in spans]))
    return [*(_space_rows(spaces) if spaces and spaces_bind(view.line) else []), *machines]


def _space_rows(spaces: dict[str, list[Use]]) -> list[Row]:
    """Of many, as on an aircraft, only those that tasks compete for are shown, and alike ones share a row."""
    names = sorted(spaces, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(9), name))
    if len(names) <= _MOST_SPACES:
        return [Row([name], spaces[name]) for name in names]
    alike: dict[tuple[Use, ...], list[str]] = defaultdict(list)
    for name in names:
        alike[tuple(spaces[name])].append(name)
    contested = [uses for uses in alike if len(set(uses)) > 1 and any(use.kind == _OCCUPIED for use in uses)]
    return [Row(alike[uses], list(uses)) for uses in contested]


def resource_keys(rows: Sequence[Row]) -> list[Key]:
    kinds = {use.kind for row in rows for use in row.uses}
    return [fill_key(kind, fill) for kind, fill in _FILLS.items() if kind in kinds]


def draw_resources(canvas: Canvas, view: PlanView, rows: Sequence[Row], x: Scale, top: float) -> None:
    for index, row in enumerate(rows):
        y = top + index * ROW
        more = f" +{len(row.names) - 1}" * (len(row.names) > 1)
        name = shorten(row.names[0], 66 - text_width(more, 10), 10) + more
        canvas.text(x.start - 4, y + ROW / 2, name, 10, "end", fill=MUTED)
        which = f": {listed(row.names, 30)}" * bool(more)
        for kind, task, start, finish in row.uses:
            box = Box(x(start), y + 1.5, max(0.5, x(finish) - x(start) - 1), ROW - 3)
            span = f"{format_time(view.rounded(start))} to {format_time(view.rounded(finish))}"
            canvas.rect(*box, _FILLS[kind], rx=2, tooltip=f"{kind}{which} · {view.title(task)} · {span}")
            canvas.text(box.x + box.width / 2, y + ROW / 2, shorten(task, box.width - 4, 9), 9, "middle")
