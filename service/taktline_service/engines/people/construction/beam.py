"""Gives each partial plan of a layer its children.

A task that is left has a price: its cost for the cheapest people who have no place yet. So a person who is placed too
soon, or who leaves undone what few others can do, makes a dear child.
"""

import math

from taktline_service.jit import inline, kernel, subroutine, width
from taktline_service.jit.vectors import count_bits

from .layer import MOST_FACING, RANKS, Layer, has, threshold
from .loads import can_do, can_take, closes, copies_price, offer_in_order, offer_loads, value_of

_WARNING = 5  # stations before its last, from which a task grows urgent
_STRANDED = 10.0  # operators of work, for a task that is left with too few people for its benches
_LESS_PROMISING = 0.35  # operators of work by which someone may do worse than the best, and still be considered


@inline
def _price_without(layer: Layer, task: int, gone: int) -> float:
    """Once the person of this rank has a place. A task with benches goes by the last whom it needs."""
    work, holder, price = layer.work, layer.holder[task], 0.0
    first = min(work.benches[task], RANKS - 1) - 1
    cheapest = work.cost[holder[first + (gone <= first and holder[first + 1] >= 0)], task]
    if first and gone <= first and holder[first + 1] < 0:
        return _STRANDED * work.room
    for rank in range(RANKS - 1):
        at = first + rank + (first + rank >= gone)
        cost = work.cost[holder[at], task] if at < RANKS and holder[at] >= 0 else math.inf
        price += work.blend[rank] * min(cost, work.scarcity * cheapest)
    return price * (1 + work.urgency * max(1 - (layer.last[task] - layer.station) / _WARNING, 0.0))


@inline
def _least_size(layer: Layer, task: int) -> float:
    """For anyone who is left."""
    return max(layer.work.fastest[task], layer.work.size[layer.holder[task, 0], task] / layer.work.markup)


@subroutine
def _price_tasks(layer: Layer) -> float:
    """Returns the least size of all that is left, or infinity if nobody is left for some task."""
    work, row, least = layer.work, layer.parents[layer.visit], 0.0
    layer.left = 0.0
    for person in range(len(layer.loss)):
        layer.loss[person], layer.sole[person] = 0.0, 0
    for task in range(len(layer.first)):
        if has(row, 0, task):
            continue
        holder, found, at, helpers = layer.holder[task], 0, work.ranked_at[task], 0
        while found < RANKS and at < work.ranked_at[task + 1]:
            holder[found], at = work.ranked[at], at + 1
            if not has(row, work.people_at, holder[found]):
                helpers, found = helpers | 1 << (holder[found] & 63), found + 1
        if found < min(work.benches[task], RANKS):
            return math.inf
        for rank in range(found, RANKS):
            holder[rank] = -1
        layer.able[task] = helpers if found < RANKS else -1
        layer.sole[holder[0]] += found == 1 and layer.last[task] > layer.station and not has(row, work.owed_at, task)
        layer.price[task, RANKS - 1] = price = _price_without(layer, task, RANKS - 1)
        for rank in range(min(found, RANKS - 1)):
            layer.price[task, rank] = _price_without(layer, task, rank)
            layer.loss[holder[rank]] += layer.price[task, rank] - price
        layer.left, least = layer.left + price, least + _least_size(layer, task)
        layer.steps += 6
    return least


@inline
def _enter_by_reach(layer: Layer, at: int) -> None:
    """The nearest come first, since a long frontier is cut short."""
    tasks, task = layer.frontier, layer.frontier[at]
    while at and layer.reach[tasks[at - 1]] > layer.reach[task]:
        tasks[at], at = tasks[at - 1], at - 1
    tasks[at] = task


@subroutine
def _find_frontier(layer: Layer) -> int:
    """Returns how many tasks cannot wait for a later station, whoever is placed here."""
    net, work, row, due = layer.net, layer.work, layer.parents[layer.visit], 0
    layer.frontier_count = 0
    for i in range(len(net.nodes)):
        node, reach, size = net.nodes[i], 0.0, 0.0
        task, count = node, layer.frontier_count
        while task >= 0:
            if not has(row, 0, task):
                layer.frontier[count], count = task, count + 1
                size = max(size, _least_size(layer, task))
                due += layer.last[task] <= layer.station or has(row, work.owed_at, task)
                reach = math.inf if layer.first[task] > layer.station else reach
            task = net.partner[node] if task == node else -1
        if count > layer.frontier_count:
            for k in range(net.before_at[node], net.before_at[node + 1]):
                reach = max(reach, layer.reach[net.before[k]])
        layer.reach[node] = layer.reach[node if net.partner[node] < 0 else net.partner[node]] = reach + size
        if reach + size <= work.room * width(work.members):
            for k in range(layer.frontier_count, count):
                _enter_by_reach(layer, k)
            layer.frontier_count = count
    layer.steps += len(net.nodes)
    return due


@subroutine
def _try_team(layer: Layer, team: int, due: int, key: float) -> None:
    """After a quick bound, as if the team took all that they are fast at and filled up at par."""
    work = layer.work
    key, gain = key + copies_price(layer), work.room * layer.copies
    for seat in range(layer.copies):
        person = work.members[team, seat]
        if person == len(layer.loss) or has(layer.parents[layer.visit], work.people_at, person):
            return
        key, due = key + layer.loss[person], due + layer.sole[person]
    for i in range(layer.frontier_count):
        task = layer.frontier[i]
        if can_take(layer, task, team):
            gain += max(value_of(layer, task, team) - work.size[team, task] * layer.copies, 0.0)
    layer.steps += layer.frontier_count >> 1
    if key - gain <= threshold(layer):
        offer_loads(layer, team, due, key)


@subroutine
def _find_facing(layer: Layer, due: int) -> float:
    """Lists those who could do best on the second side, and returns what the best of them promises.

    Otherwise the first side would take its pick and leave the rest to someone who does not belong here.
    """
    for i in range(layer.frontier_count):
        layer.helpers[layer.frontier[i]] = layer.able[layer.frontier[i]]
    facing, count, team_at = layer.facing, 0, layer.work.team_at
    layer.probing, layer.side = True, 1 - layer.side
    for team in range(team_at[layer.copies], team_at[layer.copies + layer.may_face]):
        enough = layer.promise[facing[0]] + _LESS_PROMISING * layer.work.room if count else layer.work.room
        layer.probed = enough = min(enough, layer.promise[facing[count - 1]]) if count == MOST_FACING else enough
        _try_team(layer, team, due, 0.0)
        if layer.probed < enough:
            layer.promise[team], at = layer.probed, count
            while at and layer.promise[facing[at - 1]] > layer.probed:
                facing[at], at = facing[at - 1], at - 1
            facing[at], count = team, min(count + 1, MOST_FACING)
    layer.probing, layer.side, layer.facing_count = False, 1 - layer.side, count
    for i in range(layer.frontier_count):
        task, helpers = layer.frontier[i], 0
        for at in range(count):
            helpers |= int(can_do(layer, task, facing[at])) << at
        layer.helpers[task] = helpers
    return layer.promise[facing[0]] if count else 0.0


@inline
def _fill(layer: Layer, due: int, people: int) -> None:
    """With each team of as many as the station has copies. There are `people` left to place."""
    work, row, key = layer.work, layer.parents[layer.visit], layer.left + layer.parent_debt[layer.visit]
    key += _find_facing(layer, due) if layer.opens else 0.0
    for team in range(work.team_at[layer.copies], work.team_at[layer.copies + 1]):
        if layer.is_open and people >= layer.copies:
            _try_team(layer, team, due, key)
    key += copies_price(layer)
    if layer.may_idle and (layer.opens or not due) and layer.bench_task < 0 and key <= threshold(layer):
        for word in range(len(row)):
            layer.row[word] = row[word]
        offer_in_order(layer, 0, len(layer.loss), key)


@inline
def _visit(layer: Layer, people: int) -> None:
    """A station has the copies of its first side or, while that is to come, one and those of the nearest benches."""
    work, due, load = layer.work, _find_frontier(layer), layer.parent_loads[layer.visit]
    first_team = load[len(load) - 1] if closes(layer) else len(layer.loss)
    layer.copies, layer.bench_task, at = 1, -1, 0
    while first_team >= work.team_at[layer.copies + 1]:
        layer.copies += 1
    while True:
        is_further = layer.bench_task >= 0 and layer.last[layer.bench_task] > layer.station
        _fill(layer, due + (is_further and layer.holder[layer.bench_task, 1] >= 0), people)
        while at < layer.frontier_count and work.benches[layer.frontier[at]] <= layer.copies:
            at += 1
        if at == layer.frontier_count or first_team != len(layer.loss):
            return
        layer.bench_task, layer.copies = layer.frontier[at], work.benches[layer.frontier[at]]


@kernel
def extend_layer(layer: Layer, steps: int) -> None:
    """Visits further parents for about `steps`."""
    work, end = layer.work, layer.steps + steps
    while layer.visit < layer.parent_count and layer.steps < end:
        people = layer.most_people
        for word in range(work.people_at, work.owed_at):
            people -= count_bits(layer.parents[layer.visit, word])
        if _price_tasks(layer) <= work.room * min(people, layer.operators_left * width(work.members)):
            _visit(layer, people)
        layer.visit += 1
