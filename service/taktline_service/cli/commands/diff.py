"""`taktline diff`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import taktline
from taktline.errors import FieldViolation, InvalidInputError
from taktline.files import LineFile, read_line_file
from taktline.files.formats.message_json import message_to_json
from taktline_service.cli.views.diff import print_diff


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A saved workbook or report, or a task table.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The same, as it is later.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the differences as protobuf JSON.")] = False,
) -> None:
    """List every difference in the tasks, rules, terms, settings and plan, and what it means for each operator."""
    found = taktline.diff(_read(old), _read(new))
    if as_json:
        sys.stdout.write(message_to_json(found))
    else:
        print_diff(found)


def _read(path: Path) -> LineFile:
    try:
        return read_line_file(path)
    except InvalidInputError as error:
        raise InvalidInputError(
            FieldViolation(field, text if path.name in text else f"in {path.name}: {text}")
            for field, text in error.violations
        ) from None
