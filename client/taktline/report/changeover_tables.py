"""A changeover list as sentences and a table."""

from taktline._changes.lines import describe_tasks
from taktline._text import Cell, Table, count, listed
from taktline.v1.changeover_pb2 import ChangedTask, ChangeoverList, OperatorChange

CHANGEOVER_LIST = "Changeover list"


def describe_changeover(changes: ChangeoverList) -> list[str]:
    """Which tasks change, which tools shift, and which work sheets are out of date."""
    sentences = [describe_tasks(changes.added, changes.dropped, changes.retimed)]
    sentences += [shift.message for shift in changes.tools]
    for verb, reprint in (("Reprint", True), ("Take down", False)):
        places = [_brief(each.place) for each in changes.operators if each.reprint == reprint]
        sentences.append(
            f"{verb} the work sheets of {count(len(places), 'operator')}: {listed(places)}." * bool(places)
        )
    return [sentence for sentence in sentences if sentence] or ["No work sheet changes."]


def _brief(place: str) -> str:
    """With no comma, which would run into those of a list."""
    return place.removeprefix("station ").replace(", operator ", " #")


def changeover_table(changes: ChangeoverList) -> Table:
    """A row for each thing that changes for an operator, and then one for each tool."""
    rows: list[list[Cell]] = []
    for operator in changes.operators:
        lists = {"comes": operator.comes, "goes": operator.goes, "changes": operator.changes}
        entries = [[what, _title(task), task.detail] for what, tasks in lists.items() for task in tasks]
        entries += [["new order", "", ""]] * operator.reordered
        entries += [["new person", "", f"{listed(operator.old_people)} → {listed(operator.people)}"]] * bool(
            operator.people
        )
        for index, entry in enumerate(entries or [["same tasks", "", ""]]):
            rows.append([operator.place, *entry, "" if index else _sheet(operator)])
    rows += [["", "tool", shift.tool, shift.message, ""] for shift in changes.tools]
    return Table(CHANGEOVER_LIST, ["Operator", "What", "Task or tool", "Detail", "Work sheet"], rows)


def _title(task: ChangedTask) -> str:
    return f"{task.task} {task.name}".rstrip()


def _sheet(operator: OperatorChange) -> str:
    return "reprint" if operator.reprint else "take down"
