import pytest

from taktline import Line
from taktline.report.saving_files import saving_tables
from taktline.report.writing import export, export_work_sheets
from taktline.v1.saving_pb2 import StationSavings
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate

LINE = Line(models=[{"name": f"M{at}"} for at in range(16)], tasks=[{"id": "a", "times": [5] * 16}], two_sided=True)


def checked_at(station):
    placements = [{"task": "a", "station": station, "side": "SIDE_LEFT"}]
    return evaluate(EvaluateRequest(line=LINE, cycle_time=10, assignment={"placements": placements}))


@pytest.mark.parametrize("ending", [".html", ".xlsx", "work sheets"])
def test_a_file_does_not_grow_with_a_run_of_empty_stations(ending):
    near, far = (
        len(export(LINE, each, ending) if ending[0] == "." else export_work_sheets(LINE, each))
        for each in map(checked_at, (5, 500))
    )
    assert far < 1.1 * near


def test_a_run_of_empty_stations_is_shown_once_and_counts_in_full():
    checked = checked_at(500)
    assert "<td>1 to 499L</td>" in export(LINE, checked, ".html").decode()
    assert checked.plan.models[0].idle == 9995
    assert {load.idle for side in checked.plan.stations[498].sides for load in side.loads} == {10}
    (table,) = saving_tables(LINE, StationSavings(savings=[{"plan": checked.plan}]))
    assert [row[0] for row in table.rows] == ["1 to 499L", "1 to 499R", "500L", "500R"]
