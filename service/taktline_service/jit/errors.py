"""Why a kernel has no machine code."""

from taktline.errors import TaktlineError


class CompileError(TaktlineError):
    """The installation or the machine is at fault, not the request."""
