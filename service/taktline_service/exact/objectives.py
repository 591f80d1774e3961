"""The figures that the model can cap or minimise."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from taktline_service.exact.places import Places
from taktline_service.exact.renumbering import staying
from taktline_service.problem.arrays import NONE

MAX_OBJECTIVE = 1 << 52  # CP-SAT reports its bound as a double
MAX_WEIGHT = 10_000


def station_count(places: Places) -> LinearExpr:
    reached = [places.model.new_bool_var("") for _ in range(places.stations)]
    for earlier, later in pairwise(reached):
        places.model.add_implication(later, earlier)
    for (station, _), staffed in places.staffed.items():
        places.model.add_implication(staffed, reached[station])
    return LinearExpr.sum(reached) + places.copies.extra()


def operator_count(places: Places) -> LinearExpr:
    return LinearExpr.sum(list(places.operators.values()))


def move_count(places: Places) -> LinearExpr:
    problem = places.problem
    placed = LinearExpr.constant(int((problem.current_station != NONE).sum()))
    if problem.renumber:
        return placed - LinearExpr.sum(staying(places))
    current = zip(places.at, problem.current_station.tolist(), problem.current_side.tolist(), strict=True)
    stays = [
        there
        for at, current_station, current_side in current
        for (station, side), there in at.items()
        if station == current_station and current_side in (NONE, side)
    ]
    return placed - LinearExpr.sum(stays)


def cycle_time(places: Places, floor: int) -> LinearExpr:
    """Nothing is gained below `floor`. Where terms change the timing, `Pacing` binds it."""
    if places.problem.terms.changes_timing:
        return places.model.new_int_var(max(floor, 1), places.cycle, "")
    cycle = places.model.new_int_var(max(floor, int(places.problem.reserved.max())), places.cycle, "")
    for times in places.problem.reserved.T.tolist():
        for place in places.staffed:
            places.halt.check()
            places.model.add(places.load(place, times) <= cycle)
    return cycle


def unevenness(places: Places) -> tuple[LinearExpr, bool]:
    """The weighted squares of the loads, and whether nothing had to be rounded.

    The loads have a fixed sum, so over a fixed number of sides this ranks plans as smoothness does.
    """
    problem, model = places.problem, places.model
    weights, exact = _weights(problem.shares.tolist())
    multiple = math.lcm(*places.benches.tolist())
    exact, multiple = exact and multiple <= MAX_WEIGHT, min(multiple, MAX_WEIGHT)
    unit = max(1, math.ceil(places.window * math.sqrt(multiple * sum(weights) * len(places.staffed) / MAX_OBJECTIVE)))
    most = places.window // unit
    terms = []
    for weight, times in zip(weights, (problem.times // unit).T.tolist(), strict=True):
        for place in places.staffed:
            places.halt.check()
            load, square = model.new_int_var(0, most, ""), model.new_int_var(0, most**2, "")
            model.add(load == places.load(place, times))
            model.add_multiplication_equality(square, [load, load])
            terms.append(weight * _per_copy(places, place[0], square, most**2, multiple))
    return LinearExpr.sum(terms), exact and unit == 1


def unevenness_of_people(places: Places) -> tuple[LinearExpr, bool]:
    """The same where the loads' sum depends on who works. A person's square of idle time stands for their place's."""
    people, model = places.people, places.model
    assert people and people.problem.terms.skills
    problem, (weights, exact) = people.problem, _weights(places.problem.shares.tolist())
    cycle = Fraction(places.cycle) if problem.cycle_time is None else problem.cycle_time / problem.tick
    span = max(Fraction(places.window), cycle) * cycle.denominator
    unit = max(1, math.ceil(2 * span * math.sqrt(sum(weights) * len(people.present) / MAX_OBJECTIVE)))
    most, terms = int(span) // unit + 1, []
    for person in people.present:
        places.halt.check()
        own = people.problem.terms.skills.times[person] * cycle.denominator // unit
        for weight, times in zip(weights, own.T.tolist(), strict=True):
            idle, square = model.new_int_var(-most, most, ""), model.new_int_var(0, most**2, "")
            model.add(idle == cycle.numerator // unit - people.load(person, times))
            model.add_multiplication_equality(square, [idle, idle])
            terms.append(weight * square)
    return LinearExpr.sum(terms), exact and unit == 1


def _per_copy(places: Places, station: int, square: IntVar, most: int, multiple: int) -> LinearExpr:
    """Each of k copies has a k-th of the load, so their squares add up to a k-th of its square; times `multiple`."""
    if station not in places.copies.choices:
        return multiple * square
    shared = places.model.new_int_var(0, multiple * most, "")
    for count, chosen in places.copies.choices[station].items():
        places.model.add(shared == multiple // count * square).only_enforce_if(chosen)
    return shared


def _weights(shares: list[float]) -> tuple[list[int], bool]:
    ratios = [Fraction(share).limit_denominator(MAX_WEIGHT) for share in shares]
    scale = math.lcm(*(ratio.denominator for ratio in ratios))
    if scale <= MAX_WEIGHT and np.allclose([float(ratio) for ratio in ratios], shares, rtol=1e-13, atol=0):
        return [int(ratio * scale) for ratio in ratios], True
    return [round(share * MAX_WEIGHT) for share in shares], False
