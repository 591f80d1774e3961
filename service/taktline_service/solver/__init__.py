"""The search: from a request to a checked result. It knows nothing of gRPC, files or logs."""

from taktline_service.jit.errors import CompileError
from taktline_service.jit.loading import CompileProgress
from taktline_service.launch_order import sequence
from taktline_service.search.stop import Stop
from taktline_service.simulation import simulate

from .solving import solve
from .warm_up import warm_up

__all__ = ["CompileError", "CompileProgress", "Stop", "sequence", "simulate", "solve", "warm_up"]
