"""The options that put a plant's terms in force."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from taktline.files.problems import unreadable
from taktline.files.terms import TermKeywords


def _option(flag: str, metavar: str | None, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel="The plant's terms", show_default=False)


@dataclass(frozen=True, kw_only=True)
class TermOptions:
    demand: Annotated[
        list[str] | None, _option("--demand", "MODEL=SHARE,...", "Demand shares, such as EV=30,FV=70.")
    ] = None
    overrun: Annotated[
        str | None,
        _option("--overrun", "PERCENT", "How far a heavy model may run past the cycle time, if the average fits."),
    ] = None
    parallel: Annotated[
        bool | None,
        _option("--parallel/--no-parallel", None, "Give a task that is longer than the cycle the benches it needs."),
    ] = None
    service_level: Annotated[
        str | None, _option("--service-level", "PERCENT", "Keep a margin for the tasks' std_dev, such as for 95.")
    ] = None
    walking: Annotated[Path | None, _option("--walking", "FILE", "Times between zones: from, to, time.")] = None
    set_ups: Annotated[
        Path | None, _option("--set-ups", "FILE", "Times between tasks: from, to, time, return time.")
    ] = None
    limit: Annotated[
        list[str] | None, _option("--limit", "NAME=AMOUNT,...", "The most of a column uses:NAME for one operator.")
    ] = None
    tool: Annotated[
        list[str] | None, _option("--tool", "NAME=STATIONS,...", "The most stations with a tool that tasks need.")
    ] = None

    def terms(self) -> TermKeywords:
        tools = _amounts("--tool", self.tool, "tool", "lift=2", whole=True)
        return TermKeywords(
            demand=_amounts("--demand", self.demand, "model", "EV=30,FV=70"),
            overrun=_percentage("--overrun", self.overrun),
            parallel=self.parallel,
            service_level=_percentage("--service-level", self.service_level),
            walking=self.walking,
            set_ups=self.set_ups,
            limits=_amounts("--limit", self.limit, "name", "area=4.5"),
            tools={name: int(stations) for name, stations in tools.items()},
        )


def _number(text: str) -> float:
    """NaN for what is no number, or could be two."""
    try:
        return math.nan if re.fullmatch(r"[1-9]\d*,\d{3}", text) else float(text.removesuffix("%").replace(",", "."))
    except ValueError:
        return math.nan


def _percentage(flag: str, text: str | None) -> float | None:
    if text is not None and math.isnan(_number(text)):
        raise unreadable(f"{flag}: write a percentage as a plain number, not '{text}'")
    return None if text is None else _number(text)


def _amounts(flag: str, texts: list[str] | None, what: str, example: str, *, whole: bool = False) -> dict[str, float]:
    amounts: dict[str, float] = {}
    # A comma between digits is a decimal comma, unless a name follows it.
    for text in [part for option in texts or () for part in re.split(r"[,;](?=[^,;]*=)", option)]:
        name, _, number = (part.strip() for part in text.rpartition("="))
        amount = _number(number)
        if not name or name in amounts or not 0 <= amount < math.inf or (whole and amount % 1):
            kind = "whole" if whole else "plain"
            raise unreadable(f"{flag}: write each {what} once with a {kind} number, as in {example}, not '{text}'")
        amounts[name] = amount
    return amounts
