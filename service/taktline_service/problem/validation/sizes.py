"""The size limits. They come first, so that nothing large is ever walked."""

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline_service.problem import limits
from taktline_service.problem.faults import Faults, count_faults
from taktline_service.problem.terms import TERMS


def size_faults(line: Line, assignment: Assignment, assignment_field: str) -> Faults:
    placements = f"{assignment_field}.placements"
    counts = [
        *count_faults("line.tasks", "the line", len(line.tasks), "tasks", limits.MAX_TASKS),
        *count_faults("line.models", "the line", len(line.models), "models", limits.MAX_MODELS),
        *count_faults("line.sync_pairs", "the line", len(line.sync_pairs), "pairs", limits.MAX_TASKS),
        *count_faults("line.rules", "the line", len(line.rules), "rules", limits.MAX_RULES),
        *count_faults("line.station_names", "the line", len(line.station_names), "station names", limits.MAX_STATIONS),
        *count_faults(placements, "the plan", len(assignment.placements), "placements", limits.MAX_PLACEMENTS),
    ]
    yield from counts
    if counts:
        return
    arcs = sum(len(task.predecessors) for task in line.tasks)
    yield from count_faults("line.tasks", "the line", arcs, "precedence arcs", limits.MAX_ARCS)
    for term in TERMS:
        yield from term.size_faults(line)
    starts = max((max(len(each.starts), len(each.times)) for each in assignment.placements), default=0)
    yield from count_faults(placements, "a task of the plan", starts, "start times", limits.MAX_MODELS)
    for index, task in enumerate(line.tasks):
        if len(task.id) > limits.MAX_ID_LENGTH:
            whose = f"the id of task {task.id[:20]}…"
            yield from count_faults(f"line.tasks[{index}].id", whose, len(task.id), "characters", limits.MAX_ID_LENGTH)
    for index, model in enumerate(line.models):
        whose = f"the name of model {model.name[:20]}…"
        yield from count_faults(
            f"line.models[{index}].name", whose, len(model.name), "characters", limits.MAX_ID_LENGTH
        )
    for index, name in enumerate(line.station_names):
        whose = f"the name of station {name[:20]}…"
        yield from count_faults(f"line.station_names[{index}]", whose, len(name), "characters", limits.MAX_ID_LENGTH)
