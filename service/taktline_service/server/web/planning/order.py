"""Makes a search keep the order of each locked operator's tasks, and allows it every plan that does.

Where no model lacks one of the tasks, each becomes a predecessor of the next. Elsewhere that would forbid too much,
since precedence passes through a lacking task and makes others wait. There, going back in the order gets a set-up that
fits no cycle. That leaves two tasks with no model in common free to swap, which changes no time and is undone.

A successor would also wait for a machine or a cure, so those take set-ups too. On a U nobody waits, and precedence
keeps the order of the whole loop.
"""

import math
from collections.abc import Iterator, MutableMapping
from itertools import combinations, pairwise

from taktline.v1.line_pb2 import SHAPE_U, Line, Task
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.problem.limits import MAX_CLOCK, MAX_TIME
from taktline_service.problem.reading import millionths, question
from taktline_service.server.web.planning.locks import Locks, OperatorKey

_LABEL = "lock-order-set-up"


def add_order(request: SolveRequest, labels: MutableMapping[str, str], locks: Locks) -> None:
    line, barrier = request.line, _barrier(request)
    labels[_LABEL] = str(barrier)
    rows = {row.from_task: row for row in line.set_ups}
    for tasks, by_precedence in _orders(request, locks):
        if by_precedence:
            for earlier, later in pairwise(tasks):
                later.predecessors.append(earlier.id)
            continue
        for earlier, later in combinations(tasks, 2):
            if later.id not in rows:
                rows[later.id] = line.set_ups.add(from_task=later.id)
            row = rows[later.id]
            row.times.extend([0] * (len(row.to_tasks) - len(row.times)))
            if earlier.id not in row.to_tasks:
                row.return_times.extend([0] * bool(row.return_times))
                row.to_tasks.append(earlier.id)
                row.times.append(0)
            row.times[row.to_tasks[:].index(earlier.id)] += barrier


def remove_order(request: SolveRequest, labels: MutableMapping[str, str], locks: Locks) -> bool:
    """False for a job whose locks leave the order free, as those of release 1.1.0 do."""
    if not labels.get(_LABEL, "").isdecimal():
        return False
    line, barrier = request.line, int(labels[_LABEL])
    rows = {row.from_task: row for row in line.set_ups}
    for tasks, by_precedence in _orders(request, locks):
        if by_precedence:
            for later in tasks[1:]:
                del later.predecessors[-1:]
            continue
        for earlier, later in combinations(tasks, 2):
            if (row := rows.get(later.id)) is None or earlier.id not in row.to_tasks or not row.times:
                continue
            at = row.to_tasks[:].index(earlier.id)
            row.times[at] = round(row.times[at] - barrier, 6)
            if not row.times[at] and not any(row.return_times[at : at + 1]):
                del row.to_tasks[at], row.times[at], row.return_times[at : at + 1]
    for at in reversed(range(len(line.set_ups))):
        if not line.set_ups[at].to_tasks:
            del line.set_ups[at]
    return True


def restore_order(line: Line, plan: Plan, locks: Locks) -> bool:
    """False if some model has its tasks in another order, which only a cycle longer than the set-up allows."""
    models = {task.id: _models_of(task) for task in line.tasks}
    for station in plan.stations:
        for side in station.sides:
            rank = {task: at for at, task in enumerate(locks.operators.get(OperatorKey(station.number, side.side), []))}
            ids = [planned.task for planned in side.tasks]
            if set(ids) != set(rank):
                continue
            if any(rank[one] > rank[other] and models[one] & models[other] for one, other in combinations(ids, 2)):
                return False
            side.tasks.sort(key=lambda planned: (planned.leg, rank[planned.task]))
    return True


def _orders(request: SolveRequest, locks: Locks) -> Iterator[tuple[list[Task], bool]]:
    """Each locked operator's tasks that take time, and whether precedence can hold them in order."""
    by_id = {task.id: task for task in request.line.tasks}
    for ids in locks.operators.values():
        tasks = [by_id[each] for each in ids if each in by_id and _models_of(by_id[each])]
        on_all = request.options.no_sharing or all(len(_models_of(task)) == len(task.times) for task in tasks)
        runs_on = any(task.machine_time or task.cure_time for task in tasks[:-1])
        yield tasks, request.line.shape == SHAPE_U or (on_all and not runs_on)


def _models_of(task: Task) -> set[int]:
    return {model for model, time in enumerate(task.times) if millionths(time)}


def _barrier(request: SolveRequest) -> int:
    """Longer than any operator may take, as far as a line's limits allow."""
    line, (cycle_time, _) = request.line, question(request)
    longest = [max(task.times) for task in line.tasks]
    span = (cycle_time or 2 * sum(longest)) + 2 * max(longest) * line.parallel
    window = span * max(task.benches or 1 for task in line.tasks) * (1 + line.overrun / 100)
    return min(math.floor(window) + 1, MAX_TIME // 2, MAX_CLOCK // (2 * len(line.tasks)))
