import random
from collections import defaultdict
from itertools import product

import pytest

import taktline
from taktline import Assignment, Line, Task
from taktline.v1.plan_pb2 import VIOLATION_KIND_OVER_CYCLE, VIOLATION_KIND_STAFFING
from taktline.v1.solving_pb2 import EvaluateRequest, SolveRequest
from taktline_service.evaluation import assess_start, evaluate, places_for
from taktline_service.problem import check_plan, compile_problem
from tests.support.brute_force.people import StaffedStations
from tests.support.brute_force.stations import scaled
from tests.support.random_lines import random_line
from tests.support.random_people import add_people
from tests.support.random_terms import add_some_terms


def line_of(times, **people):
    """Each person is given as their pace by task."""
    line = Line(tasks=[Task(id=task, times=[time]) for task, time in times.items()])
    for name, paces in people.items():
        line.people.add(name=name, tasks=list(paces), paces=paces.values())
    return line


def plan_of(*stations, people=()):
    plan = Assignment()
    for number, tasks in enumerate(stations, 1):
        for position, task in enumerate(tasks, 1):
            names = people[number - 1].split() if people else ()
            plan.placements.add(task=task, station=number, position=position, people=names)
    return plan


def checked(line, plan, cycle_time):
    return evaluate(EvaluateRequest(line=line, assignment=plan, cycle_time=cycle_time))


def names(plan):
    return [" ".join(side.people) for station in plan.stations for side in station.sides]


def test_a_task_takes_its_standard_time_over_the_pace_and_an_exact_fit_fits():
    line, plan = line_of({"a": 100, "b": 80}, Ann={"a": 90, "b": 90}), plan_of("ab", people=["Ann"])

    assert checked(line, plan, 200).valid
    assert [fault.kind for fault in checked(line, plan, 199.99).violations] == [VIOLATION_KIND_OVER_CYCLE]


def test_an_own_time_stands_for_the_longest_model():
    line = Line(models=[{"name": "EV"}, {"name": "FV"}], tasks=[Task(id="a", times=[10, 40])])
    line.people.add(name="Ann", tasks=["a"], times=[60])

    [side] = checked(line, plan_of("a"), 60).plan.stations[0].sides
    assert [load.load for load in side.loads] == [15, 60]


def test_a_bench_needs_a_person_for_each_copy_and_each_task_takes_its_slowest():
    line = line_of({"a": 10, "b": 10}, Ann={"a": 50, "b": 100}, Bo={"a": 100, "b": 50})
    line.tasks[0].benches = 2

    assert checked(line, plan_of("ab"), 20).plan.stations[0].sides[0].loads[0].load == 40
    assert checked(line, plan_of("ab"), 19).violations
    [fault] = checked(line, plan_of("ab", people=["Ann"]), 20).violations
    assert fault.message == "station 1 needs one person for each of its 2 benches, but has 1"


@pytest.mark.parametrize(
    ("people", "message"),
    [
        (["Ann", "Ann"], "Ann is at station 1 and again at station 2"),
        (["Ann", "Bo"], "Bo at station 2 cannot do task b"),
        (["Bo", "Cy"], "Cy is absent, but has station 2"),
    ],
)
def test_named_people_are_held_to_the_rules(people, message):
    line = line_of({"a": 5, "b": 5}, Ann={"a": 100, "b": 100}, Bo={"a": 100}, Cy={"b": 100})
    line.people[2].absent = True

    [fault] = checked(line, plan_of("a", "b", people=people), 10).violations
    assert (fault.kind, fault.message) == (VIOLATION_KIND_STAFFING, message)


def test_an_unknown_person_is_refused_with_the_nearest_name():
    with pytest.raises(taktline.InvalidInputError, match=r"Annq, which does not exist \(did you mean Anna\?\)"):
        checked(line_of({"a": 5}, Anna={"a": 100}), plan_of("a", people=["Annq"]), 10)


def test_places_that_too_few_can_cover_are_named_with_those_who_can():
    line = line_of({"a": 5, "b": 5, "c": 5}, Ann={"a": 100, "b": 100}, Bo={"b": 40, "c": 100}, Cy={"c": 100})

    [fault] = checked(line, plan_of("a", "b", "c"), 10).violations
    assert fault.message == (
        "station 1 and station 2 cannot be staffed: only Ann can do their tasks within the cycle time"
    )


def test_a_starting_plan_is_staffed_again_with_the_most_people_at_their_usual_places():
    slow, fast = dict.fromkeys("abc", 60), dict.fromkeys("abc", 200)
    line = line_of(dict.fromkeys("abc", 5), Ann=slow, Bo=slow, Cy=slow, Di=fast, Ed={"c": 200})
    line.people[0].absent = True
    plan = plan_of("a", "b", "c", people=["Ann", "Bo", "Cy"])
    request = SolveRequest(line=line, starting_plan=plan, options={"cycle_time": 10})

    assert names(assess_start(request, compile_problem(request)).evaluation.plan) == ["Di", "Bo", "Cy"]


def test_a_task_may_go_only_to_someone_who_can_do_it_in_time():
    line = line_of(dict.fromkeys("abc", 4), Ann={"a": 100}, Bo={"b": 100}, Cy={"a": 50, "c": 100})
    plan = plan_of("a", "b", "c", people=["Ann", "Bo", "Cy"])

    places = places_for(EvaluateRequest(line=line, assignment=plan, cycle_time=10), "a")
    assert [place.breaks for place in places[:3]] == [[], [VIOLATION_KIND_STAFFING], [VIOLATION_KIND_OVER_CYCLE]]


@pytest.mark.parametrize(
    ("person", "message"),
    [
        ({"name": "A;B"}, "needs a printable name with no semicolon"),
        ({"name": "Ann"}, "two people are called Ann"),
        ({"name": "Bo", "tasks": ["z"]}, "Bo can do task z, which does not exist"),
        ({"name": "Bo", "tasks": ["a", "a"]}, "name task a twice"),
        ({"name": "Bo", "tasks": ["a"], "paces": [0.85]}, "is 0.85, but must be at least 1"),
        ({"name": "Bo", "tasks": ["a"], "times": [float("nan")]}, "the time of Bo for task a is nan"),
        ({"name": "Bo", "tasks": ["a"], "paces": [90, 90]}, "has 1 tasks, but 2 paces"),
        ({"name": "Bo", "tasks": ["a"], "paces": [90], "times": [3]}, "both paces and own times"),
    ],
)
def test_faulty_people_are_refused(person, message):
    line = line_of({"a": 5}, Ann={"a": 100})
    line.people.add(**person)
    with pytest.raises(taktline.InvalidInputError, match=message):
        checked(line, plan_of("a"), 10)


def can_be_staffed(line, orders, cycle):
    stations, choices = StaffedStations(line, no_sharing=False), []
    for lists in orders:
        copies = stations.copies([task for tasks in lists for task in tasks], cycle)
        fitting = (teams for teams, timed in stations.staffings(lists, copies) if timed.pace(lists) <= copies * cycle)
        choices.append([[name for team in teams for name in team] for teams in fitting])
    return any(len(set().union(*choice)) == sum(map(len, choice)) for choice in product(*choices))


def test_a_plan_without_names_is_staffed_exactly_when_brute_force_can():
    verdicts = []
    for seed in range(120):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(3, 7), pairs=False)
        add_some_terms(rng, line) if seed % 2 else None
        del line.rules[:]
        add_people(rng, line, rng.randint(3, 6))
        problem = compile_problem(SolveRequest(line=line))
        plan, work = Assignment(), defaultdict(lambda: defaultdict(list))
        for position, task in enumerate(line.tasks[number] for number in problem.order):
            station, side = 1 + 2 * position // len(line.tasks), line.two_sided and (task.side or rng.randint(1, 2))
            plan.placements.add(task=task.id, station=station, side=int(side), position=position + 1)
            work[station][side].append(task.id)
        cycle_time = round(line.cycle_time * rng.choice([1, 1.5, 2]), 6)

        evaluation = checked(line, plan, cycle_time)
        orders = [[tuple(tasks) for tasks in sides.values()] for sides in work.values()]
        expected = can_be_staffed(line, orders, scaled(cycle_time))
        assert (evaluation.valid, bool(evaluation.violations)) == (expected, not expected), seed
        assert not (expected and check_plan(line, evaluation.plan))
        verdicts.append(expected)
    assert 20 < sum(verdicts) < 100
