"""A request with only some of its requirements."""

from collections.abc import Collection
from functools import cached_property

from taktline.v1.line_pb2 import Rule
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service import exact
from taktline_service.exact import Halt
from taktline_service.problem import NO_LIMIT, Problem
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.reading import question
from taktline_service.search.aim import Aim

from ..bounds import Bounds
from ..bounds.tightest import tightest_tasks_misfit
from ..network.graph import Graph

# A requirement is an index in `Line.rules`, or one of the request's own two caps.
STATIONS, MAX_MOVES = -1, -2


class Trial:
    def __init__(self, request: SolveRequest, requirements: list[int]) -> None:
        self.request, self.requirements = request, requirements

    @classmethod
    def of(cls, request: SolveRequest) -> "Trial":
        caps = {STATIONS: question(request)[1] is not None, MAX_MOVES: request.options.HasField("max_moves")}
        return cls(request, [*(cap for cap in caps if caps[cap]), *range(len(request.line.rules))])

    def without(self, dropped: Collection[int]) -> "Trial":
        dropped = set(dropped)
        return type(self)(self.request, [each for each in self.requirements if each not in dropped])

    @property
    def rules(self) -> dict[int, Rule]:
        return {index: self.request.line.rules[index] for index in self.requirements if index >= 0}

    @cached_property
    def reduced_request(self) -> SolveRequest:
        cycle_time, stations = question(self.request)
        request = SolveRequest(line=self.request.line)
        for field in ("rules", "cycle_time", "stations"):
            request.line.ClearField(field)
        request.line.rules.extend(self.rules.values())
        request.options.no_sharing = self.request.options.no_sharing
        if cycle_time is not None:
            request.options.cycle_time = cycle_time
        if stations is not None and STATIONS in self.requirements:
            request.options.stations = stations
        if MAX_MOVES in self.requirements:
            request.options.max_moves = self.request.options.max_moves
            request.options.renumber_stations = self.request.options.renumber_stations
            request.starting_plan.CopyFrom(self.request.starting_plan)
        return request

    @cached_property
    def problem(self) -> Problem:
        return compile_validated(self.reduced_request)

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds(Graph(self.problem))

    @cached_property
    def limits(self) -> Aim:
        """If any plan exists, one exists within these."""
        problem = self.problem
        return Aim(problem.longest_cycle, self.bounds.horizon, NO_LIMIT, problem.max_moves)

    @cached_property
    def refuted_by_bounds(self) -> bool:
        return self.bounds.refutes(self.limits) or tightest_tasks_misfit(self.bounds, self.limits, Halt())

    def refuted_exactly(self, effort: float, halt: Halt) -> bool:
        cycle, stations, _, _ = self.limits
        return exact.decide(self.problem, cycle=cycle, stations=stations, effort=effort, seed=0, halt=halt).impossible
