"""The fewest moves: on long lines with displaced tasks, and on lines whose cycle time falls."""

import csv
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from taktline._requests import assignment_of
from taktline.files import read_line, read_plan
from taktline.v1.solving_pb2 import OBJECTIVE_STATIONS, Result, SolveOptions, SolveRequest

from .cases import SETS, read_cases
from .outcome import timed_solve
from .peers.cpsat_moves import Moves, fewest_moves

SECONDS = 10
TODAY, TOMORROW = 180, (170, 160, 150)  # the Nissan line's cycle times
_SHORTER, _MORE_STATIONS = 0.95, 1.08  # the cycle time and the stations of a generated line, against today's
_MOVING_SHARE = 0.4  # of its tasks, as a cap
_TODAYS_GENERATIONS = 40  # counted, so that every run starts from the same plan


class Settings(NamedTuple):
    seed: int
    seconds: float | None
    match: str
    every: int

    def options(self, cycle_time: float, stations: int | None = None, *, renumber: bool = False) -> SolveOptions:
        return SolveOptions(
            cycle_time=cycle_time,
            stations=stations,
            renumber_stations=renumber,
            goal=OBJECTIVE_STATIONS,
            seed=self.seed,
            time_limit_seconds=self.seconds or SECONDS,
        )


def displaced(table: Path, settings: Settings) -> None:
    with table.open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if settings.match in row["file"]][:: settings.every]
    print(f"\nrebalance\n{'case':<32}{'moves':>9}{'bound':>7}{'suffice':>9}{'seconds':>9}")
    within_a_tenth = no_more = proven = planned = moves = 0
    for row in rows:
        request = SolveRequest(
            line=read_line(table.parent / row["file"]),
            options=settings.options(float(row["cycle_time"]), int(row["stations"])),
            starting_plan=read_plan(table.parent / row["today"]),
        )
        result, seconds = timed_solve(request)
        ours, enough = _moves_of(result), int(row["moves_that_suffice"])
        _check_bound(row["file"], ours, enough)
        print(f"{Path(row['file']).stem:<32}{_cells(ours)}{enough:>9}{seconds:>9.2f}", flush=True)
        if ours.found is not None:
            planned, moves = planned + 1, moves + ours.found
            within_a_tenth += 10 * ours.found <= 11 * enough
            no_more += ours.found <= enough
            proven += ours.found == ours.bound
    print(
        f"= rebalance: of {len(rows)}, {no_more} with at most the moves that suffice,"
        f" {within_a_tenth} with at most 1.1 times as many, {proven} proven; {moves} moves in {planned} plans"
    )


def shorter_cycle(table: Path, settings: Settings) -> None:
    """Work must shift along the whole line: with the fewest moves, and on the fewest stations under a cap on moves."""
    cases = [case for case in read_cases(table.parents[1], "mixed") if settings.match in case.name][:: settings.every]
    print(f"\nshorter-cycle\n{'case':<32}{'moves':>9}{'bound':>7}{'tasks':>7}{'stations under the cap':>24}")
    shares, stations = [], []
    for case in cases:
        line = case.request.line
        today, _ = timed_solve(case.request, SolveOptions(threads=1, generations=_TODAYS_GENERATIONS // 4))
        cycle_time = max(_SHORTER * today.cycle_time, *(max(task.times) for task in line.tasks))
        request = SolveRequest(line=line, options=settings.options(cycle_time), starting_plan=assignment_of(today.plan))
        ours = _moves_of(timed_solve(request, SolveOptions(stations=int(_MORE_STATIONS * today.station_count) + 1))[0])
        capped, _ = timed_solve(request, SolveOptions(max_moves=int(_MOVING_SHARE * len(line.tasks))))
        shares.append(1 if ours.found is None else ours.found / len(line.tasks))
        stations += [capped.station_count] if capped.HasField("plan") else []
        print(f"{case.name:<32}{_cells(ours)}{len(line.tasks):>7}{capped.station_count or 'no plan':>24}", flush=True)
    print(
        f"= shorter-cycle: {100 * fmean(shares or [0]):.1f}% of a line's tasks move, on average;"
        f" under the cap, {len(stations)} of {len(cases)} have a plan, with {sum(stations)} stations"
    )


def nissan(path: Path, settings: Settings) -> None:
    cases = [case for case in _nissan_cases(path, settings) if settings.match in case[0]][:: settings.every]
    print(f"\nnissan from {TODAY}\n{'case':<32}{'moves':>9}{'bound':>7}{'CP-SAT':>9}{'bound':>7}")
    tally = Counter[str]()
    for name, request in cases:
        ours, theirs = _moves_of(timed_solve(request)[0]), fewest_moves(request)
        _check_bound(name, ours, theirs.found)
        _check_bound(name, theirs, ours.found)
        print(f"{name:<32}{_cells(ours)}{_cells(theirs)}", flush=True)
        we, they = (len(request.line.tasks) + 1 if each.found is None else each.found for each in (ours, theirs))
        tally["wins" if we < they else "ties" if we == they else "losses"] += 1
        tally["weaker bounds"] += ours.bound < theirs.bound
    kinds = "wins", "ties", "losses", "weaker bounds"
    print(f"= nissan beside CP-SAT: {', '.join(f'{tally[kind]} {kind}' for kind in kinds)}")


def _nissan_cases(path: Path, settings: Settings) -> Iterator[tuple[str, SolveRequest]]:
    """Each cycle time with the fewest stations found for it and with one more, without and with renumbering."""
    line = read_line(path)
    repeatable = SolveOptions(cycle_time=TODAY, seed=settings.seed, threads=1, generations=_TODAYS_GENERATIONS)
    today = assignment_of(timed_solve(SolveRequest(line=line, options=repeatable))[0].plan)
    for cycle_time in TOMORROW:
        fewest = timed_solve(SolveRequest(line=line, options=settings.options(cycle_time)))[0].station_count
        for stations, renumber in product((fewest, fewest + 1), (False, True)):
            options = settings.options(cycle_time, stations, renumber=renumber)
            name = f"{cycle_time} on {stations}, {'inserted' if renumber else 'by number'}"
            yield name, SolveRequest(line=line, options=options, starting_plan=today)


def _moves_of(result: Result) -> Moves:
    return Moves(len(result.moves) if result.HasField("plan") else None, result.move_lower_bound)


def _check_bound(name: str, moves: Moves, known: int | None) -> None:
    if known is not None and moves.bound > known:
        raise RuntimeError(f"{name}: the bound {moves.bound} is above a plan of {known} moves")


def _cells(moves: Moves) -> str:
    return f"{'no plan' if moves.found is None else moves.found:>9}{moves.bound:>7}"


# By name: the study, and its file within the data folder.
STUDIES = {
    "shorter-cycle": (shorter_cycle, SETS["mixed"].table),
    "rebalance": (displaced, "rebalance/cases.csv"),
    "nissan": (nissan, "real/nissan_engine.csv"),
}
