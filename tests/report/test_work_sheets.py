import pytest

import taktline
from taktline import InvalidInputError, Result
from taktline.report.view import PlanView
from taktline.report.work_sheets import Step, work_sheets
from tests.support.plans import plan_of


def sheets_of(line, outcome):
    return list(work_sheets(PlanView(line, outcome), outcome))


def test_a_sheet_gives_each_models_times_and_whom_to_wait_for():
    line, result = plan_of(["a", "b"])
    line.tasks[0].name = "Lift the frame"

    left, right = sheets_of(line, result)

    assert (left.title, right.title, right.takt, right.warning) == ("Station 1 left", "Station 1 right", "40", "")
    (row,) = right.rows
    assert row.steps == [Step("wait 1.125", "1.125 – 3.25"), Step("wait 2.125", "2.125 – 6.375")]
    assert row.notes == "after a Lift the frame (opposite)"
    assert right.totals == {"Work": ["2.125", "4.25"], "Waits": ["1.125", "2.125"], "Ready at": ["3.25", "6.375"]}


def test_a_sheet_has_the_walks_set_ups_options_and_the_return(plant):
    sheet = sheets_of(*plant)[0]

    assert sheet.rows[1].steps == [Step("walk 3, set-up 2", "45 – 65"), Step("walk 3, set-up 2", "25 – 45")]
    assert "option on 50% of units" in sheet.rows[1].notes
    assert sheet.returns == ["walk 3, set-up 1"] * 2
    assert sheet.totals["Ready at"] == ["72.29", "52.29"]
    assert all(words in sheet.chart for words in (">Takt, 60<", "with the overrun, 75<"))


def test_each_bench_has_a_sheet_with_its_tools_and_its_own_takt_line(plant):
    sheets = sheets_of(*plant)

    assert [sheet.title for sheet in sheets] == ["Station 1", "Station 2, bench 1 of 2", "Station 2, bench 2 of 2"]
    assert "Tools: lift." in sheets[2].remarks
    assert ">2 takts, 120<" in sheets[2].chart


def test_the_sheets_of_a_broken_plan_say_not_to_use_them(broken):
    warning = f"Do not work to this sheet: the plan breaks {len(broken[1].violations)} rules."

    assert {sheet.warning for sheet in sheets_of(*broken)} == {warning}


def test_long_model_names_are_numbered_and_many_models_take_more_sheets():
    models = [f"Long wheelbase, export market {number}" for number in range(12)]

    first, second = sheets_of(*plan_of(["a"], models=models))

    assert second.title == "Station 1 left (2/2)"
    assert first.model_titles + second.model_titles == [f"Model {number}" for number in range(1, 13)]
    assert f">Model 12: {models[11]}<" in second.chart


def test_the_sdk_writes_them_and_says_why_it_cannot(tmp_path, plant):
    taktline.write_work_sheets(tmp_path / "sheets.html", *plant)

    assert (tmp_path / "sheets.html").read_bytes() == taktline.export_work_sheets(*plant)
    assert (tmp_path / "sheets.html").read_text("utf-8").count("<article") == 3
    with pytest.raises(InvalidInputError, match=r"must end in \.html"):
        taktline.write_work_sheets(tmp_path / "sheets.pdf", *plant)
    with pytest.raises(InvalidInputError, match="no plan"):
        taktline.write_work_sheets(tmp_path / "none.html", plant[0], Result())
    assert [path.name for path in tmp_path.iterdir()] == ["sheets.html"]
