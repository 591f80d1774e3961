import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parents[2]
# Smoothing would take seconds, and changes nothing that the guide shows.
QUICK = {"solve": ["--goal", "operators", "--seed", "1", "--threads", "1"], "trade-off": ["--seed", "1"]}


def test_the_guides_commands_print_what_it_shows(run, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    steps = re.findall(r"```console\n\$ taktline (.*?)\n(.*?)```", (ROOT / "docs/guide.md").read_text(), re.DOTALL)
    for command, shown in steps:
        arguments = shlex.split(command)
        done = run(*arguments, *QUICK.get(arguments[0], []))
        assert done.exit_code == ("The plan breaks" in shown), done.output
        for part in shown.split("..."):
            assert part.strip() in done.output, command
    assert all("Fit the transaxle" in (tmp_path / name).read_text() for name in ("sheets.html", "faster.html"))
