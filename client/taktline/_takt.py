"""The cycle time that meets a demand, and its arithmetic in words."""

import math
from collections.abc import Iterator
from fractions import Fraction

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line, Takt

_DIGITS, _MOST_PLACES = 5, 6
_MINUTES_IN_A_DAY = 24 * 60
_MOST_UNITS = 10**9
_USUAL_SHIFT_MINUTES = 480
_SECONDS_IN: dict[str, Fraction | int] = {
    "ms": Fraction(1, 1000),
    "s": 1,
    "cmin": Fraction(3, 5),
    "min": 60,
    "h": 3600,
    "tmu": Fraction(9, 250),
}


def demand_units(line: Line) -> int | None:
    """The sum of the models' demand, if that is in whole units."""
    counts = [model.demand_share for model in line.models]
    return sum(map(int, counts)) if any(counts) and all(count.is_integer() for count in counts) else None


def with_units(takt: Takt, line: Line) -> Takt:
    """The takt with its units up to date, where they follow the line's demand."""
    if not takt.units_from_demand or (units := demand_units(line)) is None:
        return takt
    current = Takt()
    current.CopyFrom(takt)
    setattr(current, units_field(takt), max(0, min(units, 2 * _MOST_UNITS)))
    return current


def units_field(takt: Takt) -> str:
    return "units_per_shift" if takt.HasField("units_per_shift") else "units_per_day"


def units_in_a_day(takt: Takt, line: Line) -> int:
    """Rounded up, and 0 for an unset takt."""
    takt = with_units(takt, line)
    return math.ceil(_meant(takt.units_per_day or takt.units_per_shift * (takt.shifts or 1)))


def takt_time(takt: Takt, line: Line) -> float | None:
    """In the line's unit, rounded down so that the demand is met. None if the takt has faults."""
    if any(takt_faults(takt, line, "")):
        return None
    time = _exact_time(with_units(takt, line), line)
    scale: int = 10 ** next((places for places in range(_MOST_PLACES) if time * 10**places >= 10 ** (_DIGITS - 1)), 6)
    return math.floor(time * scale) / scale


def shift_minutes(takt: Takt) -> float:
    """The time for which the line runs in a shift. An unset takt has eight hours."""
    return (takt.working_minutes or _USUAL_SHIFT_MINUTES) * (takt.availability or 100) / 100


def units_in(minutes: float, cycle_time: float, line: Line) -> int:
    """Whole ones, and 0 if the line's unit is not one of time."""
    seconds = _unit_seconds(line)
    return math.floor(60 * _meant(minutes) / _meant(cycle_time) / seconds) if seconds and _meant(cycle_time) else 0


def describe_takt(takt: Takt, line: Line) -> list[str]:
    """The arithmetic in a sentence, and what it assumes. Empty for an unset takt."""
    if (time := takt_time(takt, line)) is None:
        return []
    takt = with_units(takt, line)
    factors = [f"{takt.shifts} shifts"] * (_shifts(takt) > 1) + [f"{takt.working_minutes:.10g} min"]
    factors += [f"{takt.availability:.10g}%"] * takt.HasField("availability")
    units, shown = takt.units_per_day or takt.units_per_shift, f"{time:f}".rstrip("0").rstrip(".")
    rounded = ", rounded down" * (Fraction(shown) != _exact_time(takt, line))
    quotient = f"{' × '.join(factors)} ÷ {units:.10g} unit{'s' * (units != 1)}"
    assumed = [] if line.time_unit else ["The task times have no stated unit, and are taken as seconds."]
    source = ["The units are the sum of the models' demand."] * takt.units_from_demand
    return [f"Takt: {quotient} = {shown} {line.time_unit or 's'}{rounded}.", *source, *assumed]


def takt_faults(takt: Takt, line: Line, field: str) -> Iterator[FieldViolation]:
    takt = with_units(takt, line)
    if takt.units_from_demand and demand_units(line) is None:
        text = "the units are to follow the demand: give each model's demand in whole units, or give a number of units"
        yield FieldViolation(f"{field}.{units_field(takt)}", text)
        return
    if takt.HasField("units_per_day") == takt.HasField("units_per_shift"):
        yield FieldViolation(f"{field}.units_per_day", "a takt needs either the units per day or the units per shift")
    if not takt.HasField("working_minutes"):
        yield FieldViolation(f"{field}.working_minutes", "a takt needs the working time of a shift")
    most = {"working_minutes": _MINUTES_IN_A_DAY, "shifts": 24, "availability": 100}
    for given, value in takt.ListFields():
        what, high = given.name.replace("_", " "), most.get(given.name, _MOST_UNITS)
        if not 0.000001 <= value <= high:
            text = f"the {what} must be above 0 and at most {high:,}, not {value:.10g}"
            yield FieldViolation(f"{field}.{given.name}", text)
        elif given.name == "availability" and value <= 1:
            text = f"the availability is a percentage: write {value * 100:.10g}, not {value:.10g}"
            yield FieldViolation(f"{field}.availability", text)
    if takt.working_minutes <= _MINUTES_IN_A_DAY < takt.shifts * takt.working_minutes:
        text = f"{takt.shifts} shifts of {takt.working_minutes:.10g} min do not fit in a day: give one shift's time"
        yield FieldViolation(f"{field}.working_minutes", text)
    if _unit_seconds(line) is None:
        text = f"a takt cannot be given in the line's unit {line.time_unit[:40]!r}: use one of {', '.join(_SECONDS_IN)}"
        yield FieldViolation("line.time_unit", text)


def time_in_unit(seconds: float, line: Line) -> float | None:
    """In the line's unit. None if that is not known."""
    unit = _unit_seconds(line)
    return None if unit is None else float(seconds / unit)


def _exact_time(takt: Takt, line: Line) -> Fraction:
    seconds = 60 * _shifts(takt) * _meant(takt.working_minutes) * _meant(takt.availability or 100) / 100
    return seconds / _meant(takt.units_per_day or takt.units_per_shift) / (_unit_seconds(line) or 1)


def _shifts(takt: Takt) -> int:
    return (takt.shifts or 1) if takt.HasField("units_per_day") else 1


def _unit_seconds(line: Line) -> Fraction | int | None:
    unit = line.time_unit.strip().casefold() or "s"
    return _SECONDS_IN.get({"sec": "s", "seconds": "s", "minutes": "min", "hours": "h"}.get(unit, unit))


def _meant(number: float) -> Fraction:
    """A float holds neither 92.1 nor 100 s in minutes exactly, which rounding down would show."""
    return Fraction(number).limit_denominator(10**6)
