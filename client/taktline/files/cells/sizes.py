"""Refuses what is too large while it is being read, so that the rest of a huge file costs nothing."""

from taktline._limits import MAX_ARCS, MAX_MODELS, MAX_PLACEMENTS, MAX_RULES, MAX_SET_UPS, MAX_TASKS
from taktline.files.cells.problems import LineFileError, unreadable

LIMITS = {
    "tasks": MAX_TASKS,
    "models": MAX_MODELS,
    "precedence arcs": MAX_ARCS,
    "rules": MAX_RULES,
    "placements": MAX_PLACEMENTS,
}


def over_limit(what: str, whose: str = "the line") -> str:
    """`what` is a key of `LIMITS`."""
    return f"{whose} is over the limit of {LIMITS[what]:,} {what}: split the line, or remove what is not part of it"


def too_many(what: str, whose: str = "the line") -> LineFileError:
    return unreadable(over_limit(what, whose))


def check_count(what: str, count: int, whose: str = "the line") -> None:
    if count > LIMITS[what]:
        raise too_many(what, whose)


def too_many_set_ups() -> LineFileError:
    return unreadable(
        f"the set-ups are over the limit of {MAX_SET_UPS:,} pairs: leave out those that take no time, "
        "or give the tasks zones and a walking table"
    )
