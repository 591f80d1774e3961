import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parents[2]
# Smoothing would take seconds, and changes nothing that the guide shows.
QUICK = {"solve": ["--goal", "operators", "--seed", "1", "--threads", "1"], "trade-off": ["--seed", "1"]}


def test_the_guides_commands_print_what_it_shows(run, tmp_path, server):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    steps = re.findall(r"```console\n\$ taktline (.*?)\n(.*?)```", (ROOT / "docs/guide.md").read_text(), re.DOTALL)
    more = QUICK | {"lines": ["--server", server.address]}
    for command, shown in steps:
        arguments = shlex.split(command)
        done = run(*arguments, *more.get(arguments[0], []))
        assert done.exit_code == ("The plan breaks" in shown), done.output
        for part in shown.split("..."):
            assert part.strip() in done.output, command
    sheets = {path.stem: path.read_text() for path in tmp_path.glob("*.html")}
    assert all("Fit the transaxle" in sheets[name] for name in ("sheets", "faster"))
    assert all("Fit the heat shield" in sheets[name] for name in ("changed", "temporary", "approved"))
    assert [name for name in sheets if "Temporary, while nutrunner" in sheets[name]] == ["temporary"]
    assert ("Draft" in sheets["changed"], "Draft" in sheets["approved"]) == (True, False)
    assert "revision 2" in sheets["approved"]
    assert run("diff", "changed.xlsx", "current.xlsx").output == "No differences.\n"
