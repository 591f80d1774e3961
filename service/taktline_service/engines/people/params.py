"""The search's tuned constants."""

from dataclasses import dataclass

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_SMOOTHNESS, Objective
from taktline_service.problem import NO_LIMIT

from ..straight.network.graph import Graph
from .construction.beam_pass import LOADS_DECIDE, PassParams
from .local_search.annealing import Annealing
from .local_search.working_plan import SkillTable


@dataclass(frozen=True)
class SearchParams:
    generation_steps: int = 8_000_000
    later_goals: float = 0.05  # the effort for each, beside 1 for the first that is open
    ending: float = 0.94  # from this share of the time on, they get it all
    patience: int = 6  # tries at smoothing that bring nothing notable, after which the search has stalled
    notable: float = 0.998


@dataclass(frozen=True)
class BeamParams:
    first_width: float = 10
    growth: float = 1.35  # with each failure
    most_rows: int = 10_000_000  # the width times the tasks
    first_proof_width: int = 2_000
    stride: float = 0.25  # of the way to the bound, by which a cycle time is lowered
    spare_stations: int = 2  # past the aim, since the annealer may save one

    def draw(self, graph: Graph, skills: SkillTable, failures: int, rng: np.random.Generator) -> PassParams:
        problem = graph.problem.standard
        assert problem is not None
        width = int(min(self.first_width * self.growth ** min(failures, 50), self.most_rows // problem.size))
        fill = 1 - (problem.terms.changeovers is not None) * rng.uniform(0, 0.12)
        if rng.random() < (0.85 if skills.has_rare_skills else 0.03):
            homing = rng.uniform(0.5, 3)
            retries = 0 if LOADS_DECIDE.covers(problem.features) else 2
            width = min(width, 30) if retries else width
            return PassParams(
                width,
                scarcity=1 + homing,
                homing=homing,
                burden=0.12,
                fill=fill,
                retries=retries,
                patience=rng.uniform(0.5, 2),
            )
        second, third = rng.uniform(0, 0.4), rng.uniform(0, 0.15)
        scarcity = rng.uniform(1.1, 2) if skills.has_rare_skills else rng.uniform(2, 5)
        return PassParams(width, (1 - second - third, second, third), scarcity, rng.choice([0, 1, 0.5]), fill)


@dataclass(frozen=True)
class AnnealingParams:
    first_steps: float = 60_000  # for each task
    growth: float = 1.3  # with each failure
    most_growth: float = 30
    smoothing: float = 0.5  # a factor on the steps
    steps_at_a_time: int = 4_000_000
    least_slices: int = 8
    set_up_steps: int = 500_000

    # In cycles:
    fault: float = 0.5
    hot: float = 0.02
    cold: float = 0.005
    work: float = 0.5  # and for a cycle of work

    def tune(self, annealing: Annealing, objective: Objective, rng: np.random.Generator) -> tuple[float, float]:
        """Draws prices that suit the objective, and returns the first and the last temperature."""
        prices, cycle = annealing.plan.prices, annealing.plan.capacity.cycle
        prices.fault, counts_moves = self.fault * cycle, annealing.plan.max_moves != NO_LIMIT
        if objective == OBJECTIVE_SMOOTHNESS:
            prices.unevenness, prices.move = cycle, cycle * counts_moves
            return cycle * rng.uniform(0.002, 0.02), cycle * 0.0002
        prices.move, prices.work = (cycle * 0.05 * 10 ** rng.random(), 0) if counts_moves else (0, self.work)
        return self.hot * cycle, self.cold * cycle

    def steps(self, tasks: int, failures: int) -> float:
        return self.first_steps * tasks * min(self.growth ** min(failures, 50), self.most_growth)


@dataclass(frozen=True)
class ProvingParams:
    first_effort: float = 0.1  # CP-SAT's deterministic time
    growth: float = 3
    effort_seconds: float = 2
    poll_seconds: float = 0.005
    most_choices: int = 40_000  # tasks times people times places; CP-SAT seldom decides a larger line
    most_smoothed_tasks: int = 30


SEARCH, BEAM, ANNEALING, PROVING = SearchParams(), BeamParams(), AnnealingParams(), ProvingParams()
