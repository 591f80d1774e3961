"""Where the answer of a job of any kind goes."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from taktline._job_kinds import asked_in, options_of, outcome_of
from taktline.errors import FieldViolation
from taktline.v1.jobs_pb2 import Job
from taktline.v1.roster_pb2 import Roster
from taktline.v1.solving_pb2 import Result, SweepResult, TradeOffResult
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.point_plans import Plans, sweep_plans, trade_off_plans, write_plans
from taktline_service.cli.options.roster import RosterOutputs
from taktline_service.cli.views.jobs import print_job
from taktline_service.cli.views.terminal import say


@dataclass(frozen=True)
class JobOutputs(RosterOutputs):
    plans: Plans = None

    @property
    def has_files(self) -> bool:
        return super().has_files or bool(self.plans)

    def problems(self, inputs: Sequence[Path]) -> list[FieldViolation]:
        return super().problems(inputs) + Outputs([self.plans] if self.plans else None).problems(inputs)

    def deliver_job(self, job: Job, inputs: Sequence[Path | None] = ()) -> None:
        """The job must have been fetched with its request. No file of a point takes the place of one of `inputs`."""
        line, outcome, options = asked_in(job).line, outcome_of(job), options_of(job)
        if job.labels and isinstance(outcome, Result):  # It may be the page's, with more than the planner set.
            from taktline_service.server.web.planning import contents_of_files

            line, outcome, options = contents_of_files(copy.deepcopy(job))
        choice = self.choice_in(outcome) if isinstance(outcome, Roster) else 1
        try:
            if self.plans and isinstance(outcome, SweepResult):
                write_plans(self.plans, line, sweep_plans(outcome), inputs)
            elif self.plans and isinstance(outcome, TradeOffResult):
                write_plans(self.plans, line, trade_off_plans(outcome, options), inputs)
            elif self.plans:
                say(f"Did not write {self.plans}: the job has no points.", style="yellow")
        finally:
            self.write_and_show(line, outcome, options, lambda: print_job(job, as_json=self.as_json, choice=choice))
