"""The best loads for one team after one parent: a knapsack with precedence, by branch and bound."""

import math

from taktline_service.jit import inline, subroutine, width
from taktline_service.jit.vectors import VECTOR_SIZE, count_bits, exceeds, lowest_bit, read, repeat, write

from .layer import MOST_LISTED, RANKS, Layer, add, has, is_member, offer, threshold
from .ordering import find_order

_TRIES, _TRIES_FOR_BEST = 60, 400  # at a station's order
# In operators of work:
_MOST_OVERLOAD = 0.06  # that is left to the annealer
_OVERLOAD_PRICE = 2.0
_TOOL_PRICE = 0.15  # for each station that has a scarce one


@inline
def value_of(layer: Layer, task: int, team: int) -> float:
    """What the task would cost the others."""
    value = price = layer.price[task, RANKS - 1]
    for rank in range(RANKS - 1):
        if is_member(layer, team, layer.holder[task, rank]):
            value += layer.price[task, rank] - price
    return value


@inline
def can_do(layer: Layer, task: int, team: int) -> bool:
    return layer.work.size[team, task] >= 0 and layer.work.benches[task] <= layer.copies


@inline
def can_take(layer: Layer, task: int, team: int) -> bool:
    return can_do(layer, task, team) and layer.net.sides[task] >> layer.side & 1 == 1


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
def _enter(layer: Layer, task: int, team: int, earlier: int) -> None:
    items, row, at = layer.list, layer.parents[layer.visit], layer.list.count
    is_owed, is_paired = has(row, layer.work.owed_at, task), layer.net.partner[task] >= 0
    takeable = can_take(layer, task, team) and (layer.opens or is_owed or not is_paired)
    is_sole = layer.holder[task, 1] < 0 and is_member(layer, team, layer.holder[task, 0])
    owable = (
        layer.opens and layer.net.sides[task] >> 1 - layer.side & 1 == 1 and layer.helpers[task] != 0 and not is_sole
    )
    if takeable or owable:
        items.task[at], items.index[task], items.earlier[at], items.count = task, at, earlier, at + 1
        items.value[at], items.size[at] = value_of(layer, task, team), layer.work.size[team, task]
        items.helpers[at] = layer.helpers[task]
        items.takeable |= int(takeable) << at
        items.owable |= int(owable) << at
        items.due |= int(is_owed or is_sole or task == layer.bench_task or layer.last[task] <= layer.station) << at


@inline
def _list_tasks(layer: Layer, team: int) -> None:
    items, partner = layer.list, layer.net.partner
    items.count = items.takeable = items.owable = items.paired = items.due = i = 0
    while i < layer.frontier_count:
        task, at = layer.frontier[i], items.count
        both = i + 1 < layer.frontier_count and partner[task] == layer.frontier[i + 1]
        i += 1 + both
        if not (layer.opens or can_take(layer, task, team)):
            continue
        earlier = _earlier_of(layer, task) | (_earlier_of(layer, partner[task]) if partner[task] >= 0 else 0)
        if earlier < 0 or at + 2 > MOST_LISTED:
            layer.complete &= earlier < 0
            continue
        _enter(layer, task, team, earlier | 2 * both << at)
        if both:
            _enter(layer, partner[task], team, earlier | 1 << at)
            if items.count == at + 2:
                items.paired |= 1 << at
            else:
                items.index[task] = items.index[partner[task]] = -1
                items.count, kept = at, (1 << at) - 1
                items.takeable, items.owable, items.due = items.takeable & kept, items.owable & kept, items.due & kept
    layer.steps += layer.frontier_count + 4 * items.count


@subroutine
def _tie_groups(layer: Layer) -> None:
    """Whatever needs one of the nodes that must share a station needs them all."""
    items, ring, done = layer.list, layer.ordering.groups.next_tied, layer.parents[layer.visit]
    for item in range(items.count):
        node = layer.lead[items.task[item]]
        member, group = ring[node], 0
        while member != node:
            if not has(done, 0, member):
                at = items.index[member]
                group |= 1 << at | items.earlier[at] if at >= 0 else 1 << MOST_LISTED
            member = ring[member]
        for other in range(items.count if group else 0):
            if other == item or items.earlier[other] >> item & 1:
                items.earlier[other] |= group & ~(1 << other)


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
def _take(layer: Layer, depth: int, wanted: int, team: int) -> bool:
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
            load = read(items.load, row, at) + read(work.need, team * len(layer.first) + items.task[item], at)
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
    """A quick test of whether some other team could do all these."""
    items, helpers, size = layer.list, -1, 0.0
    if owed & ~items.owable:
        return False
    while owed:
        item, owed = lowest_bit(owed), owed & owed - 1
        helpers, size = helpers & items.helpers[item], size + layer.work.fastest[items.task[item]] / layer.copies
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
def _least_burden(layer: Layer, owed: int, team: int) -> float:
    """What it adds to the key that the facing team is another, and must be able to do these tasks."""
    items, work = layer.list, layer.work
    best = layer.promise[layer.facing[0]] if layer.facing_count else 0.0
    for i in range(layer.facing_count):
        other, rest, size = layer.facing[i], owed, 0.0
        while rest:
            task, rest = items.task[lowest_bit(rest)], rest & rest - 1
            size += work.size[other, task] if work.size[other, task] >= 0 else math.inf
        for seat in range(layer.copies):
            size += math.inf if is_member(layer, team, work.members[other, seat]) else 0.0
        if size <= work.room:
            return layer.promise[other] - best + work.burden * size
    return math.inf if owed else -best


@inline
def copies_price(layer: Layer) -> float:
    """For one side."""
    return (layer.copies - 1) * layer.work.copy_price * layer.work.room


@inline
def closes(layer: Layer) -> bool:
    """Whether this is the second side of a station."""
    return layer.net.side_count == 2 and not layer.opens


@inline
def _write_load(layer: Layer, taken: int, team: int) -> None:
    """What the station's first side has, if this is the second, and these listed tasks."""
    load, ordering, earlier = layer.load, layer.ordering, layer.parent_loads[layer.visit]
    for at in range(1 + earlier[0] if closes(layer) else 1):
        load[at] = earlier[at] if closes(layer) else 0
    while taken:
        task, taken = layer.list.task[lowest_bit(taken)], taken & taken - 1
        if layer.net.partner[task] < 0 or not closes(layer):
            load[0] += 1
            load[load[0]] = 2 * layer.lead[task] + (layer.side ^ (layer.lead[task] != task))
    load[len(load) - 1] = ordering.team[layer.side] = team
    ordering.team[1 - layer.side] = earlier[len(load) - 1] if closes(layer) else len(layer.loss)


@subroutine
def offer_in_order(layer: Layer, taken: int, team: int, key: float) -> None:
    """Offers the row, in which the team has these listed tasks, unless their station is far from fitting."""
    debt, price, load = layer.parent_debt[layer.visit] + copies_price(layer), 0.0, layer.load
    if layer.timed and not layer.probing:
        _write_load(layer, taken, team)
        layer.ordering.tries = _TRIES_FOR_BEST if key < layer.best_key else _TRIES
        before, tools = layer.ordering.steps, 0
        over = find_order(layer.ordering, load, layer.copies, not layer.opens)
        layer.steps += layer.ordering.steps - before
        for at in range(1, load[0] + 1):
            tools |= layer.work.tools[load[at] >> 1]
        price = layer.work.room * (_OVERLOAD_PRICE * over + _TOOL_PRICE * count_bits(tools))
        if over > _MOST_OVERLOAD or key + price > threshold(layer):
            return
    offer(layer, key + price, debt if layer.opens else debt + price)


@subroutine
def _offer_load(layer: Layer, depth: int, team: int, key: float) -> None:
    """Where loads decide, only one to which nothing can be added: doing a task sooner never hurts."""
    items, taken, parent = layer.list, layer.list.taken[depth], layer.parents[layer.visit]
    owed = items.needed[depth] & ~taken
    there = taken | owed
    if not (taken and _can_be_left(layer, owed)) or (taken ^ taken >> 1 ^ there) & items.paired:
        return
    if layer.opens and not layer.probing:
        key += _least_burden(layer, owed, team)
        if not key < threshold(layer):
            return
    rest, passed = items.takeable & ~there & ~(3 * items.paired), items.passed[depth]
    items.passed[depth], rest = 0, 0 if layer.timed else rest
    while rest:
        item = lowest_bit(rest)
        if items.earlier[item] & ~there == 0 and _take(layer, depth, 1 << item, team):
            break
        rest &= rest - 1
    items.passed[depth] = passed
    layer.steps += 8
    if rest:
        return
    for word in range(len(layer.row)):
        layer.row[word] = parent[word] if word < layer.work.owed_at else 0
    for seat in range(layer.copies):
        add(layer.row, layer.work.people_at, layer.work.members[team, seat])
    while there:
        item, there = lowest_bit(there), there & there - 1
        add(layer.row, 0 if taken >> item & 1 else layer.work.owed_at, items.task[item])
    offer_in_order(layer, taken, team, key)


@inline
def _branch(layer: Layer, team: int, key: float) -> None:
    """From depth 1, which holds what is due."""
    items, depth, fresh = layer.list, 1, True
    items.at[1] = 0
    for _ in range(layer.effort):
        layer.steps += 4
        if fresh and key - items.gained[depth] <= threshold(layer):
            _offer_load(layer, depth, team, key - items.gained[depth])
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
                fresh = _take(layer, depth, _with_earlier(layer, item), team)
                items.passed[depth] |= 1 << item
        items.at[depth] = items.at[depth + 1] = at
        depth += fresh
    layer.complete = False


@subroutine
def offer_loads(layer: Layer, team: int, due: int, key: float) -> None:
    """`due` counts the tasks that cannot wait for a later station. `key` is the child's before it gains anything."""
    items = layer.list
    _list_tasks(layer, team)
    if len(layer.ordering.groups.kind):
        _tie_groups(layer)
    needed = rest = items.due
    while rest:
        needed, rest, due = needed | items.earlier[lowest_bit(rest)], rest & rest - 1, due - 1
    items.needed[0] = needed
    for at in range(0, width(items.load), VECTOR_SIZE):
        write(items.load, 1, at, repeat(0))
    if due <= 0 and _take(layer, 0, needed & ~items.owable, team):
        _sort_choices(layer)
        _branch(layer, team, key)
    for item in range(items.count):
        items.index[items.task[item]] = -1
