"""The engine for straight lines with people. It chooses the tasks' places and the people together."""

from collections.abc import Sequence

from taktline.v1.solving_pb2 import ALGORITHM_HYBRID
from taktline_service.engines.engine import Engine
from taktline_service.jit import Kernel
from taktline_service.problem import Problem
from taktline_service.problem.features import STRAIGHT, Feature

from ..straight.bounds.chains import close_precedence, raise_first_stations
from . import generations
from .bounds import PeopleBounds
from .conflict import explain
from .construction.beam import extend_layer
from .local_search.annealing_steps import anneal_staffed


class WithPeople(Engine[PeopleBounds]):
    name, algorithm = "Taktline", ALGORITHM_HYBRID
    support = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS, Feature.PEOPLE)
    kernels: Sequence[Kernel[...]] = (anneal_staffed, extend_layer, raise_first_stations, close_precedence)
    search = staticmethod(generations.search)
    explain_conflict = staticmethod(explain)

    def bounds(self, problem: Problem, *, compiled: bool) -> PeopleBounds:
        return PeopleBounds(problem, compiled=compiled)
