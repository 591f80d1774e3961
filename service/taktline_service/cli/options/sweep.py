"""The options of a sweep."""

from dataclasses import dataclass
from typing import Annotated

import typer

from taktline.v1.solving_pb2 import SolveOptions
from taktline_service.cli.options.search import QUESTION, SEARCH, Algorithm, Goal, SearchOptions, number_option


@dataclass(frozen=True)
class SweepOptions:
    cycle_times: Annotated[
        str,
        typer.Option(
            "--cycle-times",
            "--cycle-time",
            metavar="TIMES",
            help="A range (40:80), a range with a step (40:80:2.5), or a list (45,60).",
            rich_help_panel=QUESTION,
        ),
    ]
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
    stations: Annotated[int | None, number_option(QUESTION, "N", "The most stations.")] = None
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

    def to_message(self) -> SolveOptions:
        options = SearchOptions(
            stations=self.stations,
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
