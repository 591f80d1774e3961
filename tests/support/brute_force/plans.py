"""The best that a given plan can do with the sides, orders and starts that it leaves open."""

from fractions import Fraction
from itertools import permutations, product
from math import inf

from taktline.v1.solving_pb2 import EvaluateRequest

from .stations import Stations, scaled


def soonest_ends(request: EvaluateRequest) -> dict:
    """The shortest cycle that each station of a whole plan can keep, in millionths; `inf` if it breaks a rule.

    Benches are those of the request's cycle time.
    """
    line, stations = request.line, Stations(request.line, request.no_sharing)
    given = {placement.task: placement for placement in request.assignment.placements}
    tools_left = [rule.tool.stations for rule in line.rules if rule.HasField("tool")]
    room = min((rule.max_stations for rule in line.rules if rule.HasField("max_stations")), default=inf)
    ends = {}
    for number in sorted({placement.station for placement in given.values()}):
        tasks = [task for task in given if given[task].station == number]
        copies = stations.copies(tasks, scaled(request.cycle_time or line.cycle_time))
        tools_left = [left - needed for left, needed in zip(tools_left, stations.tools(tasks), strict=True)]
        room -= copies - 1
        has_room = number <= room and min(tools_left, default=0) >= 0
        ends[number] = _soonest(stations, number, tasks, given) / Fraction(copies) if has_room else inf
    return ends


def _soonest(stations, number, tasks, given):
    downstream = any(given[other].station > number for task in tasks for other in stations.before[task])
    if downstream or any((one in tasks) != (other in tasks) for one, other in stations.pairs):
        return inf
    starts = [{} for _ in stations.models]
    for task in tasks:
        for index, model in enumerate(stations.line.models):
            if stations.tasks[task].times[index] and model.name in given[task].starts:
                row = starts[index % len(starts)]
                row[task] = max(row.get(task, 0), scaled(given[task].starts[model.name]))

    def keeps_positions(order):
        positions = [given[task].position for task in order if given[task].position]
        return positions == sorted(positions) and stations.may_work(order)

    best = inf
    sides = {task: [side for side in stations.sides[task] if given[task].side in (0, side)] for task in tasks}
    for places, task_lists in stations.splits(tasks, sides):
        if stations.least_pace(task_lists) < best and stations.obeys_rules(number, places):
            for orders in product(*(filter(keeps_positions, permutations(each)) for each in task_lists)):
                best = min(best, stations.pace(orders, starts))
    return best
