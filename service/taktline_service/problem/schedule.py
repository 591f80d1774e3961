"""When a task starts: the one rule for all but the kernels, the exact model and the checker.

Each model is timed on its own: tasks with no model in common may stand in an order that no single
precedence order gives. A task whose station is NONE is left out.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress

import numpy as np

from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.graph import neighbours_first

GivenStarts = Mapping[int, Mapping[int, int]]  # by column of `Problem.reserved`, then by task


class Schedule:
    """Who waits for whom on one model, as a graph: a node starts when all that it waits for have finished.

    A task waits for its predecessors, and for its operator to finish the task before and the changeover. A pair starts
    when both of its tasks could. A task that the model lacks takes no operator, but precedence passes through it.

    The nodes are the tasks, their changeovers if any, three for each pair, and last NONE, which finishes at 0.
    """

    def __init__(
        self, times: Sequence[int], before: list[list[int]], pairs: Iterable[Sequence[int]], *, changeovers: bool
    ) -> None:
        self.size = size = len(times)
        self.waits = waits = [[*others, NONE] for others in before]
        self.queues: dict[int, list[int]] = {}  # by operator: its tasks in order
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


def earliest_starts(problem: Problem, layout: Layout, given: GivenStarts | None = None) -> Ints:
    """Starts in ticks, shaped like `problem.reserved`. Those that are given are kept."""
    return starts_in(schedules_of(problem, layout, given))


def starts_in(schedules: Iterable[Schedule]) -> Ints:
    return np.array([schedule.start[: schedule.size] for schedule in schedules], np.int64).T.copy()


def schedules_of(problem: Problem, layout: Layout, given: GivenStarts | None = None) -> Iterator[Schedule]:
    """Timed, by column. Where tasks wait on each other in a loop, one starts early, for the checker to find."""
    sequence, operator = in_sequence(layout).tolist(), problem.operators.of(layout)
    station, partner, tasks = layout.station, problem.partner, np.arange(problem.size)
    facing = (partner > tasks) & (station == station[partner]) & (operator != operator[partner])
    pairs = np.column_stack([tasks, partner])[facing].tolist()
    arcs = problem.arcs[station[problem.arcs[:, 0]] == station[problem.arcs[:, 1]]]
    operators = operator.tolist()
    for column, schedule in enumerate(empty_schedules(problem, arcs, pairs)):
        schedule.assign(sequence, operators)
        if changeovers := problem.terms.changeovers:
            previous = np.array(schedule.previous(), np.int64)
            schedule.set_changeovers((changeovers.between(previous, tasks) * (previous != NONE)).tolist())
        # From the last task back, so that a loop gives way at a precedence arc rather than in an operator's order.
        schedule.time(neighbours_first(schedule.waits, reversed(sequence)), (given or {}).get(column))
        yield schedule


def empty_schedules(problem: Problem, arcs: Ints, pairs: Sequence[Sequence[int]]) -> Iterator[Schedule]:
    """By column, with no task assigned. The arcs and pairs are those that bind within a station."""
    before: list[list[int]] = [[] for _ in range(problem.size)]
    for other, task in arcs.tolist():
        before[task].append(other)
    for times in problem.reserved.T.tolist():
        yield Schedule(times, before, pairs, changeovers=problem.terms.changeovers is not None)
