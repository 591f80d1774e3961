"""The options that say what to simulate."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import typer

from taktline.errors import InvalidInputError
from taktline.files.downtime import read_downtime
from taktline.files.formats.sheets import is_workbook
from taktline.files.formats.text import read_bytes
from taktline.files.own.plan_reading import read_plan_options
from taktline.v1.line_pb2 import Line
from taktline.v1.simulating_pb2 import Downtime, SimulateRequest
from taktline.v1.solving_pb2 import SolveOptions
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.request import build_check
from taktline_service.cli.options.search import QUESTION, SEARCH, StationCap, number_option
from taktline_service.cli.options.sequence import models_in_order
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.views.terminal import say

_PANEL = "Simulation"


def _own_options(file: Path) -> SolveOptions | None:
    """A workbook's takt still says what a day is when the cycle time is another."""
    return read_plan_options(file) if file.suffix.lower() in (".xlsx", ".html") else None


@dataclass(frozen=True)
class SimulationOptions:
    cycle_time: Annotated[
        float | None, number_option(QUESTION, "C", "The cycle time.", "the demand's, the plan's, then the line's")
    ] = None
    stations: StationCap = None
    flow: Annotated[
        Literal["paced", "unpaced"],
        typer.Option(help="Whether the line moves as one, or each unit when it can.", rich_help_panel=_PANEL),
    ] = "paced"
    distribution: Annotated[
        Literal["normal", "lognormal", "exponential"],
        typer.Option(help="How task times vary. The first two take the tasks' std_dev.", rich_help_panel=_PANEL),
    ] = "normal"
    buffers: Annotated[
        str | None,
        typer.Option(metavar="3,0,1", help="The places after each station but the last.", rich_help_panel=_PANEL),
    ] = None
    place_buffers: Annotated[int | None, number_option(_PANEL, "N", "Find where N buffer places help most.")] = None
    downtime: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A table of station or tool, with MTBF and MTTR or availability. The default is such a sheet of FILE.",
            rich_help_panel=_PANEL,
        ),
    ] = None
    order: Annotated[
        str | None,
        typer.Option(metavar="MODEL,...", help="Repeat this launch order, such as EV,FV,FV.", rich_help_panel=_PANEL),
    ] = None
    precision: Annotated[
        float | None, number_option(SEARCH, "PERCENT", "Run until the interval is this close.", "0.2")
    ] = None
    time_limit: Annotated[float | None, number_option(SEARCH, "S", "Stop after this many seconds.", "30")] = None
    seed: Annotated[int | None, number_option(SEARCH, "N", "Seed the random numbers.", "random")] = None
    threads: Annotated[int | None, number_option(SEARCH, "N", "Threads for the run.", "all")] = None

    def to_request(self, source: LineSource, plan: Path | None, takt: TaktOptions, outputs: Outputs) -> SimulateRequest:
        """The takt's flags set the cycle time only if they give units, and --cycle-time does not."""
        from taktline_service.problem.validation.simulating import validate_simulation

        sets_cycle = self.cycle_time is None and bool(takt.units_per_day or takt.units_per_shift)
        check, saved = build_check(
            source, plan, self.cycle_time, takt if sets_cycle else TaktOptions(), False, outputs, self.stations
        )
        if problems := outputs.problems([self.downtime] if self.downtime else []):
            raise InvalidInputError(problems)
        day = next((each.takt for each in (saved, _own_options(source.file)) if each and each.HasField("takt")), None)
        request = SimulateRequest(
            line=check.line,
            assignment=check.assignment,
            cycle_time=self.cycle_time,
            takt=check.takt if check.HasField("takt") else None,
            stations=check.stations or None,
            no_sharing=check.no_sharing,
            flow=f"FLOW_{self.flow.upper()}",
            distribution=f"DISTRIBUTION_{self.distribution.upper()}",
            buffers=self._places(),
            place_buffers=self.place_buffers,
            downtime=self._downtime(source.file, check.line),
            target=None if sets_cycle else takt.to_takt(check.line, day) or day,
            order=models_in_order(self.order, check.line),
            precision=self.precision,
            time_limit_seconds=self.time_limit,
            seed=self.seed,
            threads=self.threads,
        )
        validate_simulation(request)
        return request

    def _places(self) -> list[int]:
        words = re.split(r"\s*[,;]\s*|\s+", self.buffers.strip()) if self.buffers else []
        if wrong := [word for word in words if not re.fullmatch(r"-?[0-9]{1,9}", word)]:
            raise typer.BadParameter(f"write whole numbers, as in 3,0,1, not '{wrong[0]}'", param_hint="--buffers")
        return [int(word) for word in words]

    def _downtime(self, line_file: Path, line: Line) -> list[Downtime]:
        def note(text: str) -> None:
            say(text, style="yellow")

        if self.downtime:
            return read_downtime(self.downtime, line, on_note=note)
        data = read_bytes(line_file) if line_file.is_file() else b""
        if entries := read_downtime(data, line, required=False, on_note=note) if is_workbook(data) else []:
            say(f"Read the downtime of {len(entries)} stations or tools from {line_file.name}")
        return entries
