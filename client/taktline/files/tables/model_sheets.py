"""Joins a workbook that has a sheet of tasks for each model into one line."""

from collections.abc import Collection

from taktline.files.draft import Draft
from taktline.files.places import Place
from taktline.files.tables.header import Table
from taktline.files.tables.term_columns import merge_terms
from taktline.files.titles import read_title
from taktline.files.words import LISTS, TASK_SET_MODELS, fold
from taktline.v1.plan_pb2 import Assignment, Placement


def model_of(table: Table, known: Collection[str]) -> str:
    """The model that a sheet's name gives beyond doubt. 'A' and 'V2' may as well be lines or revisions."""
    name = table.sheet.name.strip()
    if fold(name) in {*LISTS["product"], *map(fold, (*known, *TASK_SET_MODELS))}:
        return name
    title = read_title(name)
    return title.qualifier if title.is_model else ""


def join_models(draft: Draft, parts: dict[str, Draft]) -> None:
    """A model lacks the tasks that its sheet does not list. The links and rules of every sheet hold for the line."""
    line, first = draft.line, next(iter(parts.values())).line
    line.time_unit = first.time_unit
    layout = next(iter(parts.values())).layout
    draft.layout.header_row, draft.layout.task_rows = layout.header_row, layout.task_rows
    for index, (model, part) in enumerate(parts.items()):
        draft.problems.extend(part.problems)
        draft.layout.skipped_rows += part.layout.skipped_rows
        draft.layout.totals += [total._replace(model=model) for total in part.layout.totals]
        for flag, problems in part.term_problems.items():
            draft.term_problems[flag].extend(problems)
        line.models.add(name=model)
        line.two_sided |= part.line.two_sided
        sheet = Place(next(iter(part.places.values()), Place()).table)
        if len(part.line.models) > 1:
            draft.problems.add("the sheet has several models of its own: read it alone, with --sheet", sheet)
        if part.line.time_unit != first.time_unit:
            draft.problems.add("the times' unit is not that of the first model: give each sheet the same", sheet)
        _join_tasks(draft, part, index, len(parts))
    rules = set[bytes]()
    for part in parts.values():
        for at, task in enumerate(part.line.tasks):
            for index, before in enumerate(task.predecessors):
                draft.add_arc(before, task.id, part.places[f"line.tasks[{at}].predecessors[{index}]"])
        for at, pair in enumerate(part.line.sync_pairs):
            draft.add_pair(pair.first, pair.second, part.places[f"line.sync_pairs[{at}]"])
        for at, rule in enumerate(part.line.rules):
            if (content := rule.SerializeToString()) not in rules:
                rules.add(content)
                draft.add_rule(rule, part.places[f"line.rules[{at}]"])


def join_plans(draft: Draft, plans: list[Assignment]) -> Assignment | None:
    placements: dict[str, Placement] = {}
    for placement in (placement for plan in plans for placement in plan.placements):
        if placements.setdefault(placement.task, placement) != placement:
            draft.problems.add(f"task {placement.task} has two current places on the models' sheets: make them agree")
    return Assignment(placements=placements.values()) if placements else None


def _join_tasks(draft: Draft, part: Draft, model: int, models: int) -> None:
    for at, task in enumerate(part.line.tasks):
        place = part.places[f"line.tasks[{at}]"]
        if task.id not in draft.tasks:
            draft.add_task(task.id, place)
            draft.tasks[task.id].times.extend([0] * models)
        joined = draft.tasks[task.id]
        if task.name and joined.name and fold(task.name) != fold(joined.name):
            draft.problems.add(
                f"task {task.id} is '{task.name[:80]}' here, but '{joined.name[:80]}' on an earlier sheet: "
                "give the same work one id and name on every sheet, and other work another id",
                place,
            )
        if task.side and joined.side and task.side != joined.side:
            draft.problems.add(f"task {task.id} has the other side on an earlier sheet: make the two agree", place)
        joined.name, joined.side = joined.name or task.name, joined.side or task.side
        merge_terms(draft, task.id, task, place)
        joined.times[model] = task.times[0]
        draft.record(task.id, f".times[{model}]", part.places.get(f"line.tasks[{at}].times[0]", place))
