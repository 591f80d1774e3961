"""Gives operators back the order that they have in the starting plan, wherever that is valid.

No objective depends on the order, so a search takes any that fits. For an operator, a new one is a new job to learn.
"""

from collections import defaultdict
from collections.abc import Iterator

from taktline._changes.plans import Place, PlanPair
from taktline._requests import assignment_of
from taktline.v1.plan_pb2 import JointPlacement, Placement, Plan
from taktline.v1.solving_pb2 import EvaluateRequest, Result, SolveRequest
from taktline_service.evaluation.evaluating import compile_valid_evaluation, evaluate
from taktline_service.exact import Halt

# For some operators of a station: the tasks whose order is given. Their other tasks go wherever they fit.
Orders = dict[Place, list[str]]


def in_starting_order(request: SolveRequest, result: Result, halt: Halt) -> Plan:
    """The result's plan with each task at the same operator, and checked again if any order differs."""
    if not any(placement.position for placement in request.starting_plan.placements):
        return result.plan
    found = assignment_of(result.plan)
    plans = PlanPair((request.line, request.line), request.starting_plan, found, result.renumbering)
    operators: dict[int, list[Place]] = defaultdict(list)
    for place in plans.new_work:
        operators[place.station].append(place)
    choices = {
        station: _choices(plans, places)
        for station, places in operators.items()
        if any(any(plans.new_order(place)) for place in places)
    }
    if not choices:
        return result.plan
    trial = EvaluateRequest(
        line=request.line,
        assignment=found,
        cycle_time=result.cycle_time,
        no_sharing=result.no_sharing,
        no_simulation=True,
    )
    problem = compile_valid_evaluation(trial)
    placements = {placement.task: placement for placement in trial.assignment.placements}
    faulty = set(choices)
    while orders := [order for station in faulty & choices.keys() if (order := next(choices[station], None))]:
        for place, tasks in (entry for order in orders for entry in order.items()):
            positions = {task: position for position, task in enumerate(tasks, 1)}
            for task in plans.new_work[place]:
                _duty(placements[task], place).position = positions.get(task, 0)
                placements[task].ClearField("starts")
        evaluation = evaluate(trial, problem, halt)
        if evaluation.valid:
            return evaluation.plan
        faulty = {violation.station for violation in evaluation.violations} | set(evaluation.undecided_stations)
        for placement in assignment_of(evaluation.plan).placements:
            if placement.station not in faulty:  # so that it is not searched again
                placements[placement.task].position = placement.position
                placements[placement.task].ClearField("joint_placements")
                placements[placement.task].joint_placements.extend(placement.joint_placements)
    return result.plan


def _duty(placement: Placement, place: Place) -> Placement | JointPlacement:
    """What holds the task's position for this operator."""
    return next((joint for joint in placement.joint_placements if joint.operator == place.number), placement)


def _choices(plans: PlanPair, places: list[Place]) -> Iterator[Orders]:
    """For one station, from the least disturbing to the search's own. Those that take no search come first."""
    found = {place: plans.new_work[place] for place in places}
    staying = {place: plans.staying(place) for place in places}
    unchanged = [
        place for place in places if len(staying[place]) == len(found[place]) == len(plans.old_work.get(place, ()))
    ]
    others = [place for place in places if place not in unchanged]
    tried: list[Orders] = []
    for keeping in [places, unchanged, *([place] for place in (*unchanged, *others))]:
        settled = found | {place: _refilled(found[place], staying[place]) for place in keeping}
        left_open = {place: staying[place] if place in keeping else [] for place in places}
        for orders in (settled, left_open) if keeping else ():
            if orders not in tried:
                tried.append(orders)
                yield orders
    yield found


def _refilled(tasks: list[str], order: list[str]) -> list[str]:
    """The tasks, with those of the order swapping places among themselves."""
    ordered, following = set(order), iter(order)
    return [next(following) if task in ordered else task for task in tasks]
