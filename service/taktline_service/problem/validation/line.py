"""Faults in a line's models, tasks and times."""

import math

import numpy as np

from taktline._features import KNOWN, describe_lack
from taktline._terms.costs import cost_faults
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, Line
from taktline_service.problem.faults import Faults, cycle_time_faults, range_faults, shown, side_faults
from taktline_service.problem.limits import MAX_CLOCK, MAX_STATIONS, MAX_TIME
from taktline_service.problem.lone_tasks import fits_by_time
from taktline_service.problem.names import Names
from taktline_service.problem.reading import MILLION, millionths, model_names, time_table
from taktline_service.problem.terms import RULE_KINDS, TERMS
from taktline_service.problem.validation.fit import WAYS_OUT
from taktline_service.problem.validation.precedence import precedence_faults


def line_faults(line: Line, cycle_time: float | None, *, shortest_cycle: bool) -> Faults:
    names = Names(task.id for task in line.tasks)
    if not line.tasks:
        yield FieldViolation("line.tasks", "the line has no tasks")
    if line.HasField("cycle_time"):
        yield from cycle_time_faults("line.cycle_time", line.cycle_time)
    if line.HasField("stations"):
        yield from range_faults("line.stations", "the number of stations", line.stations, 1, MAX_STATIONS)
    for name, text in cost_faults({field.name: amount for field, amount in line.costs.ListFields()}):
        yield FieldViolation(f"line.costs.{name}", text)
    yield from _model_faults(line)
    yield from _station_name_faults(line)
    yield from _task_faults(line, names)
    yield from _time_faults(line, cycle_time, shortest_cycle)
    yield from precedence_faults(line, names)
    yield from _unknown_rule_faults(line)
    for term in TERMS:
        yield from term.faults(line, names)


def _unknown_rule_faults(line: Line) -> Faults:
    for index, rule in enumerate(line.rules):
        kind, field = rule.WhichOneof("kind"), f"line.rules[{index}]"
        if kind == "features":
            if unknown := [name[:40] for name in rule.features.names[:100] if name not in KNOWN]:
                yield FieldViolation(f"{field}.features", describe_lack("this server", unknown))
            if index != len(line.rules) - 1:
                yield FieldViolation(f"{field}.features", "the features must be the last rule")
        elif kind not in RULE_KINDS:
            yield FieldViolation(field, f"rule number {index + 1} is empty, or of an unknown kind")


def _model_faults(line: Line) -> Faults:
    seen = set()
    weighted = [model for model in line.models if model.HasField("demand_share")]
    for index, model in enumerate(line.models):
        field = f"line.models[{index}]"
        if not model.name.strip():
            yield FieldViolation(f"{field}.name", f"model number {index + 1} has no name")
        elif model.name in seen:
            yield FieldViolation(f"{field}.name", f"model {model.name} is listed twice")
        seen.add(model.name)
        if weighted and not model.HasField("demand_share"):
            text = f"model {model.name} has no demand share; give one to every model, or to none"
            yield FieldViolation(f"{field}.demand_share", text)
        elif not 0 <= model.demand_share < math.inf:
            text = f"model {model.name} has demand share {shown(model.demand_share)}; it must be finite and 0 or more"
            yield FieldViolation(f"{field}.demand_share", text)
    if weighted and all(model.demand_share == 0 for model in weighted):
        yield FieldViolation("line.models", "every demand share is 0; at least one must be above 0")


def _station_name_faults(line: Line) -> Faults:
    seen = set()
    for index, name in enumerate(line.station_names):
        field = f"line.station_names[{index}]"
        if not name.strip() or not name.isprintable():
            yield FieldViolation(field, f"the name of station number {index + 1} is empty, or cannot be printed")
        elif name in seen:
            yield FieldViolation(field, f"two stations are called {name}; each needs its own name")
        seen.add(name)


def _task_faults(line: Line, names: Names) -> Faults:
    models = len(line.models) or 1
    for index, task in enumerate(line.tasks):
        field = f"line.tasks[{index}]"
        if not task.id.strip():
            yield FieldViolation(f"{field}.id", f"task number {index + 1} has no id")
        elif names.index[task.id] != index:
            yield FieldViolation(f"{field}.id", f"task {task.id} is listed twice; each task needs its own id")
        if len(task.times) != models:
            text = f"task {task.id} needs one time per model, so {models}, but has {len(task.times)}"
            yield FieldViolation(f"{field}.times", text)
        if task.side and not (line.two_sided and task.side in (SIDE_LEFT, SIDE_RIGHT)):
            yield from side_faults(f"{field}.side", f"task {task.id}", task.side, line.two_sided)


def _time_faults(line: Line, cycle_time: float | None, shortest_cycle: bool) -> Faults:
    """One fault per task and kind, however many of its models have it."""
    models, times = model_names(line), time_table(line)
    finite = np.isfinite(times)
    usable = finite & (times >= 0) & (times <= MAX_TIME)
    scaled = np.rint(np.where(usable, times, 0) * MILLION)
    kinds = [
        (~finite, "which is not a finite number", ""),
        (finite & (times < 0), "but a time cannot be negative", ""),
        (finite & (times > MAX_TIME), f"above the limit of {MAX_TIME:,}", ""),
    ]
    if cycle_time is not None and fits_by_time(line) and not any(cycle_time_faults("", cycle_time)):
        kinds.append(
            (scaled > millionths(cycle_time), f"longer than the cycle time of {shown(cycle_time)}", f"; {WAYS_OUT}")
        )
    for wrong, complaint, advice in kinds:
        counts = wrong.sum(axis=1).tolist()
        worst = np.where(wrong, scaled + 1, 0).argmax(axis=1)
        for index in np.flatnonzero(counts).tolist():
            model, more = worst[index], counts[index] - 1
            on = f" on {models[model]}" if len(models) > 1 else ""
            others = f" (likewise on {more} more model{'s' * (more > 1)})" if more else ""
            text = f"task {line.tasks[index].id} takes {shown(times[index, model])}{on}, {complaint}{others}{advice}"
            yield FieldViolation(f"line.tasks[{index}].times[{model}]", text)
    if line.tasks and usable.all() and not scaled.any() and all(len(task.times) == len(models) for task in line.tasks):
        yield FieldViolation("line.tasks", "the line has no work: every task's time is 0")
    if shortest_cycle and (work := scaled.max(axis=1).sum() / MILLION) > MAX_CLOCK:
        text = f"the task times add up to {shown(work)}, above the limit of {MAX_CLOCK:,} for finding a cycle time"
        yield FieldViolation("line.tasks", f"{text}; use a larger unit")
