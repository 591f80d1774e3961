import pytest

from taktline import InvalidInputError, Line, Task
from taktline._requests import assignment_of
from taktline.v1 import plan_pb2 as api
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate


def judged(tasks, placements, cycle_time=10, **line):
    request = EvaluateRequest(line=Line(tasks=tasks, **line), cycle_time=cycle_time)
    for task, place in placements.items():
        request.assignment.placements.add(task=task, **{"station": 1, "position": 1} | place)
    return evaluate(request)


def starts(evaluation):
    return {each.task: each.starts["default"] for each in assignment_of(evaluation.plan).placements}


def kinds(evaluation):
    return [api.ViolationKind.Name(each.kind).removeprefix("VIOLATION_KIND_") for each in evaluation.violations]


def test_a_joint_task_waits_for_all_its_operators_and_is_listed_for_each():
    tasks = [Task(id="a", times=[2]), Task(id="b", times=[5]), Task(id="lift", times=[4], operators=2)]
    lift = {"position": 2, "joint_placements": [{"operator": 3, "position": 2}]}
    found = judged(tasks, {"a": {}, "b": {"operator": 3}, "lift": lift}, crew=3)
    assert found.valid and starts(found)["lift"] == 5 and found.plan.operator_count == 2
    assert [(side.operator, side.loads[0].load) for side in found.plan.stations[0].sides] == [(1, 6), (3, 9)]
    assert found.plan.smoothness == pytest.approx(((16 + 1) / 2) ** 0.5)
    assert kinds(judged(tasks, {"a": lift, "b": {"operator": 2}, "lift": lift | {"position": 3}}, crew=3)) == [
        "WRONG_CREW"
    ]


@pytest.mark.parametrize(("second", "fits"), [({"occupies": ["cab"]}, False), ({"blocks": ["cab"]}, False), ({}, True)])
def test_a_space_holds_one_task_and_none_while_it_is_blocked(second, fits):
    tasks = [Task(id="a", times=[6], occupies=["cab"]), Task(id="b", times=[6], **second)]
    found = judged(tasks, {"a": {}, "b": {"operator": 2}}, crew=2)
    assert found.valid == fits and not found.undecided_stations
    at_once = judged(tasks, {"a": {"starts": {"": 0}}, "b": {"operator": 2, "starts": {"": 1}}}, crew=2)
    assert kinds(at_once) == ["SPACE_TAKEN"] * (not fits)


def test_two_tasks_may_block_one_space_at_once():
    tasks = [Task(id=task, times=[6], blocks=["cab"]) for task in "ab"] + [Task(id="c", times=[4], occupies=["cab"])]
    assert judged(tasks, {"a": {}, "b": {"operator": 2}, "c": {"position": 2}}, crew=2).valid


def test_the_order_in_a_space_is_searched_for_where_the_first_to_come_should_wait():
    tasks = [
        Task(id="slow", times=[5], occupies=["cab"]),
        Task(id="urgent", times=[2], occupies=["cab"]),
        Task(id="after", times=[8], predecessors=["urgent"]),
    ]
    found = judged(tasks, {"slow": {}, "urgent": {"operator": 2}, "after": {"operator": 2, "position": 2}}, crew=2)
    assert found.valid and starts(found) == {"urgent": 0, "slow": 2, "after": 2}


def test_a_machine_frees_its_operator_but_holds_up_its_successors_and_must_end_in_time():
    tasks = [
        Task(id="a", times=[2], machine_time=5),
        Task(id="b", times=[3]),
        Task(id="c", times=[2], predecessors=["a"]),
    ]
    found = judged(tasks, {"a": {}, "b": {"position": 2}, "c": {"position": 3}})
    assert found.valid and starts(found) == {"a": 0, "b": 2, "c": 7}
    late = judged(tasks, {"b": {}, "a": {"position": 2}, "c": {"station": 2}}, cycle_time=9)
    assert "the machine of task a at station 1 is busy for 10" in late.violations[0].message


def test_a_cure_goes_on_through_an_empty_station_and_through_a_task_that_the_model_lacks():
    tasks = [
        Task(id="bond", times=[4], cure_time=19),
        Task(id="none", times=[0], predecessors=["bond"]),
        Task(id="test", times=[5], predecessors=["none"]),
    ]
    found = judged(tasks, {"bond": {}, "none": {"position": 2}, "test": {"station": 3}})
    assert found.valid and starts(found)["test"] == 3
    early = judged(tasks, {"bond": {}, "none": {"position": 2}, "test": {"station": 3, "starts": {"": 1}}})
    assert [each.message for each in early.violations] == ["task test starts 2 before task bond has cured"]


def test_the_legs_of_a_u_hold_different_units_and_crossing_is_paid_twice():
    tasks = [
        Task(id="a", times=[4, 1], machine_time=6),
        Task(id="b", times=[9, 9], predecessors=["a"]),
        Task(id="c", times=[1, 4], predecessors=["b"]),
    ]
    line = {"models": [{"name": "X"}, {"name": "Y"}], "shape": "SHAPE_U"}
    plan = {"a": {"leg": "LEG_IN"}, "b": {"station": 2, "leg": "LEG_IN"}, "c": {"leg": "LEG_OUT"}}
    found = judged(tasks, plan, crossing=1, **line)
    assert found.valid and found.plan.stations[0].sides[0].peak == 10
    assert kinds(judged(tasks, plan, crossing=1.5, **line)) == ["OVER_CYCLE"]
    assert judged(tasks, {"a": {}, "b": {"station": 2}, "c": {}}, **line).valid
    assert kinds(judged(tasks, plan | {"c": {"leg": "LEG_IN", "position": 2}}, **line)) == ["PREDECESSOR_DOWNSTREAM"]


def test_a_fault_of_a_choice_that_the_plan_left_open_is_no_broken_rule():
    tasks = [Task(id=task, times=[time]) for task, time in zip("abcde", [3, 3, 4, 5, 5], strict=True)]
    found = judged(tasks, {task: {"position": 0} for task in "abcde"}, crew=2)
    assert not found.violations and (found.valid or found.undecided_stations == [1])


@pytest.mark.parametrize(
    ("line", "task", "message"),
    [
        ({"crew": 2}, {"operators": 3}, "task a takes 3 operators, but the crew"),
        ({"shape": "SHAPE_U", "two_sided": True}, {}, "cannot have two sides"),
        ({"shape": "SHAPE_U"}, {"cure_time": 5}, "cannot have cure times"),
        ({}, {"machine_time": -1}, "the machine time of task a is -1"),
    ],
)
def test_what_cannot_be_is_refused(line, task, message):
    with pytest.raises(InvalidInputError, match=message):
        judged([Task(id="a", times=[1], **task)], {"a": {}}, **line)
