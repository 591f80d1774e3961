"""Reads `--cycle-times`: single values and ranges, with commas between them."""

import re
from decimal import Decimal

from taktline.errors import FieldViolation, InvalidInputError

_NUMBER = r"\s*(\d{1,12}(?:\.\d{0,6})?|\.\d{1,6})\s*"
_PART = re.compile(f"{_NUMBER}(?::{_NUMBER}(?::{_NUMBER})?)?")


def parse_cycle_times(text: str, most: int) -> list[float]:
    """A range without a step goes by the last decimal place of its ends: 40:80 by 1, and 0.5:2 by 0.1."""
    times: set[Decimal] = set()
    for part in text.split(","):
        if not (match := _PART.fullmatch(part)):
            raise _refusal(
                f"cannot read '{part}'; write a range (40:80), a range with a step (40:80:2.5) or a list (45,60),"
                " with up to six decimal places"
            )
        first, last = Decimal(match[1]), Decimal(match[2] or match[1])
        places = max(len(end.partition(".")[2]) for end in (match[1], match[2] or ""))
        step = Decimal(match[3]) if match[3] else Decimal(10) ** -places
        if last < first:
            raise _refusal(f"{part} runs backwards; write {last}:{first}")
        if not step:
            raise _refusal(f"the step of {part} must be above 0")
        size = int((last - first) // step) + 1
        if size > most:
            wider = Decimal(10) ** (((last - first) / (most - 1)).adjusted() + 1)
            raise _refusal(
                f"{part} has {size:,} cycle times, above the limit of {most};"
                f" give a step, as in {first}:{last}:{wider:f}"
            )
        times.update(first + index * step for index in range(size))
    return [float(time) for time in sorted(times)]


def _refusal(description: str) -> InvalidInputError:
    return InvalidInputError([FieldViolation("cycle_times", description)])
