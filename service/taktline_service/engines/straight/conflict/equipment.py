"""Conflicts with fixed equipment: their reasons, and the ways out when a tool is out of service."""

from taktline._terms.equipment import SLOWER, fixed_tools, some_stations
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.problem.phrases import listing, some_tasks
from taktline_service.problem.terms.equipment import station_lists

from .trial import Trial


def no_station_left(trial: Trial) -> str | None:
    problem, line = trial.problem, trial.reduced_request.line
    bound = {task for _, tasks, _ in station_lists(line) for task in tasks}
    spans = zip(problem.task_ids, problem.first_station, problem.last_station, strict=True)
    if stranded := [task for task, first, last in spans if first > last and task in bound]:
        return f"{some_tasks(stranded)} can then be done nowhere"
    return None


def _is_refuted_with_spares(trial: Trial) -> bool:
    repaired = SolveRequest()
    repaired.CopyFrom(trial.request)
    for tool in fixed_tools(repaired.line):
        tool.ClearField("down")
    return Trial.of(repaired).refuted_by_bounds


def ways_out(trial: Trial) -> str:
    """Sentences to follow the conflict. `trial` has no plan."""
    names = trial.request.line.station_names
    failed = [tool for tool in fixed_tools(trial.reduced_request.line) if tool.down]
    if not failed or _is_refuted_with_spares(trial):
        return ""
    spares = listing([f"a spare {tool.name} at {some_stations(names, tool.down)}" for tool in failed])
    text = f". A way out is {spares}"
    if trial.problem.cycle is None:
        return text
    slower = SolveRequest(line=trial.reduced_request.line, options={"stations": trial.limits.stations})
    if Trial.of(slower).refuted_by_bounds:
        return f"{text}: no longer cycle time would help"
    return f"{text}. A longer cycle time may be another. {SLOWER}".removesuffix(".")
