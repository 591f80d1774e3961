"""The search: each thread makes beam passes at the first open goal, with more effort as they fail."""

import numpy as np

from taktline.v1 import solving_pb2 as api
from taktline.v1.solving_pb2 import SolveOptions, StopReason
from taktline_service.engines.u_branching import UBranching
from taktline_service.problem import NO_LIMIT, Layout
from taktline_service.problem.pace import shortest_cycle
from taktline_service.problem.staffing import staffed
from taktline_service.search.aim import Aim
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.reporting import Reporter
from taktline_service.search.scoring import score
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from .arrays import new_tasks
from .beam import BeamPass, Effort
from .bounds import CrewBounds

_BUILDS = 4_000  # of each thread, in a generation
_GROWTH = 1.25  # of a pass's effort, after one that fails
_PATIENCE = 12  # passes without a smoother plan, once nothing else is open


class _Thread:
    def __init__(self, incumbent: Incumbent[CrewBounds], rng: np.random.Generator, stop: StopCondition) -> None:
        self._incumbent, self._rng, self._stop = incumbent, rng, stop
        self._tasks = new_tasks(incumbent.problem)
        self._effort: dict[api.Objective, float] = {}
        self._pass: BeamPass | None = None
        self.layouts: list[Layout] = []
        self.builds = self.passes = 0

    def work(self) -> None:
        """For a generation, or until a pass ends."""
        if self._pass is None or not self._is_wanted():
            self._begin()
        assert self._pass is not None
        began, ended = self._pass.builds, True
        for _ in self._steps:
            if self._pass.builds - began > _BUILDS or self._stop.reason:
                ended = False
                break
        self.builds += self._pass.builds - began
        if ended:
            self.layouts, self.passes = self._pass.layouts, self.passes + 1
            self._effort[self._goal] *= 1 if self.layouts else _GROWTH
            self._pass = None

    def _is_wanted(self) -> bool:
        return self._goal == api.OBJECTIVE_SMOOTHNESS or self._incumbent.wants(self._goal, self._aim)

    def _begin(self) -> None:
        incumbent, rng = self._incumbent, self._rng
        goals = [goal for goal in incumbent.open_goals() if goal != api.OBJECTIVE_SMOOTHNESS] or incumbent.goals[-1:]
        # The pass with the least effort goes next, and the first goal may have four times that of the second.
        self._goal = (
            min(goals, key=lambda goal: self._effort.get(goal, 1) * 4 ** goals.index(goal))
            if incumbent.best
            else goals[0]
        )
        self._aim = self._aim_at(self._goal)
        effort = self._effort.setdefault(self._goal, 1)
        width = max(1, round(effort ** rng.uniform(0.1, 0.45)))
        counts_moves = api.OBJECTIVE_MOVES in incumbent.ranking
        ranks_first = self._goal == api.OBJECTIVE_MOVES or self._aim.moves < incumbent.problem.size
        price = 10 ** rng.uniform(*((-1.5, 0.3) if ranks_first else (-3, -1.5))) * counts_moves
        self._pass = BeamPass(
            incumbent.bounds, self._tasks, self._aim, Effort(width, round(effort / width)), price, rng
        )
        self._steps = self._pass.run()

    def _aim_at(self, goal: api.Objective) -> Aim:
        incumbent, best = self._incumbent, self._incumbent.best
        if goal == api.OBJECTIVE_CYCLE_TIME:
            low, high = incumbent.floor(goal), best.uses.cycle - 1 if best else incumbent.limits.cycle
            cycle = high - int((high - low) * self._rng.uniform(0, 0.7) / self._effort.get(goal, 1))
            step = incumbent.problem.cycle_step
            return incumbent.aim(
                goal, max(cycle // step, 1) * step if best else min(high, int(low * 1.3 ** (self.passes + 1)))
            )
        if best is None:
            return incumbent.limits
        aim = incumbent.caps(goal) if goal == api.OBJECTIVE_SMOOTHNESS else incumbent.next_aim(goal)
        if goal == api.OBJECTIVE_OPERATORS:  # a first plan has full crews, which may be far too many
            gap = aim.operators - incumbent.floor(goal)
            aim = aim._replace(
                operators=aim.operators - int(gap * self._rng.uniform(0, 0.7) / self._effort.get(goal, 1))
            )
            if aim.stations > best.uses.stations + 8:
                aim = aim._replace(stations=best.uses.stations + int(self._rng.integers(9)))
        return aim


def search(
    incumbent: Incumbent[CrewBounds],
    options: SolveOptions,
    rng: np.random.Generator,
    pool: ThreadPool,
    stop: StopCondition,
    reporter: Reporter,
) -> StopReason:
    problem, threads = incumbent.problem, [_Thread(incumbent, own, stop) for own in rng.spawn(pool.size)]
    seeds = rng.integers(1 << 31, size=min(pool.size, 2) * UBranching.applies(problem)).tolist()
    branchings = [UBranching(incumbent, stop, seed) for seed in seeds]
    generation = changed_at = 0
    while True:
        reporter.note(generation, sum(thread.builds for thread in threads), [])
        passes = sum(thread.passes for thread in threads)
        if incumbent.settled:
            return api.STOP_REASON_PROVEN
        if stop.reason or generation == (options.generations or NO_LIMIT):
            return stop.reason or api.STOP_REASON_GENERATION_LIMIT
        if incumbent.best and incumbent.open_goals() == (api.OBJECTIVE_SMOOTHNESS,) and passes > changed_at + _PATIENCE:
            return api.STOP_REASON_STALLED
        steps = [branching.step for branching in branchings if generation % 4 and branching.has_work]
        pool.run_all([*steps, *(thread.work for thread in threads[len(steps) :])])
        for branching in branchings:
            branching.settle()
        for thread in threads:
            while thread.layouts:
                layout = thread.layouts.pop()
                # The builder times a layout its own way, so only what the reference schedule confirms counts.
                fits = problem.cycle is None or shortest_cycle(staffed(problem, layout), layout) <= problem.cycle
                if fits and incumbent.offer(score(problem, layout)):
                    changed_at = passes
        generation += 1
