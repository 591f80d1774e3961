"""Gives operators back the order that they have in the starting plan, wherever that is valid.

No objective depends on the order, so a search takes any that fits. For an operator, a new one is a new job to learn.
"""

from collections import defaultdict
from collections.abc import Iterator

from taktline._changes.plans import Place, PlanPair
from taktline._requests import assignment_of
from taktline.v1.plan_pb2 import Assignment, JointPlacement, Placement, Plan
from taktline.v1.solving_pb2 import EvaluateRequest, Result, SolveRequest
from taktline_service.evaluation.evaluating import compile_valid_evaluation, evaluate
from taktline_service.exact import Halt

# For some operators of a station: the tasks whose order is given. Their other tasks go wherever they fit.
Orders = dict[Place, list[str]]


def in_starting_order(request: SolveRequest, result: Result, halt: Halt) -> Plan:
    """The result's plan with each task at the same operator, and checked again if any order differs.

    After the halt, a station whose order is not yet valid keeps the search's.
    """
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
    faulty, is_halted = set(choices), False
    while stations := faulty & choices.keys():
        for station in stations:
            if not is_halted and (orders := next(choices[station], None)):
                _give_orders(orders, plans, placements)
            else:
                del choices[station]
        if not choices:
            break
        _take_stations(found, stations - choices.keys(), placements)
        evaluation = evaluate(trial, problem, halt)
        if evaluation.valid:
            return evaluation.plan
        faulty = {violation.station for violation in evaluation.violations} | set(evaluation.undecided_stations)
        # So that the valid ones are not searched again.
        _take_stations(assignment_of(evaluation.plan), stations - faulty, placements)
        is_halted = halt.is_set()
    return result.plan


def _give_orders(orders: Orders, plans: PlanPair, placements: dict[str, Placement]) -> None:
    for place, tasks in orders.items():
        positions = {task: position for position, task in enumerate(tasks, 1)}
        for task in plans.new_work[place]:
            _duty(placements[task], place).position = positions.get(task, 0)
            placements[task].ClearField("starts")


def _take_stations(plan: Assignment, stations: set[int], placements: dict[str, Placement]) -> None:
    for placement in plan.placements:
        if placement.station in stations:
            placements[placement.task].CopyFrom(placement)


def _duty(placement: Placement, place: Place) -> Placement | JointPlacement:
    """What holds the task's position for this operator."""
    return next((joint for joint in placement.joint_placements if joint.operator == place.number), placement)


def _choices(plans: PlanPair, places: list[Place]) -> Iterator[Orders]:
    """For one station, from the least disturbing on. Those that take no search come first."""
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


def _refilled(tasks: list[str], order: list[str]) -> list[str]:
    """The tasks, with those of the order swapping places among themselves."""
    ordered, following = set(order), iter(order)
    return [next(following) if task in ordered else task for task in tasks]
