import json
import signal
import tempfile

import pytest

from taktline import InvalidInputError, SolveOptions, read_plan
from taktline.report.writing import check_output
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.stop_signals import on_stop
from tests.cli.commands.test_solve import CHASSIS, ENDLESS, wait_for_a_plan
from tests.support.plans import plan_of


def test_sigterm_keeps_the_best_plan(start, where, tmp_path):
    process = start("solve", *ENDLESS, "--json", "-o", "plan.csv", *where)
    wait_for_a_plan(process)

    process.terminate()
    result = json.loads(process.communicate(timeout=60)[0])

    assert (process.returncode, result["stopReason"]) == (0, "STOP_REASON_CANCELLED")
    assert read_plan(tmp_path / "plan.csv").placements


def test_a_sweep_keeps_its_points_when_its_terminal_is_gone(start, server, tmp_path):
    slow = ("--algorithm", "paper-ga", "--generations", 1_000_000, "--goal", "smoothness", "--time-limit", 0.1)
    files = ("-o", "sweep.csv", "-o", "sweep.json")
    process = start("sweep", CHASSIS, "--cycle-times", "40:200", *slow, *files, "--server", server.address)
    assert any("2 of 161" in line for line in process.stderr)

    process.stdout.close()
    process.stderr.close()
    process.send_signal(signal.SIGHUP if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN else signal.SIGTERM)
    process.wait(60)

    assert len(json.loads((tmp_path / "sweep.json").read_text())["points"]) >= 2


def test_nohup_holds_but_a_ctrl_c_that_the_shell_ignored_is_heard():
    heard = []
    before = {number: signal.signal(number, signal.SIG_IGN) for number in (signal.SIGHUP, signal.SIGINT)}
    with on_stop(heard.append):
        for number in before:
            signal.raise_signal(number)
    for number, handler in before.items():
        signal.signal(number, handler)

    assert heard == [signal.SIGINT]


def test_testing_an_output_leaves_it_as_it_was(tmp_path):
    (path := tmp_path / "plan.csv").write_text("older")
    written = path.stat().st_mtime_ns

    check_output(path)

    assert (path.read_text(), path.stat().st_mtime_ns, list(tmp_path.iterdir())) == ("older", written, [path])


def test_outputs_that_fail_after_the_search_go_to_other_names(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    outputs = Outputs([tmp_path / name for name in ("plan.xlsx", "gone/plan.json", "plan.csv")], as_json=True)
    (tmp_path / "plan.xlsx").mkdir()
    (tmp_path / "plan-2.xlsx").write_text("older")

    with pytest.raises(InvalidInputError) as refusal:
        outputs.deliver(*plan_of(list("abc")), SolveOptions())

    for name, violation in zip(("plan-3.xlsx", "plan-2.json"), refusal.value.violations, strict=True):
        assert violation.description.endswith(f"Saved it as {tmp_path / name} instead")
        assert read_plan(name).placements == read_plan("plan.csv").placements
    assert (tmp_path / "plan-2.xlsx").read_text() == "older"
    assert json.loads(capsys.readouterr().out)["stationCount"] == 1


def test_with_its_own_and_the_current_folder_gone_an_output_goes_to_a_temporary_one(tmp_path, monkeypatch):
    (gone := tmp_path / "gone").mkdir()
    monkeypatch.chdir(gone)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    gone.rmdir()

    with pytest.raises(InvalidInputError, match="Saved it as"):
        Outputs([gone / "plan.csv"], as_json=True).deliver(*plan_of(list("abc")), SolveOptions())

    assert len(read_plan(next(tmp_path.glob("taktline-*/plan-2.csv"))).placements) == 3
