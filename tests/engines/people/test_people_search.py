import math
import random
from itertools import product

import numpy as np
import pytest

import taktline
from benchmarks.stress.cases import draw_case
from benchmarks.stress.people import people_faults
from taktline import Assignment, Line, Task
from taktline.v1.solving_pb2 import ALGORITHM_PAPER_GA, OBJECTIVE_CYCLE_TIME, OBJECTIVE_STATIONS
from taktline_service.engines.people import scheduler
from taktline_service.engines.people.bounds import PeopleBounds
from taktline_service.engines.people.local_search import openings
from taktline_service.engines.people.params import ProvingParams
from taktline_service.problem import compile_problem
from tests.support.brute_force.people import brute_force_with_people
from tests.support.random_lines import random_line
from tests.support.random_people import add_people
from tests.support.solving import solved


def line_of(times, **people):
    """Each person is given as their pace by task."""
    line = Line(tasks=[Task(id=task, times=[time]) for task, time in times.items()])
    for name, paces in people.items():
        line.people.add(name=name, tasks=list(paces), paces=paces.values())
    return line


def work(plan):
    sides = (side for station in plan.stations for side in station.sides)
    return {" ".join(side.people): "".join(sorted(task.task for task in side.tasks)) for side in sides}


@pytest.fixture
def without_cp_sat(monkeypatch):
    monkeypatch.setattr(scheduler, "PROVING", ProvingParams(most_choices=0))


def test_with_no_question_it_finds_the_shortest_cycle_for_those_present():
    line = line_of({"a": 100, "b": 80, "c": 50}, Ann={"a": 90, "b": 90}, Bo={"c": 50}, Cy=dict.fromkeys("abc", 200))
    line.people[2].absent = True

    result = solved(line)
    assert (result.cycle_time, result.cycle_time_lower_bound) == (200, 200)
    assert work(result.plan) == {"Ann": "ab", "Bo": "c"}


def test_a_task_longer_than_the_cycle_goes_to_someone_fast_enough():
    line = line_of({"a": 12}, Ann={"a": 100}, Bo={"a": 120})

    assert work(solved(line, cycle_time=10).plan) == {"Bo": "a"}


def test_only_the_tasks_that_a_stand_in_cannot_do_are_moved():
    line = line_of(dict.fromkeys("abcd", 3), Ann=dict.fromkeys("abcd", 100), Bo={"c": 100, "d": 100}, Cy={"c": 100})
    line.people[1].absent = True
    today = Assignment()
    for task, station, name in zip("abcd", (1, 1, 2, 2), ("Ann", "Ann", "Bo", "Bo"), strict=True):
        today.placements.add(task=task, station=station, people=[name])

    result = solved(line, today, cycle_time=10, stations=2)
    assert ([move.task for move in result.moves], result.move_lower_bound) == (["d"], 1)
    assert work(result.plan) == {"Ann": "abd", "Cy": "c"}


@pytest.mark.parametrize(
    ("people", "message"),
    [
        ({"Ann": {"a": 100, "b": 100}}, "nobody present can do task c"),
        ({"Ann": {"a": 100, "b": 50}, "Bo": {"c": 100}}, "nobody present is fast enough for task b at a cycle time"),
        ({"Ann": {"a": 100, "b": 100}, "Bo": {"c": 100}}, "only Ann can do tasks a and b, which is too much work"),
        (dict.fromkeys(("Ann", "Bo"), dict.fromkeys("abc", 100)), "tasks a, b and c need a person each"),
    ],
)
def test_a_lack_of_people_is_named(people, message):
    result = solved(line_of({"a": 6, "b": 6, "c": 7}, **people), cycle_time=10)

    assert result.status == taktline.STATUS_INFEASIBLE
    assert message in result.conflict.message


def test_a_rule_that_those_present_cannot_keep_is_named():
    line = line_of({"a": 1, "b": 1}, Ann={"a": 100}, Bo={"b": 100})
    line.rules.add(pin={"task": "a", "station": 1})
    line.rules.add(together={"tasks": ["a", "b"]})

    assert solved(line, cycle_time=10).conflict.rule_indexes == [1]


def test_the_papers_algorithm_refuses_people_by_name():
    with pytest.raises(taktline.InvalidInputError, match=r"paper-ga cannot balance with people \(--people\)"):
        solved(line_of({"a": 1}, Ann={"a": 100}), cycle_time=10, algorithm=ALGORITHM_PAPER_GA)


def test_tiny_lines_with_every_term_agree_with_brute_force():
    cases = [case for case in map(draw_case, range(30)) if len(case.request.line.tasks) <= 4]

    assert [(case.seed, fault) for case in cases for fault in people_faults(case)] == []


def test_a_pass_that_ends_between_the_two_tasks_of_a_pair_is_completed():
    line = Line(
        two_sided=True, tasks=[Task(id=task, times=[1]) for task in "ab"], sync_pairs=[{"first": "a", "second": "b"}]
    )
    line.people.add(name="Ann", tasks=["a", "b"])
    graph = PeopleBounds(compile_problem(taktline.SolveRequest(line=line)), compiled=False).graph
    half = openings.blank_layout(graph)
    half.station[graph.nodes] = 0

    layout = openings.with_all_tasks(graph, half, 1, np.random.default_rng(0))
    assert (layout.station.tolist(), sorted(layout.side)) == ([0, 0], [0, 1])


def test_the_beam_alone_proves_the_shortest_cycle_of_a_plain_line(without_cp_sat):
    for seed in range(6):
        rng = random.Random(seed)
        line = random_line(rng, 5, two_sided=False)
        line.ClearField("cycle_time")
        add_people(rng, line, 3)

        result = solved(line, goal=OBJECTIVE_STATIONS, threads=1, generations=30)
        best = brute_force_with_people(taktline.SolveRequest(line=line), result.cycle_time_step)
        assert (best and best[OBJECTIVE_CYCLE_TIME]) == (result.cycle_time or None), seed
        assert result.status in (taktline.STATUS_OPTIMAL, taktline.STATUS_INFEASIBLE), seed


def test_the_smoothest_plan_is_found_and_proven():
    times, paces = {"a": 4, "b": 6, "c": 8, "d": 2}, {"Ann": 100, "Bo": 50, "Cy": 200}
    line = line_of(times, **{name: dict.fromkeys(times, pace) for name, pace in paces.items()})
    smoothness = []
    for names in product(paces, repeat=len(times)):
        loads = dict.fromkeys(names, 0)
        for name, time in zip(names, times.values(), strict=True):
            loads[name] += 100 * time / paces[name]
        if len(loads) == 2 and max(loads.values()) <= 9:
            smoothness.append(math.sqrt(sum((9 - load) ** 2 for load in loads.values()) / 2))

    result = solved(line, cycle_time=9)
    assert (result.status, result.smoothness) == (taktline.STATUS_OPTIMAL, pytest.approx(min(smoothness)))


def test_a_seed_and_a_number_of_generations_repeat_a_search(without_cp_sat):
    rng = random.Random(3)
    line = random_line(rng, 25, two_sided=True)
    line.ClearField("cycle_time")
    for number in range(8):
        line.people.add(name=f"P{number}", tasks=[task.id for task in line.tasks if rng.random() < 0.8])

    first, second = (solved(line, generations=4) for _ in range(2))
    assert first.plan.stations and first.plan == second.plan


def test_a_proof_gives_up_on_a_station_with_too_many_loads_to_list():
    rng = random.Random(0)
    line = Line(tasks=[Task(id=str(number), times=[rng.randint(100, 999)]) for number in range(60)])
    for name in ("Ann", "Bo"):
        line.people.add(name=name, tasks=[task.id for task in line.tasks])

    result = solved(line, threads=1, generations=8)
    assert result.station_count == 2
