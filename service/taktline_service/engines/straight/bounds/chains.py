"""Sums and earliest stations that follow from chains of precedence."""

from taktline_service.jit import Ints, IntTable, Record, inline, kernel, width
from taktline_service.jit.vectors import VECTOR_SIZE, lowest_bit, read, write

from ..network.arrays import Network, usable_sides
from ..network.barred import is_barred
from ..network.fit import Capacity, append_and_test
from ..network.timing import Schedule, remove


class Closure(Record):
    net: Network
    work: IntTable  # [node, resource]
    followers: IntTable  # [node]: the bit set of those that come after it
    work_onwards: IntTable  # [node, resource]: its own and its followers'
    count: Ints  # [node]: itself and its followers


@inline
def _add_work(closure: Closure, node: int, work: IntTable, other: int) -> None:
    for at in range(0, width(work), VECTOR_SIZE):
        write(closure.work_onwards, node, at, read(closure.work_onwards, node, at) + read(work, other, at))


@kernel
def close_precedence(closure: Closure) -> None:
    """Fills in the tables. A node's sums start from those of the successor with the most followers."""
    net, followers, count = closure.net, closure.followers, closure.count
    for place in range(len(net.nodes) - 1, -1, -1):
        node = largest = net.nodes[place]
        for i in range(net.after_at[node], net.after_at[node + 1]):
            successor = net.after[i]
            largest = successor if count[successor] > count[largest] else largest
            followers[node, successor >> 6] |= 1 << (successor & 63)
            for word in range(width(followers)):
                followers[node, word] |= followers[successor, word]
        _add_work(closure, node, closure.work_onwards, largest)
        _add_work(closure, node, closure.work, node)
        count[node] = count[largest] + 1
        for word in range(width(followers)):
            bits = followers[node, word] & ~(followers[largest, word] if largest != node else 0)
            while bits:
                other = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                if other != largest:
                    _add_work(closure, node, closure.work, other)
                    count[node] += 1


class Chains(Record):
    schedule: Schedule
    capacity: Capacity
    open_sides: Ints  # [station] masks
    barred: IntTable  # as in `Windows`
    first: Ints  # [node]
    finish: IntTable  # [task, model]: the earliest, at its first station


@inline
def _show_predecessors(chains: Chains, node: int, station: int) -> None:
    """Gives the schedule the predecessors that cannot be before this station, and hides the others."""
    net, task = chains.schedule.net, node
    while task >= 0:
        for i in range(net.pred_at[task], net.pred_at[task + 1]):
            before = net.pred[i]
            for model in range(width(chains.finish)):
                chains.schedule.finish[before, model] = chains.finish[before, model] * (chains.first[before] == station)
        task = net.partner[node] if task == node else -1


@inline
def _fits_at(chains: Chains, node: int, station: int) -> bool:
    """Times the node alone behind its chains of predecessors, and notes its finish."""
    schedule, task = chains.schedule, node
    _show_predecessors(chains, node, station)
    fits = append_and_test(chains.capacity, schedule, 0, node, 0)
    while task >= 0:
        for at in range(0, width(chains.finish), VECTOR_SIZE):
            write(chains.finish, task, at, read(schedule.finish, task, at))
        task = schedule.net.partner[node] if task == node else -1
    remove(schedule, node)
    return fits


@kernel
def raise_first_stations(chains: Chains) -> None:
    """Raises each node's first station to what its chains of predecessors need, or past the last station."""
    net, first, open_sides = chains.schedule.net, chains.first, chains.open_sides
    for place in range(len(net.nodes)):
        node = net.nodes[place]
        station = first[node]
        for i in range(net.before_at[node], net.before_at[node + 1]):
            station = max(station, first[net.before[i]])
        while station < len(open_sides):
            usable = usable_sides(net, node, open_sides[station]) != 0 and not is_barred(chains.barred, node, station)
            if usable and _fits_at(chains, node, station):
                break
            station += 1
        first[node] = station
        if net.partner[node] >= 0:
            first[net.partner[node]] = station
