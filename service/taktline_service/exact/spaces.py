"""The order in which tasks take their work spaces, where each operator's order is given."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from ortools.sat.python import cp_model

from taktline_service.exact.halt import Halt, HaltedError
from taktline_service.problem.schedule import Schedule
from taktline_service.problem.terms.spaces import Space


def space_turns(
    schedule: Schedule,
    spaces: Sequence[Space],
    *,
    station: Sequence[int],
    running: Sequence[int],
    latest: Sequence[int],
    given: Mapping[int, int],
    effort: float,
    halt: Halt,
) -> tuple[list[int] | None, bool]:
    """Starts with which the stations run over by the least in all, and whether it is proven that some must.

    `schedule` is one model's, without its spaces. By task, `running` is how long it keeps them after its finish, and
    `latest` when it must have left them.
    """
    if halt.is_set():
        return None, False
    times, model = schedule.times, cp_model.CpModel()
    unit = math.gcd(*times, *running, *given.values()) or 1
    horizon = (sum(map(abs, times)) + sum(running) + max([0, *given.values()])) // unit
    starts = [model.new_int_var(0, horizon, "") for _ in times]
    for node, waits in enumerate(schedule.waits):
        for other in waits:
            model.add(starts[node] >= starts[other] + times[other] // unit)
    for task, start in given.items():
        model.add(starts[task] == start // unit)
    late, stays = {at: model.new_int_var(0, 2 * horizon, "") for at in set(station)}, {}
    for task in (task for task in range(schedule.size) if times[task] and station[task] >= 0):
        stays[task] = model.new_fixed_size_interval_var(starts[task], (times[task] + running[task]) // unit, "")
        model.add(stays[task].end_expr() <= latest[task] // unit + late[station[task]])
    for _, occupiers, blockers in spaces:
        inside = defaultdict(list)
        for task in filter(stays.__contains__, occupiers):
            inside[station[task]].append(stays[task])
        for rivals in inside.values():
            model.add_no_overlap(rivals)
        for task in filter(stays.__contains__, blockers):
            model.add_no_overlap([stays[task], *inside[station[task]]])
    model.minimize(sum(late.values()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, effort
    solver.parameters.linearization_level, solver.parameters.use_sat_inprocessing = 0, False
    try:
        with halt.calling(solver.stop_search):
            status = solver.solve(model)
    except HaltedError:
        return None, False
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, status == cp_model.INFEASIBLE
    return [unit * solver.value(start) for start in starts[: schedule.size]], solver.best_objective_bound > 0
