"""Each operator's tasks and loads, as the report, the terminal and the workbook lead with them."""

from collections.abc import Sequence
from typing import NamedTuple

from taktline._operators import Operator, has_names
from taktline.report.bottleneck import time_used
from taktline.report.lettering import text_width
from taktline.report.tables import Share
from taktline.report.view import PlanView
from taktline.v1.line_pb2 import Task

TITLE = "Who does what"
_MOST_LOAD_COLUMNS = 4
_WIDEST_MODEL_TITLE = 7  # in ems


class OperatorRow(NamedTuple):
    operator: Operator
    tasks: list[Task]
    loads: list[float]
    time_used: Share


class WhoDoesWhat(NamedTuple):
    load_titles: list[str]
    # One for each operator, staffed or not.
    rows: list[OperatorRow]
    # What the titles stand for, where they are not the models' names.
    key: list[str]
    # Whether the operators are named people.
    named: bool


def who_does_what(view: PlanView) -> WhoDoesWhat:
    per_model = 1 < len(view.models) <= _MOST_LOAD_COLUMNS
    rows, named = [], has_names(view.plan)
    for operator in view.operators:
        loads = [view.rounded(load.load) if named else load.load for load in operator.work.loads]
        tasks = [view.task(planned.task) for planned in operator.work.tasks]
        used = Share(time_used(view, operator).share if tasks else 0)
        rows.append(OperatorRow(operator, tasks, loads if per_model else [max(loads, default=0)], used))
    if not per_model:
        return WhoDoesWhat(["Load" if len(view.models) == 1 else "Highest load"], rows, [], named)
    titles = model_titles(view.models)
    key = [f"{title}: {model}" for model, title in titles.items() if title != model]
    return WhoDoesWhat([f"{title} load" for title in titles.values()], rows, key, named)


def model_titles(models: Sequence[str]) -> dict[str, str]:
    """For the heads of columns. Long names give way to numbers: cut short, two of them may look the same."""
    if all(text_width(model, 1) <= _WIDEST_MODEL_TITLE for model in models):
        return {model: model for model in models}
    return {model: f"Model {number}" for number, model in enumerate(models, 1)}
