"""The options of a question about today's plan, whose searches share one time limit."""

from dataclasses import dataclass
from typing import Annotated

import typer

from taktline_service.cli.options.search import QUESTION, SEARCH, number_option


@dataclass(frozen=True)
class SavingOptions:
    cycle_time: Annotated[float | None, number_option(QUESTION, "C", "Today's cycle time.", "the plan's")] = None
    stations: Annotated[int | None, number_option(QUESTION, "N", "Today's stations.", "the plan's")] = None
    no_sharing: Annotated[
        bool,
        typer.Option("--no-sharing", help="Reserve each task's longest time on every model.", rich_help_panel=QUESTION),
    ] = False
    time_limit: Annotated[float | None, number_option(SEARCH, "S", "Seconds for all searches together.", "30")] = None
    seed: Annotated[int | None, number_option(SEARCH, "N", "Seed the searches.", "random")] = None
    threads: Annotated[int | None, number_option(SEARCH, "N", "Threads for each search.", "all")] = None
