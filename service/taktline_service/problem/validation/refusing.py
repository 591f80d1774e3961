"""Turns faults into a refusal."""

from collections.abc import Iterable
from itertools import chain, islice

from taktline.errors import FieldViolation, InvalidInputError

MAX_FAULTS = 10_000  # a request can hold millions, each far larger in words than on the wire


def first_faults(*faults: Iterable[FieldViolation]) -> list[FieldViolation]:
    violations = list(islice(chain(*faults), MAX_FAULTS + 1))
    if len(violations) > MAX_FAULTS:
        violations[-1] = FieldViolation("", f"there are more problems than these {MAX_FAULTS:,}")
    return violations


def refuse(*faults: Iterable[FieldViolation]) -> None:
    """Raises `InvalidInputError` if there are any."""
    if violations := first_faults(*faults):
        raise InvalidInputError(violations)
