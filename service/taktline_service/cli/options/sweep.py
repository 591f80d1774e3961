"""The options of a sweep."""

import re
from dataclasses import dataclass
from typing import Annotated

import typer

from taktline.v1.solving_pb2 import SolveOptions
from taktline_service.cli.options.search import QUESTION, SEARCH, Algorithm, Goal, SearchOptions, number_option


@dataclass(frozen=True)
class SweepOptions:
    cycle_times: Annotated[
        str | None,
        typer.Option(
            "--cycle-times",
            "--cycle-time",
            metavar="TIMES",
            help="A range (40:80), a range with a step (40:80:2.5), or a list (45,60).",
            rich_help_panel=QUESTION,
        ),
    ] = None
    compare_sharing: Annotated[
        bool,
        typer.Option(
            "--compare-sharing", help="Show the line without and with sharing, side by side.", rich_help_panel=QUESTION
        ),
    ] = False
    no_sharing: Annotated[
        bool,
        typer.Option("--no-sharing", help="Reserve each task's longest time on every model.", rich_help_panel=QUESTION),
    ] = False
    stations: Annotated[
        str | None,
        typer.Option(
            metavar="N",
            help="The most stations. Alone, a range (1:6) or a list (3,5): what each size of team builds.",
            rich_help_panel=QUESTION,
        ),
    ] = None
    goal: Annotated[
        Goal | None,
        typer.Option(
            metavar="G",
            help="The last objective: stations, operators (the default) or smoothness (the default in a comparison).",
            rich_help_panel=QUESTION,
        ),
    ] = None
    time_limit: Annotated[
        float | None, number_option(SEARCH, "S", "Seconds for each point.", "a share of 30, and at least 1")
    ] = None
    generations: Annotated[int | None, number_option(SEARCH, "N", "The most generations for each point.")] = None
    seed: Annotated[int | None, number_option(SEARCH, "N", "Seed the search.", "random")] = None
    threads: Annotated[int | None, number_option(SEARCH, "N", "Threads for the search.", "all")] = None
    algorithm: Annotated[Algorithm, typer.Option(metavar="A", help="hybrid or paper-ga.", rich_help_panel=SEARCH)] = (
        Algorithm.HYBRID
    )

    def station_counts(self, most: int) -> list[int]:
        """Rising. With cycle times there is one at most, which is a cap."""
        counts: set[int] = set()
        for part in [] if self.stations is None else self.stations.split(","):
            if not (match := re.fullmatch(r"\s*(\d{1,9})\s*(?::\s*(\d{1,9})\s*)?", part)):
                raise _bad_stations(f"cannot read '{part}'; write a whole number, a range (1:6) or a list (3,5)")
            first, last = int(match[1]), int(match[2] or match[1])
            if not 0 <= last - first < most:
                raise _bad_stations(f"{part} must rise, and hold at most {most} numbers")
            counts.update(range(first, last + 1))
        if self.cycle_times is None and not counts:
            raise typer.BadParameter("give --cycle-times, as in 40:80, or --stations, as in 1:6")
        if self.cycle_times is not None and len(counts) > 1:
            raise _bad_stations("with --cycle-times it is one number, the most stations")
        return sorted(counts)

    def to_message(self, cap: int | None) -> SolveOptions:
        options = SearchOptions(
            stations=cap,
            goal=self.goal or Goal.SMOOTHNESS,
            no_sharing=self.no_sharing,
            time_limit=self.time_limit,
            generations=self.generations,
            seed=self.seed,
            threads=self.threads,
            algorithm=self.algorithm,
        ).to_message()
        if self.goal is None:
            options.ClearField("goal")
        return options


def _bad_stations(text: str) -> typer.BadParameter:
    return typer.BadParameter(text, param_hint="--stations")
