"""The hints for a task in hand on lines with crews, legs, work spaces and unattended time."""

import random
from collections import Counter, defaultdict

import pytest

from taktline import Assignment, Line
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate, places_for


def floor_line(rng, terms):
    line = Line(cycle_time=10, crew=2 if "crew" in terms else None)
    if "u" in terms:
        line.shape, line.crossing = "SHAPE_U", 1
    for name in "abcdef":
        before = [other.id for other in line.tasks if rng.random() < 0.3]
        task = line.tasks.add(id=name, times=[rng.randint(2, 6)], predecessors=before)
        task.occupies.extend(["cab"] * ("spaces" in terms and rng.random() < 0.6))
        task.machine_time = rng.choice([0, 3]) * ("machine" in terms)
        task.cure_time = rng.choice([0, 0, 8]) * ("cure" in terms)
    return line


def request_of(line, work):
    placements = [
        {"task": task, "station": station + 1, "operator": operator + 1, "position": position}
        | ({"leg": leg + 1} if line.shape else {})
        for (station, operator, leg), tasks in work.items()
        for position, task in enumerate(tasks, 1)
    ]
    return EvaluateRequest(line=line, assignment=Assignment(placements=placements))


def fits(line, work):
    found = evaluate(request_of(line, work))
    return not found.undecided_stations and all("is not in the plan" in each.message for each in found.violations)


@pytest.mark.parametrize("terms", ["crew", "crew spaces", "machine cure", "u machine"])
def test_the_hint_agrees_with_the_checker(terms):
    """Each plan grows a task at a time, by taking a place that is said to fit."""
    seen = Counter()
    for seed in range(2):
        rng = random.Random(seed)
        line, work = floor_line(rng, terms.split()), defaultdict(list)
        for task in "abcdef":
            found = places_for(request_of(line, work), task)
            for place in (each for each in found if each.fits is not None):
                own = work[spot := (place.station, place.operator, place.leg)]
                for at in [place.position] if place.fits else range(len(own) + 1):
                    assert fits(line, work | {spot: [*own[:at], task, *own[at:]]}) == place.fits, (seed, task, place)
                seen[place.fits] += 1
            if fitting := [place for place in found if place.fits]:
                place = rng.choice(fitting[:3])
                work[place.station, place.operator, place.leg].insert(place.position, task)
            else:
                break
    assert min(seen[True], seen[False]) > 3, seen
