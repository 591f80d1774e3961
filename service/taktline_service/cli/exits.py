"""Exit statuses, and the errors that lead to them."""

import functools
import traceback
from collections.abc import Callable
from enum import IntEnum

import typer

from taktline.errors import InvalidInputError, TaktlineError
from taktline_service.cli.terminal import say


class Exit(IntEnum):
    NO_PLAN = 1
    BAD_INPUT = 2
    SERVER_FAILED = 3
    UNDECIDED = 4


def with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    """Makes a command report its errors on standard error, and exit with their status."""

    @functools.wraps(command)
    def run(**arguments: object) -> None:
        try:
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
