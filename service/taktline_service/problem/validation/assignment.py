"""Faults that make a given plan unreadable. Breaking the line's rules is not one of them."""

from taktline._terms.crews import crew_size
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import SHAPE_U, Line
from taktline.v1.plan_pb2 import LEG_OUT, Assignment, Leg
from taktline_service.problem.faults import Faults, range_faults, shown, side_faults
from taktline_service.problem.limits import MAX_CLOCK, MAX_CREW, MAX_STATIONS
from taktline_service.problem.names import Names
from taktline_service.problem.reading import model_names


def assignment_faults(assignment: Assignment, root: str) -> Faults:
    if assignment.HasField("cycle_time"):
        yield from range_faults(f"{root}.cycle_time", "the plan's cycle time", assignment.cycle_time, 1e-6, MAX_CLOCK)
    seen = set()
    for index, placement in enumerate(assignment.placements):
        field, task = f"{root}.placements[{index}]", f"task {placement.task[:200]}"
        if placement.task in seen:
            yield FieldViolation(f"{field}.task", f"the plan places {task} twice")
        seen.add(placement.task)
        yield from range_faults(f"{field}.station", f"the station of {task}", placement.station, 1, MAX_STATIONS)
        yield from range_faults(f"{field}.position", f"the position of {task}", placement.position, 0)
        yield from side_faults(f"{field}.side", f"the place of {task}", placement.side, two_sided=True)
        numbers = [
            *[placement.operator] * placement.HasField("operator"),
            *(each.operator for each in placement.joint_placements),
        ]
        for number in sorted({min(numbers), max(numbers)}) if numbers else ():
            yield from range_faults(f"{field}.operator", f"the operator of {task} on its side", number, 1, MAX_CREW)
        if placement.joint_placements and len({placement.operator or 1, *numbers}) <= len(placement.joint_placements):
            yield FieldViolation(f"{field}.joint_placements", f"the plan gives {task} to one operator twice")
        if placement.leg not in Leg.values():
            yield FieldViolation(f"{field}.leg", f"the place of {task} names leg {placement.leg}, which is unknown")
        starts = placement.starts
        if wrong := [model for model in starts if not -MAX_CLOCK <= starts[model] <= MAX_CLOCK]:
            model = min(wrong)
            text = f"{task} starts at {shown(starts[model])}, which is not a number within the limit of {MAX_CLOCK:,}"
            yield FieldViolation(f'{field}.starts["{model[:200]}"]', text)
        for model, time in placement.times.items():
            if not 0 <= time <= MAX_CLOCK:
                yield from range_faults(f'{field}.times["{model[:200]}"]', f"the time of {task}", time, 0, MAX_CLOCK)


def unknown_models(line: Line, assignment: Assignment) -> Faults:
    """Each name is reported once. The only model of a line may go unnamed."""
    names = Names(model_names(line))
    seen = {*names.index, ""} if len(names.index) == 1 else {*names.index}
    for index, placement in enumerate(assignment.placements):
        if unknown := set(placement.starts) - seen:
            seen |= unknown
            model = min(unknown)
            text = f"task {placement.task[:200]} has a start time for model {names.unknown(model)}"
            yield FieldViolation(f'assignment.placements[{index}].starts["{model[:200]}"]', text)


def unknown_people(line: Line, assignment: Assignment) -> Faults:
    """Each name is reported once. On a line without people, names are only labels."""
    names = Names(person.name for person in line.people)
    seen = {*names.index}
    for index, placement in enumerate(assignment.placements if line.people else ()):
        for name in placement.people[:]:
            if name not in seen:
                seen.add(name)
                text = f"task {placement.task[:200]} is given to the person {names.unknown(name)}"
                yield FieldViolation(f"assignment.placements[{index}].people", text)


def unknown_operators(line: Line, assignment: Assignment) -> Faults:
    """Places that the line does not have."""
    crew = crew_size(line)
    for index, placement in enumerate(assignment.placements):
        field, task = f"assignment.placements[{index}]", f"task {placement.task[:200]}"
        if crew < (number := max([placement.operator, *(each.operator for each in placement.joint_placements)])):
            text = f"the operator of {task} on its side is {number}, but the crew (--crew) is {crew}"
            yield FieldViolation(f"{field}.operator", text)
        if placement.leg == LEG_OUT and line.shape != SHAPE_U:
            yield FieldViolation(f"{field}.leg", f"{task} is on the way out, but the line is no U (--shape u)")
