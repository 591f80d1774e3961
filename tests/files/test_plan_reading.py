import csv
import io
import json

import pytest

from taktline import InvalidInputError, Placement
from taktline._requests import assignment_of
from taktline.files import read_plan
from taktline.files.formats.message_json import message_to_json
from taktline.report.writing import export, write_result
from tests.support.plans import AWKWARD_TEXTS, chassis, checked, plan_of


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".json"])
@pytest.mark.parametrize("two_sided", [True, False])
def test_a_written_plan_reads_back_whole_whatever_its_ids(tmp_path, ending, two_sided):
    line, result = plan_of(AWKWARD_TEXTS, models=("=EV", "燃油车"), two_sided=two_sided)
    write_result(tmp_path / f"plan{ending}", line, result)

    plan = read_plan(tmp_path / f"plan{ending}")

    assert plan.placements == assignment_of(result.plan).placements
    assert plan.cycle_time == (0 if ending == ".csv" else result.cycle_time)


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".json"])
def test_a_checked_plan_reads_back_with_a_task_that_no_model_has(ending):
    line, result = plan_of(["a", "b", "c"])
    line.tasks[2].times[:] = [0, 0]
    evaluation = checked(line, assignment_of(result.plan))

    assert read_plan(export(line, evaluation, ending)).placements == assignment_of(evaluation.plan).placements


def test_json_may_be_a_plan_an_assignment_or_a_job():
    _, result = chassis()
    expected = assignment_of(result.plan)
    job = json.dumps({"id": "1", "result": json.loads(message_to_json(result))})

    for text in (message_to_json(result.plan), message_to_json(expected), job):
        assert read_plan(text.encode()) == expected


@pytest.mark.parametrize(("separator", "encoding"), [(";", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")])
def test_a_csv_saved_again_with_decimal_commas_reads_the_same(separator, encoding):
    line, result = plan_of(["Tür", "Räder prüfen", "c", "d", "e"])
    saved = io.StringIO()
    for row in csv.reader(export(line, result, ".csv").decode("utf-8-sig").splitlines()):
        csv.writer(saved, delimiter=separator).writerow(cell.replace(".", ",") for cell in row)

    assert "1,125" in saved.getvalue()
    assert read_plan(saved.getvalue().encode(encoding)).placements == assignment_of(result.plan).placements


def test_stations_and_tasks_under_a_title_are_enough():
    plan = read_plan(b"Plan of today;;\n\nTask;Station;Remark\na;2.0;\n;;signed\n")

    assert plan.placements == [Placement(task="a", station=2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "must name a 'station' and a 'task' column"),
        ("station,task\n", "places no task"),
        ('{"status": "STATUS_INFEASIBLE"}', "places no task"),
        ('{"points": []}', "it is a sweep"),
        ('{"plan": ', "not a taktline.v1.Result"),
        ("station,task\n1,\n", "row 2: the task has no id"),
        ("station,task\n,a\n", "row 2: task a has no station"),
        ("station,task\n1.5,a\n", "row 2: task a has the station '1.5'"),
        ("station,task,station\n1,a,2\n", "two columns are called 'station'"),
        ("station,task,side\n1,a,up\n", "row 2: task a has the side 'up'"),
        ("station,task\n1,a\n2,a\n", "row 3: task a has another station"),
        ("station,task,start\n1,a,0\n1,a,3\n", "row 3: task a has another start"),
    ],
)
def test_a_faulty_plan_is_refused(text, message):
    with pytest.raises(InvalidInputError, match=message):
        read_plan(text.encode())
