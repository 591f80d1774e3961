"""The walk and set-up between two tasks, looked up in the line's messages as they are needed."""

from taktline.v1.line_pb2 import Line, SetUps
from taktline_service.checker.plan_index import SCALE


class ChangeoverTimes:
    """In millionths."""

    def __init__(self, line: Line) -> None:
        given = {(walk.from_zone, walk.to_zone): round(walk.time * SCALE) for walk in line.walks}
        self._walks = {(to, start): time for (start, to), time in given.items()} | given
        self._zone = {task.id: task.zone for task in line.tasks} if given else {}
        self._set_ups = {row.from_task: row for row in line.set_ups}
        self._number = {task.id: number for number, task in enumerate(line.tasks)} if self._set_ups else {}

    def __bool__(self) -> bool:
        return bool(self._walks or self._set_ups)

    def between(self, one: str, other: str, *, returning: bool = False) -> int:
        time = self._walks.get((self._zone[one], self._zone[other]), 0) if self._walks else 0
        if (row := self._set_ups.get(one)) is not None:
            times = row.return_times if returning else row.times
            if times and (at := self._find(row, other)) is not None:
                time += round(times[at] * SCALE)
        return time

    def _find(self, row: SetUps, task: str) -> int | None:
        """Rows are seldom out of the line's order, which tells where to look. A miss proves nothing."""
        names, number = row.to_tasks, self._number[task]
        low, high = max(0, number - (len(self._number) - len(names))), min(number + 1, len(names))
        while low < high:
            middle = (low + high) // 2
            found = self._number[names[middle]]
            if found == number:
                return middle
            low, high = (middle + 1, high) if found < number else (low, middle)
        listed = names[:]
        return listed.index(task) if task in listed else None
