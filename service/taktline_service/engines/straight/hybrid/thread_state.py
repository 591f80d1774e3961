"""What one thread's attempts read and write. Shared state changes only between generations."""

from collections.abc import Generator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from taktline.v1.solving_pb2 import Objective
from taktline_service.problem.arrays import Floats, Layout
from taktline_service.search.aim import Aim
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.scoring import Scored, obeys_rules, score
from taktline_service.search.stop import StopCondition

from ..bounds import Bounds
from ..construction.beam_pass import BeamPass
from ..construction.station_groups import StationGroups
from .params import SEARCH
from .parts import Parts
from .population import Population

# An attempt yields the steps that it has taken, and is dropped when its aim is outdated.
Attempt = Generator[int, None, None]


@dataclass
class ThreadState:
    incumbent: Incumbent[Bounds]
    population: Population
    stop: StopCondition
    rng: np.random.Generator
    number: int
    reproducible: bool
    parts: Parts | None = None
    alone: bool = False  # there is no other thread
    plans: list[Scored] = field(default_factory=list)
    refuted: list[Aim] = field(default_factory=list)
    smoothest: Scored | None = None
    has_news: bool = False
    evaluations: int = 0
    steps_left: float = 0.0  # roughly, for this thread, until the search must end
    task_weights: Floats | None = None  # on a one-sided line: the share of a station that each task costs
    beyond_branching: set[Aim] = field(default_factory=set)  # aims of which it has nothing more to tell

    @cached_property
    def station_groups(self) -> StationGroups:
        return StationGroups(self.incumbent.bounds)

    def post(self, layout: Layout | None) -> Scored | None:
        """Hands in a layout that fits its cycle, if it obeys the rules."""
        problem = self.incumbent.problem
        if layout is None or not obeys_rules(problem, layout):
            return None
        plan = score(problem, layout)
        self.plans.append(plan)
        self.has_news |= self.incumbent.beaten_by(plan)
        used, closed_up = np.unique(layout.station, return_inverse=True)
        if len(used) < len(plan.loads):
            self.post(layout._replace(station=closed_up))
        return plan

    def refute(self, aim: Aim) -> None:
        self.refuted.append(aim)
        self.has_news = True

    def run(self, beam: BeamPass, objective: Objective, aim: Aim) -> Attempt:
        """Carries a pass to its end, or until the aim that it serves is outdated."""
        while beam.running and self.incumbent.wants(objective, aim):
            yield self.advance(beam)

    def advance(self, beam: BeamPass) -> int:
        steps, loads = beam.advance(SEARCH.slice_steps)
        self.evaluations += loads
        return steps
