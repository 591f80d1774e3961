"""Where the plan that is chosen for today goes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from taktline.report.writing import Outcome, export_roster, export_work_sheets
from taktline.v1.line_pb2 import Line
from taktline.v1.roster_pb2 import Roster, StaffRequest, TrainRequest
from taktline.v1.solving_pb2 import Result, SolveOptions
from taktline_service.cli.options.outputs import PlanOutputs
from taktline_service.cli.views.roster import print_roster
from taktline_service.cli.views.terminal import say


@dataclass(frozen=True)
class RosterOutputs(PlanOutputs):
    choose: Annotated[
        int,
        typer.Option(metavar="N", min=1, help="The choice of a roster to show and to write.", rich_help_panel="Output"),
    ] = 1

    def deliver_roster(self, line: Line, roster: Roster, options: SolveOptions) -> None:
        number = self.choice_in(roster)
        self.write_and_show(
            line, roster, options, lambda: self._print(roster, lambda: print_roster(line, roster, number))
        )

    def choice_in(self, roster: Roster) -> int:
        if (number := self._number(roster)) < self.choose and roster.choices:
            say(f"There is no choice {self.choose}, so choice {number} is taken.", style="yellow")
        return number

    def _number(self, roster: Roster) -> int:
        return max(1, min(self.choose, len(roster.choices)))

    def _files(
        self, line: Line, outcome: Outcome | None, options: SolveOptions
    ) -> Iterator[tuple[Path, Callable[[], bytes] | None]]:
        if not isinstance(outcome, Roster):
            yield from super()._files(line, outcome, options)
            return
        number = self._number(outcome)
        for path in self.paths or ():
            content = partial(export_roster, line, outcome, path.suffix, options=options, choice=number)
            yield path, content if outcome.choices or path.suffix.lower() != ".csv" else None
        if self.work_sheets:
            plans = (Result(plan=one.plan, moves=one.moves) for one in outcome.choices[number - 1 : number])
            yield self.work_sheets, next((partial(export_work_sheets, line, plan) for plan in plans), None)


def settings_of(request: StaffRequest | TrainRequest) -> SolveOptions:
    """To save with a plan. Its own cycle time is added where the takt does not give it."""
    return SolveOptions(takt=request.takt if request.HasField("takt") else None, no_sharing=request.no_sharing)
