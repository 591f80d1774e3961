"""Lists the loads of a one-sided station, leaving out those that another load dominates."""

from taktline_service.jit import inline, width
from taktline_service.jit.vectors import VECTOR_SIZE, exceeds, read

from ..network.fit import has_room, has_room_instead
from ..network.timing import append_unhindered
from .layer import Beam, affordable, offer, rank, wanted
from .open_station import is_unplaced, put_back, take


@inline
def _replaces(beam: Beam, depth: int, node: int, other: int) -> bool:
    """Jackson's rule: `other` is no shorter than the node, fits in its place, and releases no less."""
    station, followers, better = beam.open_station, beam.followers, False
    time = station.net.time
    for at in range(0, width(time), VECTOR_SIZE):
        if exceeds(read(time, node, at), read(time, other, at)):
            return False
        better |= exceeds(read(time, other, at), read(time, node, at))
    amounts, weights = station.net.amounts, station.capacity.weights
    for column in range(width(amounts)):  # more of anything weighs on an operator, except spare time
        gain = amounts[other, column] - amounts[node, column]
        if gain > 0 if 0 <= column - width(weights) < len(weights) else gain < 0:
            return False
        better |= gain != 0
    if not has_room_instead(station.capacity, station.schedule, 2 * depth, node, other):
        return False
    for word in range(width(followers)):
        if followers[node, word] & ~followers[other, word]:
            return False
        better |= followers[node, word] != followers[other, word]
    return better or other < node


@inline
def _dominated(beam: Beam, depth: int) -> bool:
    station = beam.open_station
    for i in range(station.released_count[depth]):
        other = station.released[i]
        if is_unplaced(station, other):
            if has_room(station.capacity, station.schedule, 2 * depth, other):
                return True
            for k in range(depth if beam.strict else 0):
                if _replaces(beam, depth, station.load[k] >> 1, other):
                    return True
    return False


@inline
def enumerate_loads(beam: Beam) -> None:
    """Offers the parent's full loads in priority order, until all are listed or the effort is spent."""
    station, cursor = beam.open_station, beam.held
    depth, start, fresh, loads, scanned = 0, 0, True, 0, 0
    while True:
        i, end = start, station.released_count[depth]
        while i < end and not has_room(station.capacity, station.schedule, 2 * depth, station.released[i]):
            i += 1
        scanned += i - start + 8
        if i < end and (loads == 0 or (loads < beam.effort and scanned < 32 * beam.params.steps_per_visit)):
            append_unhindered(station.schedule, depth, station.released[i])
            take(station, depth, station.released[i], 0)
            cursor[depth] = start = i + 1
            depth, fresh = depth + 1, True
            continue
        if i < end:
            beam.complete = False
        elif fresh:
            loads += 1
            if affordable(beam, depth, 1):
                key, value, late = rank(beam, depth, 1)
                scanned += 16
                if not (late and beam.strict) and wanted(beam, key):
                    scanned += end * depth
                    if not _dominated(beam, depth):
                        offer(beam, depth, 1, key, value)
        if depth == 0:
            break
        depth, fresh = depth - 1, False
        put_back(station, depth)
        start = cursor[depth]
    beam.loads += loads
    beam.steps += scanned >> 5
