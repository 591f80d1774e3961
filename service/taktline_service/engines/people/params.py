"""The search's tuned constants."""

from dataclasses import dataclass

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_SMOOTHNESS, Objective
from taktline_service.problem import NO_LIMIT

from ..straight.network.graph import Graph
from .construction.params import LOADS_DECIDE, PassParams
from .local_search.annealing import Annealing
from .skill_table import SkillTable


@dataclass(frozen=True)
class SearchParams:
    generation_steps: int = 5_000_000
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
    proof_effort: int = 2_000_000  # loads for one parent, during which the search cannot be stopped
    stride: float = 0.25  # of the way to the bound, by which a cycle time is lowered
    most_left: float = 0.1  # the share of the tasks that a pass may leave to the annealer
    spare_stations: int = 2  # past the aim, since the annealer may save one

    resuming: float = 0.75  # the chance that a pass redoes a part of the best so far
    light_station: float = 0.5  # a last station with less than this share of the usual work may be folded away

    def draw(self, graph: Graph, skills: SkillTable, failures: int, rng: np.random.Generator) -> PassParams:
        """No one setting suits all lines, so each pass has its own."""
        problem = graph.problem.standard
        assert problem is not None
        if rng.random() < (0.96 if skills.has_rare_skills else 0.03):
            homing = rng.uniform(1, 3)
            second, typical, haste = rng.random(3) * (0.3, 1, 2) * (rng.random(3) < 0.15 + 0.35 * graph.has_rules)
            params = PassParams(0, (1 - second, second, 0), 1 + homing, homing=homing, typical=typical, haste=haste)
        else:
            second, third, scarcity = (
                rng.uniform(0.1, 0.4),
                rng.uniform(0, 0.2),
                rng.uniform(1.1, 2 if skills.has_rare_skills else 5),
            )
            params = PassParams(
                0,
                (1 - second - third, second, third),
                scarcity,
                typical=max(rng.uniform(-0.4, 0.5), 0),
                haste=rng.uniform(0, 1.2),
            )
        if LOADS_DECIDE.covers(problem.features):
            width = int(min(self.first_width * self.growth ** min(failures, 50), self.most_rows // problem.size))
            backward = rng.choice([0, 1, 0.5], p=[0.65, 0.25, 0.1])
            return params._replace(width=width, backward=backward, haste=params.haste * (backward != 0.5))
        return params._replace(
            width=min(int(self.first_width) + 5 + failures // 2, 200),
            fill=rng.uniform(0.9, 0.97) if problem.terms.changeovers else 1,
            urgency=rng.uniform(0, 1) * graph.has_rules,
            copy_price=rng.uniform(0.6, 0.85),
            retries=(not graph.has_rules) + (rng.random() < (0.25 if graph.has_rules else 0.5)),
            most_passed_over=int(min(failures / 2000, 0.06) * problem.size * rng.random() + rng.random() * 2),
            patience=rng.uniform(0.3, 1.5),
        )


@dataclass(frozen=True)
class AnnealingParams:
    first_steps: float = 60_000  # for each task
    growth: float = 1.3  # with each failure
    most_growth: float = 30
    smoothing: float = 0.5  # a factor on the steps
    steps_at_a_time: int = 4_000_000
    least_slices: int = 8
    most_faults: int = 25  # after a quarter of the steps, above which a first try is given up
    set_up_steps: int = 500_000

    def tune(
        self, annealing: Annealing, objective: Objective, rng: np.random.Generator, *, is_close: bool
    ) -> tuple[float, float]:
        """Draws prices that suit the objective, and returns the first and the last temperature.

        A start that `is_close` to a plan is kept cold, and changed only near its faults.
        """
        prices, params, cycle = annealing.plan.prices, annealing.params, annealing.plan.capacity.cycle
        prices.fault, counts_moves = 0.5 * cycle, annealing.plan.max_moves != NO_LIMIT
        if objective == OBJECTIVE_SMOOTHNESS:
            prices.unevenness, prices.move = cycle, cycle * counts_moves
            return cycle * rng.uniform(0.002, 0.02), cycle * 0.0002
        prices.work = 0.1 if is_close else 0.5
        if is_close or counts_moves:
            params.focus, params.dearest, params.visits, params.relief = 0.9, 50, 100, 0.05
        if counts_moves:
            prices.move, prices.work = cycle * 0.05 * 10 ** rng.random(), 0
        return (cycle * 0.006, cycle * 0.003) if is_close else (cycle * 0.025, cycle * 0.005)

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
