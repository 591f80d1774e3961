"""The fewest tasks whose moves meet some conditions: a hitting set. Sets of tasks are the bits of an integer."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

_EFFORT = 4_000  # for all searches of one bound: some hundredths of a second
_DEEPEST = 12  # moves, for conditions that share tasks


class Conflict(NamedTuple):
    """At least `moves` of these tasks move, whatever the others do."""

    tasks: int = 0
    moves: int = 0


class Condition(NamedTuple):
    tasks: int  # all that bear on it
    conflict: Callable[[int], Conflict]  # one among the tasks outside a given set, or an empty one
    effort: int = 1  # of asking that


def bit_set(tasks: Iterable[int]) -> int:
    bits = 0
    for task in tasks:
        bits |= 1 << task
    return bits


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def rivalry(task: int, rivals: int) -> Condition:
    """The task moves, or all its rivals do."""

    def conflict(gone: int) -> Conflict:
        left = 0 if gone >> task & 1 else rivals & ~gone
        return Conflict(1 << task | left & -left, 1) if left else Conflict()

    return Condition(1 << task | rivals, conflict)


def at_most(groups: Sequence[int], most: int) -> Condition:
    """Only so many of these separate groups keep a task."""
    everyone = sum(groups)

    def conflict(gone: int) -> Conflict:
        sizes = sorted((size for group in groups if (size := (group & ~gone).bit_count())), reverse=True)
        return Conflict(everyone & ~gone, sum(sizes[most:]))

    return Condition(everyone, conflict, 1 + len(groups) // 8)


def fewest_moves(conditions: Iterable[Condition]) -> int:
    """A lower bound, which is the optimum if the effort suffices."""
    search = _Search()
    return sum(search.least(part) for part in sorted(_separate(conditions), key=len))


def _separate(conditions: Iterable[Condition]) -> list[list[Condition]]:
    """Into parts that share no task."""
    parts: dict[int, list[Condition]] = {}
    seen = 0
    for condition in conditions:
        tasks, joined = condition.tasks, []
        for other in [other for other in parts if other & tasks] if seen & tasks else ():
            tasks |= other
            joined += parts.pop(other)
        parts[tasks], seen = [*joined, condition], seen | tasks
    return list(parts.values())


class _Search:
    def __init__(self) -> None:
        self._effort_left = _EFFORT

    def least(self, conditions: list[Condition]) -> int:
        moves = max(
            sum(conflict.moves for conflict in _disjoint_conflicts(order, 0, 0))
            for order in (conditions, conditions[::-1])
        )
        while moves <= _DEEPEST and not self._may_suffice(conditions, moves, 0, 0):
            moves += 1
        return moves

    def _may_suffice(self, conditions: list[Condition], moves: int, moved: int, staying: int) -> bool:
        """False only if so many more moves cannot meet them."""
        self._effort_left -= sum(condition.effort for condition in conditions)
        if self._effort_left < 0 or not (conflicts := list(_disjoint_conflicts(conditions, moved, staying))):
            return True
        if sum(count for _, count in conflicts) > moves or any(tasks.bit_count() < count for tasks, count in conflicts):
            return False
        for task in members(min((tasks for tasks, _ in conflicts), key=int.bit_count)):
            if self._may_suffice(conditions, moves - 1, moved | 1 << task, staying):
                return True
            staying |= 1 << task
        return False


def _disjoint_conflicts(conditions: list[Condition], gone: int, staying: int) -> Iterator[Conflict]:
    """Each without the tasks that are known to stay."""
    for condition in conditions:
        tasks, count = condition.conflict(gone)
        if count:
            gone |= tasks & ~staying
            yield Conflict(tasks & ~staying, count)
