"""Gives each partial plan of a layer its children.

A task that is left has a price: its cost for the cheapest people who have no place yet. So a person who is placed too
soon, or who leaves undone what few others can do, makes a dear child.
"""

import math

from taktline_service.jit import inline, kernel, subroutine
from taktline_service.jit.vectors import count_bits

from .layer import MOST_FACING, RANKS, Layer, has, offer, threshold
from .loads import can_take, offer_loads, value_of

_LESS_PROMISING = 0.35  # operators of work by which someone may do worse than the best, and still be considered


@inline
def _price_without(layer: Layer, task: int, gone: int) -> float:
    """Once the person of this rank has a place. With nobody else left, that person's own cost."""
    work, holder, price = layer.work, layer.holder[task], 0.0
    cheapest = work.cost[holder[1] if gone == 0 and holder[1] >= 0 else holder[0], task]
    for rank in range(RANKS - 1):
        person = holder[rank + (rank >= gone)]
        cost = work.cost[person, task] if person >= 0 else math.inf
        price += work.blend[rank] * min(cost, work.scarcity * cheapest)
    return price


@inline
def _least_size(layer: Layer, task: int) -> float:
    """For anyone who is left."""
    return max(layer.work.fastest[task], layer.work.cost[layer.holder[task, 0], task] / layer.work.markup)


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
        if found == 0:
            return math.inf
        for rank in range(found, RANKS):
            holder[rank] = -1
        layer.helpers[task] = helpers if found < RANKS else -1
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
        if reach + size <= work.room:
            for k in range(layer.frontier_count, count):
                _enter_by_reach(layer, k)
            layer.frontier_count = count
    layer.steps += len(net.nodes)
    return due


@subroutine
def _try_person(layer: Layer, person: int, due: int, key: float) -> None:
    """After a quick bound, as if the person took all that they are fast at and filled up at par."""
    if has(layer.parents[layer.visit], layer.work.people_at, person):
        return
    gain = layer.work.room
    for i in range(layer.frontier_count):
        task = layer.frontier[i]
        if can_take(layer, task, person):
            gain += max(value_of(layer, task, person) - layer.work.size[person, task], 0.0)
    layer.steps += layer.frontier_count >> 1
    if key + layer.loss[person] - gain <= threshold(layer):
        offer_loads(layer, person, due + layer.sole[person], key + layer.loss[person])


@subroutine
def _find_facing(layer: Layer, due: int) -> float:
    """Lists those who could do best on the second side, and returns what the best of them promises.

    Otherwise the first side would take its pick and leave the rest to someone who does not belong here.
    """
    facing, count = layer.facing, 0
    layer.probing, layer.side = True, 1 - layer.side
    for person in range(len(layer.loss) if layer.may_face else 0):
        enough = layer.promise[facing[0]] + _LESS_PROMISING * layer.work.room if count else layer.work.room
        layer.probed = enough = min(enough, layer.promise[facing[count - 1]]) if count == MOST_FACING else enough
        _try_person(layer, person, due, 0.0)
        if layer.probed < enough:
            layer.promise[person], at = layer.probed, count
            while at and layer.promise[facing[at - 1]] > layer.probed:
                facing[at], at = facing[at - 1], at - 1
            facing[at], count = person, min(count + 1, MOST_FACING)
    layer.probing, layer.side, layer.facing_count = False, 1 - layer.side, count
    for i in range(layer.frontier_count):
        task, helpers = layer.frontier[i], 0
        for at in range(count):
            helpers |= int(layer.work.size[facing[at], task] >= 0) << at
        layer.helpers[task] = helpers
    return layer.promise[facing[0]] if count else 0.0


@kernel
def extend_layer(layer: Layer, steps: int) -> None:
    """Visits further parents for about `steps`."""
    work, end = layer.work, layer.steps + steps
    while layer.visit < layer.parent_count and layer.steps < end:
        row, people = layer.parents[layer.visit], layer.most_people
        for word in range(work.people_at, work.owed_at):
            people -= count_bits(row[word])
        if _price_tasks(layer) <= work.room * min(people, layer.operators_left):
            due = _find_frontier(layer)
            key = layer.left + (_find_facing(layer, due) if layer.opens else 0.0)
            for person in range(len(layer.loss) if layer.is_open and people else 0):
                _try_person(layer, person, due, key)
            if layer.may_idle and (layer.opens or not due) and key <= threshold(layer):
                for word in range(len(row)):
                    layer.row[word] = row[word]
                offer(layer, key)
        layer.visit += 1
