"""What a sheet holds, going by its titles and its name."""

from taktline.files.cells.addresses import column_letter
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES, RULE_ROLES
from taktline.files.detection.table import Table, amount_column, arc_columns
from taktline.files.line_file import ReadOptions
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import LISTS, fold


def kind_of(table: Table) -> str:
    has_ids = bool(table.columns(*ID_ROLES))
    if has_ids and table.columns("time"):
        return "tasks"
    if table.columns("rule") and (table.columns("task", "task_id", "station") or amount_column(table) is not None):
        return "rules"
    if has_ids and table.columns("cycle_time") and table.columns("predecessors", "successors"):
        return "tasks"
    if arc_columns(table) and not table.columns("cycle_time", "station"):
        return "arcs"
    if table.columns("models") and table.columns("demand") and not table.columns("task", "task_id"):
        return "demand"
    if has_ids and table.columns(*RULE_ROLES) and not table.columns("predecessors", "successors"):
        return "rules"
    return ""


def kind_by_name(table: Table) -> str:
    role = read_title(table.sheet.name).role
    if fold(table.sheet.name) in LISTS["arc_sheet"] or role in LINK_ROLES:
        return "arcs"
    return {"rule": "rules", "demand": "demand"}.get(role, "")


def column_roles(table: Table, options: ReadOptions) -> list[str]:
    """What each column's title says, or the user says of it."""
    mapped = {fold(title): role.partition(":")[0].strip().lower() for title, role in options.columns.items()}
    return [
        (fold(title) and mapped.get(fold(title))) or mapped.get(fold(column_letter(at))) or table.role(at)
        for at, title in enumerate(table.titles)
    ]
