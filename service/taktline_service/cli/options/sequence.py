"""The options that say what to launch."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.orders import read_orders
from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.cli.options.search import QUESTION, SEARCH, StationCap, flag_of, number_option
from taktline_service.cli.views.terminal import say

_FLAGGED = ("units", "order", "keep_order", "time_limit_seconds")
_LONG_RUN = 100  # units, for a demand that may have been typed as a ratio


@dataclass(frozen=True)
class SequenceOptions:
    cycle_time: Annotated[
        float | None, number_option(QUESTION, "C", "The cycle time.", "the plan's, then the line's")
    ] = None
    units: Annotated[
        int | None, number_option(QUESTION, "N", "The units to launch, shared by demand.", "a day's, or about 100")
    ] = None
    stations: StationCap = None
    order: Annotated[
        str | None,
        typer.Option(metavar="MODEL,...", help="Judge this order, such as EV,FV,FV.", rich_help_panel=QUESTION),
    ] = None
    orders: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The day's orders: a row for each unit, with its model and options.",
            rich_help_panel=QUESTION,
        ),
    ] = None
    keep_order: Annotated[
        bool, typer.Option("--keep-order", help="Judge the orders as they are listed.", rich_help_panel=QUESTION)
    ] = False
    time_limit: Annotated[float | None, number_option(SEARCH, "S", "Stop after this many seconds.", "10")] = None
    seed: Annotated[int | None, number_option(SEARCH, "N", "Seed the search.", "random")] = None

    def to_request(self, check: EvaluateRequest) -> SequenceRequest:
        """For the line, the plan and the settings of a check."""
        from taktline_service.problem.validation.sequencing import validate_sequence

        request = SequenceRequest(
            line=check.line,
            assignment=check.assignment,
            cycle_time=self.cycle_time,
            takt=check.takt if check.HasField("takt") else None,
            stations=check.stations or None,
            no_sharing=check.no_sharing,
            units=self.units,
            min_units=_LONG_RUN,
            order=models_in_order(self.order, check.line),
            orders=read_orders(self.orders, check.line, on_note=partial(say, style="yellow")) if self.orders else (),
            keep_order=self.keep_order,
            time_limit_seconds=self.time_limit,
            seed=self.seed,
        )
        validate_sequence(request)
        return request


def models_in_order(text: str | None, line: Line) -> list[str]:
    """A name may be in another case, as in --demand, and may itself hold a comma."""
    if text is None:
        return []
    names = sorted((model.name for model in line.models), key=len, reverse=True)
    known = "".join(rf"{re.escape(name)}(?=\s*(?:,|$))|" for name in names)
    words = [word.strip() for word in re.findall(rf"\s*({known}[^,]+)", text, re.IGNORECASE)]
    if not any(words):
        raise typer.BadParameter("name a model for each unit, as in EV,FV,FV", param_hint="--order")
    folded = {name.casefold(): name for name in names}
    return [word if word in names else folded.get(word.casefold(), word) for word in words if word]


@contextmanager
def naming_flags(fields: Collection[str] = _FLAGGED) -> Iterator[None]:
    """Puts the flag before each fault in these options."""
    try:
        yield
    except InvalidInputError as error:
        raise InvalidInputError(
            FieldViolation(field, f"{flag_of(field)}: {text}" if field in fields else text)
            for field, text in error.violations
        ) from None
