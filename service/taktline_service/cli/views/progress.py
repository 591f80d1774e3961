"""Shows a search's progress on standard error."""

from typing import Self

from rich.status import Status
from rich.text import Text

from taktline.files.numbers import format_time
from taktline.report.proofs import claims
from taktline.report.wording import count
from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_STATIONS,
    Result,
    SolveResponse,
)
from taktline_service.cli.views.terminal import literal, say, stderr

_SECONDS_BETWEEN_LOG_LINES = 5


class ProgressView:
    """One live line on a terminal. In a log, a line for each real gain and one every few seconds."""

    def __init__(self, waiting: str) -> None:
        self._status = Status(Text(literal(waiting)), console=stderr, spinner="line")
        self._best = Result()
        self._logged = ("", 0.0)

    def __enter__(self) -> Self:
        if stderr.is_interactive:
            self._status.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if stderr.is_interactive:
            self._status.stop()

    def report(self, text: str) -> None:
        """Shows a step that a log should always keep."""
        if stderr.is_interactive:
            self._status.update(Text(literal(text)))
        else:
            say(text)

    def update(self, text: str, seconds: float) -> None:
        """Shows a step of which a log needs one every few seconds."""
        if stderr.is_interactive or seconds >= self._logged[1] + _SECONDS_BETWEEN_LOG_LINES:
            self._logged = (text, seconds)
            self.report(text)

    def show(self, event: SolveResponse) -> None:
        if not event.HasField("progress"):
            return
        if event.HasField("best"):
            self._best = event.best
        progress, counts = event.progress, _counts(self._best)
        smoothness = f", smoothness {self._best.smoothness:.3f}" if self._best.HasField("plan") else ""
        text = f"{progress.elapsed_seconds:5.1f} s  gen {progress.generation}: {counts}{smoothness}"
        if stderr.is_interactive:
            self._status.update(Text(text))
        elif counts != self._logged[0] or progress.elapsed_seconds >= self._logged[1] + _SECONDS_BETWEEN_LOG_LINES:
            self._logged = (counts, progress.elapsed_seconds)
            say(text)


def _counts(best: Result) -> str:
    if not best.HasField("plan"):
        return "no plan yet"
    figures = {
        OBJECTIVE_CYCLE_TIME: f"cycle time {format_time(best.cycle_time)}",
        OBJECTIVE_MOVES: count(len(best.moves), "move"),
        OBJECTIVE_STATIONS: count(best.station_count, "station"),
        OBJECTIVE_OPERATORS: count(best.operator_count, "operator"),
    }
    # Only the first objective's bound holds whatever the others come to.
    first = claims(best)[0]
    figures[first.objective] += f" (bound {format_time(first.bound)})"
    return ", ".join(
        figures[each] for each in dict.fromkeys([first.objective, OBJECTIVE_STATIONS, OBJECTIVE_OPERATORS])
    )
