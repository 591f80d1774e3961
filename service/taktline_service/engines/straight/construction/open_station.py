"""The station that is being filled: nodes are taken and put back in stack order."""

import numpy as np

from taktline_service.jit import Ints, IntTable, Record, inline, width
from taktline_service.jit.vectors import VECTOR_SIZE, lowest_bit, read, write

from ..network.arrays import Network, Places, Windows, assign
from ..network.barred import is_barred
from ..network.fit import Capacity, append_and_test
from ..network.graph import Graph
from ..network.groups import Groups, clashes
from ..network.timing import Schedule, remove

UNPLACED, EARLIER, HERE = -1, 0, 1


class OpenStation(Record):
    net: Network
    groups: Groups
    windows: Windows
    capacity: Capacity
    schedule: Schedule
    by_priority: Ints  # the nodes to place, most urgent first
    need: IntTable  # [node, resource]
    placed: Ints  # the bit set of placed nodes
    places: Places  # with UNPLACED, EARLIER or HERE for a station
    missing: Ints  # [node]: predecessors not yet placed
    left: IntTable  # [depth, resource]: what the unplaced nodes need
    released: Ints  # the nodes that have had no missing predecessor at this station, taken or not
    released_count: Ints  # [depth]
    load: Ints  # [depth]: 2 * node + side


def new_open_station(
    graph: Graph, backward: bool, cycle: int, windows: Windows, by_priority: Ints, need: IntTable
) -> OpenStation:
    """Nodes outside `by_priority` count as done, or as never coming."""
    net, size = graph.directions[backward], graph.problem.size
    wanted = np.zeros(size, np.int64)
    wanted[by_priority] = 1
    released, released_count, load = np.zeros((3, size + 1), np.int64)
    return OpenStation(
        net=net,
        groups=graph.groups,
        windows=windows,
        capacity=graph.capacity(cycle),
        schedule=graph.schedule(net, cycle),
        by_priority=by_priority,
        need=need,
        placed=np.zeros(size // 64 + 1, np.int64),
        places=Places(station=np.full(size, UNPLACED), side=np.zeros(size, np.int64)),
        missing=np.bincount(net.after[np.repeat(wanted, np.diff(net.after_at)) > 0], minlength=size) + 1 - wanted,
        left=np.zeros((size + 1, need.shape[1]), np.int64),
        released=released,
        released_count=released_count,
        load=load,
    )


@inline
def is_unplaced(station: OpenStation, node: int) -> bool:
    return station.places.station[node] == UNPLACED


@inline
def open_after(station: OpenStation, placed: Ints) -> None:
    """Starts an empty station after this bit set of nodes."""
    net = station.net
    for word in range(len(placed)):
        changed = station.placed[word] ^ placed[word]
        station.placed[word] = placed[word]
        while changed:
            node = 64 * word + lowest_bit(changed)
            changed &= changed - 1
            now_placed = is_unplaced(station, node)
            assign(net, station.places, node, EARLIER if now_placed else UNPLACED, 0)
            for i in range(net.after_at[node], net.after_at[node + 1]):
                station.missing[net.after[i]] += -1 if now_placed else 1
    count = 0
    for i in range(len(station.by_priority)):
        station.released[count] = node = station.by_priority[i]
        count += (station.missing[node] == 0) & is_unplaced(station, node)
    station.released_count[0] = count


@inline
def must_wait(station: OpenStation, node: int, number: int) -> bool:
    """Whether the rules keep the node from the station of this number, until a later one."""
    return station.windows.first[node] > number or is_barred(station.windows.barred, node, number)


@inline
def take(station: OpenStation, depth: int, node: int, side: int) -> None:
    """Adds a node that the schedule has just been given."""
    net = station.net
    station.load[depth] = 2 * node + side
    station.placed[node >> 6] ^= 1 << (node & 63)
    assign(net, station.places, node, HERE, side)
    for at in range(0, width(station.need), VECTOR_SIZE):
        write(station.left, depth + 1, at, read(station.left, depth, at) - read(station.need, node, at))
    count = station.released_count[depth]
    for i in range(net.after_at[node], net.after_at[node + 1]):
        successor = net.after[i]
        station.missing[successor] -= 1
        station.released[count] = successor
        count += station.missing[successor] == 0
    station.released_count[depth + 1] = count


@inline
def put_back(station: OpenStation, depth: int) -> int:
    """Undoes the `take` at this depth, and returns its node."""
    net, node = station.net, station.load[depth] >> 1
    station.placed[node >> 6] ^= 1 << (node & 63)
    assign(net, station.places, node, UNPLACED, 0)
    for i in range(net.after_at[node], net.after_at[node + 1]):
        station.missing[net.after[i]] += 1
    return node


@inline
def rewind(station: OpenStation, depth: int, to: int) -> int:
    """Takes nodes out of the load and the schedule until `to` are left."""
    while depth > to:
        depth -= 1
        remove(station.schedule, put_back(station, depth))
    return depth


@inline
def tied_to(station: OpenStation, node: int, state: int) -> bool:
    """Whether a node that must share this one's station is in the given state."""
    member = station.groups.next_tied[node]
    while member != node and station.places.station[member] != state:
        member = station.groups.next_tied[member]
    return member != node


@inline
def first_stranded(station: OpenStation, depth: int) -> int:
    """The position of the first node whose together group is not all here, or else `depth`."""
    at = 0 if len(station.groups.kind) else depth
    while at < depth and not tied_to(station, station.load[at] >> 1, UNPLACED):
        at += 1
    return at


@inline
def breaks_a_group(station: OpenStation, node: int, side: int) -> bool:
    if len(station.groups.kind) == 0:
        return False
    assign(station.net, station.places, node, HERE, side)
    count = clashes(station.net, station.groups, station.places, node)
    assign(station.net, station.places, node, UNPLACED, 0)
    return count > 0


@inline
def try_append(station: OpenStation, depth: int, node: int, side: int) -> bool:
    """Gives the node to the schedule, and tells whether it may stay. The caller takes or removes it."""
    fits = append_and_test(station.capacity, station.schedule, depth, node, side)
    return fits and not breaks_a_group(station, node, side)
