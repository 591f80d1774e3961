import random
from collections import Counter, defaultdict

import pytest

from taktline import SIDE_LEFT, SIDE_RIGHT, VIOLATION_KIND_EARLY_START, Assignment, InvalidInputError, Line
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate, places, places_for
from tests.support.random_lines import random_line, random_rules
from tests.support.random_terms import add_some_terms

CHAIN = Line(cycle_time=9, tasks=[{"id": "a", "times": [2]}, {"id": "b", "times": [2], "predecessors": ["a"]}])


def request_of(line, work, **options):
    """`work` has the ids in order, by station and side from 0."""
    placements = [
        {"task": task, "station": station + 1, "side": (side + 1) * line.two_sided, "position": position}
        for (station, side), tasks in work.items()
        for position, task in enumerate(tasks, 1)
    ]
    return EvaluateRequest(line=line, assignment=Assignment(placements=placements), **options)


def broken(line, work, options):
    faults = evaluate(request_of(line, work, **options)).violations
    return {fault.kind for fault in faults if "is not in the plan" not in fault.message}


def test_the_hint_agrees_with_the_checker_wherever_the_other_tasks_keep_the_rules():
    """Each plan grows a task at a time, in any order, by taking a place that is said to fit."""
    seen = Counter()
    for seed in range(16):
        rng = random.Random(seed)
        line, work, options = random_line(rng, 7), defaultdict(list), {}
        line.rules.extend(random_rules(rng, line))
        if seed % 2:
            add_some_terms(rng, line)
        else:
            options["no_sharing"] = rng.random() < 0.3
        for task in rng.sample([task.id for task in line.tasks], 7):
            found = places_for(request_of(line, work, **options), task)
            for place in rng.sample(found, min(len(found), 3)):
                own = work[operator := (place.station, place.side)]
                kinds = {
                    at: broken(line, work | {operator: [*own[:at], task, *own[at:]]}, options)
                    for at in ([place.position] if place.fits else range(len(own) + 1))
                }
                assert all(bool(each) != place.fits for each in kinds.values()), (seed, task, place)
                assert set(place.breaks) - {VIOLATION_KIND_EARLY_START} <= kinds[place.position], (seed, task, place)
                seen.update(place.breaks or ["fits"])
            if fitting := [place for place in found if place.fits]:
                place = rng.choice(fitting[:3])
                work[place.station, place.side].insert(place.position, task)
    assert len(seen) >= 7, seen


def test_a_task_keeps_its_position_at_home_and_an_overloaded_operator_can_hand_it_across():
    line = Line(two_sided=True, cycle_time=9, tasks=[{"id": task, "times": [4]} for task in "abcd"])
    found = places_for(request_of(line, {(0, 0): "abcd"}), "b")
    assert [(place.fits, place.position) for place in found] == [(False, 1), (True, 0), (True, 0), (True, 0)]


def test_a_place_that_the_effort_does_not_reach_is_undecided(monkeypatch):
    monkeypatch.setattr(places, "EFFORT", 200)
    assert [place.fits for place in places_for(request_of(CHAIN, {(0, 0): "ab"}), "b")] == [True, None]


@pytest.mark.parametrize(
    ("task", "change", "words"),
    [("c", {}, "task c"), ("a", {"position": 0}, "position"), ("a", {"position": 2, "side": SIDE_RIGHT}, "position")],
)
def test_an_unknown_task_or_an_open_order_is_refused(task, change, words):
    request = request_of(CHAIN, {(0, 0): "ab"})
    for name, value in ({"side": SIDE_LEFT} | change).items():
        setattr(request.assignment.placements[0], name, value)
    with pytest.raises(InvalidInputError, match=words):
        places_for(request, task)
