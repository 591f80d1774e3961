"""The look that all tables in the terminal share."""

from collections.abc import Sequence

from rich import box
from rich.table import Table

from taktline.report import tables
from taktline_service.cli.views.terminal import literal, stdout

_MOST_SPACIOUS_COLUMNS = 7


def new_table(left: Sequence[str], right: Sequence[str] = ()) -> Table:
    """Cells fold in a narrow terminal: cutting them short would hide tasks."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for title in left:
        table.add_column(title, overflow="fold")
    for title in right:
        table.add_column(title, justify="right", overflow="fold")
    return table


def print_table(table: Table) -> None:
    stdout.print()
    stdout.print(table)


def print_report_table(source: tables.Table) -> None:
    titles = [literal(title) for title in source.header]
    # Squeezing all columns alike would cut a long word in two.
    crowded = len(titles) > _MOST_SPACIOUS_COLUMNS
    titles = [title.replace(" ", "\n") for title in titles] if crowded else titles
    table = new_table(titles[:1], titles[1:])
    table.collapse_padding = crowded
    for row in source.rows:
        table.add_row(*(literal(tables.cell_text(cell)) for cell in row))
    print_table(table)
