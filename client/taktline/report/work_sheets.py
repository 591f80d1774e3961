"""The sheet that hangs at an operator's place: the tasks in order, and each model's cycle against the takt."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from taktline._operators import Operator, end_of
from taktline._terms import EXTRAS, TERMS
from taktline.files.numbers import format_time
from taktline.report.charts.canvas import even_parts
from taktline.report.charts.lane import along_round, way_back
from taktline.report.charts.operator_cycle import CYCLE_CHART_WIDTH, operator_cycle_chart
from taktline.report.lettering import text_width
from taktline.report.tables import with_unit
from taktline.report.view import PlanView
from taktline.report.who_does_what import model_titles
from taktline.report.wording import count, listing, time_with_unit
from taktline.v1.line_pb2 import Task
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import Result

_MOST_MODELS = 10  # on one sheet
# In CSS pixels: the width that A4 leaves within the margins, and the height that Letter leaves below the title.
_PAGE_WIDTH, _PAGE_HEIGHT = 700, 870
_COLUMN_GAP = 16
# The font size and the number of columns in which the table is set, in order of preference.
_LAYOUTS = [*product(range(17, 9, -1), [1]), *product(range(12, 7, -1), [2]), (9, 1), (8, 1)]


class Step(NamedTuple):
    """A task on one model. Both are empty where the model does not have it."""

    lead_up: str = ""  # the walk, set-up and wait before it
    span: str = ""


class TaskRow(NamedTuple):
    position: int
    task: Task
    notes: str
    steps: list[Step]


class WorkSheet(NamedTuple):
    title: str
    takt: str
    stamp: str
    warning: str
    remarks: str
    chart: str
    model_titles: list[str]
    rows: list[TaskRow]
    # The walk and set-up back to the first task, by model. Empty if there are none.
    returns: list[str]
    totals: dict[str, list[str]]
    model_percent: int
    font_size: int = 8
    columns: int = 1
    person: str = ""


def work_sheets(view: PlanView, outcome: Result | Evaluation) -> Iterator[WorkSheet]:
    """One for each operator, a station's copies included, and for each ten models."""
    groups = even_parts(view.models, _MOST_MODELS)
    warning = " ".join(filter(None, [_warning(outcome), *(term.sheet_notice(view.line) for term in TERMS)]))
    for operator in view.staffed:
        sheets = [_sheet(view, operator, models, warning) for models in groups]
        for bench in range(1, operator.copies + 1):
            for number, sheet in enumerate(sheets, 1):
                title = sheet.title + f", bench {bench} of {operator.copies}" * (operator.copies > 1)
                title += f" ({number}/{len(sheets)})" * (len(sheets) > 1)
                yield sheet._replace(title=title, person="".join(operator.work.people[bench - 1 : bench]))


def _warning(outcome: Result | Evaluation) -> str:
    if isinstance(outcome, Result) or outcome.valid:
        return ""
    if outcome.violations:
        return f"Do not work to this sheet: the plan breaks {count(len(outcome.violations), 'rule')}."
    return "Do not work to this sheet: the plan is not known to fit."


def _sheet(view: PlanView, operator: Operator, models: Sequence[str], warning: str) -> WorkSheet:
    titles = model_titles(view.models) if len(view.models) > 1 else {models[0]: "Start – finish"}
    names = {model: model if titles[model] == model else f"{titles[model]}: {model}" for model in models}
    chart, height = operator_cycle_chart(view, operator, names if len(view.models) > 1 else {models[0]: ""})
    steps = [_steps(view, operator, model) for model in models]
    rows = [
        TaskRow(position, view.task(task), _notes(view, operator, task), [each.get(task, Step()) for each in steps])
        for position, task in enumerate((planned.task for planned in operator.work.tasks), 1)
    ]
    returns = [_lead_up(*way_back(view, operator, model)) for model in models]
    sheet = WorkSheet(
        operator.title,
        time_with_unit(view.line, view.plan.cycle_time),
        view.stamp,
        warning,
        _remarks(view, operator),
        chart,
        [titles[model] for model in models],
        rows,
        returns if any(returns) else [],
        _totals(view, operator, models),
        min(24 if len(models) == 1 else 19, (58 if len(models) < 6 else 70) // len(models)),
    )
    room = _PAGE_HEIGHT - height * _PAGE_WIDTH / CYCLE_CHART_WIDTH
    percents = {1: sheet.model_percent, 2: min(30, 60 // len(models))}
    tries = (sheet._replace(font_size=size, columns=cols, model_percent=percents[cols]) for size, cols in _LAYOUTS)
    return next((each for each in tries if _fits(each, room)), sheet)


def _steps(view: PlanView, operator: Operator, model: str) -> dict[str, Step]:
    steps, clock, in_round = {}, 0.0, along_round(view, operator, model)
    for task, timing in operator.timings(model):
        walk = in_round[task].walk
        wait = in_round[task].start - clock - walk - timing.set_up
        start, finish, wait = (_shown(view, time) for time in (timing.start, timing.finish, wait))
        steps[task] = Step(_lead_up(walk, timing.set_up, wait), f"{format_time(start)} – {format_time(finish)}")
        clock = max(clock, in_round[task].finish)
    return steps


def _shown(view: PlanView, time: float) -> float:
    """A person's time may be any fraction."""
    return view.rounded(time) if view.line.people else time


def _lead_up(walk: float, set_up: float, wait: float = 0) -> str:
    times = {"walk": walk, "set-up": set_up, "wait": wait}
    return ", ".join(f"{word} {format_time(time)}" for word, time in times.items() if round(time, 6) > 0)


def _notes(view: PlanView, operator: Operator, task: str) -> str:
    """An operator may have to wait for the predecessors that the station's other operators do."""
    waits: dict[str, list[str]] = defaultdict(list)
    for before in dict.fromkeys(view.task(task).predecessors):
        other = view.places.get(before)
        if other and other.station == operator.station and operator not in view.teams[before]:
            waits[other.label if other.name.number else "opposite"].append(view.title(before))
    notes = [f"after {listing(tasks)} ({who})" for who, tasks in waits.items()]
    spaces = dict.fromkeys(_spaces_before(view, operator, task))  # a joint task comes once for each operator
    return "; ".join([*notes, *spaces, *_unattended_before(view, task), *view.work_notes(task)])


def _spaces_before(view: PlanView, operator: Operator, task: str) -> Iterator[str]:
    """Others' tasks that free one of its work spaces just as it starts."""
    own = view.task(task)
    if view.has_legs or not (own.occupies or own.blocks):
        return
    starts = {(each.model, each.start) for one in operator.work.tasks if one.task == task for each in one.timings}
    for planned in (each for side in view.plan.stations[operator.station - 1].sides for each in side.tasks):
        other = view.task(planned.task)
        if operator in view.teams[other.id] or other.id in own.predecessors:
            continue
        clashing = [name for name in own.occupies if name in (*other.occupies, *other.blocks)]
        clashing += [name for name in own.blocks if name in other.occupies]
        if clashing and starts & {(each.model, round(each.finish + other.machine_time, 6)) for each in planned.timings}:
            yield f"once {clashing[0]} is free of {view.title(other.id)} ({view.places[other.id].label})"


def _unattended_before(view: PlanView, task: str) -> Iterator[str]:
    for before in map(view.task, dict.fromkeys(view.task(task).predecessors)):
        here, there = view.places[task], view.places.get(before.id)
        if before.machine_time and there and there.station == here.station:
            machine = f"the machine of {view.title(before.id)}"
            yield f"on the unit that {machine} has finished" if view.has_legs else f"once {machine} has stopped"
        if before.cure_time:
            yield f"once {view.title(before.id)} has cured for {time_with_unit(view.line, before.cure_time)}"


def _remarks(view: PlanView, operator: Operator) -> str:
    tasks = [view.task(planned.task) for planned in operator.work.tasks]
    remarks = [remark for term in TERMS for remark in term.sheet_remarks(operator, tasks)]
    chart = ["The chart shows the whole loop."] * view.has_legs
    origin = "the start of the visit to each leg" if view.has_legs else "the unit's arrival"
    return " ".join([*remarks, f"{with_unit('Start and finish', view.line)} count from {origin}.", *chart])


def _totals(view: PlanView, operator: Operator, models: Sequence[str]) -> dict[str, list[str]]:
    loads = [operator.spent(model) for model in models]
    totals = {"Work": [load.load for load in loads]}
    for field, title in [("wait", "Waits"), *((extra.field, extra.title) for extra in EXTRAS.values())]:
        if any(times := [getattr(load, field) for load in loads]):
            totals[title] = list(map(view.rounded, times)) if field == "margin" else times
    totals["Ready at"] = [view.rounded(end_of(load)) if load.margin else end_of(load) for load in loads]
    return {title: [format_time(_shown(view, time)) for time in times] for title, times in totals.items()}


def _fits(sheet: WorkSheet, room: float) -> bool:
    """Estimates the height. The proportions are those of work_sheet.css."""
    size = sheet.font_size
    width = ((_PAGE_WIDTH + _COLUMN_GAP) / sheet.columns - _COLUMN_GAP) / size
    model = width * sheet.model_percent / 100 - 0.7
    task = width * (1 - sheet.model_percent / 100 * len(sheet.model_titles)) - 3.3
    words = [*sheet.model_titles, *(step.span for row in sheet.rows for step in row.steps)]
    if any(text_width(word, 1) > model for text in words for word in text.split()):
        return False
    cells = [[_lines(title, model) for title in sheet.model_titles], [_lines(text, model) for text in sheet.returns]]
    for row in sheet.rows:
        title = _lines(f"{row.task.id} {row.task.name}", task) + _lines(row.notes, task, 0.85)
        cells.append([title, *(_lines(step.lead_up, model, 0.85) + _lines(step.span, model) for step in row.steps)])
    cells += [[_lines(text, model) for text in texts] for texts in sheet.totals.values()]
    rows = [(1.25 * max(lines) + 0.5) * size + 1 for lines in cells if lines]
    # A second column may repeat the head, and a row is not split.
    table = sum(rows) / sheet.columns + (rows[0] + max(rows)) * (sheet.columns - 1)
    notices = (_lines(text, _PAGE_WIDTH / size - 2) for text in (sheet.stamp, sheet.warning, sheet.remarks))
    return table + sum(1.25 * lines + 1.2 for lines in notices if lines) * size <= room


def _lines(text: str, room: float, size: float = 1) -> float:
    """The height of the wrapped text, in lines of the table's font. Each break may waste part of a line."""
    filled = text_width(text, size) / room
    return size * math.ceil(filled if filled <= 1 else filled * 1.15)
