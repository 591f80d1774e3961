import json

import pytest

from benchmarks.cases import read_cases
from benchmarks.outcome import run_taktline, timed_solve
from benchmarks.verifying import CHECKER_VARIABLE
from taktline import Line, SolveRequest

# Refuses every plan, and says what it was given.
CHECKER = "import json, sys; sys.exit(json.dumps([open(sys.argv[1]).read(), open(sys.argv[2]).read(), sys.argv[3:]]))"
TABLE = "task,predecessors,time,uses:area\na,,1,3\nb,a,1,3\n"


@pytest.fixture
def shown_to_checker(tmp_path, monkeypatch):
    (tmp_path / "checker.py").write_text(CHECKER)
    monkeypatch.setenv(CHECKER_VARIABLE, str(tmp_path / "checker.py"))

    def shown(run, question):
        with pytest.raises(RuntimeError, match="refuses the plan") as raised:
            run(question)
        return json.loads(str(raised.value).partition(".csv: ")[2])

    return shown


def test_a_cases_options_reach_the_search_and_the_outside_checker(tmp_path, shown_to_checker):
    (folder := tmp_path / "plant").mkdir()
    (folder / "line.csv").write_text(TABLE)
    (folder / "cases.csv").write_text("file,options,stations\nline.csv,--cycle-time 9 --limit area=5,2\n")

    line, plan, options = shown_to_checker(run_taktline, *read_cases(tmp_path, "plant"))

    assert (line, options[:4]) == (TABLE, ["--cycle-time", "9", "--limit", "area=5"])
    assert [row.split(",")[0] for row in plan.splitlines()] == ["station", "1", "2"]


def test_a_line_with_no_file_is_written_out_with_its_rules(shown_to_checker):
    tasks = [{"id": "a", "times": [1]}, {"id": "b", "times": [2], "predecessors": ["a"]}]
    rules = [{"pin": {"task": "b", "station": 2}}, {"apart": {"tasks": ["a", "b"]}}]
    request = SolveRequest(line=Line(cycle_time=9, models=[{"name": "M"}], tasks=tasks, rules=rules))

    line, _, options = shown_to_checker(timed_solve, request)

    assert line.splitlines() == ["task,predecessors,time:M,apart,pinned_station", "a,,1.0,group1,", "b,a,2.0,group1,2"]
    assert options == ["--cycle-time", "9.0"]
