"""The roles that a column can have."""

from taktline._terms import COLUMNS
from taktline.files.words.titles import read_title

ID_ROLES = ("task_id", "task", "id", "name")
LINK_ROLES = ("predecessors", "successors")
GROUP_ROLES = ("together", "together_operator", "apart", "apart_operator", "together_with", "apart_from")
RULE_ROLES = ("pinned_station", "pinned_side", "first_station", "last_station", "allowed_stations", *GROUP_ROLES)
PLAN_ROLES = ("current_station", "current_side", "current_position")
TERM_ROLES = tuple(role for role, column in COLUMNS.items() if column.kind != "amount")
NAMED_ROLES = tuple(role for role in COLUMNS if role not in TERM_ROLES)  # as in uses:NAME
_PLAIN = ("task", "name", "time", "side", "predecessors", "successors", "sync_with", "models", "task_set", "unit")
ROLES = (*_PLAIN, *RULE_ROLES, *PLAN_ROLES, *TERM_ROLES, "ignore")
DOUBTFUL = "doubtful links"  # a role that is refused until the user gives another


def term_role(title: str) -> str:
    """Empty for a title that names no term."""
    found = read_title(title)
    if found.role in NAMED_ROLES:
        return f"{found.role}:{found.qualifier}"
    return found.role if found.role in TERM_ROLES else ""


def term_kind(role: str) -> str:
    """Empty for a role that is no term's."""
    column = COLUMNS.get(role.partition(":")[0])
    return column.kind if column else ""
