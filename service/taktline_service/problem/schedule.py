"""When a task starts: the one rule for all but the kernels, the exact model and the checker.

Each model is timed on its own: tasks with no model in common may stand in an order that no single
precedence order gives. A task whose station is NONE is left out.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, groupby
from operator import itemgetter

import numpy as np

from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.joint_schedule import joint_starts
from taktline_service.problem.operators import Duties, stops

GivenStarts = Mapping[int, Mapping[int, int]]  # by column of `Problem.reserved`, then by task
_JOINT_FROM = 1_000  # tasks times further models, from which on it pays to time all models at once


class Schedule:
    """Who waits for whom on one model, as a graph: a node starts when all that it waits for have finished.

    A task waits for its predecessors, and for its operator to finish the task before and the changeover. A pair starts
    when both of its tasks could. A task that the model lacks takes no operator, but precedence passes through it.

    The nodes are the tasks, their changeovers if any, three for each pair, any lags, and last NONE, which ends at 0.
    """

    def __init__(
        self, times: Sequence[int], before: list[list[int]], pairs: Iterable[Sequence[int]], *, changeovers: bool
    ) -> None:
        self.size = size = len(times)
        self.waits = waits = [[*others, NONE] for others in before]
        self.queues: dict[int, list[int]] = {}  # by operator: its tasks in order
        self._own = list(waits)  # by task: what it waits for, whether or not it is in a pair
        self._behind = list(waits)  # by task: the waits that end with its operator's previous task
        self.changeovers = range(size, 2 * size if changeovers else size)  # by task: the node that leads to it
        if changeovers:
            self._behind = [[NONE] for _ in times]
            for task in compress(range(size), times):
                waits[task][-1] = size + task
            waits += self._behind
        self._ready: dict[int, int] = {}  # by task of a pair: the node at which it could start alone
        self._together: dict[int, int] = {}  # by task of a pair that the model has both of: the node of their start
        for one, other in pairs:
            node = len(waits)
            self._ready |= {one: node, other: node + 1}
            waits += [waits[one], waits[other], []]
            waits[one], waits[other] = [node], [node + 1]
            if times[one] and times[other]:
                waits[node + 2] = [node, node + 1]
                self._together[other] = self._together[one] = waits[one][0] = waits[other][0] = node + 2
        waits.append([])
        self.times = [*times] + [0] * (len(waits) - size)
        self.start, self.finish = [0] * len(waits), [0] * len(waits)

    def assign(self, tasks: Iterable[int], operator: Sequence[int] | Mapping[int, int]) -> None:
        """Puts each task last in its operator's queue."""
        times, queues, behind = self.times, self.queues, self._behind
        for task in tasks:
            if times[task]:
                if queue := queues.get(operator[task]):
                    behind[task][-1] = queue[-1]
                    queue.append(task)
                else:
                    behind[task][-1] = NONE
                    queues[operator[task]] = [task]

    def after(self, nodes: list[int], lag: int) -> int:
        """A new node, which finishes so long after all of these. It is timed by way of those that wait for it."""
        for column, value in ((self.times, lag), (self.start, 0), (self.finish, 0)):
            column.insert(-1, value)
        self.waits.insert(-1, nodes)
        return len(self.waits) - 2

    def hold(self, task: int, node: int, lag: int = 0) -> None:
        """Makes the task wait for one more node, and so long after it."""
        self._own[task].insert(0, self.after([node], lag) if lag else node)

    def previous(self) -> list[int]:
        """By task: the one that its operator does before it, or NONE."""
        return [waits[-1] for waits in self._behind]

    def set_changeovers(self, times: Iterable[int]) -> None:
        """By task: the one that leads to it."""
        self.times[self.changeovers.start : self.changeovers.stop] = times

    def nodes(self, tasks: Sequence[int]) -> list[int]:
        """What to time, in order, for a lone task or a pair after all earlier ones. The same on every model."""
        changeovers = [self.changeovers[task] for task in tasks if self.changeovers]
        ready = sorted(self._ready[task] for task in tasks if task in self._ready)
        return [*changeovers, *ready, *(node + 1 for node in ready[1:]), *tasks]

    def time(self, nodes: Iterable[int], given: Mapping[int, int] | None = None) -> None:
        """Sets the start and finish of the nodes, in this order. The starts that are given for tasks are kept."""
        waits, times, start, finish = self.waits, self.times, self.start, self.finish
        if given:
            given = {**given, **{node: given[task] for task, node in self._together.items() if task in given}}
        for node in nodes:
            ready = 0
            for other in waits[node]:
                if finish[other] > ready:
                    ready = finish[other]
            if given and node in given:
                ready = given[node]
            start[node] = ready
            finish[node] = ready + times[node]

    def has_early_start(self) -> bool:
        """Unless starts are given, that means a loop."""
        finish = self.finish
        return any(finish[other] > at for at, waits in zip(self.start, self.waits, strict=True) for other in waits)


def in_sequence(layout: Layout) -> Ints:
    """The placed tasks by station, side and position."""
    tasks = np.lexsort((layout.rank, layout.side, layout.station))
    return np.asarray(tasks[layout.station[tasks] != NONE], np.int64)


def earliest_starts(
    problem: Problem, layout: Layout, given: GivenStarts | None = None, cycle: int | None = None
) -> Ints:
    """Starts in ticks, shaped like `problem.reserved`. Those that are given are kept.

    Cures depend on the `cycle`, which is by default the problem's longest.
    """
    is_large = problem.size * (problem.reserved.shape[1] - 1) >= _JOINT_FROM
    starts = joint_starts(problem, layout) if is_large and not given else None
    return starts_in(schedules_of(problem, layout, given, cycle)) if starts is None else starts


def starts_in(schedules: Iterable[Schedule]) -> Ints:
    return np.array([schedule.start[: schedule.size] for schedule in schedules], np.int64).T.copy()


def schedules_of(
    problem: Problem, layout: Layout, given: GivenStarts | None = None, cycle: int | None = None
) -> Iterator[Schedule]:
    """Timed, by column. Where tasks wait on each other in a loop, one starts early, for the checker to find."""
    duties, terms = problem.operators.in_sequence(layout), problem.terms
    stop, partner, tasks = stops(layout), problem.partner, np.arange(problem.size)
    facing = (partner > tasks) & (stop == stop[partner]) & (layout.side != layout.side[partner])
    pairs = np.column_stack([tasks, partner])[facing].tolist()
    arcs = problem.arcs[stop[problem.arcs[:, 0]] == stop[problem.arcs[:, 1]]]
    sequence = duties.task.tolist()
    visits = dict(zip(sequence, duties.visit.tolist(), strict=True))
    for column, schedule in enumerate(empty_schedules(problem, arcs, pairs)):
        if terms.crew:
            _wait_for_crews(problem, schedule, duties)
        else:
            schedule.assign(sequence, visits)
            if changeovers := terms.changeovers:
                previous = np.array(schedule.previous(), np.int64)
                schedule.set_changeovers((changeovers.between(previous, tasks) * (previous != NONE)).tolist())
        if terms.spaces or terms.machine is not None:
            running = running_on(problem, column).tolist()
            for other, task in arcs.tolist():
                if running[other]:
                    schedule.hold(task, other, running[other])
            turns = layout.rank if layout.turns is None else layout.turns[:, column]
            _wait_for_spaces(problem, schedule, stop.tolist(), turns.tolist(), running)
        if terms.cure is not None:
            _wait_for_cures(problem, schedule, stop.tolist(), cycle or problem.longest_cycle)
        # From the last task back, so that a loop gives way at a precedence arc rather than in an operator's order.
        schedule.time(neighbours_first(schedule.waits, reversed(sequence)), (given or {}).get(column))
        yield schedule


def running_on(problem: Problem, column: int) -> Ints:
    """By task: the machine time for which its successors and its spaces wait on this model."""
    terms = problem.terms
    waited_for = 0 if terms.machine is None or terms.crossing is not None else terms.machine
    return np.asarray(waited_for * (problem.reserved[:, column] > 0))


def _wait_for_crews(problem: Problem, schedule: Schedule, duties: Duties) -> None:
    """A joint task is in several queues, which `assign` has no room for."""
    has = np.array(schedule.times)[duties.task] > 0
    tasks, follows = duties.task[has], np.diff(duties.visit[has]) == 0
    one, following = tasks[:-1][follows], tasks[1:][follows]
    gaps = problem.terms.changeovers.between(one, following) if problem.terms.changeovers else 0 * one
    for task, previous, gap in np.column_stack([following, one, gaps]).tolist():
        schedule.hold(task, previous, gap)


def _wait_for_spaces(
    problem: Problem, schedule: Schedule, stop: list[int], turns: list[int], running: list[int]
) -> None:
    for _, occupiers, blockers in problem.terms.spaces:
        occupying = set(occupiers)
        users = sorted((stop[task], turns[task], task) for task in occupiers + blockers if schedule.times[task])
        for _, at_one_stop in groupby(users, itemgetter(0)):
            inside: list[int] = []
            blocking: list[int] = []
            for *_, task in at_one_stop:
                for other in inside + blocking if task in occupying else inside:
                    schedule.hold(task, other, running[other])
                inside, blocking = ([task], []) if task in occupying else (inside, [*blocking, task])


def _wait_for_cures(problem: Problem, schedule: Schedule, station: list[int], cycle: int) -> None:
    """A cure holds up all that comes after its task, at whichever station, by what is left of it there."""
    assert problem.terms.cure is not None
    cures, arcs = problem.terms.cure.tolist(), problem.arcs.tolist()
    before: list[list[int]] = [[] for _ in cures]
    for other, task in arcs:
        if NONE < station[other] <= station[task]:
            before[task].append(other)
    cured: dict[int, int] = {}  # by task: the node at which all is cured up to and with it, on its station's clock
    for task in problem.order.tolist():
        lags = [(cured[other], (station[other] - station[task]) * cycle) for other in before[task] if other in cured]
        if lags:
            cured[task] = schedule.after([schedule.after([node], lag) for node, lag in lags], 0)
            if schedule.times[task]:
                schedule.hold(task, cured[task])
        if cures[task] and schedule.times[task]:
            cured[task] = schedule.after([task], cures[task])


def empty_schedules(problem: Problem, arcs: Ints, pairs: Sequence[Sequence[int]]) -> Iterator[Schedule]:
    """By column, with no task assigned. The arcs and pairs are those that bind within a station."""
    before: list[list[int]] = [[] for _ in range(problem.size)]
    for other, task in arcs.tolist():
        before[task].append(other)
    for times in problem.reserved.T.tolist():
        yield Schedule(times, before, pairs, changeovers=problem.terms.changeovers is not None)
