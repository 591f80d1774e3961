import pytest

import taktline
from taktline import InvalidInputError, Line, SolveRequest, Upload


def today(**line):
    tasks = [
        {"id": "a", "times": [10, 11], "zone": "front", "uses": {"area": 1, "strain": 2}},
        {"id": "b", "times": [20, 21], "predecessors": ["a"], "needs": ["lift"]},
        {"id": "c", "times": [30, 31], "predecessors": ["b"], "needs": ["lift"]},
        {"id": "d", "times": [5, 5]},
    ]
    models = [{"name": "EV", "demand_share": 3}, {"name": "FV", "demand_share": 1}]
    plan = {"placements": [{"task": task, "station": 1, "starts": {"EV": 0}} for task in "abcd"]}
    return SolveRequest(
        line=Line(tasks=tasks, models=models, time_unit="s", **line), options={"cycle_time": 70}, starting_plan=plan
    )


def changed(request, table):
    notes = []
    return taktline.with_tasks(request, Upload("new.csv", table.encode()), on_note=notes.append), "\n".join(notes)


def test_a_list_with_only_times_keeps_all_else():
    old = today(overrun=20, rules=[{"tool": {"name": "lift", "stations": 1}}])
    new, notes = changed(old, "task,time:FV,time:EV\na,11,10\nc,31,35\nd,5,5\ne,1,2\n")
    assert "Tasks added: e. Tasks dropped: b. Tasks retimed: c." in notes
    assert "no column for zone, uses:" in notes
    assert (new.line.models, new.line.rules, new.line.overrun) == (old.line.models, old.line.rules, 20)
    assert (new.options, new.starting_line) == (old.options, old.line)
    assert new.line.tasks[0] == old.line.tasks[0]
    assert new.line.tasks[1] == taktline.Task(id="c", times=[35, 31], predecessors=["a"], needs=["lift"])
    assert not any(placement.starts for placement in new.starting_plan.placements)


def test_an_empty_column_clears_what_it_stands_for():
    new, _ = changed(today(), "task,time:EV,time:FV,predecessors,needs,uses:area\na,1,1,,,4\nb,1,1,,,\n")
    assert [(task.predecessors, task.needs) for task in new.line.tasks] == [([], [])] * 2
    assert new.line.tasks[0].uses == {"area": 4, "strain": 2}


def test_whatever_names_a_dropped_task_is_named_and_left_out():
    rules = [{"pin": {"task": "b", "station": 2}}, {"apart": {"tasks": [*"abc"]}}, {"together": {"tasks": [*"ab"]}}]
    set_ups = [{"from_task": "a", "to_tasks": ["b", "c"], "times": [1, 2]}, {"from_task": "b", "to_tasks": ["c"]}]
    old = today(rules=rules, two_sided=True, sync_pairs=[{"first": "b", "second": "d"}], set_ups=set_ups)
    new, notes = changed(old, "task,time:EV,time:FV\na,1,1\nc,1,1\nd,1,1\n")
    assert "A rule lapses with the dropped task b: task b is pinned to station 2." in notes
    assert "A rule lapses with the dropped task b: tasks a and b must share a station." in notes
    assert "A rule goes on without the dropped task b: tasks a, b and c must not share a station." in notes
    assert "A pair lapses with its dropped task: b and d start together." in notes
    assert list(new.line.rules) == [taktline.Rule(apart={"tasks": ["a", "c"]})]
    assert list(new.line.set_ups) == [taktline.SetUps(from_task="a", to_tasks=["c"], times=[2])]
    assert new.line.two_sided
    assert not new.line.sync_pairs


def test_a_pin_in_the_list_replaces_the_tasks_old_one_by_the_stations_name():
    old = today(rules=[{"pin": {"task": "a", "station": 1}}], station_names=["OP10", "OP20"])
    tasks = Line(models=old.line.models, tasks=old.line.tasks, station_names=["OP20"])
    tasks.rules.add(pin={"task": "a", "station": 1})
    notes = []
    assert [rule.pin.station for rule in taktline.with_tasks(old, tasks, on_note=notes.append).line.rules] == [2]
    assert any("replaces a rule: task a is pinned to station OP20" in note for note in notes)


def test_times_in_another_unit_are_converted():
    old = today()
    tasks = Line(models=old.line.models, time_unit="min", tasks=[{"id": "a", "times": [0.5, 1], "std_dev": 0.1}])
    task = taktline.with_tasks(old, tasks).line.tasks[0]
    assert (task.times, task.std_dev) == ([30, 60], 6)


def test_a_list_without_the_lines_models_is_refused():
    with pytest.raises(InvalidInputError, match="title its columns time:EV and time:FV"):
        changed(today(), "task,time\na,1\n")


def test_skills_lose_the_dropped_tasks_and_a_task_that_nobody_can_do_is_named():
    old = today(people=[{"name": "Ann", "tasks": [*"abc"], "paces": [80, 90, 100]}])
    new, notes = changed(old, "task,time:EV,time:FV\na,1,1\nc,1,1\ne,1,1\n")
    assert (new.line.people[0].tasks, new.line.people[0].paces) == (["a", "c"], [80, 100])
    assert "so give a matrix that has them: e." in notes
