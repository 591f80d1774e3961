import json
from pathlib import Path


def test_a_plan_with_people_is_saved_checked_and_staffed_again(run, where):
    Path("line.csv").write_text("task,predecessors,time,benches\nglue,,10,\nweld,glue,30,2\n")
    Path("skills.csv").write_text("task,Ann,Bo,Cy,Di\nglue,20,,,18\nweld,,40,36,\n")
    line = ("--people", "skills.csv", "--skills-are", "times", *where)

    solved = run("solve", "line.csv", *line, "--absent", "Di", "-o", "plan.csv", "--json")
    assert json.loads(solved.stdout)["cycleTime"] == 20
    assert [row.split(",")[-1] for row in Path("plan.csv").read_text().split()] in (
        ["person", "Ann", names] for names in ("Bo;Cy", "Cy;Bo")
    )
    assert run("check", "line.csv", "plan.csv", "--cycle-time", 20, *line).exit_code == 0

    checked = run("check", "line.csv", "plan.csv", "--cycle-time", 20, *line, "--absent", "Ann")
    assert checked.exit_code == 1
    assert "Ann is absent" in checked.stdout

    again = run("solve", "line.csv", "--from", "plan.csv", "--cycle-time", 20, *line, "--absent", "Ann", "--json")
    result = json.loads(again.stdout)
    assert (result["plan"]["stations"][0]["sides"][0]["people"], result.get("moves", [])) == (["Di"], [])
