"""Faults in the question and the limits of a search."""

from taktline._takt import takt_faults, takt_time, units_field
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import (
    OBJECTIVE_OPERATORS,
    OBJECTIVE_OUTPUT,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    OBJECTIVE_UNSPECIFIED,
    Algorithm,
    EvaluateRequest,
    Objective,
    SolveOptions,
    SolveRequest,
)
from taktline_service.problem import limits
from taktline_service.problem.faults import Faults, cycle_time_faults, range_faults
from taktline_service.problem.reading import question

GOALS = (OBJECTIVE_UNSPECIFIED, OBJECTIVE_STATIONS, OBJECTIVE_OPERATORS, OBJECTIVE_SMOOTHNESS, OBJECTIVE_OUTPUT)
RANGES = {
    "stations": ("the number of stations", 1, limits.MAX_STATIONS),
    "time_limit_seconds": ("the time limit in seconds", 0.000001, limits.MAX_TIME_LIMIT_SECONDS),
    "generations": ("the number of generations", 0, None),
    "threads": ("the number of threads", 1, limits.MAX_THREADS),
    "max_moves": ("the cap on moves", 0, None),
}
PAPER_GA_RANGES = {
    "population": ("the population", 2, limits.MAX_POPULATION),
    "crossover_rate": ("the crossover rate", 0, 1),
    "mutation_rate": ("the mutation rate", 0, 1),
    "elite_rate": ("the elite rate", 0, 1),
}


def option_faults(request: SolveRequest) -> Faults:
    options = request.options
    if options.HasField("takt"):
        yield from asked_takt_faults(options, request.line, "options.")
    elif question(request) == (None, None) and not request.line.people:
        yield FieldViolation("options.cycle_time", "give a cycle time, a number of stations, or both")
    for field, value in options.ListFields():
        if field.name == "cycle_time":
            yield from cycle_time_faults("options.cycle_time", value)
        elif field.name in RANGES:
            what, low, high = RANGES[field.name]
            yield from range_faults(f"options.{field.name}", what, value, low, high)
    for field, value in options.paper_ga.ListFields():
        what, low, high = PAPER_GA_RANGES[field.name]
        yield from range_faults(f"options.paper_ga.{field.name}", what, value, low, high)
    if options.algorithm not in Algorithm.values():
        yield FieldViolation("options.algorithm", f"algorithm {options.algorithm} is unknown")
    if options.goal not in GOALS:
        goal = Objective.Name(options.goal) if options.goal in Objective.values() else options.goal
        yield FieldViolation(
            "options.goal", f"the goal is {goal}, but must be stations, operators, smoothness or output"
        )
    if options.HasField("max_moves") and not request.HasField("starting_plan"):
        yield FieldViolation("options.max_moves", "a cap on moves needs a starting plan to count them from")
    if options.renumber_stations and not request.HasField("starting_plan"):
        yield FieldViolation("options.renumber_stations", "renumbering stations needs a starting plan that has them")


def asked_takt_faults(asked: SolveOptions | EvaluateRequest, line: Line, prefix: str) -> Faults:
    if asked.HasField("cycle_time"):
        yield FieldViolation(f"{prefix}cycle_time", "give a cycle time or the demand to work it out from, not both")
    yield from takt_faults(asked.takt, line, f"{prefix}takt")
    if (time := takt_time(asked.takt, line)) is not None:
        yield from cycle_time_faults(f"{prefix}takt.{units_field(asked.takt)}", time)
