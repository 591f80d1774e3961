"""The commands on the page about rebalancing do what it says."""

import csv
import re
from pathlib import Path

from taktline.files import read_line

ROOT = Path(__file__).parents[2]
EXAMPLE, WHAT_IFS = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/rebalancing.md").read_text(), re.DOTALL)


def commands(block):
    return [[ROOT / word if "/" in word else word for word in line.split()[1:]] for line in block.splitlines()]


def places(path):
    return {row["task"]: (row["station"], row["side"]) for row in csv.DictReader(Path(path).read_text().splitlines())}


def test_the_fv_line_has_the_chassis_lines_fv_tasks():
    both, alone = (read_line(ROOT / "examples" / name) for name in ("chassis.csv", "chassis-fv.csv"))

    assert {task.id: task.times[0] for task in alone.tasks} == {
        task.id: task.times[1] for task in both.tasks if task.times[1]
    }


def test_the_ev_is_added_with_the_fewest_moves(run):
    balance, add, check = commands(EXAMPLE)

    outcomes = [run(*balance, "--seed", 1), run(*add, "--seed", 1), run(*check)]

    assert [outcome.exit_code for outcome in outcomes] == [0, 0, 0]
    today, tomorrow = places("today.csv"), places("tomorrow.csv")
    moves = sum(tomorrow[task] != place for task, place in today.items())
    assert re.match(
        rf"7 stations .* {moves} moves? from the starting plan.(?s:.*)\nProven: the fewest moves", outcomes[1].stdout
    )
    assert re.search(rf"Tasks without a place +{58 - len(today)} +0", outcomes[1].stdout)


def test_the_what_ifs_run(run):
    for command in commands(WHAT_IFS):
        assert "Stations" in run(*command, "--time-limit", 0.1).stdout
