"""The arguments that name a plan, and say what it is checked against."""

from pathlib import Path
from typing import Annotated

import typer

PlanFile = Annotated[
    Path | None,
    typer.Argument(metavar="PLAN", help="A plan (CSV, workbook or JSON). The default is the one in FILE."),
]
PlanCycleTime = Annotated[
    float | None, typer.Option(metavar="C", help="The cycle time. The default is the plan's, then the line's.")
]
NoSharing = Annotated[bool, typer.Option("--no-sharing", help="Reserve each task's longest time on every model.")]
