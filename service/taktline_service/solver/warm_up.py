"""Which kernels there are, and loading them all."""

import gc

from taktline_service import exact

from .bounds.chains import close_precedence, raise_first_stations
from .compiler import Kernel
from .compiler.loading import load
from .construction.beam import advance_enumerated, advance_sampled
from .local_search.anneal import anneal
from .paper_ga.breeding import breed_rows

# Slowest first, so that the compiling processes end together.
KERNELS: list[Kernel[...]] = [
    advance_sampled,
    anneal,
    breed_rows,
    advance_enumerated,
    raise_first_stations,
    close_precedence,
]


def warm_up() -> None:
    """Loads every kernel, compiling those that no earlier run has, and CP-SAT."""
    exact.load()
    load(KERNELS, lambda progress: True)
    gc.freeze()  # a full collection would walk every loaded module, and stall a search
