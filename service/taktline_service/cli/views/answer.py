"""Prints the answer to a question: its sentences, and then its tables."""

from collections.abc import Iterable

from taktline.report.tables import Table, cell_text
from taktline_service.cli.views.tables import new_table, print_table
from taktline_service.cli.views.terminal import literal, stdout


def print_answer(sentences: Iterable[str], tables: Iterable[Table]) -> None:
    for index, sentence in enumerate(sentences):
        stdout.print(literal(sentence), style=None if index else "bold", soft_wrap=True)
    for source in tables:
        titles = [literal(title) for title in source.header]
        words = len(titles) - any(isinstance(row[-1], int | float) for row in source.rows)
        table = new_table(left=titles[:words], right=titles[words:])
        table.title, table.title_justify, table.title_style = literal(source.title), "left", "bold"
        for row in source.rows:
            table.add_row(*(literal(cell_text(cell)) for cell in row))
        print_table(table)
