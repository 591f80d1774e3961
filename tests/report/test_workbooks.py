import csv
import io
import zipfile

import openpyxl
import pytest

from taktline import InvalidInputError, Result
from taktline.report.writing import export
from taktline.v1.solving_pb2 import SweepResult
from tests.support.plans import AWKWARD_TEXTS, chassis, plan_of


def opened(line, outcome):
    return openpyxl.load_workbook(io.BytesIO(export(line, outcome, ".xlsx")))


def chart_xml(line, outcome):
    return zipfile.ZipFile(io.BytesIO(export(line, outcome, ".xlsx"))).read("xl/charts/chart1.xml").decode()


def test_a_workbook_has_the_figures_as_numbers_and_a_native_chart_of_the_loads():
    line, result = chassis()
    book = opened(line, result)
    loads = list(book["Loads"].values)[1:]

    assert book.sheetnames == [
        *("Summary", "Who does what", "Assignment", "Schedule", "Loads"),
        *("Models", "Rules", "Settings", "As saved"),
    ]
    assert ("Stations", result.station_count) in [row[:2] for row in book["Summary"].values]
    assert book["Assignment"].max_row == 1 + len(line.tasks)
    assert [sum(row[column] for row in loads) for column in (2, 3)] == [676, 732]
    assert f"Loads!$D$2:$D${len(loads) + 1}" in chart_xml(line, result)


def test_a_workbook_names_the_bottleneck_and_each_operators_tasks():
    line, result = plan_of(list("abc"))
    line.tasks[0].name = "Lift the frame"
    book = opened(line, result)

    assert ("Bottleneck", "Station 1L", "needs 12.75 of 40 on FV") in [row[:3] for row in book["Summary"].values]
    assert list(book["Who does what"].values)[1] == ("1L", "a Lift the frame\nc", 12.75 / 40, 4.25, 8.5)


def test_no_text_of_a_user_becomes_a_formula_or_a_link():
    line, result = plan_of([*AWKWARD_TEXTS, "mailto:a"], models=["=EV", "{=FV}"])
    line.name = line.tasks[0].name = "=1+1"
    cells = [cell for sheet in opened(line, result) for row in sheet.rows for cell in row]

    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert {"=1+1", "{=FV}", "007", "<r>a & b</r>"} <= {cell.value for cell in cells}


def test_moves_and_rules_get_sheets_of_their_own(rebalanced, broken):
    assert opened(*rebalanced)["Moves"]["A2"].value == "d"
    assert ("Broken rules", 1, 0) in opened(*rebalanced)["Before and after"].values
    assert [row[0] for row in opened(*broken)["Broken rules"].values][1:] == [v.message for v in broken[1].violations]


def test_a_result_with_no_plan_has_a_workbook_but_no_csv():
    line, result = chassis()[0], Result(status="STATUS_INFEASIBLE")

    assert opened(line, result)["Summary"]["A1"].value == "No plan exists."
    with pytest.raises(InvalidInputError, match="no plan"):
        export(line, result, ".csv")


def test_a_sweep_has_one_row_per_cycle_time_in_the_workbook_and_the_csv(swept):
    rows = list(csv.DictReader(export(*swept, ".csv").decode().splitlines()))

    assert [(row["cycle_time"], row["stations_no_sharing"], row["stations"], row["result"]) for row in rows] == [
        ("5", "", "", "no plan exists"),
        ("6", "4", "2", "proven"),
        ("12", "2", "1", "proven"),
    ]
    assert [(row[0], row[1], row[8]) for row in opened(*swept)["Sweep"].values][-2:] == [(6, 4, 2), (12, 2, 1)]
    assert chart_xml(*swept).count("<c:ser>") == 2


@pytest.mark.parametrize(
    ("ending", "start"), [(".csv", b"cycle_time,stations,"), (".xlsx", b"PK"), (".html", b"<!doc")]
)
def test_a_sweep_that_was_stopped_at_once_is_still_written(swept, ending, start):
    assert export(swept[0], SweepResult(stop_reason="STOP_REASON_CANCELLED"), ending).startswith(start)
