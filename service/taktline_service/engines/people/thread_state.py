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
from .construction.beam_pass import BeamPass
from .skill_table import SkillTable

Attempt = Generator[int, None, None]  # yields the steps that it takes
PassKind = tuple[int, int]  # a cycle time and a cap on operators

STEP_SECONDS = 8e-9  # about
_KINDS_KEPT = 3


class ThreadState:
    def __init__(
        self,
        incumbent: Incumbent[PeopleBounds],
        skills: SkillTable,
        stop: StopCondition,
        rng: np.random.Generator,
        shortest_passes: dict[PassKind, BeamPass],
        *,
        reproducible: bool,
    ) -> None:
        self.incumbent, self.skills, self.stop, self.rng, self.reproducible = incumbent, skills, stop, rng, reproducible
        self.problem, self.bounds, self.graph = incumbent.problem, incumbent.bounds, incumbent.bounds.graph
        self.shortest_passes = shortest_passes  # of all threads
        self.passes: list[tuple[PassKind, BeamPass]] = []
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
        for kind, beam in self.passes:
            shortest = self.shortest_passes.pop(kind, None)
            self.shortest_passes[kind] = shortest if shortest and shortest.length <= beam.length else beam
        for kind, beam in list(self.shortest_passes.items()):
            if beam.length == np.inf or len(self.shortest_passes) > _KINDS_KEPT:
                del self.shortest_passes[kind]
        self.passes.clear()
        self.plans, self.refuted, self.smoothest, self.has_news = [], [], None, False
