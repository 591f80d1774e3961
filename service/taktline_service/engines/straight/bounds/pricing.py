"""Lowers the tasks' weights until no load weighs more than a station, and notes the loads that did.

All sums are whole numbers, so the weights that come out are a proof whatever weights went in.
Tasks are numbered from the largest down, and a load is priced with its largest task.
"""

from taktline_service.jit import Ints, IntTable, Record, inline, kernel, subroutine, width
from taktline_service.jit.vectors import VECTOR_SIZE, exceeds, lowest_bit, read, write

STATION_WEIGHT = 1 << 24


class Pricing(Record):
    need: IntTable  # [task, resource]
    capacity: IntTable
    cells: Ints  # [task]: its first need on a coarser scale, rounded down
    first_fitting: Ints  # [cells]: the first task of no more than this size
    companions: IntTable  # [task]: the bit set of those that may share its station
    weight: Ints  # [task]
    heaviest: IntTable  # [task, cells]: the most that tasks from this one on weigh in so much room, companions or not
    allowed: IntTable  # [depth]: the bit set of the load's common companions
    room: IntTable  # [depth, resource]
    cells_left: Ints  # [depth]
    load: Ints  # [depth]
    found: IntTable  # [2 * task + search]: an overweight load's length, and its tasks
    most_steps: int  # for one task, after which `heaviest` stands in for the search
    task: int = 0  # those from this one on are done
    steps: int = 0


@inline
def _next_allowed(pricing: Pricing, depth: int, start: int) -> int:
    """Or the number of tasks."""
    allowed, word = pricing.allowed[depth], start >> 6
    bits = allowed[word] & (-1 << (start & 63))
    while bits == 0 and word + 1 < len(allowed):
        word += 1
        bits = allowed[word]
    return 64 * word + lowest_bit(bits) if bits else len(pricing.weight)


@inline
def _add(pricing: Pricing, depth: int, task: int) -> bool:
    """Whether the task fits."""
    for at in range(0, width(pricing.need), VECTOR_SIZE):
        if exceeds(read(pricing.need, task, at), read(pricing.room, depth, at)):
            return False
        write(pricing.room, depth + 1, at, read(pricing.room, depth, at) - read(pricing.need, task, at))
    for word in range(width(pricing.allowed)):
        pricing.allowed[depth + 1, word] = pricing.allowed[depth, word] & pricing.companions[task, word]
    pricing.load[depth], pricing.cells_left[depth + 1] = task, pricing.cells_left[depth] - pricing.cells[task]
    return True


@inline
def _note(pricing: Pricing, depth: int, found: Ints) -> None:
    found[0] = min(depth, len(found) - 1)
    for i in range(found[0]):
        found[1 + i] = pricing.load[i]


@subroutine
def _heaviest_load(pricing: Pricing, first: int, found: Ints) -> int:
    """No less than the weight of any load whose largest task this is, or than a station's."""
    weight, heaviest, end = pricing.weight, pricing.heaviest, pricing.steps + pricing.most_steps
    if weight[first] == 0 or not _add(pricing, 0, first):
        return STATION_WEIGHT
    depth, task, total, best = 1, first, weight[first], max(weight[first], STATION_WEIGHT)
    while depth:
        pricing.steps += 1
        if pricing.steps > end:
            return max(best, weight[first] + heaviest[first + 1, pricing.cells_left[1]])
        cells = pricing.cells_left[depth]
        task = _next_allowed(pricing, depth, max(task + 1, pricing.first_fitting[cells]))
        if total + heaviest[task, cells] <= best:
            depth -= 1
            task = pricing.load[depth]
            total -= weight[task]
        elif (
            total + weight[task] + heaviest[task + 1, cells - pricing.cells[task]] > best
            and weight[task]
            and _add(pricing, depth, task)
        ):
            depth, total = depth + 1, total + weight[task]
            if total > best:
                best = total
                _note(pricing, depth, found)
    return best


@inline
def _excess(pricing: Pricing, task: int) -> int:
    """Lowers the heaviest load's other tasks first, or one overweight small task would lower all the large ones."""
    first, second = pricing.found[2 * task], pricing.found[2 * task + 1]
    first[0] = second[0] = 0
    excess = _heaviest_load(pricing, task, first) - STATION_WEIGHT
    if first[0] == 0:
        return excess
    for i in range(2, first[0] + 1):
        pricing.weight[first[i]] = max(pricing.weight[first[i]] - excess // (first[0] - 1), 0)
    return _heaviest_load(pricing, task, second) - STATION_WEIGHT


@kernel
def price_loads(pricing: Pricing, steps: int) -> None:
    """Goes on towards the first task for about `steps`."""
    heaviest, end = pricing.heaviest, pricing.steps + steps
    while pricing.task and pricing.steps < end:
        pricing.task -= 1
        task = pricing.task
        # The smaller tasks' loads are within a station's weight already, so a weight of 0 is low enough.
        weight = max(pricing.weight[task] - _excess(pricing, task), 0)
        pricing.weight[task], size, row, below = weight, pricing.cells[task], heaviest[task], heaviest[task + 1]
        for cells in range(size):
            row[cells] = below[cells]
        for cells in range(size, len(row)):
            row[cells] = max(below[cells], weight + below[cells - size])
        pricing.steps += len(row) >> 4
