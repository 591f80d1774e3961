"""Faults in single values."""

from collections.abc import Iterator

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Side
from taktline_service.problem.limits import MAX_TIME

Faults = Iterator[FieldViolation]

SIDES = frozenset(Side.values())


def shown(number: float) -> str:
    return f"{number:.15g}"


def range_faults(field: str, what: str, value: float, low: float, high: float | None = None) -> Faults:
    if high is not None and value > high:
        yield FieldViolation(field, f"{what} is {shown(value)}, above the limit of {high:,}")
    elif not value >= low:  # also true of NaN
        least = f"{low:f}".rstrip("0").rstrip(".")
        yield FieldViolation(field, f"{what} is {shown(value)}, but must be at least {least}")


def cycle_time_faults(field: str, cycle_time: float) -> Faults:
    return range_faults(field, "the cycle time", cycle_time, 0.000001, MAX_TIME)


def side_faults(field: str, whose: str, side: int, two_sided: bool) -> Faults:
    if side not in SIDES:
        yield FieldViolation(field, f"{whose} names side {side}, which is neither left nor right")
    elif side and not two_sided:
        yield FieldViolation(field, f"{whose} names a side, but the line is one-sided")


def count_faults(field: str, whose: str, count: int, what: str, limit: int) -> Faults:
    if count > limit:
        yield FieldViolation(field, f"{whose} has {count:,} {what}, above the limit of {limit:,}")
