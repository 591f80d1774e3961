"""Gathers set-up times pair by pair, in little more memory than the finished line takes."""

from collections import defaultdict

from taktline._limits import MAX_SET_UPS
from taktline.files.cells.sizes import too_many_set_ups
from taktline.v1.line_pb2 import Line


class SetUpTimes:
    def __init__(self) -> None:
        # On the same unit, and on the return to the next.
        self._times: list[dict[str, dict[str, float]]] = [defaultdict(dict), defaultdict(dict)]
        self._counts = [0, 0]

    def add(self, before: str, after: str, time: float, *, is_return: bool) -> bool:
        """False if the pair already has another time."""
        row = self._times[is_return][before]
        if after in row:
            return row[after] == time
        row[after] = time
        self._counts[is_return] += 1
        if self._counts[is_return] > MAX_SET_UPS:
            raise too_many_set_ups()
        return True

    def move_to(self, line: Line) -> None:
        """Replaces the line's set-ups."""
        del line.set_ups[:]
        count = 0
        for before in list(self._times[0] | self._times[1]):
            rows = [times.pop(before, {}) for times in self._times]
            tasks = list(rows[0] | rows[1])
            if (count := count + len(tasks)) > MAX_SET_UPS:
                raise too_many_set_ups()
            times, returns = ([row.get(task, 0) for task in tasks] if any(row.values()) else [] for row in rows)
            line.set_ups.add(from_task=before, to_tasks=tasks, times=times, return_times=returns)
