"""The sheets in which a workbook holds a line's people. A line with none gets none."""

from collections.abc import Iterator

from taktline._text import format_time
from taktline.files.cells.quoting import IN_LIST, quote
from taktline.files.own import workbook_layout as layout
from taktline.files.own import workbook_people as titles
from taktline.files.own.plan_sheets import PEOPLE, SKILLS
from taktline.report.tables import Cell, Table
from taktline.v1.line_pb2 import Line
from taktline.v1.people_pb2 import Person

# Beyond these, a person's row holds their skills, or the workbook would be too large to read back.
_MOST_COLUMNS, _MOST_CELLS = 1_000, 500_000


def people_tables(line: Line) -> Iterator[Table]:
    if not line.people:
        return
    names, marks = [quote(person.name, IN_LIST) for person in line.people], list(map(_marks, line.people))
    header = [titles.PERSON, titles.ABSENT, titles.PACE, titles.SKILLS_ARE]
    rows: list[list[Cell]] = [
        [name, "yes" * person.absent, person.pace or None, "times" if person.times else "paces"]
        for name, person in zip(names, line.people, strict=True)
    ]
    if len(names) > _MOST_COLUMNS or len(names) * len(line.tasks) > _MOST_CELLS:
        for row, held in zip(rows, marks, strict=True):
            row += [layout.id_list(held), "; ".join(m if isinstance(m, str) else format_time(m) for m in held.values())]
        yield Table(PEOPLE, [*header, titles.LISTED_TASKS, titles.LISTED_MARKS], rows)
        return
    yield Table(PEOPLE, header, rows)
    matrix: list[list[Cell]] = [
        [quote(task.id, IN_LIST), *(held.get(task.id) for held in marks)] for task in line.tasks
    ]
    yield Table(SKILLS, [layout.TASK, *names], matrix)


def _marks(person: Person) -> dict[str, str | float]:
    paces = ["x" if pace == 100 else f"{format_time(pace)}%" for pace in person.paces] or ["x"] * len(person.tasks)
    return dict(zip(person.tasks, person.times or paces, strict=False))
