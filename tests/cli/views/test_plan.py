from rich.cells import cell_len

from taktline.report.view import PlanView
from taktline_service.cli.views.plan import print_plan
from taktline_service.cli.views.terminal import stdout
from tests.support.plans import plan_of


def test_tasks_are_listed_by_name_and_long_names_keep_within_80_columns(capsys, monkeypatch):
    monkeypatch.setattr(stdout, "_width", 80)
    models = [f"Long wheelbase, {market}" for market in ("north", "south", "east", "west")]
    line, result = plan_of(["a", "b"], models=models)
    line.tasks[0].name, line.tasks[1].name = "Lift the frame", "安装前副车架 and tighten " * 9

    print_plan(PlanView(line, result))

    printed = capsys.readouterr().out
    assert "\n  a  Lift the frame\n" in printed
    assert printed.count("tighten") == 9
    assert "\nModel 4: Long wheelbase, west\n" in printed
    assert max(map(cell_len, printed.splitlines())) <= 80
