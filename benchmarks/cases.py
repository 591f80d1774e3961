"""The benchmark sets, read from a data folder."""

import argparse
import csv
import os
import shlex
from pathlib import Path
from typing import NamedTuple

from taktline.files import read_line
from taktline.v1.solving_pb2 import OBJECTIVE_OPERATORS, OBJECTIVE_STATIONS, SolveOptions, SolveRequest
from taktline_service.cli.options.terms import TermOptions


class CaseSet(NamedTuple):
    table: str  # of best-known values, within the data folder
    seconds: float
    prefix: str = ""
    counts_operators: bool = False
    options: str = ""  # of a row that has none, with its cells by name


SETS = {
    "mixed": CaseSet("mixed/best_known.csv", 10),
    "two-sided": CaseSet("two_sided/best_known.csv", 5, counts_operators=True),
    "two-sided-cycle": CaseSet("two_sided/best_known_type2.csv", 10),
    "scholl": CaseSet("scholl/best_known.csv", 10),
    "scholl-cycle": CaseSet("scholl/best_known_type2.csv", 10),
    "otto-100": CaseSet("otto/best_known.csv", 10, "n100/"),
    "otto-1000": CaseSet("otto/best_known.csv", 30, "n1000/"),
    "plant": CaseSet("plant/cases.csv", 10),
    "setups": CaseSet("setups/best_known.csv", 10),
    "people": CaseSet("people/best_known.csv", 5, options="--people {people} --skills-are times"),
    "floor": CaseSet("floor/cases.csv", 10, counts_operators=True),
    "scholl-u": CaseSet("scholl/best_known.csv", 3, options="--shape u"),
    "aircraft": CaseSet("aircraft/baseline.csv", 30, counts_operators=True, options="--cycle-time 1440 --crew 10"),
}
_AIRCRAFT_STATIONS = 4


class Source(NamedTuple):
    """A line's file, and the flags that give its cycle time and terms. Paths are relative to the folder."""

    folder: Path
    file: str
    options: tuple[str, ...] = ()

    def read(self) -> SolveRequest:
        parser = argparse.ArgumentParser(prog=f"the options of {self.file}", add_help=False, allow_abbrev=False)
        parser.add_argument("--crew", type=int)
        for flag in ("--cycle-time", "--crossing"):
            parser.add_argument(flag, type=float)
        parser.add_argument("--parallel", action="store_true", default=None)
        for flag in ("--overrun", "--service-level", "--shape", "--skills-are"):
            parser.add_argument(flag)
        for flag in ("--demand", "--limit", "--tool"):
            parser.add_argument(flag, action="append")
        for flag in ("--walking", "--people"):
            parser.add_argument(flag, type=self.folder.joinpath)
        given = vars(parser.parse_args(self.options))
        options = SolveOptions(cycle_time=given.pop("cycle_time"))
        return SolveRequest(line=read_line(self.folder / self.file, **TermOptions(**given).terms()), options=options)


class Case(NamedTuple):
    name: str
    request: SolveRequest
    best_known: tuple[float, ...]  # stations, stations and operators, operators alone, or the cycle time
    known_bound: float
    source: Source | None = None

    @property
    def seeks_cycle(self) -> bool:
        return not self.request.options.HasField("cycle_time")

    @property
    def seeks_operators(self) -> bool:
        """Within a given number of stations."""
        return not self.seeks_cycle and self.request.options.HasField("stations")


def read_cases(folder: Path, name: str, *, seed: int = 1, seconds: float | None = None) -> list[Case]:
    chosen = SETS[name]
    table = folder / chosen.table
    with table.open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith(chosen.prefix)]
    goal = OBJECTIVE_OPERATORS if chosen.counts_operators else OBJECTIVE_STATIONS
    shared_folder = os.path.commonpath([Path(row["file"]).parent for row in rows] or [Path()])
    cases = []
    for row in rows:
        source = Source(table.parent, row["file"], tuple(shlex.split(row.get("options", chosen.options.format(**row)))))
        request = source.read()
        options = request.options
        options.MergeFrom(SolveOptions(goal=goal, seed=seed, time_limit_seconds=seconds or chosen.seconds))
        best: tuple[float, ...]
        if "cpsat_30s" in row:
            options.stations = _AIRCRAFT_STATIONS
            best, bound = (float(row["cpsat_30s"] or "inf"),), row["lower_bound"]
        elif "lower_bound" in row:
            if "stations" in row:
                options.stations = int(row["stations"])
            best, bound = (float(row["cycle_time"]),), row["lower_bound"]
        else:
            options.cycle_time = options.cycle_time or float(row["cycle_time"])
            best = tuple(float(row[column]) for column in ("stations", "operators")[: 1 + chosen.counts_operators])
            bound = row.get("stations_lower_bound", row["stations"])
        stem = Path(row["file"]).relative_to(shared_folder).with_suffix("")
        title = row.get("people") or f"{stem} @ {options.stations or options.cycle_time:.10g}"
        cases.append(Case(title, request, best, float(bound), source))
    return cases
