"""The line and the cycle time that an explanation is about."""

from collections.abc import Callable
from dataclasses import dataclass

from taktline.v1.line_pb2 import Line, Rule
from taktline_service.problem import Problem
from taktline_service.problem.phrases import time_in

from ..bounds import Bounds
from ..network.resources import Resources


@dataclass(frozen=True)
class Case:
    line: Line
    bounds: Bounds
    cycle: int  # in ticks
    cycle_time: float

    @property
    def problem(self) -> Problem:
        return self.bounds.problem

    @property
    def resources(self) -> Resources:
        return self.bounds.graph.resources(self.cycle)

    def time(self, ticks: float) -> str:
        return time_in(self.line, float(ticks * self.problem.tick))

    def model(self, column: int) -> str:
        """The name of a column of reserved times, or nothing if it is the only one."""
        return self.problem.model_names[column] if self.problem.reserved.shape[1] > 1 else ""

    def rules(self, wanted: Callable[[Rule], object]) -> list[int]:
        return [index for index, rule in enumerate(self.line.rules) if wanted(rule)]
