"""The cache of machine code, through new processes: a loaded kernel stays loaded."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from taktline_service.solver.bounds.chains import close_precedence
from taktline_service.solver.compiler import cache
from taktline_service.solver.compiler.targets import runnable_targets

CHASSIS = Path(__file__).parents[3] / "examples" / "chassis.csv"
SOLVE = [sys.executable, "-m", "taktline_service.cli", "solve", CHASSIS, "--cycle-time", "60", "--goal", "stations"]
NAME = cache.file_name(close_precedence, runnable_targets()[0])


def solve_with(folder):
    return subprocess.run(
        [*SOLVE, "--json"], env=os.environ | {"TAKTLINE_CACHE_DIR": str(folder)}, capture_output=True, text=True
    )


@pytest.fixture
def full_cache(tmp_path):
    return shutil.copytree(cache.folder(), tmp_path / "cache")


@pytest.mark.parametrize(
    "damage",
    [lambda code: code[: len(code) // 2], lambda _: b"", lambda code: code[:200] + b"\xcc" * 8 + code[208:]],
    ids=["cut short", "emptied", "overwritten"],
)
def test_a_damaged_file_counts_as_missing(full_cache, monkeypatch, damage):
    monkeypatch.setenv("TAKTLINE_CACHE_DIR", str(full_cache))
    assert cache.fetch(close_precedence)
    (full_cache / NAME).write_bytes(damage((full_cache / NAME).read_bytes()))
    assert cache.fetch(close_precedence) is None


def test_a_damaged_cache_heals_and_compiles_only_what_it_lacks(full_cache, monkeypatch):
    (full_cache / NAME).write_bytes(b"\0" * 500)
    run = solve_with(full_cache)
    assert json.loads(run.stdout)["stationCount"] == 7
    assert "1 of 1 parts" in run.stderr
    monkeypatch.setenv("TAKTLINE_CACHE_DIR", str(full_cache))
    assert cache.fetch(close_precedence)


def test_a_damaged_cache_that_cannot_be_written_still_solves_and_says_so(full_cache):
    (full_cache / NAME).unlink()
    (full_cache / NAME).mkdir()  # which stops root too
    run = solve_with(full_cache)
    assert json.loads(run.stdout)["stationCount"] == 7
    assert "TAKTLINE_CACHE_DIR" in run.stderr
    assert not list(full_cache.glob("*.partial"))


def test_a_cpu_with_no_kernels_of_its_own_takes_the_fastest_baked_ones(tmp_path, monkeypatch):
    monkeypatch.setenv("TAKTLINE_CACHE_DIR", str(tmp_path))
    for target in reversed(runnable_targets()):
        cache.store(close_precedence, target, target.cpu.encode())
        assert cache.fetch(close_precedence) == target.cpu.encode()


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_first_run_has_a_plan_before_the_kernels_and_leaves_no_process_when_stopped(tmp_path, number):
    env = os.environ | {"TAKTLINE_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen([*SOLVE, "--json"], env=env, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        awaited = {b"stations (bound", b"Compiling"}
        while awaited:
            line = run.stderr.readline()
            assert line
            awaited = {text for text in awaited if text not in line}
        compilers = psutil.Process(run.pid).children()
        run.send_signal(number)
        printed, _ = run.communicate()
    assert compilers
    _, alive = psutil.wait_procs(compilers, timeout=0)
    while alive := [each for each in alive if each.is_running() and each.status() != psutil.STATUS_ZOMBIE]:
        psutil.wait_procs(alive, timeout=0.1)
    assert len(list(tmp_path.glob("*.kernel"))) < 6
    if number == signal.SIGTERM:
        result = json.loads(printed)
        assert (result["status"], result["stopReason"]) == ("STATUS_FEASIBLE", "STOP_REASON_CANCELLED")
