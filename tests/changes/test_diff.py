import pytest
from google.protobuf.descriptor import FieldDescriptor

import taktline
from taktline import Assignment, Line, Snapshot

# A plan's positions say nothing but the order, which has a test of its own. Where a line came from is no change.
COVERED_APART = {"Line.based_on", "Line.guesses", "Placement.position", "JointPlacement.position"}


def filled(message, depth=0):
    """Sets every field, whichever there are, and gives each choice of a oneof an entry of its own."""
    for field in message.DESCRIPTOR.fields:
        if not field.containing_oneof or len(field.containing_oneof.fields) == 1:
            fill(message, field, depth)
    return message


def fill(message, field, depth):
    value = getattr(message, field.name)
    if is_map(field):
        keys, values = field.message_type.fields
        value[sample(keys, depth)] = sample(values, depth)
    elif field.is_repeated and field.message_type:
        choices = [each for oneof in field.message_type.oneofs if len(oneof.fields) > 1 for each in oneof.fields]
        for index, choice in enumerate(choices or [None, None]):
            entry = filled(value.add(), index)
            if choice:
                fill(entry, choice, index)
    elif field.is_repeated:
        value.extend(sample(field, depth + index) for index in range(2))
    elif field.message_type:
        filled(value, depth)
    else:
        setattr(message, field.name, sample(field, depth))


def sample(field, index):
    if field.enum_type:
        return field.enum_type.values[1].number
    return {FieldDescriptor.TYPE_STRING: f"n{index}", FieldDescriptor.TYPE_BOOL: True}.get(field.type, 2 + index)


def another(field, value):
    if field.enum_type:
        return field.enum_type.values[2 % len(field.enum_type.values)].number
    return not value if isinstance(value, bool) else value + ("x" if isinstance(value, str) else 5)


def is_map(field):
    return field.message_type and field.message_type.GetOptions().map_entry


def leaves(message, path=()):
    """The way to each plain value."""
    for field, value in message.ListFields():
        if is_map(field):
            yield from (((*path, field.name, key), field.message_type.fields[1]) for key in value)
        elif f"{field.containing_type.name}.{field.name}" not in COVERED_APART:
            for step, entry in (
                [((index,), each) for index, each in enumerate(value)] if field.is_repeated else [((), value)]
            ):
                way = (*path, field.name, *step)
                yield from leaves(entry, way) if field.message_type else [(way, field)]


def changed(snapshot, way, field):
    copy = holder = Snapshot.FromString(snapshot.SerializeToString())
    for step in way[:-1]:
        holder = getattr(holder, step) if hasattr(holder, "DESCRIPTOR") else holder[step]
    if hasattr(holder, "DESCRIPTOR"):
        setattr(holder, way[-1], another(field, getattr(holder, way[-1])))
    else:
        holder[way[-1]] = another(field, holder[way[-1]])
    return copy


def test_a_change_of_any_one_field_is_named():
    old = filled(Snapshot())
    ways = list(leaves(old))
    assert len(ways) > 100
    assert not taktline.diff(old, filled(Snapshot())).changes
    for way, field in ways:
        new = changed(old, way, field)
        for changes in (taktline.diff(old, new).changes, taktline.diff(new, old).changes):
            assert changes, way
            assert all(change.before != change.after for change in changes), way
            # Where the field tells an entry from the others, the entry is named as removed and as added.
            names = [step for step in way if isinstance(step, str) and step not in ("n0", "n1")]
            paths = [(each.path, each.before and each.after) for each in changes]
            assert any(
                names[-1] in path if both else any(name in path for name in names[-3:]) for path, both in paths
            ), way


def snapshot(places, names=(), **line):
    tasks = [{"id": task, "times": [10]} for task in sorted(task for tasks in places for task in tasks)]
    placements = [
        {"task": task, "station": station, "position": position}
        for station, tasks in enumerate(places, 1)
        for position, task in enumerate(tasks, 1)
    ]
    return Snapshot(line=Line(tasks=tasks, station_names=names, **line), plan=Assignment(placements=placements))


def messages(old, new):
    return [change.message for change in taktline.diff(old, new).changes]


def test_tasks_are_listed_as_added_dropped_retimed_and_moved():
    old, new = snapshot(["abc", "de"]), snapshot(["ab", "cdf"])
    new.line.tasks[0].times[0] = 12
    found = taktline.diff(old, new)
    assert (found.added, found.dropped, found.retimed, found.moved) == (["f"], ["e"], ["a"], ["c"])
    assert "Task a: time: 10 → 12" in messages(old, new)
    assert "Place of task c: station 1 → station 2" in messages(old, new)


def test_a_new_order_is_one_change_and_no_move():
    old, new = snapshot(["abc", "de"]), snapshot(["acb", "de"])
    assert messages(old, new) == ["Order at station 1: b, c → c, b"]
    found = taktline.diff(old, new)
    assert not found.moved
    assert [(each.station, each.reordered, each.reprint) for each in found.changeover_list.operators] == [
        (1, True, True)
    ]


def test_a_changed_rule_is_said_in_words():
    old, new = (snapshot(["ab"], rules=[{"pin": {"task": "a", "station": station}}]) for station in (1, 2))
    assert messages(old, new) == ["Rule: task a is pinned to station 1 → task a is pinned to station 2"]
    assert messages(old, snapshot(["ab"])) == ["Rule removed: task a is pinned to station 1"]


def test_two_ways_to_write_one_thing_do_not_differ():
    rules = [{"together": {"tasks": ["a", "b"]}}, {"max_stations": 3}]
    old = snapshot(["abc"], rules=rules, sync_pairs=[{"first": "a", "second": "b"}])
    rules = [{"max_stations": 3}, {"together": {"tasks": ["b", "a"], "scope": "SCOPE_STATION"}}]
    new = snapshot(["abc"], rules=rules, sync_pairs=[{"first": "b", "second": "a"}])
    old.line.tasks[2].predecessors[:], new.line.tasks[2].predecessors[:] = "ab", "ba"
    new.line.tasks[0].take_rate = 100
    for placement in new.plan.placements:
        placement.position *= 10
    assert messages(old, new) == []


@pytest.mark.parametrize(
    ("places", "names", "moved"),
    [
        (["a", "x", "b"], ["P", "New", "Q"], []),
        (["a", "b"], ["P", "Renamed"], []),
        (["a", "b"], ["Q", "P"], ["a", "b"]),
    ],
)
def test_named_stations_are_the_same_by_name(places, names, moved):
    assert taktline.diff(snapshot(["a", "b"], ["P", "Q"]), snapshot(places, names)).moved == moved


def test_times_go_by_model_and_not_by_column():
    old = Snapshot(line={"models": [{"name": "A"}, {"name": "B"}], "tasks": [{"id": "a", "times": [1, 2]}]})
    new = Snapshot(line={"models": [{"name": "B"}, {"name": "A"}], "tasks": [{"id": "a", "times": [2, 1]}]})
    assert messages(old, new) == ["Order of the models: A, B → B, A"]


def test_another_person_at_a_place_is_on_the_changeover_list():
    old, new = snapshot(["a", "b"]), snapshot(["a", "b"])
    for plan, people in ((old.plan, ["Ann", "Bo"]), (new.plan, ["Ann", "Cy"])):
        for placement, person in zip(plan.placements, people, strict=True):
            placement.people.append(person)
    [change] = taktline.diff(old, new).changeover_list.operators
    assert (change.station, change.old_people, change.people, change.reprint) == (2, ["Bo"], ["Cy"], True)
