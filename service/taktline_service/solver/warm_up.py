"""Which kernels there are, and which of them a request can do without."""

import gc

from taktline.v1.solving_pb2 import ALGORITHM_PAPER_GA, SolveRequest
from taktline_service import exact

from .bounds.chains import close_precedence, raise_first_stations
from .bounds.companions import part_distant_tasks
from .bounds.covering import improve_cover
from .bounds.pricing import price_loads
from .branching.search import branch
from .compiler import Kernel
from .compiler.loading import load
from .construction.beam import advance_enumerated, advance_sampled
from .local_search.anneal import anneal
from .local_search.rebalance import rebalance
from .paper_ga.breeding import breed_rows
from .sequencing.launch_order import KERNELS as SEQUENCING_KERNELS

_ONE_SIDED: list[Kernel[...]] = [advance_enumerated, branch, price_loads, improve_cover, part_distant_tasks]

# Slowest first, so that the compiling processes end together.
KERNELS: list[Kernel[...]] = [
    advance_sampled,
    anneal,
    rebalance,
    breed_rows,
    *_ONE_SIDED,
    *SEQUENCING_KERNELS,
    raise_first_stations,
    close_precedence,
]


def kernels_for(request: SolveRequest) -> list[Kernel[...]]:
    """The others are compiled by the first request that needs them."""
    unused: list[Kernel[...]] = [] if request.options.algorithm == ALGORITHM_PAPER_GA else [breed_rows]
    unused += _ONE_SIDED if request.line.two_sided else []
    unused += [] if request.line.overrun else SEQUENCING_KERNELS
    unused += [] if request.HasField("starting_plan") else [rebalance]
    return [kernel for kernel in KERNELS if kernel not in unused]


def warm_up() -> None:
    """Loads every kernel, compiling those that no earlier run has, and CP-SAT."""
    exact.load()
    load(KERNELS, lambda progress: True)
    gc.freeze()  # a full collection would walk every loaded module, and stall a search
