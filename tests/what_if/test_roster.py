import random
from itertools import permutations

import pytest

import taktline
from taktline import StaffRequest, TrainRequest
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate
from taktline_service.problem import check_plan
from taktline_service.solver import solve
from taktline_service.what_if.roster import Staffer, Trainer
from taktline_service.what_if.validation import validate_roster
from tests.support.small_team import PLAN, SKILLS, team, who


def ask(kind, line, plan=PLAN, *, searches=solve, **fields):
    request = kind(line=line, assignment=plan, seed=1, threads=1, time_limit_seconds=20, **fields)
    validate_roster(request)
    question = (Staffer if kind is StaffRequest else Trainer)(request)
    for step in question.steps():
        is_check = isinstance(step, EvaluateRequest)
        question.record(evaluate(step) if is_check else searches(step.request, resume_from=step.resume_from))
    return question.answer()


def staff(line, **fields):
    roster = ask(StaffRequest, line, **fields)
    assert not any(check_plan(line, choice.plan) for choice in roster.choices)
    return roster


def figures(roster):
    return [(choice.cycle_time, len(choice.moves), choice.units, choice.proven) for choice in roster.choices]


def test_a_plan_that_can_be_staffed_needs_no_search_and_keeps_people_at_their_places():
    roster = staff(team(absent=["Ann"]), searches=None)

    [choice] = roster.choices
    assert who(choice.plan) == {"Di": "ab", "Bo": "cd", "Cy": "ef"}
    assert [(one.person, one.from_place, one.to_place) for one in choice.transfers] == [("Di", "", "station 1")]
    assert (figures(roster), roster.gaps) == ([(12, 0, 2400, True)], [])


def test_a_place_that_nobody_covers_is_named_with_the_fewest_tasks_to_hand_over():
    roster = staff(team(absent=["Bo"]))

    [gap] = roster.gaps
    assert (gap.station, gap.tasks) == (2, ["c", "d"]) and "glue" in gap.message
    assert figures(roster) == [(12, 1, 2400, True)]
    assert who(roster.choices[0].plan) == {"Di": "ab", "Ann": "c", "Cy": "def"}


def test_a_trainee_gives_a_choice_between_moves_and_units():
    roster = staff(team(paces={"Bo": 50}), takt={"units_per_shift": 2025, "working_minutes": 450, "availability": 90})

    assert figures(roster) == [(12, 1, 2025, True), (16, 0, 1518, True)]


def test_too_few_people_for_the_cycle_time_get_a_longer_one():
    everyone = "task,Ann,Bo,Cy\n" + "".join(f"{task},x,x,x\n" for task in "abcdef")
    roster = staff(team(everyone, absent=["Bo"]), cycle_time=8)

    assert "3 places, for 2 present" in roster.message and "proven that no plan exists" in roster.message
    assert figures(roster) == [(12, 2, 2400, True)]
    assert who(roster.choices[0].plan) == {"Ann": "abc", "Cy": "def"}


def test_a_task_that_nobody_present_can_do_leaves_no_choice():
    roster = staff(team(absent=["Cy"]), searches=None)

    assert not roster.choices and "nobody present can do tasks e and f" in roster.message


def test_a_search_that_finds_nothing_proves_nothing():
    def fruitless(request, resume_from):
        return taktline.Result(status=taktline.STATUS_NO_PLAN_FOUND)

    assert "though one may exist" in staff(team(absent=["Bo"]), searches=fruitless).message
    effects = {one.person: one.effect for one in ask(TrainRequest, team(), searches=fruitless).absences}
    assert effects["Bo"] == taktline.ABSENCE_EFFECT_UNKNOWN


def assert_backed(line, advice):
    def passes(line, absence):
        return not check_plan(taktline.with_terms(line, absent=[absence.person]), absence.choice.plan)

    assert all(passes(line, one) for one in advice.absences if one.choice.HasField("plan"))
    for training in advice.trainings:
        assert not any(passes(line, one) for one in training.eased)
        next(person for person in line.people if person.name == training.person).CopyFrom(training.trained)
        assert training.eased and all(passes(line, one) for one in training.eased)


def test_each_absence_has_its_effect_and_the_worst_is_trained_for_first():
    advice = ask(TrainRequest, line := team())

    assert [(one.task, one.people) for one in advice.rare_tasks][:3] == [
        ("e", ["Cy"]),
        ("f", ["Cy"]),
        ("c", ["Ann", "Bo"]),
    ]
    assert [(one.person, one.effect, one.proven) for one in advice.absences] == [
        ("Cy", taktline.ABSENCE_EFFECT_STOPS, True),
        ("Bo", taktline.ABSENCE_EFFECT_HAND_OVER, True),
        ("Ann", taktline.ABSENCE_EFFECT_COVERED, True),
    ]
    assert [(one.tasks, one.eased[0].person) for one in advice.trainings] == [(["e", "f"], "Cy"), (["d"], "Bo")]
    assert "After 2 trainings, 3 can be covered" in advice.message
    assert_backed(line, advice)


def test_with_nobody_to_spare_a_training_turns_a_stop_into_a_slower_line():
    line = team("\n".join(row.rpartition(",")[0] for row in SKILLS.splitlines()))
    advice = ask(TrainRequest, line, cycle_time=8, max_trainings=1)

    [training] = advice.trainings
    assert (training.person, training.tasks) == ("Bo", ["e", "f"])
    assert [(one.effect, one.choice.cycle_time) for one in training.eased] == [(taktline.ABSENCE_EFFECT_SLOWS, 12)]
    assert_backed(line, advice)


def test_without_a_plan_a_first_search_finds_one():
    advice = ask(TrainRequest, team(), None, cycle_time=12, max_trainings=0)

    assert len(advice.plan.stations) == len(advice.absences) == 2 and not advice.trainings


@pytest.mark.parametrize("seed", range(6))
def test_an_absence_is_covered_exactly_if_some_order_of_the_others_fits(seed):
    rng, line = random.Random(seed), team()
    places = ["ab", "cd", "ef"]
    for person, usual in zip(line.people, [*places, ""], strict=True):
        person.tasks[:] = [task for task in "abcdef" if task in usual or rng.random() < 0.7]
        person.paces[:] = [100 if task in usual else rng.choice([50, 100]) for task in person.tasks]

    def fits(person, tasks):
        paces = dict(zip(person.tasks, person.paces, strict=True))
        return sum(400 / paces.get(task, 1) for task in tasks) <= 12

    advice = ask(TrainRequest, line)
    for absence in advice.absences:
        others = [person for person in line.people if person.name != absence.person]
        is_covered = any(all(map(fits, order, places)) for order in permutations(others))
        assert (absence.effect == taktline.ABSENCE_EFFECT_COVERED) == is_covered
    assert_backed(line, advice)


def test_a_server_answers_both_questions_and_logs_no_name(server, client):
    roster = client.staff(team(), PLAN, paces={"Bo": 50}, shift_minutes=60)
    assert [choice.units for choice in roster.choices] == [300, 225]
    events = []
    advice = client.train(team(), PLAN, max_trainings=1, on_progress=events.append)
    assert advice.trainings[0].eased[0].choice.plan.stations and events
    with pytest.raises(taktline.InvalidInputError, match=r"(?s)shift's time.*no people.*no plan to staff"):
        client.staff(taktline.Line(tasks=team().tasks), cycle_time=12, shift_minutes=0)
    with pytest.raises(taktline.InvalidInputError, match="pace in percent of Ann"):
        client.staff(team(), PLAN, paces={"Ann": 5000})
    assert "Ann" not in server.log_path.read_text() + server.fetch("/metrics")[1]
