"""How an exported workbook holds its line: what its writer and its reader agree on."""

import hashlib
import re
from array import array
from collections.abc import Iterable
from itertools import zip_longest

from taktline._text import format_time
from taktline.files.cells.quoting import IN_LIST, quote
from taktline.files.words.vocabulary import is_nothing
from taktline.v1.line_pb2 import Task
from taktline.v1.solving_pb2 import SolveRequest

TASK, NAME, NOTES, ORDER = "Task", "Name", "Notes", "Order in line"
PREDECESSORS, NEEDS_SIDE, SYNC_WITH = "Predecessors", "Needs side", "Sync with"
PLACE = ("Station", "Side", "Position")
CURRENT_PLACE = ("Current station", "Current side", "Current position")
# After those, where a side has several operators.
OPERATOR, CURRENT_OPERATOR = "Operator", "Current operator"
WITH_OPERATORS, LEG, PERSON = "With operators", "Leg", "Person"
FROM, TO, TIME, RETURN_TIME = "From", "To", "Time", "Return time"
MODEL, DEMAND = "Model", "Demand"
ALSO_DEMAND = "Also demand"  # and a number
SETTING, VALUE = "Setting", "Value"
CHECKSUM = "Checksum"
# Ends the title of a column that takes what the cells of the one before it have no room for.
CONTINUED = " (continued)"

_IN_LIST_AND_FIRST = re.compile(rf"\A.|{IN_LIST.pattern}")


def time_title(model: str, unit: str) -> str:
    """`model` is empty on a line with only one."""
    title = f"Time: {quote(model, IN_LIST)}" if model else "Time"
    return f"{title} ({quote(unit[:40], IN_LIST)})" if unit else title


def id_list(tasks: Iterable[str]) -> str:
    """Ids such as - and #N/A are quoted too, or they would pass for an empty cell and for a formula's error."""
    return "; ".join(
        quote(task, _IN_LIST_AND_FIRST if is_nothing(task) or re.match("#[^1-9]", task) else IN_LIST) for task in tasks
    )


def checksum(request: SolveRequest) -> str:
    """Of all that start times depend on, besides the assignment."""
    line = request.line
    tasks = sorted((task.id, [*map(format_time, task.times)], sorted({*task.predecessors})) for task in line.tasks)
    pairs = sorted(sorted((pair.first, pair.second)) for pair in line.sync_pairs)
    models = [model.name for model in line.models]
    digest = hashlib.sha256(ascii((tasks, pairs, models, request.options.no_sharing)).encode())
    if line.walks:
        walks = [(walk.from_zone, walk.to_zone, format_time(walk.time)) for walk in line.walks]
        digest.update(ascii((walks, sorted((task.id, task.zone) for task in line.tasks))).encode())
    if floor := sorted(filter(lambda terms: any(terms[1:]), map(_floor_terms, line.tasks))):
        digest.update(ascii(floor).encode())
    for each in line.set_ups:
        for kind, times in enumerate((each.times[:], each.return_times[:])):
            if any(times):
                digest.update(ascii((kind, each.from_task, each.to_tasks[:])).encode())
                digest.update(array("d", [round(time * 1e6, 0) for time in times]).tobytes())
    for person in line.people:
        held = zip_longest(person.tasks, map(format_time, person.times or person.paces), fillvalue="100")
        digest.update(ascii((person.name, format_time(person.pace), sorted(held))).encode())
    return "sha256:" + digest.hexdigest()[:16]


def _floor_terms(task: Task) -> tuple[str, float, float, list[str], list[str]]:
    return task.id, round(task.machine_time, 6), round(task.cure_time, 6), task.occupies[:], task.blocks[:]
