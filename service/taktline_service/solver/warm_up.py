"""Which kernels there are, and which of them a request can do without."""

import gc

from taktline.v1.solving_pb2 import SolveRequest
from taktline_service import exact
from taktline_service.engines import ENGINES, engine_for
from taktline_service.engines.annealing.steps import anneal_line
from taktline_service.jit import Kernel
from taktline_service.jit.loading import load
from taktline_service.launch_order.sequencing import KERNELS as SEQUENCING_KERNELS
from taktline_service.simulation import KERNELS as SIMULATION_KERNELS
from taktline_service.simulation.paced import run_paced

from .output_goal import seeks_output

KERNELS: list[Kernel[...]] = [
    *dict.fromkeys(each for engine in ENGINES for each in engine.kernels),
    *SEQUENCING_KERNELS,
    *SIMULATION_KERNELS,
]


def kernels_for(request: SolveRequest) -> list[Kernel[...]]:
    engine = engine_for(request)
    kernels = [
        *(engine.kernels_for(request) if engine else ()),
        *([anneal_line] if engine and engine.repairs and request.HasField("starting_plan") else ()),
        *(SEQUENCING_KERNELS if request.line.overrun or seeks_output(request) else ()),
        *([run_paced] if seeks_output(request) else ()),
    ]
    return list(dict.fromkeys(kernels))


def warm_up() -> None:
    """Loads every kernel, compiling those that no earlier run has, and CP-SAT."""
    exact.load()
    load(KERNELS, lambda progress: True)
    gc.freeze()  # a full collection would walk every loaded module, and stall a search
