"""The decoder of Hu and Sukhotu (2025): a priority list becomes a plan, one station after another."""

import numpy as np

from taktline_service.jit import Ints, IntTable, Record, inline, width
from taktline_service.jit.vectors import VECTOR_SIZE, highest, if_positive, read, repeat

from ..network.arrays import Network, Windows, assign, usable_sides
from ..network.fit import append_and_test
from ..network.graph import Graph
from ..network.timing import append, end_time, remove
from .open_station import (
    EARLIER,
    HERE,
    OpenStation,
    breaks_a_group,
    first_stranded,
    is_unplaced,
    must_wait,
    new_open_station,
    open_after,
    rewind,
    take,
    tied_to,
)

_NO_ROOM, _NOT_ALLOWED = -1, -2


class Decoder(Record):
    open_station: OpenStation
    position: Ints  # [node] in the priority list
    liked_side: Ints  # [node], negative for no liking
    banned: Ints  # [node]: the last station, from 1, that the rules kept it from
    nothing: Ints  # the empty bit set
    found: IntTable  # station, side and rank per node


def new_decoder(graph: Graph, cycle: int, windows: Windows, liked_side: Ints) -> Decoder:
    size, no_resources = graph.problem.size, np.zeros((graph.problem.size, 0), np.int64)
    station = new_open_station(graph, False, cycle, windows, graph.nodes, no_resources)
    position, banned = np.zeros((2, size), np.int64)
    nothing, found = np.zeros_like(station.placed), np.zeros((3, size), np.int64)
    return Decoder(
        open_station=station, position=position, liked_side=liked_side, banned=banned, nothing=nothing, found=found
    )


@inline
def _share_a_model(net: Network, one: int, other: int) -> bool:
    for at in range(0, width(net.time), VECTOR_SIZE):
        if highest(if_positive(read(net.time, one, at), read(net.time, other, at), repeat(0))):
            return True
    return False


@inline
def _next_node(decoder: Decoder, number: int, depth: int, unlike: int) -> int:
    """The released node that comes first in the list and, if `unlike` is a node, has none of its models."""
    station, size = decoder.open_station, len(decoder.position)
    best, best_position = -1, 1 << 62
    for i in range(station.released_count[depth]):
        node = station.released[i]
        if is_unplaced(station, node) and not must_wait(station, node, number) and decoder.banned[node] != number + 1:
            position = decoder.position[node]
            if station.windows.last[node] <= number:
                position -= size
            if tied_to(station, node, HERE):
                position -= 2 * size
            if position < best_position and (unlike < 0 or not _share_a_model(station.net, node, unlike)):
                best, best_position = node, position
    return best


@inline
def _side_for(decoder: Decoder, depth: int, node: int, usable: int) -> int:
    """The side on which the node ends sooner, or why there is none."""
    station = decoder.open_station
    best, best_end = _NOT_ALLOWED, 0
    for side in range(2):
        if usable >> side & 1 and not breaks_a_group(station, node, side):
            fits = append_and_test(station.capacity, station.schedule, depth, node, side)
            remove(station.schedule, node)
            end = -1 if side == decoder.liked_side[node] else end_time(station.schedule, 2 * depth + 2 + side)
            if fits and (best < 0 or end < best_end):
                best, best_end = side, end
            best = max(best, _NO_ROOM)
    return best


@inline
def _fill_station(decoder: Decoder, number: int) -> int:
    station, depth, unlike = decoder.open_station, 0, -1
    while True:
        node, side = _next_node(decoder, number, depth, unlike), _NO_ROOM
        if node >= 0:
            side = _side_for(decoder, depth, node, usable_sides(station.net, node, station.windows.open_sides[number]))
        if side >= 0:
            append(station.schedule, depth, node, side)
            take(station, depth, node, side)
            depth += 1
            unlike = node if unlike < 0 else -1  # sharing: next, one task of the other models
        elif side == _NOT_ALLOWED:
            decoder.banned[node] = number + 1
        elif unlike >= 0:
            unlike = -1
        else:  # a group that must stay together and did not fit whole waits for the next station
            return rewind(station, depth, first_stranded(station, depth))


@inline
def decode(decoder: Decoder) -> tuple[int, int, int]:
    """Returns the stations used, the penalty for late or unplaced nodes, and when the last operator ends."""
    station, found = decoder.open_station, decoder.found
    net, windows, schedule = station.net, station.windows, station.schedule
    for node in range(len(decoder.banned)):
        decoder.banned[node], found[0, node] = 0, 0
    open_after(station, decoder.nothing)
    unplaced, stations, late, end = len(net.nodes), 0, 0, 0
    while unplaced and stations < len(windows.open_sides):
        depth = _fill_station(decoder, stations)
        end = max(end, max(end_time(schedule, 2 * depth), end_time(schedule, 2 * depth + 1)))
        for rank in range(depth):
            node, side = station.load[rank] >> 1, station.load[rank] & 1
            found[0, node], found[1, node], found[2, node] = stations, side, rank
            late += max(0, stations - windows.last[node])
            assign(net, station.places, node, EARLIER, 0)
            remove(schedule, node)
        count = 0
        for i in range(station.released_count[depth]):
            station.released[count] = station.released[i]
            count += is_unplaced(station, station.released[i])
        station.released_count[0] = count
        unplaced, stations = unplaced - depth, stations + 1
    return stations, late + unplaced * len(windows.open_sides), end
