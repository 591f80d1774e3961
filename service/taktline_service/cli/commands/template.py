"""`taktline template`."""

from pathlib import Path
from typing import Annotated

import typer

from taktline.files.atomic_write import create, refusal
from taktline_service.cli.views.terminal import say


def template(
    path: Annotated[Path, typer.Argument(metavar="[OUT.xlsx]", help="Where to write it.")] = Path("line.xlsx"),
) -> None:
    """Write a filled-in example workbook to start from."""
    from taktline.files.own.template import template_workbook

    if path.suffix.lower() != ".xlsx":
        raise refusal(path, "its name must end in .xlsx")
    try:
        # An older file of this name is likely to hold somebody's line by now.
        create(path, template_workbook())
    except FileExistsError:
        raise refusal(path, "it exists already, so choose another name") from None
    except OSError as error:
        raise refusal(path, error.strerror) from None
    say(f"Wrote {path}. Try: taktline solve {path} --cycle-time 60")
