"""The options that give the cycle time from the demand."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from taktline._guesses import unit_doubt
from taktline._takt import demand_units
from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.numbers import parse_time
from taktline.v1.line_pb2 import Line, Takt

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_DURATION = re.compile(rf"(?:{_NUMBER}h)?(?:{_NUMBER}m(?:in)?)?(?:{_NUMBER}s)?")


def _option(metavar: str, help: str, **limits: Any) -> Any:
    return typer.Option(metavar=metavar, help=help, rich_help_panel="Cycle time from demand", **limits)


@dataclass(frozen=True, kw_only=True)
class TaktOptions:
    units_per_day: Annotated[
        str | None, _option("N", "The units to build in a day, or 'demand' for the sum of the models' demand.")
    ] = None
    units_per_shift: Annotated[str | None, _option("N", "The same for a shift.")] = None
    working_time: Annotated[
        str | None, _option("TIME", "One shift's time without breaks, such as 7.5h, 450min or 7:30.")
    ] = None
    shifts: Annotated[int | None, _option("N", "The shifts in a day. The default is 1.", min=1, max=24)] = None
    availability: Annotated[
        str | None, _option("PERCENT", "The share of that time in which the line runs. The default is 100.")
    ] = None

    def to_takt(self, line: Line | None, saved: Takt | None = None) -> Takt | None:
        """None without a flag. What the flags leave out comes from `saved`."""
        given = Takt(
            units_per_day=_units("--units-per-day", self.units_per_day, line),
            units_per_shift=_units("--units-per-shift", self.units_per_shift, line),
            working_minutes=None if self.working_time is None else _minutes(self.working_time),
            units_from_demand=_is_demand(self.units_per_day) or _is_demand(self.units_per_shift) or None,
            shifts=self.shifts,
            availability=None
            if self.availability is None
            else _number("--availability", self.availability.rstrip("% ")),
        )
        if not given.ListFields():
            return None
        takt = Takt()
        takt.MergeFrom(saved or Takt())
        if self.units_per_day or self.units_per_shift:
            takt.ClearField("units_per_day")
            takt.ClearField("units_per_shift")
            takt.ClearField("units_from_demand")
        takt.MergeFrom(given)
        if line is not None and (doubt := unit_doubt(line, takt)):
            raise InvalidInputError([FieldViolation("line.time_unit", doubt)])
        return takt


def _units(flag: str, text: str | None, line: Line | None) -> float | None:
    if text is None:
        return None
    if not _is_demand(text):
        return _number(flag, text)
    if line is None:
        return None  # The file's own faults are reported.
    if demand_units(line) is None:
        raise typer.BadParameter("it needs each model's demand in whole units: --demand EV=120,FV=280", param_hint=flag)
    return sum(model.demand_share for model in line.models)


def _is_demand(text: str | None) -> bool:
    return (text or "").strip().casefold() == "demand"


def _minutes(text: str) -> float:
    spelt = re.sub(r"^(\d+)[:h]([0-5]\d)$", r"\1h\2min", "".join(text.casefold().split()))
    if not spelt or not (found := _DURATION.fullmatch(spelt)):
        raise typer.BadParameter(f"write it as 7.5h, 450min or 7:30, not '{text}'", param_hint="--working-time")
    hours, minutes, seconds = (_number("--working-time", part) for part in found.groups("0"))
    return hours * 60 + minutes + seconds / 60


def _number(flag: str, text: str) -> float:
    try:
        return parse_time(text.strip())
    except ValueError as error:
        raise typer.BadParameter(f"'{text}' {error}", param_hint=flag) from None
