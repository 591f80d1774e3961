import subprocess
import sys
from importlib.metadata import version
from pathlib import Path


def test_the_command_starts_without_the_solver_or_grpc():
    script = "import sys, taktline_service.cli.app; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()

    assert not {"numba", "numpy", "ortools", "grpc"} & set(loaded)


def test_a_solve_loads_no_other_command_and_no_library_that_it_does_not_use():
    chassis = Path(__file__).parents[2] / "examples/chassis.csv"
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from taktline_service import cli"
    command = [
        sys.executable,
        "-c",
        f"{script}; cli.main()",
        "solve",
        chassis,
        "--cycle-time",
        "60",
        "--goal",
        "operators",
    ]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    loaded = set(output.splitlines()[-1].split())

    assert "stations" in output.lower()
    assert {name for name in loaded if ".cli.commands." in name} == {"taktline_service.cli.commands.solve"}
    # OR-Tools is not listed, since a search that lasts half a second calls on it.
    unused = {"dbos", "grpc", "jinja2", "numba", "pydantic_settings", "starlette", "structlog", "xlrd", "xlsxwriter"}
    assert not unused & loaded


def test_a_mistyped_command_gets_a_suggestion(run):
    assert "Did you mean 'solve'" in run("slove").stderr


def test_the_version_is_the_packages(run):
    assert run("--version").stdout == f"taktline {version('taktline')}\n"


def test_the_help_lists_the_commands_and_the_shared_options(run):
    assert "Run the server" in run("--help").stdout
    assert "The chance of mutating" in run("solve", "--help").stdout


def test_the_help_shows_no_value_after_a_switch(run):
    assert "<bool>" not in run("solve", "-h").stdout + run("jobs", "get", "-h").stdout
