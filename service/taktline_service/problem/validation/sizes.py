"""The size limits. They come first, so that nothing large is ever walked."""

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline_service.problem import limits
from taktline_service.problem.validation.numbers import Faults


def size_faults(line: Line, assignment: Assignment, assignment_field: str) -> Faults:
    placements = f"{assignment_field}.placements"
    counts = [
        *_over("line.tasks", "the line", len(line.tasks), "tasks", limits.MAX_TASKS),
        *_over("line.models", "the line", len(line.models), "models", limits.MAX_MODELS),
        *_over("line.sync_pairs", "the line", len(line.sync_pairs), "pairs", limits.MAX_TASKS),
        *_over("line.rules", "the line", len(line.rules), "rules", limits.MAX_RULES),
        *_over("line.walks", "the line", len(line.walks), "walks", limits.MAX_WALKS),
        *_over("line.set_ups", "the line", len(line.set_ups), "lists of set-ups", limits.MAX_TASKS),
        *_over("line.station_names", "the line", len(line.station_names), "station names", limits.MAX_STATIONS),
        *_over(placements, "the plan", len(assignment.placements), "placements", limits.MAX_PLACEMENTS),
    ]
    yield from counts
    if counts:
        return
    arcs = sum(len(task.predecessors) for task in line.tasks)
    yield from _over("line.tasks", "the line", arcs, "precedence arcs", limits.MAX_ARCS)
    grouped = sum(len(rule.together.tasks) + len(rule.apart.tasks) for rule in line.rules)
    yield from _over("line.rules", "the line", grouped, "tasks in together and apart rules", limits.MAX_GROUPED_TASKS)
    yield from _term_faults(line)
    starts = max((len(placement.starts) for placement in assignment.placements), default=0)
    yield from _over(placements, "a task of the plan", starts, "start times", limits.MAX_MODELS)
    for index, task in enumerate(line.tasks):
        if len(task.id) > limits.MAX_ID_LENGTH:
            whose = f"the id of task {task.id[:20]}…"
            yield from _over(f"line.tasks[{index}].id", whose, len(task.id), "characters", limits.MAX_ID_LENGTH)
    for index, model in enumerate(line.models):
        whose = f"the name of model {model.name[:20]}…"
        yield from _over(f"line.models[{index}].name", whose, len(model.name), "characters", limits.MAX_ID_LENGTH)
    for index, name in enumerate(line.station_names):
        whose = f"the name of station {name[:20]}…"
        yield from _over(f"line.station_names[{index}]", whose, len(name), "characters", limits.MAX_ID_LENGTH)


def _term_faults(line: Line) -> Faults:
    pairs = sum(len(row.to_tasks) for row in line.set_ups)
    yield from _over("line.set_ups", "the line", pairs, "pairs of tasks with a set-up", limits.MAX_SET_UPS)
    zones = {zone for walk in line.walks for zone in (walk.from_zone, walk.to_zone)}
    yield from _over("line.walks", "the table of walks", len(zones), "zones", limits.MAX_ZONES)
    for kind, most in (("limit", limits.MAX_LIMITS), ("tool", limits.MAX_TOOLS)):
        rules = [(index, rule) for index, rule in enumerate(line.rules) if rule.WhichOneof("kind") == kind]
        yield from _over("line.rules", "the line", len(rules), f"{kind}s", most)
        for index, rule in rules:
            name = rule.limit.name or rule.tool.name
            whose = f"the name of the {kind} {name[:20]}…"
            yield from _over(f"line.rules[{index}].{kind}.name", whose, len(name), "characters", limits.MAX_ID_LENGTH)


def _over(field: str, whose: str, count: int, what: str, limit: int) -> Faults:
    if count > limit:
        yield FieldViolation(field, f"{whose} has {count:,} {what}, above the limit of {limit:,}")
