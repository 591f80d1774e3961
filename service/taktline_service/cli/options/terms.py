"""The options that put a plant's terms in force."""

import math
import re
from dataclasses import dataclass, make_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from taktline._terms import AMOUNT_RULES, FLAGS
from taktline._terms.term import Flag
from taktline.files.cells.problems import unreadable
from taktline.files.line_file import TermKeywords


def _field(flag: Flag) -> tuple[str, Any, None]:
    value, metavar = {
        "percent": (str | None, "PERCENT"),
        "count": (int | None, "N"),
        "time": (float | None, "TIME"),
        "switch": (bool | None, None),
        "file": (Path | None, "FILE"),
        "choice": (str | None, "|".join(flag.choices)),
    }.get(flag.kind, (list[str] | None, f"{flag.form[0]},..."))
    name = flag.name + f"/--no-{flag.name[2:]}" * (flag.kind == "switch")
    option = typer.Option(
        name, metavar=metavar, help=flag.help, rich_help_panel="The plant's terms", show_default=False
    )
    return _field_name(flag), Annotated[value, option], None


def _field_name(flag: Flag) -> str:
    return flag.name[2:].replace("-", "_")


if TYPE_CHECKING:
    _Flags = object
else:
    _Flags = make_dataclass("_Flags", map(_field, FLAGS), frozen=True, kw_only=True)


@dataclass(frozen=True, kw_only=True)
class TermOptions(_Flags):
    """Has a field for each flag of each term."""

    @property
    def term_files(self) -> list[Path | None]:
        return [getattr(self, _field_name(flag)) for flag in FLAGS if flag.kind == "file"]

    def terms(self) -> TermKeywords:
        return cast("TermKeywords", {flag.keyword: _parse(flag, getattr(self, _field_name(flag))) for flag in FLAGS})


def _parse(flag: Flag, given: Any) -> Any:
    if flag.kind == "percent":
        return _percentage(flag.name, given)
    if flag.kind == "stations":
        return _stations(flag, given)
    if flag.kind == "mixes":
        return given and [_amounts(flag, [text]) for text in given]
    return _amounts(flag, given) if flag.kind in ("shares", "amounts") else given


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


def _stations(flag: Flag, texts: list[str] | None) -> dict[str, list[str]]:
    """The readers split each list, since they know the stations' names."""
    mark, stations = flag.form[0].removeprefix("NAME")[0], dict[str, list[str]]()
    for text in [part for option in texts or () for part in re.split(f"[,;](?=[^,;]*{mark})", option)]:
        name, _, listed = (part.strip() for part in text.rpartition(mark))
        if not (name and listed):
            raise unreadable(f"{flag.name}: write a tool and its stations, as in {flag.form[2]}, not '{text}'")
        stations.setdefault(name, []).append(listed)
    return stations


def _amounts(flag: Flag, texts: list[str] | None) -> dict[str, float]:
    (_, what, example), whole = flag.form, flag.kind == "amounts" and AMOUNT_RULES[flag.feature].whole
    amounts: dict[str, float] = {}
    # A comma between digits is a decimal comma, unless a name follows it.
    for text in [part for option in texts or () for part in re.split(r"[,;](?=[^,;]*=)", option)]:
        name, _, number = (part.strip() for part in text.rpartition("="))
        amount = _number(number)
        if not name or name in amounts or not 0 <= amount < math.inf or (whole and amount % 1):
            kind = "whole" if whole else "plain"
            raise unreadable(f"{flag.name}: write each {what} once with a {kind} number, as in {example}, not '{text}'")
        amounts[name] = amount
    return amounts
