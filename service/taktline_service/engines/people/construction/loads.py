"""The best loads for one person after one parent: a knapsack with precedence, by branch and bound."""

import math

from taktline_service.jit import inline, subroutine, width
from taktline_service.jit.vectors import VECTOR_SIZE, exceeds, lowest_bit, read, repeat, write

from .layer import MOST_LISTED, RANKS, Layer, add, has, offer, threshold


@inline
def value_of(layer: Layer, task: int, person: int) -> float:
    """What the task would cost the others."""
    rank = 0
    while rank < RANKS - 1 and layer.holder[task, rank] != person:
        rank += 1
    return layer.price[task, rank]


@inline
def can_take(layer: Layer, task: int, person: int) -> bool:
    return layer.work.size[person, task] >= 0 and layer.net.sides[task] >> layer.side & 1 == 1


@inline
def _earlier_of(layer: Layer, node: int) -> int:
    """The listed tasks that come before the node, or -1 if one that is not done is not listed."""
    net, items, done, earlier = layer.net, layer.list, layer.parents[layer.visit], 0
    for i in range(net.before_at[node], net.before_at[node + 1]):
        task = other = net.before[i]
        while task >= 0:
            if not has(done, 0, task):
                at = items.index[task]
                earlier |= items.earlier[at] | 1 << at if at >= 0 else -1
            task = net.partner[other] if task == other else -1
    return earlier


@inline
def _enter(layer: Layer, task: int, person: int, earlier: int) -> None:
    items, row, at = layer.list, layer.parents[layer.visit], layer.list.count
    is_owed, is_paired = has(row, layer.work.owed_at, task), layer.net.partner[task] >= 0
    takeable = can_take(layer, task, person) and (layer.opens or is_owed or not is_paired)
    is_sole = layer.holder[task, 0] == person and layer.holder[task, 1] < 0
    owable = (
        layer.opens and layer.net.sides[task] >> 1 - layer.side & 1 == 1 and layer.helpers[task] != 0 and not is_sole
    )
    if takeable or owable:
        items.task[at], items.index[task], items.earlier[at], items.count = task, at, earlier, at + 1
        items.value[at], items.size[at] = value_of(layer, task, person), layer.work.size[person, task]
        items.helpers[at] = layer.helpers[task]
        items.takeable |= int(takeable) << at
        items.owable |= int(owable) << at
        items.due |= int(is_owed or is_sole or layer.last[task] <= layer.station) << at


@inline
def _list_tasks(layer: Layer, person: int) -> None:
    items, partner = layer.list, layer.net.partner
    items.count = items.takeable = items.owable = items.paired = items.due = i = 0
    while i < layer.frontier_count:
        task, at = layer.frontier[i], items.count
        both = i + 1 < layer.frontier_count and partner[task] == layer.frontier[i + 1]
        i += 1 + both
        if not (layer.opens or can_take(layer, task, person)):
            continue
        earlier = _earlier_of(layer, task) | (_earlier_of(layer, partner[task]) if partner[task] >= 0 else 0)
        if earlier < 0 or at + 2 > MOST_LISTED:
            layer.complete &= earlier < 0
            continue
        _enter(layer, task, person, earlier | 2 * both << at)
        if both:
            _enter(layer, partner[task], person, earlier | 1 << at)
            if items.count == at + 2:
                items.paired |= 1 << at
            else:
                items.index[task] = items.index[partner[task]] = -1
                items.count, kept = at, (1 << at) - 1
                items.takeable, items.owable, items.due = items.takeable & kept, items.owable & kept, items.due & kept
    layer.steps += layer.frontier_count + 4 * items.count


@inline
def _sort_choices(layer: Layer) -> None:
    items, rest = layer.list, layer.list.takeable
    items.choices = 0
    while rest:
        item, at, rest = lowest_bit(rest), items.choices, rest & rest - 1
        while (
            at
            and items.value[items.order[at - 1]] * items.size[item]
            < items.value[item] * items.size[items.order[at - 1]]
        ):
            items.order[at], at = items.order[at - 1], at - 1
        if items.size[item] == 0:
            for later in range(at, 0, -1):
                items.order[later] = items.order[later - 1]
            at = 0
        items.order[at] = item
        items.choices += 1


@inline
def _take(layer: Layer, depth: int, wanted: int, person: int) -> bool:
    """Fills the next depth with these needed too, and with all among them that cannot be left. False if too much."""
    items, work = layer.list, layer.work
    added = wanted & ~items.taken[depth]
    if added & (items.passed[depth] | ~items.takeable):
        return False
    items.taken[depth + 1], items.passed[depth + 1] = items.taken[depth] | added, items.passed[depth]
    gained, used, needed, row = items.gained[depth], items.used[depth], items.needed[depth], depth
    while added:
        item, added = lowest_bit(added), added & added - 1
        gained, used, needed = gained + items.value[item], used + items.size[item], needed | items.earlier[item]
        for at in range(0, width(work.need), VECTOR_SIZE):
            load = read(items.load, row, at) + read(work.need, person * len(layer.first) + items.task[item], at)
            if exceeds(load, read(work.capacity, 0, at)):
                return False
            write(items.load, depth + 1, at, load)
        row = depth + 1
    items.gained[depth + 1], items.used[depth + 1], items.needed[depth + 1] = gained, used, needed
    return True


@inline
def _with_earlier(layer: Layer, item: int) -> int:
    return 1 << item | layer.list.earlier[item] & ~layer.list.owable


@inline
def _can_be_left(layer: Layer, owed: int) -> bool:
    """A quick test of whether some other person could do all these."""
    items, helpers, size = layer.list, -1, 0.0
    if owed & ~items.owable:
        return False
    while owed:
        item, owed = lowest_bit(owed), owed & owed - 1
        helpers, size = helpers & items.helpers[item], size + layer.work.fastest[items.task[item]]
    return helpers != 0 and size <= layer.work.room


@inline
def _most_value(layer: Layer, depth: int) -> float:
    """Dantzig's bound."""
    items = layer.list
    value, room, decided = (
        items.gained[depth],
        layer.work.room - items.used[depth],
        items.taken[depth] | items.passed[depth],
    )
    whole, barred = room, items.passed[depth] & ~items.owable
    for at in range(items.at[depth], items.choices):
        item = items.order[at]
        if decided >> item & 1 == 0 and items.size[item] <= whole and items.earlier[item] & barred == 0:
            if items.size[item] > room:
                return value + items.value[item] * room / items.size[item] * (1 + 1e-12)
            value, room = value + items.value[item], room - items.size[item]
    return value


@inline
def _least_burden(layer: Layer, owed: int, person: int) -> float:
    """What it adds to the key that the facing person is another, and must be able to do these tasks."""
    items, work = layer.list, layer.work
    best = layer.promise[layer.facing[0]] if layer.facing_count else 0.0
    for i in range(layer.facing_count):
        other, rest, size = layer.facing[i], owed, 0.0
        while rest:
            task, rest = items.task[lowest_bit(rest)], rest & rest - 1
            size += work.size[other, task] if work.size[other, task] >= 0 else math.inf
        if other != person and size <= work.room:
            return layer.promise[other] - best + work.burden * size
    return math.inf if owed else -best


@subroutine
def _offer_load(layer: Layer, depth: int, person: int, key: float) -> None:
    """Only a load to which nothing can be added: doing a task sooner never hurts, whoever does it."""
    items, taken, parent = layer.list, layer.list.taken[depth], layer.parents[layer.visit]
    owed = items.needed[depth] & ~taken
    there = taken | owed
    if not (taken and _can_be_left(layer, owed)) or (taken ^ taken >> 1 ^ there) & items.paired:
        return
    if layer.opens and not layer.probing:
        key += _least_burden(layer, owed, person)
        if not key < threshold(layer):
            return
    rest, passed = items.takeable & ~there & ~(3 * items.paired), items.passed[depth]
    items.passed[depth] = 0
    while rest:
        item = lowest_bit(rest)
        if items.earlier[item] & ~there == 0 and _take(layer, depth, 1 << item, person):
            break
        rest &= rest - 1
    items.passed[depth] = passed
    layer.steps += 8
    if rest:
        return
    for word in range(len(layer.row)):
        layer.row[word] = parent[word] if word < layer.work.owed_at else 0
    add(layer.row, layer.work.people_at, person)
    while there:
        item, there = lowest_bit(there), there & there - 1
        add(layer.row, 0 if taken >> item & 1 else layer.work.owed_at, items.task[item])
    offer(layer, key)


@inline
def _branch(layer: Layer, person: int, key: float) -> None:
    """From depth 1, which holds what is due."""
    items, depth, fresh = layer.list, 1, True
    items.at[1] = 0
    for _ in range(layer.effort):
        layer.steps += 4
        if fresh and key - items.gained[depth] <= threshold(layer):
            _offer_load(layer, depth, person, key - items.gained[depth])
        at, fresh = items.at[depth], False
        owed = items.needed[depth] & items.passed[depth]
        if (
            at == items.choices
            or key - _most_value(layer, depth) > threshold(layer)
            or (owed and not _can_be_left(layer, owed))
        ):
            depth -= 1
            if depth == 0:
                return
            continue
        while at < items.choices and not fresh:
            item, at = items.order[at], at + 1
            if items.taken[depth] >> item & 1 == 0:
                fresh = _take(layer, depth, _with_earlier(layer, item), person)
                items.passed[depth] |= 1 << item
        items.at[depth] = items.at[depth + 1] = at
        depth += fresh
    layer.complete = False


@subroutine
def offer_loads(layer: Layer, person: int, due: int, key: float) -> None:
    """`due` counts the tasks that cannot wait for a later station. `key` is the child's before it gains anything."""
    items = layer.list
    _list_tasks(layer, person)
    needed = rest = items.due
    while rest:
        needed, rest, due = needed | items.earlier[lowest_bit(rest)], rest & rest - 1, due - 1
    items.needed[0] = needed
    for at in range(0, width(items.load), VECTOR_SIZE):
        write(items.load, 1, at, repeat(0))
    if due <= 0 and _take(layer, 0, needed & ~items.owable, person):
        _sort_choices(layer)
        _branch(layer, person, key)
    for item in range(items.count):
        items.index[items.task[item]] = -1
