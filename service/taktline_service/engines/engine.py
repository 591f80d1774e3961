"""What the solver asks of an engine."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence, Set
from typing import Generic, TypeVar

import numpy as np

from taktline.v1.explanation_pb2 import StationExplanation
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Algorithm, Conflict, Objective, Result, SolveOptions, SolveRequest, StopReason
from taktline_service.jit import Kernel
from taktline_service.problem import Problem
from taktline_service.problem.features import Support
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.lower_bounds import LowerBounds
from taktline_service.search.reporting import Reporter
from taktline_service.search.scoring import Scored
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool
from taktline_service.search.variation import Variation

B = TypeVar("B", bound=LowerBounds)


class Engine(ABC, Generic[B]):
    """It is given only requests that it supports. `B` is its own kind of bounds, which the incumbent holds."""

    name: str  # as a refusal calls it
    algorithm: Algorithm  # by which a request asks for it
    support: Support
    kernels: Sequence[Kernel[...]] = ()  # slowest to compile first
    output_support: Support | None = None  # of `vary_for_output`, whose plans must also be simulated
    repairs: bool = True  # whether a starting plan is mended for it first
    unranked: Set[Objective] = frozenset()

    def supports(self, features: Set[str]) -> bool:
        return self.support.covers(features)

    def kernels_for(self, request: SolveRequest) -> Sequence[Kernel[...]]:
        return self.kernels

    @abstractmethod
    def bounds(self, problem: Problem, *, compiled: bool) -> B:
        """Unless `compiled`, they must do without kernels."""

    def offer_first_plan(self, incumbent: Incumbent[B], /) -> None:
        """Without kernels, while those compile."""

    @abstractmethod
    def search(
        self,
        incumbent: Incumbent[B],
        options: SolveOptions,
        rng: np.random.Generator,
        pool: ThreadPool,
        stop: StopCondition,
        reporter: Reporter,
    ) -> StopReason:
        """Hands its plans and proofs to the incumbent, and notes each generation with the reporter."""

    def vary_for_output(
        self,
        incumbent: Incumbent[B],
        /,
        variation: Variation,
        rng: np.random.Generator,
        pool: ThreadPool,
        stop: StopCondition,
    ) -> Iterator[Scored | None]:
        """After each short round, a plan that uses no more than the best and promises more output, if it has one."""
        return iter(())

    def explain_stations(self, incumbent: Incumbent[B], /, line: Line, result: Result) -> StationExplanation | None:
        return None

    @abstractmethod
    def explain_conflict(self, request: SolveRequest, stop: StopCondition, threads: int) -> Conflict:
        """For a request that is proven infeasible."""
