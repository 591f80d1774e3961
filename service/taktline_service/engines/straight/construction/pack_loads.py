"""Tabu search for a station's fullest loads.

It exchanges nodes by their sums alone, which is far cheaper than timing them, and may overload a side
on the way. Only a set that the beam would keep is put in order and timed.
"""

import math

from taktline_service.jit import Ints, inline, subroutine, width
from taktline_service.jit.rng import below
from taktline_service.jit.vectors import VECTOR_SIZE, lowest_bit, maximum, read, repeat, total, write

from ..network.arrays import assign
from ..network.groups import clashes
from .candidates import list_candidates
from .knapsack import CHOICES, MOST_CANDIDATES, NO_CHANGE, TENURES, is_new, is_overloaded, note_gains, remember, side_of
from .layer import Beam, affordable, offer, rank, sides_used, wanted
from .open_station import HERE, UNPLACED, first_stranded, rewind, take
from .order_load import order_load

_USUAL_COLUMNS = 2 * VECTOR_SIZE  # two sides with up to four models, for which the inner loop is unrolled


@subroutine
def _rule_cost(beam: Beam, candidate: int, side: int) -> float:
    """What the groups' rules charge for having the candidate on this side rather than left out."""
    station, node = beam.open_station, beam.knapsack.node[candidate]
    places = station.places
    was_at, was_on = places.station[node], places.side[node]
    assign(station.net, places, node, HERE, side)
    broken, member = clashes(station.net, station.groups, places, node), station.groups.next_tied[node]
    assign(station.net, places, node, was_at, was_on)
    while member != node:
        broken += -1 if places.station[member] == HERE else 1
        member = station.groups.next_tied[member]
    return broken * beam.params.rule_price * station.capacity.cycle


@inline
def _grouped(beam: Beam) -> int:
    """The set of the candidates that some group's rule is about."""
    knapsack, groups, found = beam.knapsack, beam.open_station.groups, 0
    for candidate in range(knapsack.count if len(groups.kind) else 0):
        node = knapsack.node[candidate]
        partner = beam.open_station.net.partner[node]
        ruled = groups.next_tied[node] != node or groups.group_at[node] < groups.group_at[node + 1]
        found |= int(ruled or (partner >= 0 and groups.group_at[partner] < groups.group_at[partner + 1])) << candidate
    return found


@inline
def _price_rules(beam: Beam, grouped: int) -> None:
    while grouped:
        candidate, grouped = lowest_bit(grouped), grouped & (grouped - 1)
        note_gains(beam.knapsack, candidate, _rule_cost(beam, candidate, 0), _rule_cost(beam, candidate, 1))


@inline
def _list_changes(changes: Ints, side: int, outright: int, crossing: int) -> int:
    """For these two sets of candidates, after the change that does nothing. Returns how many they are."""
    changes[0], count = NO_CHANGE, 1
    while outright:
        changes[count], count, outright = 2 * lowest_bit(outright) + side, count + 1, outright & (outright - 1)
    while crossing:
        changes[count] = CHOICES + 2 * lowest_bit(crossing) + side
        count, crossing = count + 1, crossing & (crossing - 1)
    return count


@inline
def _best_exchange(beam: Beam, price: float, columns: int) -> tuple[int, int]:
    """The change to take back and the change to make, on one side. Either may be none."""
    knapsack = beam.knapsack
    excess, shift, gains, chosen = knapsack.excess, knapsack.shift, knapsack.gains, knapsack.chosen
    leaving, entering, tabu = knapsack.changes[0], knapsack.changes[1], knapsack.tabu[knapsack.now]
    needed = blocked = compared = 0
    for candidate in range(knapsack.count):
        needed |= knapsack.before[candidate] & -(chosen >> candidate & 1)
        blocked |= knapsack.after[candidate] & (chosen >> candidate & 1) - 1
    may_cross = chosen & knapsack.allowed[0] & knapsack.allowed[1] & ~(tabu[0] | tabu[1])
    best, best_out, best_in = math.inf, NO_CHANGE, NO_CHANGE
    for side in range(beam.open_station.net.side_count):
        free, here = knapsack.allowed[side] & ~tabu[side], knapsack.right if side else chosen & ~knapsack.right
        outs = _list_changes(leaving, side, free & here & ~needed, may_cross & here)
        ins = _list_changes(entering, side, free & ~chosen & ~blocked, may_cross & ~here)
        compared += outs * ins
        for i in range(outs):
            out = leaving[i]
            lost, successors = gains[out], knapsack.after[out >> 1] if out < CHOICES else 0
            for at in range(0, columns, VECTOR_SIZE):
                write(excess, 1, at, read(excess, 0, at) - read(shift, out, at))
            for k in range(int(i == 0), ins):
                into, over, at = entering[k], repeat(0), 0
                while at < columns:
                    over = over + maximum(read(excess, 1, at) + read(shift, into, at), repeat(0))
                    at += VECTOR_SIZE
                cost = price * total(over) + lost - gains[into]
                if cost < best and not (into < CHOICES and successors >> (into >> 1) & 1):
                    best, best_out, best_in = cost, out, into
    beam.steps += 1 + (compared * columns >> 10)
    return best_out, best_in


@subroutine
def _make(beam: Beam, change: int, sign: int, tenure: int) -> None:
    """Makes a change, or with a sign of -1 takes it back, and forbids undoing that for some exchanges."""
    knapsack, station = beam.knapsack, beam.open_station
    if change == NO_CHANGE:
        return
    choice = change % CHOICES
    candidate, side = choice >> 1, choice & 1 ^ (sign < 0)
    node, stays = knapsack.node[candidate], int(sign > 0 or change >= CHOICES)
    for at in range(0, width(knapsack.shift), VECTOR_SIZE):
        before, shift = read(knapsack.excess, 0, at), read(knapsack.shift, change, at)
        write(knapsack.excess, 0, at, before + shift if sign > 0 else before - shift)
    if change < CHOICES:
        knapsack.chosen ^= 1 << candidate
        knapsack.value += sign * knapsack.worth[candidate]
        knapsack.signature ^= beam.node_signature[node]
    knapsack.right = knapsack.right & ~(1 << candidate) | (side & stays) << candidate
    assign(station.net, station.places, node, HERE if stays else UNPLACED, side)
    for later in range(1, 1 + tenure):
        knapsack.tabu[(knapsack.now + later) & (TENURES - 1), choice & 1] |= 1 << candidate


@inline
def _assign_chosen(beam: Beam, state: int) -> None:
    knapsack, station, unseen = beam.knapsack, beam.open_station, beam.knapsack.chosen
    while unseen:
        candidate, unseen = lowest_bit(unseen), unseen & (unseen - 1)
        assign(station.net, station.places, knapsack.node[candidate], state, side_of(knapsack, candidate))


@subroutine
def _offer_chosen(beam: Beam) -> None:
    knapsack, station = beam.knapsack, beam.open_station
    of_nodes = knapsack.signature ^ beam.plans.signature[beam.parent] ^ beam.station
    with_sides = of_nodes ^ ~(knapsack.right ^ knapsack.right >> 12 ^ knapsack.right >> 24)
    if not (is_new(knapsack, of_nodes) and is_new(knapsack, with_sides)):
        return
    remember(knapsack, with_sides)
    depth, unseen = 0, knapsack.chosen
    while unseen:
        candidate, unseen = lowest_bit(unseen), unseen & (unseen - 1)
        take(station, depth, knapsack.node[candidate], side_of(knapsack, candidate))
        depth += 1
    sides = (sides_used(station.net, station.load, depth) + 1) >> 1
    key, value, late = rank(beam, depth, sides)
    good = not (late and beam.strict) and wanted(beam, key)
    if not good:
        knapsack.too_little = knapsack.value
    good = good and affordable(beam, depth, sides) and first_stranded(station, depth) == depth
    rewind(station, depth, 0)
    beam.steps += 1 + (depth >> 3)
    if good and order_load(beam):
        remember(knapsack, of_nodes)
        offer(beam, depth, sides, key, value)
        rewind(station, depth, 0)
    _assign_chosen(beam, HERE)


@subroutine
def pack_loads(beam: Beam, held_length: int, exchanges: int) -> None:
    """Offers loads for the parent from so many exchanges of the held one. None staffs a side that it leaves empty."""
    knapsack, params, station = beam.knapsack, beam.params, beam.open_station
    if not 0 < held_length <= MOST_CANDIDATES // 2:
        return
    list_candidates(beam, held_length, sides_used(station.net, beam.held, held_length))
    for candidate in range(held_length):
        _make(beam, 2 * candidate + (beam.held[candidate] & 1), 1, 0)
    grouped, first_price, end = _grouped(beam), params.overload_price / beam.models, beam.steps + params.steps_per_visit
    price, changed = first_price, grouped
    for _ in range(exchanges):
        _price_rules(beam, grouped if changed & grouped else 0)
        chosen, right = knapsack.chosen, knapsack.right
        if width(knapsack.shift) == _USUAL_COLUMNS:
            out, into = _best_exchange(beam, price, _USUAL_COLUMNS)
        else:
            out, into = _best_exchange(beam, price, width(knapsack.shift))
        _make(beam, out, -1, params.out_tenure + below(beam.rng, params.out_tenure + 1))
        _make(beam, into, 1, params.in_tenure + below(beam.rng, params.in_tenure + 1))
        changed = chosen ^ knapsack.chosen | right ^ knapsack.right
        knapsack.tabu[knapsack.now, 0] = knapsack.tabu[knapsack.now, 1] = 0
        knapsack.now = (knapsack.now + 1) & (TENURES - 1)
        if is_overloaded(knapsack):
            price = min(price * (1 + params.price_rise), 100 * first_price)
        else:
            price = max(price / (1 + params.price_fall), first_price / 4)
            if knapsack.value > knapsack.too_little:
                _offer_chosen(beam)
        if beam.steps > end:
            break
    beam.loads += exchanges
    _assign_chosen(beam, UNPLACED)
