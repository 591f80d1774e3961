"""Searches for any station's loads: one is filled greedily, then partly emptied and refilled many times."""

import math

from taktline_service.jit import inline, subroutine
from taktline_service.jit.rng import below, uniform

from ..network.arrays import usable_sides
from ..network.barred import is_barred
from ..network.fit import has_room
from ..network.timing import append, busy_time, end_time, remove
from .blending import choose_blend, lay_out_blend, list_options
from .layer import Beam, affordable, moves_saved, offer, rank, sides_used, wanted
from .open_station import HERE, first_stranded, is_unplaced, must_wait, rewind, take, tied_to, try_append

_LISTED, _SEEN, _LIST = 0, 1, 2  # in a shortlist: its length, the released nodes looked at, and its nodes


@inline
def _shorten_list(beam: Beam, depth: int, side: int) -> int:
    """Keeps the side's list to the unplaced nodes that there is room for. Only a copy of the station adds room."""
    station, nodes = beam.open_station, beam.shortlist[side]
    end = _LIST + nodes[_LISTED]
    for i in range(nodes[_SEEN], station.released_count[depth]):
        nodes[end] = node = station.released[i]
        end += is_unplaced(station, node) & (station.net.sides[node] >> side & 1)
    count = 0
    for i in range(_LIST, end):  # no branches: most nodes fail here, and unpredictably
        nodes[_LIST + count] = node = nodes[i]
        count += is_unplaced(station, node) & has_room(station.capacity, station.schedule, 2 * depth + side, node)
    nodes[_LISTED], nodes[_SEEN] = count, station.released_count[depth]
    return count


@inline
def _forget_lists(beam: Beam) -> None:
    for side in range(2):
        beam.shortlist[side, _LISTED] = beam.shortlist[side, _SEEN] = 0


@inline
def _choose(beam: Beam, depth: int, side: int, open_sides: int, only_due: bool) -> int:
    """The most appealing node that fits on this side, or -1.

    A node is due at its last station, before a barred one, or with its group.
    """
    params, priorities, station = beam.params, beam.priorities, beam.open_station
    schedule, cycle = station.schedule, station.capacity.cycle
    before = busy_time(schedule, 2 * depth) + busy_time(schedule, 2 * depth + 1)
    wait_price, skew_price = params.wait_price / beam.models, params.skew_price / beam.models
    best, best_score, compared, timed = -1, -math.inf, 0, 0
    for i in range(_shorten_list(beam, depth, side)):
        node = beam.shortlist[side, _LIST + i]
        if station.net.partner[node] >= 0 and open_sides != 3:
            continue
        if must_wait(station, node, beam.station) or beam.banned[node] == beam.loads:
            continue
        due = station.windows.last[node] + beam.delay <= beam.station or tied_to(station, node, HERE)
        due |= is_barred(station.windows.barred, node, beam.station + 1)
        if only_due and not due:
            continue
        worth = moves_saved(beam, node, side) if params.move_price else 0.0
        if worth < 0 and worth + priorities.value[node] < 0:
            continue
        timed += 1
        fits = try_append(station, depth, node, side)
        remove(schedule, node)
        if not fits:
            continue
        own = busy_time(schedule, 2 * depth + 2 + side)
        wait = own + busy_time(schedule, 2 * depth + 3 - side) - before - priorities.work[node]
        score = priorities.appeal[node] + worth + params.noise * cycle * uniform(beam.rng)
        score -= wait_price * wait + skew_price * (end_time(schedule, 2 * depth + 2 + side) * beam.models - own)
        if due:
            score += params.due_appeal * cycle
        if score > best_score:
            best, best_score = node, score
        compared += 1
        if compared == params.candidates:
            break
    beam.steps += (timed + station.released_count[depth] // 6 + 6) >> 3
    return best


@inline
def _fill(beam: Beam, depth: int, open_sides: int) -> int:
    """Adds nodes, on the side that lags if it can, until none fits. Returns the load's length.

    What the rules ask for may fit only if a side stays idle for it, so at times the due nodes go first.
    """
    station = beam.open_station
    only_due, retried = depth == 0 and not beam.slides and below(beam.rng, 2) == 0, False
    _forget_lists(beam)
    while True:
        left, right = busy_time(station.schedule, 2 * depth), busy_time(station.schedule, 2 * depth + 1)
        coin = below(beam.rng, 2)
        side, node, tries = coin if only_due else int(left + coin > right), -1, 0
        choosy = only_due or (retried and first_stranded(station, depth) < depth)
        while node < 0 and tries < 2:
            if open_sides >> side & 1:
                node = _choose(beam, depth, side, open_sides, choosy)
            side, tries = side ^ (node < 0), tries + 1
        if node >= 0:
            append(station.schedule, depth, node, side)
            take(station, depth, node, side)
            depth += 1
            if station.schedule.copies[depth] > station.schedule.copies[depth - 1]:
                _forget_lists(beam)
            continue
        stranded = first_stranded(station, depth)
        if stranded == depth:
            if not only_due:
                return depth
            only_due = False
            continue
        if retried or below(beam.rng, 2):
            beam.banned[station.load[stranded] >> 1] = beam.loads
        else:
            retried = True
        depth = rewind(station, depth, stranded)
        _forget_lists(beam)


@inline
def _sides_to_use(beam: Beam, first_start: bool) -> int:
    """Both sides, unless a fresh start should try to spare an operator."""
    station = beam.open_station
    open_sides = station.windows.open_sides[beam.station]
    short = beam.operators - beam.plans.operators[beam.parent] < 2 * (
        beam.stations - beam.station - beam.plans.copies[beam.parent]
    )
    sparing = short or station.left[0, 0] <= beam.supply[0, 0]
    if open_sides == 3 and sparing and not first_start and below(beam.rng, 2):
        return 1 + below(beam.rng, 2)
    return open_sides


@inline
def _rebuild(beam: Beam, depth: int, length: int, open_sides: int, change: bool) -> int:
    """Lays the held load out again. A change leaves three nodes out, and mostly puts a new one in their midst."""
    station, held, rng = beam.open_station, beam.held, beam.rng
    gone = gone_too = gone_three = added_at = length
    if change:
        gone, gone_too, gone_three = below(rng, length), below(rng, length), below(rng, length)
        added_at = below(rng, length + (length >> 3))
    same, first_change = 0, min(min(min(gone, gone_too), min(gone_three, added_at)), depth)
    while same < first_change and station.load[same] == held[same]:
        same += 1
    depth, at = rewind(station, depth, same), same
    while at < length:
        if at == added_at:
            node, side, added_at = station.released[below(rng, station.released_count[depth])], held[gone] & 1, -1
            side ^= 1 - (usable_sides(station.net, node, open_sides) >> side & 1)
        else:
            node, side, at = held[at] >> 1, held[at] & 1, at + 1
            if (at - 1 == gone) | (at - 1 == gone_too) | (at - 1 == gone_three):
                continue
        if station.missing[node] or not is_unplaced(station, node) or must_wait(station, node, beam.station):
            continue
        if not usable_sides(station.net, node, open_sides) >> side & 1:
            continue
        if try_append(station, depth, node, side):
            take(station, depth, node, side)
            depth += 1
        else:
            remove(station.schedule, node)
    beam.steps += 1 + (length >> 3)
    return depth


@subroutine
def _blend(beam: Beam, depth: int, open_sides: int, sample: int) -> int:
    """Starts a load from tasks that suit each other. The first samples of a fresh start try them in several orders."""
    blend = beam.blend
    rewind(beam.open_station, depth, 0)
    if sample % beam.params.rebuilds == 0:
        if sample == 0 or open_sides != blend.open_sides:
            list_options(blend, beam.station, open_sides)
        choose_blend(blend, beam.priorities.value, beam.priorities.size)
        beam.steps += beam.params.blend_exchanges * blend.count * blend.best_count >> 9
    beam.steps += blend.best_count
    return lay_out_blend(blend, beam.priorities.work, beam.models)


@inline
def sample_loads(beam: Beam, held_length: int) -> int:
    """Offers loads for the parent. With a `held_length`, all grow from the load in `beam.held`.

    Returns the length of the good load that it leaves there.
    """
    params, station = beam.params, beam.open_station
    beam.complete = False
    depth, held_key, refining, end = 0, math.inf, held_length > 0, beam.steps + params.steps_per_visit
    open_sides = station.windows.open_sides[beam.station]
    if not params.move_price or below(beam.rng, 2):
        open_sides &= sides_used(station.net, beam.held, held_length)
    for sample in range(beam.effort):
        if beam.steps > end:
            break
        beam.loads += 1
        if not refining and sample % params.rebuilds == 0:
            held_length, held_key = 0, math.inf
            open_sides = _sides_to_use(beam, sample == 0 and beam.visit == 1)
        if params.blend_exchanges and not refining and sample % params.rebuilds < beam.blend.params.orders:
            depth = _blend(beam, depth, open_sides, sample)
        else:
            depth = _rebuild(beam, depth, held_length, open_sides, sample > 0)
        depth = _fill(beam, depth, open_sides)

        sides = (sides_used(station.net, station.load, depth) + 1) >> 1
        key, value, late = rank(beam, depth, sides)
        # Of two equal loads, the one that ends sooner is nearer to taking another node.
        busy = busy_time(station.schedule, 2 * depth) + busy_time(station.schedule, 2 * depth + 1)
        promise = key + params.busy_price / beam.models * busy
        if promise <= held_key - params.temperature * station.capacity.cycle * math.log(uniform(beam.rng)):
            held_length, held_key = depth, promise
            for i in range(depth):
                beam.held[i] = station.load[i]
        if not (late and beam.strict) and affordable(beam, depth, sides) and wanted(beam, key):
            offer(beam, depth, sides, key, value)
    rewind(station, depth, 0)
    return held_length
