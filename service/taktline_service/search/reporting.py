"""Turns a search's incumbent into progress events and checked results."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from taktline._terms.costs import cost_of, has_costs
from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    STATUS_FEASIBLE,
    STATUS_INFEASIBLE,
    STATUS_NO_PLAN_FOUND,
    STATUS_OPTIMAL,
    STOP_REASON_DEADLINE,
    STOP_REASON_SHUTDOWN,
    Objective,
    Progress,
    Result,
    SolveRequest,
    SolveResponse,
    StopReason,
)
from taktline_service.evaluation.changing_over import add_changeover_list
from taktline_service.evaluation.keeping_order import in_starting_order
from taktline_service.evaluation.overrun_risk import simulate, simulation_seconds
from taktline_service.problem import build_plan, check_plan, list_moves, renumbering_of

from .incumbent import Incumbent
from .lower_bounds import LowerBounds
from .scoring import Scored
from .stop import GRACE_SECONDS, Stop, StopCondition

Listener = Callable[[SolveResponse], None]

_EVENT_SECONDS = 0.1
_WRITING_SHARE = 0.05  # of the search's time, at most, goes to writing and checking streamed plans
_HISTORY_POINTS = 400
_ORDERING_SECONDS = 1.0  # at most, for finding orders that disturb less
_ORDERING_SHARE = 0.05  # of the time limit, at most, is kept for that
_HURRIED = (STOP_REASON_DEADLINE, STOP_REASON_SHUTDOWN)
_WRITING_SECONDS = 4e-5, 1e-5  # per task, and per task and model: a safe guess at the time to write and check a plan
_WRITING_WITH_TERMS = 2.0  # times as long for each model, where more than the last finish decides an operator's pace
_COMPARING_SECONDS = 1e-4  # per task and model: for keeping the starting plan's order, and listing the changes


class Reporter:
    def __init__(
        self,
        request: SolveRequest,
        base: Result,
        incumbent: Incumbent[LowerBounds],
        stop: StopCondition,
        listener: Listener | None,
    ) -> None:
        """`base` holds the fields that all results of this search share."""
        self._request, self._base, self._incumbent, self._stop, self._listener = (
            request,
            base,
            incumbent,
            stop,
            listener,
        )
        self._problem = incumbent.problem
        given = request.starting_plan.placements
        self._simulating = simulation_seconds(request.line)
        self._finishing = self._simulating + _COMPARING_SECONDS * len(given) * (len(request.line.models) or 1)
        if any(placement.position for placement in given):
            self._finishing += min(_ORDERING_SECONDS, _ORDERING_SHARE * stop.time_limit)
        per_model = _WRITING_SECONDS[1] * (_WRITING_WITH_TERMS if self._problem.terms.changes_timing else 1)
        self._writing = _WRITING_SECONDS[0] * self._problem.size + per_model * self._problem.times.size
        # Until there is a plan to lose, the guess is that of an idle machine.
        stop.reserve = max(self._writing / 2 - GRACE_SECONDS, 0)
        self._history: list[Progress] = []
        self._latest = Progress()
        self._next_event = self._next_plan = self._history_gap = 0.0
        self._sent_changes = 0
        self._sent: Scored | None = None
        self._written: tuple[Scored, Result] | None = None

    def fitness(self, value: Callable[[Objective], Any], cycle: Any) -> Any:
        """The first objective, with the later ones as digits of less than half a step. For numbers or arrays."""
        first, *later = self._incumbent.ranking
        fraction = 0.0
        for objective in reversed(later):
            if objective == OBJECTIVE_SMOOTHNESS:
                span = cycle + 1.0
            elif objective == OBJECTIVE_OPERATORS:
                span = max(self._problem.operators.per_station, 2) * value(OBJECTIVE_STATIONS) + 1
            else:
                span = 1 + (self._problem.size if objective == OBJECTIVE_MOVES else self._incumbent.limits.stations)
            fraction = (value(objective) + fraction) / span
        return (value(first) + fraction / 2) * self._unit(first)

    def fitness_of(self, scored: Scored) -> float:
        return float(self.fitness(scored.value, scored.uses.cycle))

    def _unit(self, objective: Objective) -> float:
        return float(self._problem.tick) if objective == OBJECTIVE_CYCLE_TIME else 1

    def note(self, generation: int, evaluations: int, population: Sequence[float]) -> None:
        """Records a generation, given its plans' fitness, and tells the listener if it is time to."""
        incumbent, now = self._incumbent, self._stop.elapsed
        first = incumbent.ranking[0]
        bound = round(incumbent.floor(first) * self._unit(first), 6)
        counts = Progress(generation=generation, evaluations=evaluations, bound=bound, elapsed_seconds=now)
        if best := incumbent.best:
            self._stop.reserve = self._writing + self._finishing
        self._latest = self._with_figures(counts, best, population)
        self._remember(self._latest)
        is_first_plan = best is not None and self._sent is None
        if self._listener is None or incumbent.settled or (now < self._next_event and not is_first_plan):
            return
        event = SolveResponse()
        if best and incumbent.changes != self._sent_changes and now >= self._next_plan:
            began = time.monotonic()
            event.best.CopyFrom(self.result())
            self._sent, self._sent_changes = best, incumbent.changes
            self._next_plan = now + (time.monotonic() - began) / _WRITING_SHARE
        # The figures are those of the last plan sent: the listener may never hear from this search again.
        event.progress.CopyFrom(self._with_figures(counts, self._sent, population))
        self._listener(event)
        self._next_event = self._stop.elapsed + _EVENT_SECONDS

    def note_again(self) -> None:
        """For work on the best plan after the last generation."""
        self.note(self._latest.generation, self._latest.evaluations, [])

    def _with_figures(self, counts: Progress, plan: Scored | None, population: Sequence[float]) -> Progress:
        progress = Progress()
        progress.CopyFrom(counts)
        if plan:
            progress.best_fitness = self.fitness_of(plan)
            progress.mean_fitness = max(sum(population) / len(population) if population else 0, progress.best_fitness)
            progress.station_count, progress.operator_count = plan.uses.stations, plan.uses.operators
            progress.smoothness = plan.smoothness * float(self._problem.tick)
        return progress

    def _remember(self, progress: Progress) -> None:
        history = self._history
        soon = history and progress.elapsed_seconds < history[-1].elapsed_seconds + self._history_gap
        if soon and (progress.best_fitness, progress.bound) == (history[-1].best_fitness, history[-1].bound):
            return
        history.append(progress)
        if len(history) >= _HISTORY_POINTS:
            del history[1::2]
            self._history_gap = 2 * progress.elapsed_seconds / _HISTORY_POINTS

    def finish(self, reason: StopReason) -> Result:
        result = self.result()
        if result.HasField("plan") and self._request.HasField("starting_plan"):
            left = max(self._stop.time_limit - self._stop.elapsed - self._simulating, 0) + GRACE_SECONDS / 2
            left -= 2 * self._writing  # the halt leaves two checks of the plan to make
            with StopCondition(Stop(), min(left, _ORDERING_SECONDS) * (reason not in _HURRIED)).halting() as halt:
                result.plan.CopyFrom(in_starting_order(self._request, result, halt))
                add_changeover_list(self._request, result, halt)
        simulate(self._request.line, result.plan)
        if result.HasField("plan") and has_costs(self._request.line):
            result.cost.CopyFrom(cost_of(self._request.line, result.plan, moves=len(result.moves)))
        result.stop_reason = reason
        result.history.extend(point for point in self._history if point is not self._latest)
        result.history.append(self._latest)
        result.history[-1].elapsed_seconds = self._stop.elapsed
        return result

    def result(self) -> Result:
        incumbent, problem = self._incumbent, self._problem
        result = Result(cycle_time=float(problem.cycle_time or 0), objectives=incumbent.goals)
        result.MergeFrom(self._base)
        if incumbent.infeasible:
            result.status = STATUS_INFEASIBLE
            return result
        result.station_lower_bound = incumbent.floor(OBJECTIVE_STATIONS)
        result.operator_lower_bound = incumbent.floor(OBJECTIVE_OPERATORS)
        if OBJECTIVE_CYCLE_TIME in incumbent.ranking:
            result.cycle_time_lower_bound = float(incumbent.floor(OBJECTIVE_CYCLE_TIME) * problem.tick)
            if problem.terms.has_fractional_pace or problem.cycle_step > 1:
                result.cycle_time_step = float(problem.tick * problem.cycle_step)
        if OBJECTIVE_MOVES in incumbent.ranking:
            result.move_lower_bound = incumbent.floor(OBJECTIVE_MOVES)
        if incumbent.best is None:
            result.status = STATUS_NO_PLAN_FOUND
            return result
        if self._written is None or self._written[0] is not incumbent.best:
            self._written = incumbent.best, self._checked(incumbent.best)
        result.MergeFrom(self._written[1])
        result.status = STATUS_OPTIMAL if incumbent.settled else STATUS_FEASIBLE
        result.proven.extend(incumbent.proven())
        return result

    def _checked(self, best: Scored) -> Result:
        problem, began = self._problem, time.monotonic()
        if (plan := best.checked) is None:
            plan = build_plan(problem, best.layout, problem.cycle_time or best.uses.cycle * problem.tick)
            if violations := check_plan(self._request.line, plan, no_sharing=self._request.options.no_sharing):
                raise RuntimeError(f"the search made an invalid plan, which is withheld: {violations[0].message}")
            self._writing = 1.2 * (time.monotonic() - began)
            self._stop.reserve = self._writing + self._finishing
        return Result(
            cycle_time=plan.cycle_time,
            station_count=best.uses.stations,
            operator_count=plan.operator_count,
            smoothness=plan.smoothness,
            plan=plan,
            moves=list_moves(problem, best.layout),
            renumbering=renumbering_of(problem, best.layout, self._request.line.station_names)
            if problem.renumber
            else None,
        )
