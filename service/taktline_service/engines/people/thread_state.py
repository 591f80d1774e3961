"""What one thread knows, and what it has found since the last merge."""

from collections.abc import Generator

import numpy as np

from taktline.v1.solving_pb2 import Objective
from taktline_service.problem import Layout
from taktline_service.search.aim import Aim
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.scoring import Scored, score
from taktline_service.search.stop import StopCondition

from .bounds import PeopleBounds
from .local_search.working_plan import SkillTable

Attempt = Generator[int, None, None]  # yields the steps that it takes

STEP_SECONDS = 5e-9  # about


class ThreadState:
    def __init__(
        self,
        incumbent: Incumbent[PeopleBounds],
        skills: SkillTable,
        stop: StopCondition,
        rng: np.random.Generator,
        *,
        reproducible: bool,
    ) -> None:
        self.incumbent, self.skills, self.stop, self.rng, self.reproducible = incumbent, skills, stop, rng, reproducible
        self.problem, self.bounds, self.graph = incumbent.problem, incumbent.bounds, incumbent.bounds.graph
        self.plans: list[Scored] = []
        self.refuted: list[Aim] = []
        self.smoothest: Scored | None = None
        self.has_news = False

    def post(self, layout: Layout) -> Scored:
        self.plans.append(plan := score(self.problem, layout))
        self.has_news |= self.incumbent.beaten_by(plan)
        return plan

    def refute(self, aim: Aim) -> None:
        self.refuted.append(aim)
        self.has_news = True

    def wants(self, objective: Objective, aim: Aim) -> bool:
        return self.incumbent.wants(objective, aim)

    def merge(self) -> None:
        for plan in self.plans:
            self.incumbent.offer(plan)
        for aim in self.refuted:
            self.incumbent.refute(aim)
        if self.smoothest:
            self.incumbent.prove_smoothest(self.smoothest)
        self.plans, self.refuted, self.smoothest, self.has_news = [], [], None, False
