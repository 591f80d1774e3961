"""With many models: chooses tasks for the open station whose times add up to about the same on all of them.

A load that grows greedily is soon stopped by its longest model. Here loads may be too long on the way, and only sums
count. The cost is then quadratic in the choices, so a tabu search weighs an exchange in the same time for any number of
models. An *option* is a node on one side; option 0 stands for none.
"""

import math

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.rng import Rng, below, uniform

from ..network.arrays import usable_sides
from ..network.resources import Resources
from ..network.timing import append, busy_time, remove
from .open_station import OpenStation, is_unplaced, must_wait, take, try_append
from .params import BlendParams

_NEVER = 1e3  # the cost of a node on both sides
_NEGLIGIBLE = 0.02  # of the scarcest resource's weight


class Blend(Record):
    """Times are in cycles, and costs in their squares."""

    params: BlendParams
    station: OpenStation
    rng: Rng
    profile: FloatTable  # [task, column]: its size, then how far each resource is from its share of that
    turn: Floats  # [node], as in `Priorities`
    sums: Floats  # [column]
    option_of: IntTable  # [node, side], or 0
    options: Ints  # 2 * node + side, in precedence order
    columns: FloatTable  # [side and column, option]
    joint_cost: FloatTable  # [option, option]: what both cost beyond each alone
    has_row: Ints  # [option]: whether that is worked out
    cost: Floats  # [option]: of having it, beside the others that are chosen
    entry_cost: Floats  # [option]: the same, or infinite where it may not be added
    free_at: Ints  # [option]: the exchange from which on it may change again
    chosen: Ints  # begins with option 0, as does the next
    best: Ints
    lead: Floats  # [option]: the best choice's work that waits for it across the station; negative outside that choice
    last_turn: float = math.inf  # of the nodes that are options at this station
    open_sides: int = 0  # for which the options are listed
    count: int = 0  # of options
    best_count: int = 0


def _profile(resources: Resources, cycle: int, params: BlendParams) -> FloatTable:
    """A resource that the line has to spare counts for little, and is left out if it is unlikely ever to bind."""
    sizes = resources.need * resources.ticks / cycle
    share = sizes.sum(axis=0) / sizes.sum(axis=0).max()
    weights = share**params.scarcity
    sizes, share, weights = (each[..., weights > _NEGLIGIBLE] for each in (sizes, share, weights))
    weights /= weights.sum()
    size = sizes @ (weights * share) / (weights @ share**2)
    return np.column_stack((size * math.sqrt(params.fill_price), (sizes - size[:, None] * share) * np.sqrt(weights)))


def new_blend(params: BlendParams, station: OpenStation, resources: Resources, turn: Floats, rng: Rng) -> Blend:
    """With no exchanges it is never used, and takes no memory."""
    profile = _profile(resources, station.capacity.cycle, params) if params.exchanges else np.zeros((0, 1))
    most = params.most_options + 3 if params.exchanges else 0
    options, has_row, free_at, chosen, best = np.zeros((5, most), np.int64)
    cost, entry_cost, lead = np.zeros((3, most))
    return Blend(
        params=params,
        station=station,
        rng=rng,
        turn=turn,
        sums=np.zeros(profile.shape[1]),
        profile=np.ascontiguousarray(profile),
        option_of=np.zeros((len(profile), 2), np.int64),
        options=options,
        columns=np.zeros((2 * profile.shape[1], most)),
        joint_cost=np.zeros((most, most)),
        has_row=has_row,
        cost=cost,
        entry_cost=entry_cost,
        free_at=free_at,
        chosen=chosen,
        best=best,
        lead=lead,
    )


@inline
def _is_listed(blend: Blend, node: int) -> bool:
    return blend.option_of[node, 0] + blend.option_of[node, 1] > 0


@subroutine
def _list_node(blend: Blend, node: int, number: int, open_sides: int) -> None:
    """Gives it options if it could join the listed nodes at this station."""
    station, net, columns = blend.station, blend.station.net, width(blend.profile)
    if blend.count > blend.params.most_options or blend.turn[node] > blend.last_turn:
        return
    if _is_listed(blend, node) or must_wait(station, node, number):
        return
    missing = station.missing[node]
    for i in range(net.before_at[node], net.before_at[node + 1]):
        missing -= _is_listed(blend, net.before[i])
    for side in range(0 if missing else 2):
        if usable_sides(net, node, open_sides) >> side & 1:
            option, partner = blend.count, net.partner[node]
            blend.option_of[node, side], blend.options[option], blend.has_row[option] = option, 2 * node + side, 0
            for column in range(columns):
                blend.columns[side * columns + column, option] = blend.profile[node, column]
                facing = blend.profile[partner, column] if partner >= 0 else 0.0
                blend.columns[(1 - side) * columns + column, option] = facing
            blend.count += 1


@subroutine
def list_options(blend: Blend, number: int, open_sides: int) -> None:
    """For the empty station of this number: the released nodes, then those that they would release, and so on."""
    station, net = blend.station, blend.station.net
    for option in range(1, blend.count):
        blend.option_of[blend.options[option] >> 1, blend.options[option] & 1] = 0
    blend.count, blend.open_sides = 1, open_sides
    for i in range(station.released_count[0]):
        _list_node(blend, station.released[i], number, open_sides)
    option = 1
    while option < blend.count:
        node = blend.options[option] >> 1
        for i in range(net.after_at[node], net.after_at[node + 1]):
            _list_node(blend, net.after[i], number, open_sides)
        option += 1


@inline
def _price_arcs(blend: Blend, option: int, starts: Ints, neighbours: Ints) -> None:
    """A node pays for each missing predecessor, and gets that back for each that is chosen too."""
    node = blend.options[option] >> 1
    for i in range(starts[node], starts[node + 1]):
        for side in range(2):
            blend.joint_cost[option, blend.option_of[neighbours[i], side]] -= blend.params.arc_price


@subroutine
def _work_out_row(blend: Blend, option: int) -> None:
    net, row, count = blend.station.net, blend.joint_cost[option], blend.count
    for other in range(count):
        row[other] = 0.0
    for column in range(len(blend.columns)):
        values, factor = blend.columns[column], 2 * blend.columns[column, option]
        for other in range(count if factor else 0):
            row[other] += factor * values[other]
    _price_arcs(blend, option, net.before_at, net.before)
    _price_arcs(blend, option, net.after_at, net.after)
    row[blend.option_of[blend.options[option] >> 1, 1 - (blend.options[option] & 1)]] = _NEVER
    row[0] = row[option] = 0.0
    blend.has_row[option] = 1


@inline
def _start_empty(blend: Blend, value: Floats, size: Floats) -> None:
    params, station = blend.params, blend.station
    target = math.sqrt(params.fill_price) * (params.most_fill - params.fill_range * uniform(blend.rng))
    for option in range(1, blend.count):
        node = blend.options[option] >> 1
        cost = params.arc_price * station.missing[node]
        cost -= params.bonus_weight * (value[node] - size[node]) / station.capacity.cycle
        cost -= 2 * target * (blend.columns[0, option] + blend.columns[width(blend.profile), option])
        for column in range(len(blend.columns)):
            cost += blend.columns[column, option] * blend.columns[column, option]
        blend.cost[option], blend.free_at[option] = cost, below(blend.rng, params.first_tenure)


@inline
def _best_exchange(blend: Blend, length: int, now: int) -> tuple[int, int, float]:
    """The place of the chosen option to drop, the option to add, and the change in cost."""
    entry, count, place, added, least = blend.entry_cost, blend.count, 0, 0, math.inf
    for option in range(count):
        entry[option] = blend.cost[option] if blend.free_at[option] <= now else math.inf
    for at in range(length):
        entry[blend.chosen[at]] = math.inf
    for at in range(length):
        dropped = blend.chosen[at]
        if blend.free_at[dropped] <= now:
            row, limit = blend.joint_cost[dropped], least + blend.cost[dropped]
            better = 0
            for option in range(count):  # no branches: mostly there is none
                better += entry[option] - row[option] < limit
            for option in range(count if better else 0):
                if entry[option] - row[option] < limit:
                    place, added, limit = at, option, entry[option] - row[option]
            least = limit - blend.cost[dropped]
        entry[0] = 0.0
    return place, added, least


@subroutine
def choose_blend(blend: Blend, value: Floats, size: Floats) -> None:
    """Searches the listed options. Nodes are favoured by how much their value is above their size."""
    params, chosen, length, total, least = blend.params, blend.chosen, 1, 0.0, math.inf
    _start_empty(blend, value, size)
    blend.best_count = 1
    for now in range(params.exchanges):
        place, added, change = _best_exchange(blend, length, now)
        if change > _NEVER / 2:
            continue
        dropped = chosen[place]
        if place:
            length -= 1
            chosen[place], blend.free_at[dropped] = chosen[length], now + 2 + below(blend.rng, params.out_tenure)
        if added:
            chosen[length], blend.free_at[added] = added, now + 2 + below(blend.rng, params.in_tenure)
            length += 1
            if not blend.has_row[added]:
                _work_out_row(blend, added)
        cost, gained, lost = blend.cost, blend.joint_cost[added], blend.joint_cost[dropped]
        for option in range(blend.count):
            cost[option] += gained[option] - lost[option]
        total += change
        if total < least:
            least, blend.best_count = total, length
            for at in range(length):
                blend.best[at] = chosen[at]
    _work_out_leads(blend, size)


@inline
def _work_out_leads(blend: Blend, size: Floats) -> None:
    net, lead = blend.station.net, blend.lead
    for option in range(blend.count):
        lead[option] = -1.0
    for at in range(1, blend.best_count):
        lead[blend.best[at]] = 0.0
    for option in range(blend.count - 1, 0, -1):
        node, own_side = blend.options[option] >> 1, blend.options[option] & 1
        if lead[option] < 0:
            continue
        lead[option] = blend.station.capacity.cycle * (net.partner[node] >= 0)
        for i in range(net.after_at[node], net.after_at[node + 1]):
            for side in range(2):
                onwards = lead[blend.option_of[net.after[i], side]]
                if onwards > 0 or (onwards == 0 and side != own_side):
                    lead[option] = max(lead[option], onwards + size[net.after[i]])


@subroutine
def unevenness(blend: Blend, depth: int) -> float:
    """Of the open station's load: each operator's standard deviation over the models, added up, in ticks."""
    station, sums, columns, result = blend.station, blend.sums, width(blend.profile), 0.0
    for side in range(2):
        for column in range(columns):
            sums[column] = 0.0
        for i in range(depth):
            task = station.load[i] >> 1 if station.load[i] & 1 == side else station.net.partner[station.load[i] >> 1]
            for column in range(columns if task >= 0 else 0):
                sums[column] += blend.profile[task, column]
        squares = 0.0
        for column in range(1, columns):
            squares += sums[column] * sums[column]
        result += math.sqrt(squares)
    return result * station.capacity.cycle


@subroutine
def lay_out_blend(blend: Blend, work: Ints, models: int) -> int:
    """Puts the best choice into the empty station, as far as it fits, in an order with few waits. Returns the depth."""
    params, station, schedule, depth = blend.params, blend.station, blend.station.schedule, 0
    while True:
        best, best_score = -1, -math.inf
        before = busy_time(schedule, 2 * depth) + busy_time(schedule, 2 * depth + 1)
        for at in range(1, blend.best_count):
            option = blend.best[at]
            node, side = blend.options[option] >> 1, blend.options[option] & 1
            if station.missing[node] or not is_unplaced(station, node):
                continue
            fits = try_append(station, depth, node, side)
            remove(schedule, node)
            wait = busy_time(schedule, 2 * depth + 2) + busy_time(schedule, 2 * depth + 3) - before - work[node]
            score = blend.lead[option] + params.order_noise * station.capacity.cycle * uniform(blend.rng)
            score -= (params.order_wait_price * wait + busy_time(schedule, 2 * depth + side)) / models
            if fits and score > best_score:
                best, best_score = blend.options[option], score
        if best < 0:
            return depth
        append(schedule, depth, best >> 1, best & 1)
        take(station, depth, best >> 1, best & 1)
        depth += 1
