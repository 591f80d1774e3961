"""The cache of machine code, through new processes: a loaded kernel stays loaded."""

import ctypes
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from taktline_service.engines.straight.bounds.chains import close_precedence
from taktline_service.jit import building, cache
from taktline_service.jit.targets import runnable_targets
from taktline_service.solver import CompileError, warm_up
from tests.support.servers import TAKTLINE, wait_until

CHASSIS = Path(__file__).parents[2] / "examples" / "chassis.csv"
SOLVE = [sys.executable, "-m", "taktline_service.cli", "solve", CHASSIS, "--cycle-time", "60", "--goal", "stations"]
NAME = cache.file_name(close_precedence, runnable_targets()[0])


def solve_with(folder):
    return subprocess.run(
        [*SOLVE, "--json"], env=os.environ | {"TAKTLINE_CACHE_DIR": str(folder)}, capture_output=True, text=True
    )


@pytest.fixture
def full_cache(tmp_path):
    warm_up()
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


def compile_one_kernel(folder, *flags, first="pass"):
    program = f"""
from taktline_service.engines.straight.bounds.chains import close_precedence
from taktline_service.jit import building, loading
{first}
print(loading.load([close_precedence], lambda progress: True))
"""
    env = os.environ | {"TAKTLINE_CACHE_DIR": str(folder)}
    return subprocess.run([sys.executable, *flags, "-c", program], env=env, capture_output=True, text=True, timeout=120)


def with_library(folder, name, source):
    """The statement that lets a compiling process find it."""
    (folder / f"{name}.py").write_text(source)
    return f"import sys; sys.path.insert(0, {str(folder)!r})"


def test_a_kernel_compiles_without_docstrings(tmp_path):
    run = compile_one_kernel(tmp_path, "-OO")
    assert run.stdout == "True\n", run.stderr


def test_compiling_never_loads_scipy(tmp_path):
    run = compile_one_kernel(tmp_path, first=with_library(tmp_path, "scipy", "raise SystemExit('SciPy was loaded')"))
    assert run.stdout == "True\n", run.stderr


def test_a_library_that_uses_the_standard_streams_as_it_loads_does_not_meet_the_orders(tmp_path):
    source = "import os, stat; print('hello', flush=True); raise SystemExit(f'pipe: {stat.S_ISFIFO(os.fstat(0)[0])}')"
    run = compile_one_kernel(tmp_path, first=with_library(tmp_path, "numba", source))
    assert "the solver could not be compiled: hello\npipe: False" in run.stderr


def test_a_compiling_process_that_hangs_is_ended_with_an_error(tmp_path, monkeypatch):
    (tmp_path / "numba.py").write_text("import time; time.sleep(600)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(building, "LONGEST_WAIT_SECONDS", 0.2)
    before = set(psutil.Process().children())
    with (
        pytest.raises(CompileError, match=r"gave no answer for 0\.2 s"),
        building.Build([close_precedence], runnable_targets()[0]) as build,
    ):
        wait_until(lambda: build.next_done(0.05))
    assert set(psutil.Process().children()) <= before


def test_a_lock_whose_holder_compiles_nothing_is_passed_over(tmp_path, monkeypatch):
    monkeypatch.setenv("TAKTLINE_CACHE_DIR", str(tmp_path))
    with cache.try_lock():
        first = "building.LONGEST_WAIT_SECONDS = 0.2\n" + with_library(tmp_path, "numba", "raise SystemExit('begun')")
        assert "the solver could not be compiled" in compile_one_kernel(tmp_path, first=first).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs prctl")
@pytest.mark.parametrize(
    "command", [SOLVE, [TAKTLINE, "serve", "--port", "0", "--workers", "1"]], ids=["solve", "serve"]
)
def test_forbidden_executable_memory_is_named(tmp_path, command):
    set_mdwe, get_mdwe = 65, 66
    if ctypes.CDLL(None).prctl(get_mdwe, 0, 0, 0, 0) < 0:
        pytest.skip("needs Linux 6.3")
    forbid = f"import ctypes, os, sys; ctypes.CDLL(None).prctl({set_mdwe}, 1, 0, 0, 0)"
    forbid += "; os.execv(sys.argv[1], sys.argv[1:])"
    env = os.environ | {"TAKTLINE_DATABASE": str(tmp_path / "jobs.sqlite")}
    run = subprocess.run([sys.executable, "-c", forbid, *command], env=env, capture_output=True, text=True, timeout=120)
    assert run.returncode == 3
    assert "Error: the solver needs executable memory" in run.stderr
    assert "Traceback" not in run.stderr
