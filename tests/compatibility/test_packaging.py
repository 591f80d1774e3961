"""What keeps an installation working as Taktline and its libraries change."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["numba", "uvicorn"])
def test_a_library_whose_internals_are_used_ends_at_the_tested_release(name):
    required = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    allowed = next(each.specifier for each in required if each.name == name)
    tested = Version(re.search(rf"^{name}==(.*)", (ROOT / "constraints.txt").read_text(), re.MULTILINE)[1])
    assert tested in allowed and f"{tested.major}.{tested.minor + 1}" not in allowed


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_lint_refuses_a_renumbered_field_without_any_git_history(tmp_path):
    dry_run = ["make", "--dry-run", "lint", f"BIN={Path(sys.executable).parent}"]
    commands = subprocess.check_output(dry_run, cwd=ROOT, text=True).splitlines()
    [command] = [each for each in commands if "buf breaking" in each]
    for folder in ("protos", "tests/compatibility"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "buf.yaml", tmp_path)
    assert subprocess.run(command, shell=True, cwd=tmp_path).returncode == 0

    proto = tmp_path / "protos/taktline/v1/saving.proto"
    proto.write_text(proto.read_text().replace("double to_time = 4;", "double to_time = 99;"))
    run = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode and "to_time" in run.stdout


def test_the_command_gives_the_repair_when_the_sdk_has_been_uninstalled(tmp_path):
    shutil.copytree(ROOT / "service/taktline_service/cli", tmp_path / "taktline_service/cli")
    command = [sys.executable, "-E", "-S", "-m", "taktline_service.cli", "--version"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 3
    [repair] = re.findall("`.*`", run.stderr)
    assert repair in (ROOT / "README.md").read_text()
