"""The dynamic programming model of SALBP-1 by Kuroiwa and Beck (ICAPS 2023), solved by didppy's CABS on two threads."""

from typing import Any

import didppy as dp
import numpy as np

from taktline_service.problem import Layout, Problem

from ..cases import Case
from ..outcome import Outcome
from .trial import Run, Trial, is_plain

OPEN = "open a station"


def applies(case: Case) -> bool:
    line = case.request.line
    return is_plain(case) and not (line.two_sided or len(line.models) > 1 or case.seeks_cycle)


def run(case: Case) -> Outcome:
    return timed_run(case).outcome


def timed_run(case: Case) -> Run:
    trial = Trial(case)
    cycle = trial.problem.cycle
    if cycle is None or not applies(case):
        raise ValueError(f"{case.name}: didppy's model is for the fewest stations of a one-sided line with one model")
    model = _model(trial.problem, cycle)
    solver = dp.CABS(model, time_limit=trial.seconds_left, threads=2, quiet=True)
    trial.begin_search()
    while True:
        solution, ended = solver.search_next()
        if solution.cost is not None:
            trial.record(_layout(trial.problem, [step.name for step in solution.transitions]), cycle)
        if ended or not trial.seconds_left:
            return trial.finish(solution.best_bound or 0, solution.is_optimal)


def _model(problem: Problem, cycle: int) -> Any:
    times: list[int] = problem.times[:, 0].tolist()
    before: list[list[int]] = [[] for _ in times]
    for other, task in problem.arcs.tolist():
        before[task].append(other)

    model = dp.Model()
    tasks = model.add_object_type(number=problem.size)
    remaining = model.add_set_var(object_type=tasks, target=list(range(problem.size)))
    # As a resource, more idle time dominates less for the same remaining tasks.
    idle = model.add_int_resource_var(target=0, less_is_better=False)
    predecessors = model.add_set_table(before, object_type=tasks)
    model.add_base_case([remaining.is_empty()])

    nothing_fits = []
    for task, time in enumerate(times):
        free = remaining.isdisjoint(predecessors[task])
        model.add_transition(
            dp.Transition(
                name=str(task),
                cost=dp.IntExpr.state_cost(),
                effects=[(remaining, remaining.remove(task)), (idle, idle - time)],
                preconditions=[remaining.contains(task), idle >= time, free],
            )
        )
        nothing_fits.append(~remaining.contains(task) | (idle < time) | ~free)
    opening = dp.Transition(
        name=OPEN, cost=1 + dp.IntExpr.state_cost(), effects=[(idle, cycle)], preconditions=nothing_fits
    )
    model.add_transition(opening, forced=True)

    # The three bin-packing bounds: by work, by tasks over half a cycle, and by thirds. Weights are whole numbers.
    halves = [2 if 2 * time > cycle else int(2 * time == cycle) for time in times]
    sixths = [_sixths(3 * time, cycle) for time in times]
    model.add_dual_bound((model.add_int_table(times)[remaining] - idle + cycle - 1) // cycle)
    model.add_dual_bound((model.add_int_table(halves)[remaining] + 1) // 2 - (2 * idle >= cycle).if_then_else(1, 0))
    model.add_dual_bound((model.add_int_table(sixths)[remaining] + 5) // 6 - (3 * idle >= cycle).if_then_else(1, 0))
    return model


def _sixths(tripled: int, cycle: int) -> int:
    if tripled >= 2 * cycle:
        return 4 if tripled == 2 * cycle else 6
    if tripled >= cycle:
        return 2 if tripled == cycle else 3
    return 0


def _layout(problem: Problem, steps: list[str]) -> Layout:
    layout = Layout(*np.zeros((3, problem.size), np.int64))
    opened = 0
    for rank, step in enumerate(steps):
        if step == OPEN:
            opened += 1
        else:
            layout.station[int(step)], layout.rank[int(step)] = max(opened - 1, 0), rank
    return layout
