import csv
import json

import pytest
from google.protobuf.json_format import Parse

from taktline import STATUS_INFEASIBLE, InvalidInputError, Line, Result
from taktline.report.writing import check_output, write_result


def test_a_plan_csv_has_exact_decimals_and_a_row_for_every_task(tmp_path, result):
    write_result(tmp_path / "plan.CSV", Line(), result)

    assert list(csv.reader((tmp_path / "plan.CSV").read_text("utf-8-sig").splitlines())) == [
        ["station", "side", "position", "task", "model", "start", "finish"],
        ["1", "L", "1", 'Tür, "links"', "EV", "0.000001", "0.3"],
        ["1", "L", "1", 'Tür, "links"', "FV", "0", "10000000"],
        ["1", "R", "1", "takes no time", "EV", "0", "0"],
    ]


def test_json_reads_back_as_the_same_result(tmp_path, result):
    write_result(tmp_path / "plan.json", Line(), result)

    assert Parse((tmp_path / "plan.json").read_text(), Result()) == result


def test_json_keeps_its_top_level_fields_without_a_plan(tmp_path):
    write_result(tmp_path / "plan.json", Line(), Result(status=STATUS_INFEASIBLE))

    fields = json.loads((tmp_path / "plan.json").read_text())
    assert (fields["status"], fields["stopReason"]) == ("STATUS_INFEASIBLE", "STOP_REASON_UNSPECIFIED")
    for name in ("cycleTime", "stationCount", "operatorCount", "stationLowerBound", "smoothness"):
        assert fields[name] == 0


def test_a_result_with_no_plan_leaves_an_older_csv_alone(tmp_path):
    (tmp_path / "plan.csv").write_text("older")

    with pytest.raises(InvalidInputError, match="no plan"):
        write_result(tmp_path / "plan.csv", Line(), Result(status=STATUS_INFEASIBLE))
    assert (tmp_path / "plan.csv").read_text() == "older"


def test_a_file_is_replaced_whole_through_its_link_and_keeps_its_mode(tmp_path, result):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.write_text("older")
    real.chmod(0o600)
    link.symlink_to(real)

    with real.open() as earlier_reader:
        write_result(link, Line(), result)
        assert earlier_reader.read() == "older"
    assert real.read_text("utf-8-sig").startswith("station,")
    assert real.stat().st_mode & 0o777 == 0o600
    assert sorted(tmp_path.iterdir()) == [link, real]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("plan.pdf", "must end in .csv"),
        ("nowhere/plan.csv", "does not exist"),
        ("folder.csv", "not a regular file"),
        ("line.csv", "is an input file"),
        ("alias.csv", "is an input file"),
        pytest.param("x" * 300 + ".csv", "too long", id="long name"),
    ],
)
def test_a_bad_output_path_is_refused(tmp_path, name, message):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "line.csv").touch()
    (tmp_path / "alias.csv").symlink_to("line.csv")

    with pytest.raises(InvalidInputError, match=message):
        check_output(tmp_path / name, inputs=[tmp_path / "line.csv"])
