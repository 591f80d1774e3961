"""An operator's work sheet: the tasks in order, with their times on each model."""

from taktline.files.numbers import format_time
from taktline.report.tables import Cell, Table, with_unit
from taktline.report.view import EXTRAS, Operator, PlanView
from taktline.report.wording import describe_copies

_MOST_MODEL_COLUMNS = 4


def work_sheet(view: PlanView, operator: Operator) -> Table:
    """The last rows hold the loads, and what else takes the operator's time."""
    rows: list[list[Cell]] = []
    for position, planned in enumerate(operator.work.tasks, 1):
        task = planned.task
        spans = {one.model: f"{format_time(one.start)} – {format_time(one.finish)}" for one in planned.timings}
        after = ", ".join(_predecessor(view, operator, other) for other in view.task(task).predecessors)
        rows.append([position, task, view.task(task).name, *_by_model(view, spans), after, "; ".join(view.notes(task))])
    extras = {
        field: title for field, title in EXTRAS.items() if any(getattr(one, field) for one in operator.work.loads)
    }
    for field, title in ({"load": "Load"} | extras | ({"end": "Ready at"} if extras else {})).items():
        times = {model: getattr(operator.spent(model), field) for model in view.models}
        times = {model: view.rounded(time) for model, time in times.items()} if field in ("margin", "end") else times
        rows.append([None, title, "", *_by_model(view, {model: format_time(x) for model, x in times.items()}), "", ""])
    titles = view.models if 1 < len(view.models) <= _MOST_MODEL_COLUMNS else ["Time"]
    header = ["#", "Task", "Name", *(with_unit(title, view.line) for title in titles), "After", "Notes"]
    return Table(
        operator.place.capitalize() + f", {describe_copies(operator.copies)}" * (operator.copies > 1), header, rows
    )


def time_column_percent(view: PlanView) -> int:
    """The width of each column of times. All sheets have the same, so that they line up."""
    if len(view.models) > _MOST_MODEL_COLUMNS:
        return 36
    timings = (one for operator in view.operators for task in operator.work.tasks for one in task.timings)
    digits = max((len(format_time(one.start) + format_time(one.finish)) for one in timings), default=0)
    return min(max(10, digits + 6), 46 // max(2, len(view.models)))


def _by_model(view: PlanView, texts: dict[str, str]) -> list[str]:
    if len(view.models) > _MOST_MODEL_COLUMNS:
        return ["; ".join(f"{model}: {text}" for model, text in texts.items())]
    return [texts.get(model, "·") for model in view.models]


def _predecessor(view: PlanView, operator: Operator, task: str) -> str:
    """Those across the station are the ones that an operator may have to wait for."""
    place = view.places.get(task)
    across = place is not None and place.station == operator.station and place.work.side != operator.work.side
    return f"{task} (opposite)" if across else task
