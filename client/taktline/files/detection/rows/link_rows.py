"""Finds the rows that repeat a task only to give it one more link, as a database's export does."""

from taktline._text import listed
from taktline.files.cells.problems import Note
from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled
from taktline.files.detection.ids import Ids, names_no_task
from taktline.files.detection.table import Table


def find_link_rows(table: Table, columns: Columns, note: Note) -> dict[int, tuple[str, Row]]:
    """By row number, with the id. Nothing where any cell holds a list, since a repeated id is then a slip."""
    links = [*columns.all("predecessors"), *columns.all("successors")]
    tasks = table.values(columns.all("task")[0])
    if len(links) != 1 or len(set(tasks)) == len(tasks):
        return {}
    ids, (link,) = Ids(tasks), links
    if not all(ids.find(text) or names_no_task(text) or text == "0" for text in table.values(link)):
        return {}
    first_rows, found = dict[str, Row](), {}
    for row in table.body:
        first = first_rows.setdefault(task := row.cell(columns.one("task")), row)
        differences = {at for at, _ in filled(row).items() ^ filled(first).items()}
        if differences == {link} and ids.find(row.cell(link)) and ids.find(first.cell(link)):
            found[row.number] = task, row
    if found:
        note(f"These rows repeat a task, and only give it one more link: {listed(found)}")
    return found
