"""Passes a plan through our checker and, if one is named, through an outside program that shares no code with it."""

import csv
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from taktline._features import features_of
from taktline._operators import SIDE_LETTERS
from taktline.report.csv_tables import plan_csv
from taktline.v1.line_pb2 import SCOPE_OPERATOR, Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.problem import check_plan

from .cases import Source

CHECKER_VARIABLE = "BENCHMARK_CHECKER"  # in the environment, so that it reaches a benchmark's child processes


def verify(line: Line, plan: Plan, source: Source | None = None) -> None:
    """Raises for an invalid plan. The outside checker reads `source`, or else a table written from the line."""
    if violations := check_plan(line, plan):
        raise RuntimeError(f"invalid plan: {violations[0].message}")
    if not (checker := os.environ.get(CHECKER_VARIABLE)):
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "plan.csv").write_bytes(plan_csv(plan))
        if source is None:
            _write_table(line, folder / "line.csv")
            source = Source(folder, "line.csv")
        words = [source.file, str(folder / "plan.csv"), *source.options, "--cycle-time", repr(plan.cycle_time)]
        run = subprocess.run([sys.executable, checker, *words], cwd=source.folder, capture_output=True, text=True)
    if run.returncode:
        raise RuntimeError(f"{checker} refuses the plan for {source.file}: {run.stdout}{run.stderr}")


def _write_table(line: Line, path: Path) -> None:
    """A table's groups are by station, so "together" at an operator is loosened, and "apart" at one left out."""
    if terms := features_of(SolveRequest(line=line)):
        raise ValueError(f"the outside checker needs the file of a line with {', '.join(terms)}")
    rows: dict[str, dict[str, object]] = {}
    time_columns = [f"time:{model.name}" for model in line.models] or ["time"]
    for task in line.tasks:
        rows[task.id] = {"task": task.id, "predecessors": " ".join(task.predecessors)}
        rows[task.id] |= dict(zip(time_columns, task.times, strict=True))
        if line.two_sided:
            rows[task.id]["side"] = SIDE_LETTERS[task.side] or "E"
    for pair in line.sync_pairs:
        rows[pair.first]["sync_with"] = pair.second
    labels: dict[tuple[str, str], list[str]] = defaultdict(list)
    for number, rule in enumerate(line.rules):
        match kind := rule.WhichOneof("kind"):
            case "pin":
                rows[rule.pin.task]["pinned_station"] = rule.pin.station or ""
                if line.two_sided and rule.pin.side:
                    rows[rule.pin.task]["side"] = SIDE_LETTERS[rule.pin.side]
            case "station_range":
                span = rule.station_range
                rows[span.task] |= {"first_station": span.first_station or "", "last_station": span.last_station or ""}
            case "together" | "apart":
                if kind == "together" or rule.apart.scope != SCOPE_OPERATOR:
                    for member in getattr(rule, kind).tasks:
                        labels[member, kind].append(f"group{number}")
            case _:
                raise ValueError(f"a task table has no column for the rule {kind}")
    for (member, column), names in labels.items():
        rows[member][column] = " ".join(names)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(title for row in rows.values() for title in row)))
        writer.writeheader()
        writer.writerows(rows.values())
