"""The engines for straight lines with one operator a side, whom their kernels number `2 * station + side`."""

from collections.abc import Sequence

from taktline.v1.solving_pb2 import ALGORITHM_HYBRID, ALGORITHM_PAPER_GA, OBJECTIVE_OPERATORS, SolveRequest
from taktline_service.engines.engine import Engine
from taktline_service.jit import Kernel
from taktline_service.problem import Problem
from taktline_service.problem.features import STRAIGHT, Feature, Support

from . import hybrid, paper_ga
from .bounds import Bounds
from .bounds.chains import close_precedence, raise_first_stations
from .bounds.companions import part_distant_tasks
from .bounds.covering import improve_cover
from .bounds.pricing import price_loads
from .branching.search import branch
from .conflict import explain
from .construction.beam import advance_enumerated, advance_sampled
from .explanation import explain_stations
from .first_plan import offer_first_plan
from .local_search.annealing_steps import anneal
from .local_search.rebalance import rebalance
from .network.graph import Graph
from .paper_ga.breeding import breed_rows

_ONE_SIDED: list[Kernel[...]] = [advance_enumerated, branch, price_loads, improve_cover, part_distant_tasks]


class _Straight(Engine[Bounds]):
    kernels: Sequence[Kernel[...]] = (
        advance_sampled,
        anneal,
        rebalance,
        breed_rows,
        *_ONE_SIDED,
        raise_first_stations,
        close_precedence,
    )
    explain_stations = staticmethod(explain_stations)
    explain_conflict = staticmethod(explain)

    def kernels_for(self, request: SolveRequest) -> Sequence[Kernel[...]]:
        """The others are compiled by the first request that needs them."""
        unused: list[Kernel[...]] = [] if self.algorithm == ALGORITHM_PAPER_GA else [breed_rows]
        unused += _ONE_SIDED if request.line.two_sided else []
        unused += [] if request.HasField("starting_plan") else [rebalance]
        return [kernel for kernel in self.kernels if kernel not in unused]

    def bounds(self, problem: Problem, *, compiled: bool) -> Bounds:
        return Bounds(Graph(problem), use_precedence=compiled)


class Hybrid(_Straight):
    name, algorithm, support = "Taktline", ALGORITHM_HYBRID, STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS)
    offer_first_plan = staticmethod(offer_first_plan)
    search = staticmethod(hybrid.search)
    output_support = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS)
    vary_for_output = staticmethod(hybrid.vary_for_output)


class PaperGa(_Straight):
    """It offers no first plan, since its result must be its own."""

    name, algorithm = "paper-ga", ALGORITHM_PAPER_GA
    support = Support(
        Feature.TWO_SIDED,
        Feature.PAIRS,
        Feature.NO_SHARING,
        Feature.STARTING_PLAN,
        Feature.PLACES,
        Feature.TOGETHER,
        Feature.APART,
    )
    repairs = False
    unranked = frozenset([OBJECTIVE_OPERATORS])
    search = staticmethod(paper_ga.search)
