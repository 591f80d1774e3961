"""Exit statuses, and the errors that lead to them."""

import functools
import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr
from enum import IntEnum
from typing import Any, TextIO, cast

import typer

from taktline.errors import InvalidInputError, TaktlineError
from taktline_service.cli.views.terminal import say


class Exit(IntEnum):
    NO_PLAN = 1
    BAD_INPUT = 2
    SERVER_FAILED = 3
    UNDECIDED = 4


class _Expendable:
    """A stream whose loss, as when the terminal or the pipe is closed, does not end the search."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError:
            # What is left in the buffer must go somewhere too, or Python exits with status 120.
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
        return len(text)


def with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    """Makes a command report its errors on standard error, and exit with their status."""

    @functools.wraps(command)
    def run(**arguments: object) -> None:
        try:
            with redirect_stderr(cast(TextIO, _Expendable(sys.stderr)) if sys.stderr else None):
                command(**arguments)
        except InvalidInputError as error:
            for violation in error.violations:
                say(f"Error: {violation.description}", style="red")
            raise typer.Exit(Exit.BAD_INPUT) from None
        except TaktlineError as error:
            say(f"Error: {error}", style="red")
            raise typer.Exit(Exit.SERVER_FAILED) from None
        except (typer.Exit, typer.Abort, typer.BadParameter, BrokenPipeError):
            raise
        except Exception:
            # Python's own status would be 1, which scripts take for "no plan".
            traceback.print_exc()
            raise typer.Exit(Exit.SERVER_FAILED) from None

    return run
