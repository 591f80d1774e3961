"""Starts a server, streams the chassis line's search through the SDK, prints the plan and writes its report."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import taktline

SIDES = {taktline.SIDE_LEFT: "left", taktline.SIDE_RIGHT: "right"}


@contextmanager
def local_server(folder: str) -> Iterator[str]:
    """Runs `taktline serve` on a free loopback port, and gives its address."""
    serve = ["serve", "--host", "127.0.0.1", "--port", "0", "--workers", "1", "--log-level", "warning"]
    serve += ["--database", f"{folder}/jobs.sqlite"]
    with subprocess.Popen([sys.executable, "-m", "taktline_service.cli", *serve], stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout is not None
            announcement = server.stdout.readline().decode()
            if not announcement:
                sys.exit("The server did not start.")
            yield announcement.split()[-1]
        finally:
            server.terminate()


def balance(address: str, line: taktline.Line) -> taktline.Result:
    with (
        taktline.Client(address) as client,
        client.stream(line, cycle_time=60, time_limit_seconds=10, seed=1) as events,
    ):
        for event in events:
            if event.best.HasField("plan"):
                best = event.best
                print(
                    f"{event.progress.elapsed_seconds:5.1f} s  {best.station_count} stations,"
                    f" {best.operator_count} operators, smoothness {best.smoothness:.3f}",
                    flush=True,
                )
        return events.result()


def print_plan(result: taktline.Result) -> None:
    proof = " No plan has fewer stations." if taktline.OBJECTIVE_STATIONS in result.proven else ""
    print(f"\n{result.station_count} stations and {result.operator_count} operators at a cycle time of 60 s.{proof}\n")
    for station in result.plan.stations:
        for side in station.sides:
            loads = "  ".join(f"{load.model} {load.load:2g} s" for load in side.loads)
            tasks = ", ".join(task.task for task in side.tasks)
            print(f"Station {station.number} {SIDES[side.side]:5}  {loads}  tasks {tasks}")


def write_reports(line: taktline.Line, result: taktline.Result) -> None:
    folder = Path("build")
    folder.mkdir(exist_ok=True)
    for name in ("chassis.html", "chassis.xlsx", "chassis.json"):
        taktline.write_result(folder / name, line, result)
    print(f"\nOpen {folder / 'chassis.html'} for the report, or {folder / 'chassis.xlsx'} for the workbook.")


def main() -> None:
    line = taktline.read_line(Path(__file__).with_name("chassis.csv"))
    line.time_unit = "s"
    with tempfile.TemporaryDirectory() as folder, local_server(folder) as address:
        print(f"Balancing the chassis line's {len(line.tasks)} tasks on a server at {address}.")
        print("The first run also compiles the solver, so it takes longer.\n", flush=True)
        result = balance(address, line)
    print_plan(result)
    write_reports(line, result)


if __name__ == "__main__":
    main()
