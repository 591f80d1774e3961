"""Faults in a plant's terms. A field that nothing puts in force is not looked at."""

from collections.abc import Iterator

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.limits import MAX_BENCHES, MAX_CLOCK, MAX_OVERRUN, MAX_STATIONS, MAX_TIME
from taktline_service.problem.validation.numbers import Faults, range_faults, shown


def term_faults(line: Line) -> Faults:
    yield from range_faults("line.overrun", "the overrun in percent", line.overrun, 0, MAX_OVERRUN)
    uncertain = line.HasField("service_level")
    if uncertain and not 50 <= line.service_level < 100:
        text = f"the service level is {shown(line.service_level)}, but must be a percentage from 50 to below 100"
        hint = f" (did you mean {shown(line.service_level * 100)}?)" if 0.5 <= line.service_level < 1 else ""
        yield FieldViolation("line.service_level", text + hint)
    for index, task in enumerate(line.tasks):
        field = f"line.tasks[{index}]"
        if task.benches:
            what = f"the number of benches of task {task.id}"
            yield from range_faults(f"{field}.benches", what, task.benches, 1, MAX_BENCHES)
        if line.overrun:
            yield from range_faults(f"{field}.take_rate", f"the take rate of task {task.id}", task.take_rate, 0, 100)
        if uncertain:
            what = f"the standard deviation of task {task.id}"
            yield from range_faults(f"{field}.std_dev", what, task.std_dev, 0, MAX_TIME)
    yield from _limit_and_tool_faults(line)


def _limit_and_tool_faults(line: Line) -> Faults:
    seen = set()
    for index, rule in enumerate(line.rules):
        if (kind := rule.WhichOneof("kind")) not in ("limit", "tool"):
            continue
        field, name = f"line.rules[{index}].{kind}", rule.limit.name or rule.tool.name
        if not name.strip():
            yield FieldViolation(f"{field}.name", f"the {kind} in rule number {index + 1} has no name")
        elif (kind, name) in seen:
            yield FieldViolation(f"{field}.name", f"the {kind} {name} is given twice")
        elif kind == "tool":
            what = f"the number of stations with the tool {name}"
            yield from range_faults(f"{field}.stations", what, rule.tool.stations, 1, MAX_STATIONS)
        else:
            yield from range_faults(f"{field}.amount", f"the limit on {name}", rule.limit.amount, 0, MAX_TIME)
            yield from _use_faults(line, name)
        seen.add((kind, name))


def _use_faults(line: Line, name: str) -> Faults:
    total = 0.0
    for index, task in enumerate(line.tasks):
        if 0 <= (use := task.uses.get(name, 0)) <= MAX_TIME:
            total += use
        else:
            what = f"the use of {name} by task {task.id}"
            yield from range_faults(f'line.tasks[{index}].uses["{name}"]', what, use, 0, MAX_TIME)
    if total > MAX_CLOCK:
        text = f"the uses of {name} add up to {shown(total)}, above the limit of {MAX_CLOCK:,}; use a larger unit"
        yield FieldViolation("line.tasks", text)


def terms_in_force(line: Line) -> Iterator[tuple[str, str]]:
    """The field and the name of each."""
    given = {
        "overrun": (line.overrun, "an overrun (--overrun)"),
        "parallel": (line.parallel, "parallel benches (--parallel)"),
        "service_level": (line.HasField("service_level"), "a service level (--service-level)"),
        "walks": (line.walks, "walking times (--walking)"),
        "set_ups": (line.set_ups, "set-up times"),
    }
    yield from ((f"line.{field}", name) for field, (value, name) in given.items() if value)
    for index, task in enumerate(line.tasks):
        if task.benches > 1:
            yield f"line.tasks[{index}].benches", f"parallel benches (task {task.id} has {task.benches})"
            break
    for index, rule in enumerate(line.rules):
        if rule.HasField("limit"):
            yield f"line.rules[{index}].limit", f"the limit on {rule.limit.name} (--limit)"
        elif rule.HasField("tool"):
            yield f"line.rules[{index}].tool", f"the scarce tool {rule.tool.name} (--tool)"


def paper_ga_faults(line: Line) -> Faults:
    for field, name in terms_in_force(line):
        yield FieldViolation(field, f"paper-ga cannot balance with {name}; leave that out, or use the hybrid algorithm")


def no_sharing_faults(line: Line, field: str) -> Faults:
    """Without sharing all models have one schedule, but each has its own neighbours in a run."""
    names = [name for where, name in terms_in_force(line) if where in ("line.walks", "line.set_ups")]
    if names and len(line.models) > 1:
        text = f"a line of several models with {' and '.join(names)} cannot be balanced without workstation sharing"
        yield FieldViolation(field, f"{text}: what lies between two tasks depends on the model")
