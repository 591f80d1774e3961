"""The search: from a request to a checked result. It knows nothing of gRPC, files or logs."""

from .compiler.errors import CompileError
from .compiler.loading import CompileProgress
from .sequencing import sequence
from .solving import solve
from .stop import Stop
from .warm_up import warm_up

__all__ = ["CompileError", "CompileProgress", "Stop", "sequence", "solve", "warm_up"]
