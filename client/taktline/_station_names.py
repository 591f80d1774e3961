"""What stations are called: see `Line.station_names` in line.proto. Everywhere else a station is its number."""

import re
from collections.abc import Sequence

from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Renumbering, Result


def station_label(names: Sequence[str], number: int) -> str:
    """Past the last name, S3 is followed by S4 if it is the third, and OP40 by OP40+1."""
    if not names or number < 1:
        return str(number)
    if number <= len(names):
        return names[number - 1]
    if (stem := names[-1].rstrip("0123456789")) != names[-1] and int(names[-1][len(stem) :][:9]) == len(names):
        return f"{stem}{number:0{len(names[-1]) - len(stem)}}"
    return _after(names[-1], number - len(names))


def names_after(names: Sequence[str], renumbering: Renumbering) -> list[str]:
    """Each station that stays keeps its name. One that is inserted is called after the one before it."""
    if not names:
        return []
    removed, taken = set(renumbering.removed), set(names)
    known = range(1, max([len(names), *removed]) + 1)
    kept = [station_label(names, number) for number in known if number not in removed]
    for number in renumbering.inserted:
        if number <= len(kept):
            name = _after(kept[number - 2], 1) if number > 1 else "New"
            while name in taken:
                name = _after(name, 1)
            taken.add(name)
            kept.insert(number - 1, name)
    return kept


def line_after(line: Line, outcome: object) -> Line:
    """The line, with the names that the stations have in the outcome's plan."""
    if not (line.station_names and isinstance(outcome, Result) and outcome.HasField("renumbering")):
        return line
    copy = Line()
    copy.CopyFrom(line)
    copy.station_names[:] = names_after(line.station_names, outcome.renumbering)
    return copy


def _after(name: str, steps: int) -> str:
    match = re.fullmatch(r"(.+)\+([0-9]{1,6})", name)
    return f"{match[1]}+{int(match[2]) + steps}" if match else f"{name}+{steps}"
