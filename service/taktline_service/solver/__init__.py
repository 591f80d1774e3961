"""The search: from a request to a checked result. It knows nothing of gRPC, files or logs."""

from .compiler.loading import CompileProgress
from .solving import solve
from .stop import Stop
from .warm_up import warm_up

__all__ = ["CompileProgress", "Stop", "solve", "warm_up"]
