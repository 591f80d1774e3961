"""An engineering change: a new list of tasks in a line that has rules, terms, settings and a plan."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from typing import Any

from taktline._changes.fields import key_of
from taktline._changes.lines import LinePair, describe_tasks, model_names
from taktline._features import unmark
from taktline._station_names import station_label
from taktline._takt import _unit_seconds, with_units
from taktline._terms import COLUMNS
from taktline._text import listed, listing
from taktline.errors import FieldViolation, InvalidInputError
from taktline.files import LineFile, ReadOptions, Upload, read_line_file, with_terms
from taktline.files.building.station_order import station_fields
from taktline.report.wording import describe_rule
from taktline.v1.line_pb2 import Line, Rule, Task
from taktline.v1.solving_pb2 import SolveRequest

Note = Callable[[str], None]
File = str | PathLike[str] | Upload

# The fields of `Line` that say which line it is and what is asked of it, and those with a rule of their own below.
NOT_TERMS = {"name", "cycle_time", "stations", "station_names", "time_unit", "based_on", "guesses"}
NOT_TERMS |= {"tasks", "models", "two_sided", "sync_pairs", "rules"}
# The column roles that are not called after their field.
_FIELD_OF_ROLE = {"successors": "predecessors", "sync_with": "sync_pairs"}


def with_tasks(
    today: SolveRequest | LineFile | File,
    tasks: Line | LineFile | File,
    options: ReadOptions | None = None,
    *,
    on_note: Note | None = None,
) -> SolveRequest:
    """The request for an engineering change: today's rules, terms, settings and plan, with a new list of tasks.

    `today` is a saved workbook or report, or a request. `options` say how to read `tasks`, if that is a file.
    A column that the list lacks keeps today's values. `on_note` is told which tasks are added, dropped and
    retimed, and each rule that lapses with a dropped task.
    """
    note = on_note or (lambda text: None)
    if not isinstance(today, SolveRequest):
        saved = today if isinstance(today, LineFile) else read_line_file(today, on_note=note)
        today = SolveRequest(line=saved.line, options=saved.options, starting_plan=saved.starting_plan)
    if isinstance(tasks, Line):
        return change_tasks(today, tasks, (), note)
    table = (
        tasks if isinstance(tasks, LineFile) else read_tasks(tasks, options or ReadOptions(), model_names(today.line))
    )
    about_terms: list[str] = []  # Alone, the list has tools with no rule and zones with no walks.
    with_terms(table.line, on_note=about_terms.append)
    for text in table.notes:
        if text not in about_terms:
            note(text)
    if table.starting_plan and today.starting_plan.placements:
        note("The stations in the new list are not used: the starting plan is today's.")
    request = change_tasks(today, table.line, [column.role for column in table.columns], note)
    if table.starting_plan and not today.starting_plan.placements and not today.line.station_names:
        request.starting_plan.CopyFrom(table.starting_plan)
        request.line.station_names[:] = table.line.station_names
    return request


def read_tasks(source: File, options: ReadOptions, models: Sequence[str]) -> LineFile:
    """Where a list's titles alone do not show its models, as with 'Time Petrol', the names of today's do."""

    def with_models() -> LineFile:
        found = read_line_file(source, replace(options, demand=options.demand or dict.fromkeys(models, 1)))
        for model in () if options.demand else found.line.models:
            model.ClearField("demand_share")
        return replace(
            found, notes=tuple(text for text in found.notes if options.demand or not text.startswith("Demand"))
        )

    try:
        table = read_line_file(source, options)
    except InvalidInputError as error:
        with suppress(InvalidInputError):
            if len(models) > 1:
                return with_models()
        raise error from None
    if len(models) > 1 and set(models).isdisjoint(model_names(table.line)):
        with suppress(InvalidInputError):
            return with_models()
    return table


def change_tasks(today: SolveRequest, tasks: Line, stated: Collection[str], note: Note) -> SolveRequest:
    """See `ChangeTasksRequest` in changes.proto."""
    request, new = SolveRequest(), Line()
    request.CopyFrom(today)
    new.CopyFrom(tasks)
    line = request.line
    unmark(line)
    unmark(new)
    if not new.tasks:
        raise _refusal("the new list has no task")
    old = Line()
    old.CopyFrom(line)
    _convert_times(new, old, note)
    _take_models(line, new, note)
    _take_tasks(line, new, {_FIELD_OF_ROLE.get(name, name) for name in stated}, note)
    _take_rules(line, new, note)
    _take_terms(line, new, note)
    pair = LinePair(old, line)
    note(describe_tasks(pair.added, pair.dropped, pair.retimed) or "No task is added, dropped or retimed.")
    _leave_out(line, set(pair.dropped), note)
    known = {task for person in line.people for task in person.tasks}
    if line.people and (unknown := [task for task in pair.added if task not in known]):
        note(f"Nobody in the skill matrix can do these new tasks, so give a matrix that has them: {listed(unknown)}.")
    line.CopyFrom(with_terms(line, on_note=note))
    if request.options.HasField("takt"):
        request.options.takt.CopyFrom(with_units(request.options.takt, line))
    # After two changes with no search between them, the plan is still the one for the first line.
    if request.starting_plan.placements and not request.HasField("starting_line"):
        request.starting_line.CopyFrom(old)
    for placement in request.starting_plan.placements:
        placement.ClearField("starts")  # They were worked out for other times and links.
    return request


def _convert_times(new: Line, old: Line, note: Note) -> None:
    if not (new.time_unit and old.time_unit) or new.time_unit == old.time_unit:
        return
    one, other = _unit_seconds(new), _unit_seconds(old)
    if not (one and other) or new.walks or new.set_ups:
        raise _refusal(f"the new list is in {new.time_unit}, and today's line in {old.time_unit}: convert it")
    factor = float(one / other)
    for task in new.tasks:
        task.times[:] = [round(time * factor, 6) for time in task.times]
        for field, value in task.ListFields():
            if field.name in COLUMNS and COLUMNS[field.name].kind == "time":
                setattr(task, field.name, round(value * factor, 6))
    if factor != 1:
        note(f"The new list's times are converted from {new.time_unit} to {old.time_unit}.")


def _take_models(line: Line, new: Line, note: Note) -> None:
    """Those that stay keep their order, and their demand unless the list has one."""
    before, after = model_names(line), model_names(new)
    if len(before) == len(after) == 1:
        return
    if line.models and set(before).isdisjoint(after):
        titles = listing([f"time:{name}" for name in before])
        raise _refusal(f"the new list has no times for {listing(before)}: title its columns {titles}")
    names = [name for name in before if name in after] + [name for name in after if name not in before]
    for task in new.tasks:
        if len(task.times) == len(after):  # Validation names any other.
            task.times[:] = [task.times[after.index(name)] for name in names]
    has_demand = any(model.HasField("demand_share") for model in new.models)
    models = {model.name: model for model in (*new.models, *(() if has_demand else line.models))}
    changed = Line(models=[models[name] for name in names])
    if gone := [model.name for model in line.models if model.name not in after]:
        note(f"Models that the new list drops: {listed(gone)}.")
    if come := [name for name in after if name not in before]:
        note(f"Models that the new list adds: {listed(come)}.")
    if has_demand and any(model not in line.models for model in changed.models):
        note("The new list's demand replaces today's.")
    del line.models[:]
    line.models.extend(changed.models)


def _take_tasks(line: Line, new: Line, stated: set[str], note: Note) -> None:
    stated |= {name for task in new.tasks for name in _set_fields(task)} | {"id", "times"}
    before, kept = {task.id: task for task in line.tasks}, dict[str, None]()
    ids = {task.id for task in new.tasks}
    for task in new.tasks:
        old = before.get(task.id, Task())
        for name in (name for name in _set_fields(old) if name not in stated):
            field, _, key = name.partition(":")
            value: Any = getattr(old, field)
            value = {key: value[key]} if key else value
            value = _inherited(old, before, ids) if field == "predecessors" else value
            task.MergeFrom(Task(**{field: value}))
            kept[name] = None
    if new.sync_pairs or "sync_pairs" in stated:
        del line.sync_pairs[:]
        line.sync_pairs.extend(new.sync_pairs)
    elif line.sync_pairs:
        kept["sync_pairs"] = None
    if kept:
        titles = listing([name.replace("_", " ") for name in kept])
        note(f"The new list has no column for {titles}, so the tasks that stay keep today's.")
    del line.tasks[:]
    line.tasks.extend(new.tasks)
    line.two_sided |= new.two_sided
    line.time_unit = line.time_unit or new.time_unit
    line.guesses[:] = new.guesses


def _set_fields(task: Task) -> Iterator[str]:
    for field, value in task.ListFields():
        is_map = field.message_type and field.message_type.GetOptions().map_entry
        yield from (f"{field.name}:{key}" for key in value) if is_map else [field.name]


def _inherited(task: Task, before: dict[str, Task], ids: set[str]) -> list[str]:
    """Its predecessors. Precedence passes through one that is dropped."""
    found = list(dict.fromkeys(task.predecessors))
    for other in found:
        if other not in ids and other in before:
            found += [each for each in before[other].predecessors if each not in found]
    return [other for other in found if other in ids]


def _take_rules(line: Line, new: Line, note: Note) -> None:
    if new.station_names and line.station_names:
        for holder, field in station_fields(new):
            name = station_label(new.station_names, getattr(holder, field))
            if name not in line.station_names:
                raise _refusal(f"a rule of the new list names station {name}, which today's line does not have")
            setattr(holder, field, list(line.station_names).index(name) + 1)
    known = {rule.SerializeToString() for rule in line.rules}
    # Several groups or closed sides may stand side by side, but a task has one pin and a tool one number.
    single = {
        key_of(rule): rule for rule in line.rules if key_of(rule) != (rule.WhichOneof("kind") or "").replace("_", " ")
    }
    for rule in new.rules:
        if rule.SerializeToString() in known:
            continue
        said = describe_rule(rule, line.station_names)
        if old := single.pop(key_of(rule), None):
            note(f"The new list replaces a rule: {said}, in place of: {describe_rule(old, line.station_names)}.")
            old.CopyFrom(rule)
        else:
            note(f"The new list adds a rule: {said}.")
            line.rules.append(rule)


def _take_terms(line: Line, new: Line, note: Note) -> None:
    for field, value in new.ListFields():
        if field.name not in NOT_TERMS and value != getattr(line, field.name):
            note(f"Taken from the new list: its {field.name.replace('_', ' ')}.")
            line.ClearField(field.name)
            line.MergeFrom(Line(**{field.name: value}))


def _leave_out(line: Line, dropped: set[str], note: Note) -> None:
    """Removes what the line says about these tasks."""
    rest = Line(rules=[rule for rule in line.rules if _outlives(rule, dropped, line, note)])
    for pair in line.sync_pairs:
        if dropped.isdisjoint((pair.first, pair.second)):
            rest.sync_pairs.append(pair)
        else:
            note(f"A pair lapses with its dropped task: {pair.first} and {pair.second} start together.")
    rest.set_ups.extend(each for each in line.set_ups if each.from_task not in dropped)
    for name in ("rules", "sync_pairs", "set_ups"):
        line.ClearField(name)
    line.MergeFrom(rest)
    for set_ups in line.set_ups:
        _strike(dropped, set_ups.to_tasks, set_ups.times, set_ups.return_times)
    for person in line.people:
        _strike(dropped, person.tasks, person.paces, person.times)


def _outlives(rule: Rule, dropped: set[str], line: Line, note: Note) -> bool:
    """A group of tasks goes on without the dropped ones, while it has two."""
    held = getattr(rule, rule.WhichOneof("kind") or "pin")
    tasks = [held.task] if hasattr(held, "task") else list(getattr(held, "tasks", ()))
    if not (gone := [task for task in tasks if task in dropped]):
        return True
    said, left = describe_rule(rule, line.station_names), [task for task in tasks if task not in dropped]
    if len(left) < 2:
        note(f"A rule lapses with the dropped task{'s' * (len(gone) > 1)} {listing(gone)}: {said}.")
        return False
    note(f"A rule goes on without the dropped task{'s' * (len(gone) > 1)} {listing(gone)}: {said}.")
    held.tasks[:] = left
    return True


def _strike(dropped: set[str], tasks: Any, *beside: Any) -> None:
    """Removes the dropped tasks from a list, and their entries from the lists that run beside it."""
    if gone := {index for index, task in enumerate(tasks) if task in dropped}:
        for entries in (tasks, *beside):
            entries[:] = [each for index, each in enumerate(entries) if index not in gone]


def _refusal(text: str) -> InvalidInputError:
    return InvalidInputError([FieldViolation("tasks", text)])
