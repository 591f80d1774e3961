"""Joins a workbook that has a sheet of tasks for each model into one line."""

from taktline.files.building.draft import Draft
from taktline.files.building.term_columns import merge_terms
from taktline.files.cells.addresses import Address
from taktline.files.words.vocabulary import fold
from taktline.v1.plan_pb2 import Assignment, Placement


def join_models(draft: Draft, parts: dict[str, Draft]) -> None:
    """A model lacks the tasks that its sheet does not list. The links and rules of every sheet hold for the line."""
    line, first = draft.line, next(iter(parts.values())).line
    line.time_unit = first.time_unit
    found = next(iter(parts.values())).rows
    draft.rows.header_row, draft.rows.task_rows = found.header_row, found.task_rows
    for index, (model, part) in enumerate(parts.items()):
        draft.problems.extend(part.problems)
        draft.plant_titles |= part.plant_titles
        draft.guesses += [guess for guess in part.guesses if guess not in draft.guesses]
        draft.rows.skipped_rows += part.rows.skipped_rows
        draft.rows.totals += [total._replace(model=model) for total in part.rows.totals]
        for flag, problems in part.term_problems.items():
            draft.term_problems[flag].extend(problems)
        line.models.add(name=model)
        line.two_sided |= part.line.two_sided
        sheet = Address(next(iter(part.addresses.values()), Address()).table)
        if len(part.line.models) > 1:
            draft.problems.add("the sheet has several models of its own: read it alone, with --sheet", sheet)
        if part.line.time_unit != first.time_unit:
            draft.problems.add("the times' unit is not that of the first model: give each sheet the same", sheet)
        _join_tasks(draft, part, index, len(parts))
    rules = set[bytes]()
    for part in parts.values():
        for at, task in enumerate(part.line.tasks):
            for index, before in enumerate(task.predecessors):
                draft.add_arc(before, task.id, part.addresses[f"line.tasks[{at}].predecessors[{index}]"])
        for at, pair in enumerate(part.line.sync_pairs):
            draft.add_pair(pair.first, pair.second, part.addresses[f"line.sync_pairs[{at}]"])
        for at, rule in enumerate(part.line.rules):
            if (content := rule.SerializeToString()) not in rules:
                rules.add(content)
                draft.add_rule(rule, part.addresses[f"line.rules[{at}]"])


def join_plans(draft: Draft, plans: list[Assignment]) -> Assignment | None:
    placements: dict[str, Placement] = {}
    for placement in (placement for plan in plans for placement in plan.placements):
        if placements.setdefault(placement.task, placement) != placement:
            draft.problems.add(f"task {placement.task} has two current places on the models' sheets: make them agree")
    return Assignment(placements=placements.values()) if placements else None


def _join_tasks(draft: Draft, part: Draft, model: int, models: int) -> None:
    for at, task in enumerate(part.line.tasks):
        address = part.addresses[f"line.tasks[{at}]"]
        if task.id not in draft.tasks:
            draft.add_task(task.id, address)
            draft.tasks[task.id].times.extend([0] * models)
        joined = draft.tasks[task.id]
        if task.name and joined.name and fold(task.name) != fold(joined.name):
            draft.problems.add(
                f"task {task.id} is '{task.name[:80]}' here, but '{joined.name[:80]}' on an earlier sheet: "
                "give the same work one id and name on every sheet, and other work another id",
                address,
            )
        if task.side and joined.side and task.side != joined.side:
            draft.problems.add(f"task {task.id} has the other side on an earlier sheet: make the two agree", address)
        joined.name, joined.side = joined.name or task.name, joined.side or task.side
        merge_terms(draft, task.id, task, address)
        joined.times[model] = task.times[0]
        draft.record(task.id, f".times[{model}]", part.addresses.get(f"line.tasks[{at}].times[0]", address))
