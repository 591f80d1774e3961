"""The options that put the question and limit the search."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from taktline.v1.line_pb2 import Takt
from taktline.v1.solving_pb2 import (
    ALGORITHM_HYBRID,
    ALGORITHM_PAPER_GA,
    OBJECTIVE_SMOOTHNESS,
    PaperGaOptions,
    SolveOptions,
)
from taktline_service.cli.options.saved_settings import with_saved


class Algorithm(StrEnum):
    HYBRID = "hybrid"
    PAPER_GA = "paper-ga"


class Goal(StrEnum):
    STATIONS = "stations"
    OPERATORS = "operators"
    SMOOTHNESS = "smoothness"
    OUTPUT = "output"


def _fits_message(parameter: typer.CallbackParam, value: float | None) -> float | None:
    """Refuses only what a message cannot carry. The service checks the real limits, all at once."""
    low, high = (0, 2**32 - 1) if parameter.name == "seed" else (-(2**31), 2**31 - 1)
    if isinstance(value, int) and not low <= value <= high:
        raise typer.BadParameter(f"it must be from 0 to {high}" if low == 0 else f"{value} is out of range")
    return value


def number_option(panel: str, metavar: str, help: str, default: str = "") -> Any:
    help = f"{help} The default is {default}." if default else help
    return typer.Option(metavar=metavar, help=help, rich_help_panel=panel, callback=_fits_message)


QUESTION, SEARCH, _PAPER = "Question", "Search", "With --algorithm paper-ga"
StationCap = Annotated[int | None, number_option(QUESTION, "N", "The most stations for the plan.", "the file's")]


@dataclass(frozen=True)
class SearchOptions:
    cycle_time: Annotated[float | None, number_option(QUESTION, "C", "The time that a station has for one unit.")] = (
        None
    )
    stations: Annotated[
        int | None, number_option(QUESTION, "N", "The most stations. Alone, it asks for the shortest cycle time.")
    ] = None
    goal: Annotated[
        Goal | None,
        typer.Option(
            metavar="G",
            help="The last objective: stations, operators, smoothness (the default) or output.",
            rich_help_panel=QUESTION,
        ),
    ] = None
    no_sharing: Annotated[
        bool,
        typer.Option("--no-sharing", help="Reserve each task's longest time on every model.", rich_help_panel=QUESTION),
    ] = False
    starting_plan: Annotated[
        Path | None,
        typer.Option(
            "--from", metavar="PLAN", help="Start from this plan, and move few tasks.", rich_help_panel=QUESTION
        ),
    ] = None
    max_moves: Annotated[
        int | None, number_option(QUESTION, "N", "The most tasks that may leave their place in the starting plan.")
    ] = None
    renumber_stations: Annotated[
        bool,
        typer.Option(
            "--renumber-stations",
            help="A station may be inserted or removed without moving the tasks of the later ones.",
            rich_help_panel=QUESTION,
        ),
    ] = False
    time_limit: Annotated[float | None, number_option(SEARCH, "S", "Stop after this many seconds.", "30")] = None
    generations: Annotated[int | None, number_option(SEARCH, "N", "Stop after this many generations.")] = None
    seed: Annotated[int | None, number_option(SEARCH, "N", "Seed the search.", "random")] = None
    threads: Annotated[int | None, number_option(SEARCH, "N", "Threads for the search.", "all")] = None
    algorithm: Annotated[
        Algorithm | None, typer.Option(metavar="A", help="hybrid (the default) or paper-ga.", rich_help_panel=SEARCH)
    ] = None
    population: Annotated[int | None, number_option(_PAPER, "N", "Chromosomes in a generation.", "60")] = None
    crossover_rate: Annotated[float | None, number_option(_PAPER, "P", "The chance of crossing parents.", "0.85")] = (
        None
    )
    mutation_rate: Annotated[float | None, number_option(_PAPER, "P", "The chance of mutating a child.", "0.2")] = None
    elite_rate: Annotated[float | None, number_option(_PAPER, "P", "The share that passes on unchanged.", "0.1")] = None

    def to_message(self, saved: SolveOptions | None = None, takt: Takt | None = None) -> SolveOptions:
        """Options that were not given come from `saved`, or stay unset so that the service's defaults apply."""
        paper_ga = PaperGaOptions(
            population=self.population,
            crossover_rate=self.crossover_rate,
            mutation_rate=self.mutation_rate,
            elite_rate=self.elite_rate,
        )
        given = SolveOptions(
            cycle_time=self.cycle_time,
            takt=takt,
            stations=self.stations,
            goal=self.goal and f"OBJECTIVE_{self.goal.name}",
            no_sharing=self.no_sharing,
            max_moves=self.max_moves,
            renumber_stations=self.renumber_stations,
            time_limit_seconds=self.time_limit,
            generations=self.generations,
            seed=self.seed,
            threads=self.threads,
            algorithm=self.algorithm and f"ALGORITHM_{self.algorithm.name}",
            paper_ga=paper_ga if paper_ga.ListFields() else None,
        )
        options = SolveOptions(goal=OBJECTIVE_SMOOTHNESS, algorithm=ALGORITHM_HYBRID)
        options.MergeFrom(with_saved(given, saved) if saved else given)
        if paper_ga.ListFields() and options.algorithm != ALGORITHM_PAPER_GA:
            raise typer.BadParameter(
                "it needs --algorithm paper-ga", param_hint=flag_of(paper_ga.ListFields()[0][0].name)
            )
        return options


def flag_of(field: str) -> str:
    """The flag that sets a field such as `options.time_limit_seconds`."""
    return "--" + field.rpartition(".")[2].removesuffix("_seconds").replace("_minutes", "_time").replace("_", "-")
