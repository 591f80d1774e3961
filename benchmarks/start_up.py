"""How long the command makes a user wait, from an empty cache and from a full one, beside another install."""

import argparse
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from google.protobuf.json_format import MessageToJson

from .scale import long_line

_THIS = [sys.executable, "-m", "taktline_service.cli"]
_CHASSIS = [str(Path(__file__).parents[1] / "examples/chassis.csv"), "--cycle-time", "60", "--goal", "operators"]


def _environment(cache: Path) -> dict[str, str]:
    return os.environ | {"TAKTLINE_CACHE_DIR": str(cache)}


def chassis_seconds(command: Sequence[str], cache: Path) -> float:
    began = time.perf_counter()
    run = subprocess.run([*command, "solve", *_CHASSIS], env=_environment(cache), capture_output=True, text=True)
    if run.returncode:
        sys.exit(f"{shlex.join(command)} failed:\n{run.stderr}")
    return time.perf_counter() - began


def first_plan_seconds(command: Sequence[str], cache: Path, line: Path) -> float:
    """Until the progress on standard error first tells of a plan."""
    began = time.perf_counter()
    with subprocess.Popen(
        [*command, "solve", str(line)],
        env=_environment(cache),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        assert process.stderr is not None
        shown = any(", smoothness " in text for text in process.stderr)
        seconds = time.perf_counter() - began
        process.terminate()
        process.communicate()
    if not shown:
        sys.exit(f"{shlex.join(command)} showed no plan")
    return seconds


def _print_row(title: str, seconds: Sequence[float]) -> None:
    this, other = seconds
    print(f"{title:<32}{this:>8.2f}{other:>8.2f}{this / other:>8.2f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.start_up", description=__doc__)
    parser.add_argument("other", type=shlex.split, help="the other install's command, such as old/bin/taktline")
    parser.add_argument("--runs", type=int, default=7, help="how many warm runs the median is taken of")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        installs = [(_THIS, folder / "this"), (arguments.other, folder / "other")]
        print(f"{'seconds':<32}{'this':>8}{'other':>8}{'ratio':>8}", flush=True)
        _print_row("chassis, cold", [chassis_seconds(*install) for install in installs])
        # In turns, so that a change in the machine's load falls on both.
        runs = [[chassis_seconds(*install) for install in installs] for _ in range(arguments.runs)]
        _print_row("chassis, warm", [statistics.median(times) for times in zip(*runs, strict=True)])
        line = folder / "line.json"
        line.write_text(MessageToJson(long_line(1000, 4)))  # only the fields in use, which older releases know
        firsts = [first_plan_seconds(command, cache.with_suffix(".empty"), line) for command, cache in installs]
        _print_row("1,000 tasks, cold, first plan", firsts)


if __name__ == "__main__":
    main()
