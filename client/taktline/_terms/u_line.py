"""A U-line, on which an operator may work on a unit's way in and on its way out."""

from collections.abc import Iterator

from taktline._limits import MAX_TIME
from taktline._terms.term import Feature, Flag, Term
from taktline._text import format_time
from taktline.v1.line_pb2 import SHAPE_U, Line


class ULine(Term):
    features = (
        Feature("shape", lambda line: line.shape == SHAPE_U),
        Feature("crossing", lambda line: line.shape == SHAPE_U and line.crossing),
    )
    flags = (
        Flag(
            name="--shape",
            keyword="shape",
            kind="choice",
            choices=("straight", "u"),
            feature="shape",
            help="Bend a one-sided line into a U, so that an operator may work on both legs.",
        ),
        Flag(
            name="--crossing",
            keyword="crossing",
            kind="time",
            feature="crossing",
            help="On a U, the walk from one leg to the other.",
            fault=lambda time: "" if 0 <= time <= MAX_TIME else f"write a time from 0 to {MAX_TIME:,}, not {time:g}",
        ),
    )

    def reading_notes(self, line: Line) -> Iterator[str]:
        if line.crossing and line.shape != SHAPE_U:
            yield "The crossing has no effect without --shape u."

    def describe_line(self, line: Line) -> Iterator[str]:
        if line.shape == SHAPE_U:
            yield "U-shaped"

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if line.shape == SHAPE_U:
            yield "a U shape" + f" whose crossing takes {format_time(line.crossing)}" * bool(line.crossing)
