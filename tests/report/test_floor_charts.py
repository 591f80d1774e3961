"""Crews and U-lines in the report's charts and work sheets."""

import pytest

from taktline import Assignment, Line
from taktline.report import charts
from taktline.report.charts.lane import along_round
from taktline.report.charts.resources import resource_rows
from taktline.report.view import PlanView
from taktline.report.work_sheets import work_sheets
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate


def checked(line, placements):
    evaluation = evaluate(EvaluateRequest(line=line, cycle_time=30, assignment=Assignment(placements=placements)))
    assert evaluation.valid
    return PlanView(line, evaluation), evaluation


@pytest.fixture
def cell():
    tasks = [{"id": "a", "times": [10], "machine_time": 5}, {"id": "b", "times": [8], "machine_time": 15}]
    placements = [{"task": "a", "leg": "LEG_IN"}, {"task": "b", "leg": "LEG_OUT"}]
    line = Line(shape="SHAPE_U", crossing=1, tasks=tasks)
    return checked(line, [each | {"station": 1, "position": 1} for each in placements])


def test_the_way_out_is_drawn_after_the_way_in_and_a_machine_runs_into_the_next_round(cell):
    view, _ = cell
    timings = along_round(view, view.operators[0], view.models[0])
    assert [(each.start, each.finish) for each in timings.values()] == [(0, 10), (11, 19)]
    rows = resource_rows(view, view.models[0], view.stations[0])
    assert [[use[2:] for use in row.uses] for row in rows] == [[(10, 15)], [(19, 30), (0, 4)]]
    assert "20 of 30" in charts.u_charts(view)[0]


def test_a_work_sheet_has_each_crossing_where_it_is_walked(cell):
    [sheet] = work_sheets(*cell)
    assert [row.steps[0].lead_up for row in sheet.rows] == ["", "walk 1"]
    assert sheet.returns == ["walk 1"]


def test_a_crew_shows_its_joint_tasks_and_spaces_and_what_to_wait_for():
    lift = {"id": "lift", "times": [10], "operators": 2, "occupies": ["crane"], "cure_time": 5}
    line = Line(crew=2, tasks=[lift, {"id": "test", "times": [10], "predecessors": ["lift"]}])
    joint = {"task": "lift", "station": 1, "position": 1, "joint_placements": [{"operator": 2, "position": 1}]}
    view, evaluation = checked(line, [joint, {"task": "test", "station": 1, "position": 2}])
    [chart] = charts.gantt_charts(view, view.models[0])
    assert "Done together" in chart
    assert "Space occupied · lift · 0 to 10" in chart
    assert not charts.u_charts(view)
    assert next(work_sheets(view, evaluation)).rows[1].notes == "once lift has cured for 5"


def test_a_station_with_many_spaces_draws_only_those_that_tasks_compete_for():
    zones = [f"zone{number}" for number in range(2, 14)]
    tasks = [{"id": "a", "times": [2], "occupies": zones}, {"id": "b", "times": [2], "blocks": zones[:9]}]
    line = Line(crew=2, tasks=tasks)
    placements = [{"task": task, "station": 1, "position": at} for at, task in enumerate("ab", 1)]
    view = PlanView(line, evaluate(EvaluateRequest(line=line, cycle_time=5, assignment={"placements": placements})))
    assert [row.names for row in resource_rows(view, "default", view.stations[0])] == [zones[:9]]


def test_a_work_sheet_names_the_task_that_must_leave_a_space_first():
    line = Line(crew=2, tasks=[{"id": task, "times": [2], "occupies": ["cab"]} for task in "ab"])
    placements = [{"task": task, "station": 1, "operator": at, "position": 1} for at, task in enumerate("ab", 1)]
    checked = evaluate(EvaluateRequest(line=line, cycle_time=5, assignment={"placements": placements}))
    notes = [sheet.rows[0].notes for sheet in work_sheets(PlanView(line, checked), checked)]
    assert notes == ["occupies cab", "once cab is free of a (1#1); occupies cab"]
