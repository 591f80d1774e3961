"""`taktline train`."""

from typing import Annotated

import typer

from taktline.v1.roster_pb2 import TrainingAdvice, TrainRequest
from taktline_service.cli.asking import ask
from taktline_service.cli.exits import Exit
from taktline_service.cli.following import submit_job
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.given_plan import PlanFile
from taktline_service.cli.options.job import AsJob
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.request import build_roster
from taktline_service.cli.options.roster import settings_of
from taktline_service.cli.options.saving import SavingOptions
from taktline_service.cli.options.search import QUESTION
from taktline_service.cli.options.takt import TaktOptions


def train(
    source: LineSource,
    options: SavingOptions,
    takt: TaktOptions,
    outputs: Outputs,
    connection: Connection,
    job: AsJob,
    plan: PlanFile = None,
    max_trainings: Annotated[
        int, typer.Option(metavar="N", min=0, max=100, help="The most trainings to propose.", rich_help_panel=QUESTION)
    ] = 5,
) -> None:
    """Find the tasks that few can do, what each absence would cost, and whom to train."""
    from taktline_service.what_if.roster import Trainer

    request = build_roster(TrainRequest, source, plan, options, takt, outputs)
    request.max_trainings = max_trainings
    if job.wanted:
        return submit_job(connection, request, job, outputs)
    advice, failure = ask(connection, request, Trainer, "train", TrainingAdvice(), "Trying each absence")
    outputs.deliver_training(request.line, advice, settings_of(request))
    if failure:
        raise failure
    if not advice.HasField("plan"):
        raise typer.Exit(Exit.NO_PLAN)
