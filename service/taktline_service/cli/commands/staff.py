"""`taktline staff`."""

import typer

from taktline.v1.roster_pb2 import Roster, StaffRequest
from taktline_service.cli.asking import ask
from taktline_service.cli.exits import Exit
from taktline_service.cli.following import submit_job
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.given_plan import PlanFile
from taktline_service.cli.options.job import AsJob
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.request import build_roster
from taktline_service.cli.options.roster import RosterOutputs, settings_of
from taktline_service.cli.options.saving import SavingOptions
from taktline_service.cli.options.takt import TaktOptions


def staff(
    source: LineSource,
    options: SavingOptions,
    takt: TaktOptions,
    outputs: RosterOutputs,
    connection: Connection,
    job: AsJob,
    plan: PlanFile = None,
) -> None:
    """Find who goes where today, with some people absent, and what the line will build."""
    from taktline_service.what_if.roster import Staffer

    request = build_roster(StaffRequest, source, plan, options, takt, outputs)
    if job.wanted:
        return submit_job(connection, request, job, outputs)
    roster, failure = ask(connection, request, Staffer, "staff", Roster(), "Staffing the line")
    outputs.deliver_roster(request.line, roster, settings_of(request))
    if failure:
        raise failure
    if not roster.choices:
        raise typer.Exit(Exit.NO_PLAN)
