"""The rows below a station's operators in the Gantt chart: its work spaces, and the machines that run on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from taktline._terms.spaces import spaces_bind
from taktline.files.numbers import format_time
from taktline.report.charts.axes import Scale
from taktline.report.charts.canvas import Canvas, Key
from taktline.report.charts.lane import along_round
from taktline.report.charts.marks import Box, fill_key
from taktline.report.lettering import shorten
from taktline.report.palette import MUTED
from taktline.report.view import PlanView
from taktline.v1.plan_pb2 import Station

ROW = 16
_OCCUPIED, _BLOCKED, _MACHINE = "Space occupied", "Space blocked", "Machine runs"
_FILLS = {_BLOCKED: "#dcdfe3", _OCCUPIED: "#a5dfc8", _MACHINE: "#d9c7f0"}


class Use(NamedTuple):
    kind: str
    task: str
    start: float
    finish: float


class Row(NamedTuple):
    name: str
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
            machines.append(Row("machine", [Use(_MACHINE, name, *span) for span in spans]))
    shown = sorted(spaces) if spaces and spaces_bind(view.line) else []
    return [*(Row(space, spaces[space]) for space in shown), *machines]


def resource_keys(rows: Sequence[Row]) -> list[Key]:
    kinds = {use.kind for row in rows for use in row.uses}
    return [fill_key(kind, fill) for kind, fill in _FILLS.items() if kind in kinds]


def draw_resources(canvas: Canvas, view: PlanView, rows: Sequence[Row], x: Scale, top: float) -> None:
    for index, row in enumerate(rows):
        y = top + index * ROW
        canvas.text(x.start - 4, y + ROW / 2, shorten(row.name, 62, 10), 10, "end", fill=MUTED)
        for kind, task, start, finish in row.uses:
            box = Box(x(start), y + 1.5, max(0.5, x(finish) - x(start) - 1), ROW - 3)
            span = f"{format_time(view.rounded(start))} to {format_time(view.rounded(finish))}"
            canvas.rect(*box, _FILLS[kind], rx=2, tooltip=f"{kind} · {view.title(task)} · {span}")
            canvas.text(box.x + box.width / 2, y + ROW / 2, shorten(task, box.width - 4, 9), 9, "middle")
