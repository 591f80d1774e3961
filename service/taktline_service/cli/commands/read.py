"""`taktline read`."""

from pathlib import Path
from typing import Annotated

import typer

from taktline.errors import InvalidInputError
from taktline.files.atomic_write import check_writable, refusal, save
from taktline.report.clean_table import check_line_output, write_line
from taktline.v1.plan_pb2 import Assignment
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.views.reading import print_reading
from taktline_service.cli.views.terminal import say


def read(
    source: LineSource,
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="Write the clean table (.csv) or workbook (.xlsx). May be repeated.",
            rich_help_panel="Output",
        ),
    ] = None,
    save_mapping: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save how the table was taken, for --mapping.", rich_help_panel="Output"),
    ] = None,
) -> None:
    """Show how a file is understood, and write it out as a clean table."""
    from taktline_service.problem.validation import reading_faults

    for path in outputs or ():
        check_line_output(path, source.inputs)
    if save_mapping:
        # A mapping may be saved over the one that it was made from.
        others = [*(path for path in source.inputs if path != source.mapping), *(outputs or ())]
        if any(path.resolve() == save_mapping.resolve() for path in others):
            raise refusal(save_mapping, "it is an input or another output")
        check_writable(save_mapping)
    found = source.read_file()
    if faults := [found.locate(fault) for fault in reading_faults(found.line, found.starting_plan or Assignment())]:
        raise InvalidInputError(faults)
    if save_mapping:
        if not found.mapping:
            raise refusal(save_mapping, f"{source.file.name} is not a plant's table, so it needs no mapping")
        save(save_mapping, found.mapping.encode())
        say(f"Wrote {save_mapping}")
    for path in outputs or ():
        write_line(path, found.line, found.starting_plan, options=found.options)
        say(f"Wrote {path}")
    print_reading(found)
