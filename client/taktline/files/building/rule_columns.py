"""Reads plant rules and today's plan from the columns of a task's row."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping

from taktline.files.building.draft import Draft
from taktline.files.building.links import TaskRows
from taktline.files.building.sides import Sides
from taktline.files.building.stations import Stations
from taktline.files.cells.problems import Note
from taktline.files.detection.ids import Ids
from taktline.files.detection.roles import GROUP_ROLES
from taktline.files.detection.table import Table
from taktline.files.words.vocabulary import is_nothing
from taktline.v1.equipment_pb2 import AllowedStations
from taktline.v1.line_pb2 import SCOPE_OPERATOR, SCOPE_STATION, Pin, Rule, StationRange, TaskGroup
from taktline.v1.plan_pb2 import Assignment, Placement


def group_rule(role: str, tasks: list[str]) -> Rule:
    group = TaskGroup(tasks=tasks, scope=SCOPE_OPERATOR if role.endswith("operator") else SCOPE_STATION)
    return Rule(together=group) if role.startswith("together") else Rule(apart=group)


def read_rule_columns(
    draft: Draft, table: Table, rows: TaskRows, roles: Mapping[int, str], ids: Ids, note: Note
) -> None:
    at = {role: column for column, role in roles.items()}
    stations, sides = Stations(table, draft), Sides(table, at.get("pinned_side"), draft.problems, note)
    for task, row in rows:
        station, side = stations.with_side(row, at.get("pinned_station"), sides.read(row))
        if station or side:
            address = table.address(row, at.get("pinned_station" if station else "pinned_side"))
            draft.add_rule(Rule(pin=Pin(task=task, station=station, side=side)), address)
        first, last = (stations.read(row, at.get(role))[0] for role in ("first_station", "last_station"))
        if first or last:
            span = StationRange(task=task, first_station=first, last_station=last)
            draft.add_rule(
                Rule(station_range=span), table.address(row, at["first_station" if first else "last_station"])
            )
        if allowed := stations.read_list(row, at.get("allowed_stations")):
            rule = Rule(allowed_stations=AllowedStations(task=task, stations=allowed))
            draft.add_rule(rule, table.address(row, at["allowed_stations"]))
    for role in GROUP_ROLES:
        columns = [column for column in sorted(roles) if roles[column] == role]
        if role in ("together_with", "apart_from"):
            _read_partners(draft, table, rows, columns, role, ids)
        else:
            _read_groups(draft, table, rows, columns, role, ids)


def read_current_plan(
    draft: Draft, table: Table, rows: TaskRows, roles: Mapping[int, str], note: Note
) -> Assignment | None:
    at = {role: column for column, role in roles.items()}
    stations, sides = Stations(table, draft), Sides(table, at.get("current_side"), draft.problems, note)
    stations.learn_names((row for _, row in rows), at.get("current_station"))
    placements: dict[str, Placement] = {}
    for task, row in rows:
        station, side = stations.with_side(row, at.get("current_station"), sides.read(row))
        position, _ = stations.read(row, at.get("current_position"), "position")
        if (side or position) and is_nothing(row.cell(at.get("current_station"))):
            text = f"task {task} has a current side or position, but no current station: add it, or clear them"
            draft.problems.add(text, table.address(row, at.get("current_station")))
        elif side and not draft.line.two_sided:
            text = f"task {task} has a current side, but the line is one-sided: add a 'side' column (E for either)"
            draft.problems.add(text, table.address(row, at.get("current_side", at.get("current_station"))))
        elif station:
            placement = Placement(task=task, station=station, side=side, position=position)
            if placements.setdefault(task, placement) != placement:
                text = f"task {task} has another current place in an earlier row: make the two agree"
                draft.problems.add(text, table.address(row, at["current_station"]))
    if not placements:
        return None
    note(f"The current stations give a starting plan for {len(placements)} of {len(draft.tasks)} tasks.")
    return Assignment(placements=placements.values())


def _read_groups(draft: Draft, table: Table, rows: TaskRows, columns: list[int], role: str, ids: Ids) -> None:
    """Tasks with the same label make a group. A task may have several labels."""
    for column in columns:
        groups: dict[str, TaskRows] = defaultdict(list)
        for task, row in rows:
            text = unicodedata.normalize("NFKC", table.text(row, column, draft.problems) or "")
            for label in text.replace(";", ",").split(","):
                if not is_nothing(label) and label.strip() != "0":
                    groups[" ".join(label.casefold().split())].append((task, row))
        for label, members in groups.items():
            tasks, address = list(dict.fromkeys(task for task, _ in members)), table.address(members[0][1], column)
            if len(tasks) > 1:
                draft.add_rule(group_rule(role, tasks), address)
                continue
            other_title = "together with" if role.startswith("together") else "apart from"
            hint = f", or call the column '{other_title}' if it names tasks" if ids.knows_all(label) else ""
            text = f"only task {tasks[0]} is in the group '{label}': give the other tasks the same label{hint}"
            draft.problems.add(text, address)


def _read_partners(draft: Draft, table: Table, rows: TaskRows, columns: list[int], role: str, ids: Ids) -> None:
    seen = set()
    for column in columns:
        for task, row in rows:
            address = table.address(row, column)
            for other in ids.read(table, row, column, draft.problems):
                pair = frozenset((task, other))
                if pair not in seen and draft.exists(other, f"the rule of task {task} names task", address):
                    seen.add(pair)
                    draft.add_rule(group_rule(role, [task, other]), address)
