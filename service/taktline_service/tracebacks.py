"""Tracebacks for the log. An exception's message may quote a request, and so a person's name or pace."""

import traceback


class ChildFailedError(RuntimeError):
    """Its message is a child process's `traceback_of`."""


# These speak of the machine, and never of a request.
_QUOTED = (OSError, ImportError, ChildFailedError)


def traceback_of(error: BaseException) -> str:
    """The frames and the type of the error and of its causes, the first cause first."""
    chain: list[BaseException] = []
    cause: BaseException | None = error
    while cause is not None and cause not in chain:
        chain.insert(0, cause)
        cause = cause.__cause__ or (None if cause.__suppress_context__ else cause.__context__)
    return "\n".join(map(_describe, chain))


def _describe(error: BaseException) -> str:
    frames = "".join(traceback.format_tb(error.__traceback__))
    text = f"Traceback (most recent call last):\n{frames}{type(error).__qualname__}"
    members = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    return "\n".join([text + f": {error}" * isinstance(error, _QUOTED), *map(_describe, members)])
