"""A beam's partial plans: the parents that end at one station, and their best children."""

import numpy as np

from taktline_service.jit import Floats, Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.rng import Rng
from taktline_service.jit.vectors import VECTOR_SIZE, exceeds, read, write

from ..network.arrays import Network
from .blending import Blend, unevenness
from .knapsack import Knapsack
from .open_station import OpenStation
from .params import BeamParams

RUNNING, FINISHED, FAILED = 0, 1, 2


class Priorities(Record):
    """What a pass prefers."""

    work: Ints  # [node], summed over the models
    size: Floats  # [node], averaged over the resources
    appeal: Floats  # [node]: how eagerly a sampled load takes it
    value: Floats  # [node]: what placing it is worth to a partial plan
    plain_appeal: Floats  # the same before urgency
    plain_value: Floats
    chain: Floats  # [node]: how long its chains of successors are, in stations
    deadline: Floats  # [node]: the station by which the rules want it placed
    turn: Floats  # [node]: the stations of work that lie before it along the line; negative for any place
    ticks: Floats  # [resource]: what a unit weighs against time, for those that an operator has
    copy_price: float  # what the work that fills one more copy of a station is worth
    current: IntTable  # [node]: its station and side in the starting plan, negative for any, and its number of tasks
    current_load_at: Ints  # the starting plan's load at each station, as 2 * node + side
    current_load: Ints


class PartialPlans(Record):
    """By row. Rows [0, width) and [width, 2 * width) take turns as parents and children."""

    key: Floats  # lower is better
    value: Floats
    signature: Ints
    operators: Ints
    copies: Ints  # of its stations, beyond the first of each
    nodes: Ints  # how many are placed
    length: Ints  # of the last load
    parent: Ints
    trail: Ints  # where its history is in `Beam.trail`
    placed: IntTable  # a bit set of nodes
    left: IntTable  # [row, resource]
    load: IntTable  # [row % width, depth]: the children's last stations


class Beam(Record):
    params: BeamParams
    priorities: Priorities
    open_station: OpenStation
    knapsack: Knapsack
    blend: Blend
    plans: PartialPlans
    rng: Rng
    followers: IntTable  # [node]: the bit set of those that come after it
    node_signature: Ints  # random bits, to recognise equal sets of nodes
    heap: Ints  # the children's rows, worst first
    queue: Ints  # the parents' rows, best first
    seen: Ints  # the latest child row by signature
    due: Ints  # the bit set of the nodes that must be placed by the end of this station
    supply: IntTable  # per operator, per station, left after a station with 0, 1 or 2 operators, and scratch
    trail: Ints  # for each parent ever: its own parent's trail, its load's length, and its load
    shortlist: IntTable  # [side]: the nodes that a sampled load has room for
    held: Ints  # the load that is being varied, or the enumeration's cursor at each depth
    banned: Ints  # [node]: the number of the last load that it was barred from
    models: int
    stations: int  # the aim
    operators: int
    give_up_at: int  # the station by which a node must be placed: past the rules, nothing is worth waiting for
    slides: bool  # no rule holds the last stations, so they slide with a looser aim
    complete: bool  # no partial plan has been dropped without a proof
    strict: bool = True  # no node may miss its last station
    delay: int = 0  # how far the last stations have slid
    state: int = RUNNING
    station: int = 0
    parents: int = 1
    children: int = 0
    visit: int = 0  # to a parent, at this station
    parent: int = 0
    effort: int = 0  # loads for this visit
    retries: int = 0  # of this station
    usual_work: float = 0.0  # in the best load of the last stations
    trail_end: int = 0
    steps: int = 0
    loads: int = 1


def new_partial_plans(beam_width: int, station: OpenStation, longest_load: int) -> PartialPlans:
    """With the empty plan in row 0."""
    key, value = np.zeros((2, 2 * beam_width))
    signature, operators, copies, nodes, length, parent, trail = np.zeros((7, 2 * beam_width), np.int64)
    left = np.zeros((2 * beam_width, station.need.shape[1]), np.int64)
    left[0], trail[0] = station.need[station.by_priority].sum(axis=0), -1
    return PartialPlans(
        key=key,
        value=value,
        signature=signature,
        operators=operators,
        copies=copies,
        nodes=nodes,
        length=length,
        parent=parent,
        trail=trail,
        placed=np.zeros((2 * beam_width, len(station.placed)), np.int64),
        left=left,
        load=np.empty((beam_width, longest_load), np.int64),
    )


@inline
def sift_down(beam: Beam, size: int, row: int) -> None:
    """Puts the row in place of the heap's top."""
    at, key, heap = 0, beam.plans.key, beam.heap
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and key[heap[child + 1]] > key[heap[child]]:
            child += 1
        if key[heap[child]] <= key[row]:
            break
        heap[at], at = heap[child], child
    heap[at] = row


@inline
def _admit(beam: Beam, key: float) -> int:
    """A row for a new child, which is the worst child's when the layer is full."""
    keys, heap, beam_width = beam.plans.key, beam.heap, beam.params.width
    if beam.children == beam_width:
        row = heap[0]
        keys[row] = key
        sift_down(beam, beam_width, row)
        beam.complete = False
        return row
    row, at = (1 - (beam.station & 1)) * beam_width + beam.children, beam.children
    keys[row] = key
    beam.children += 1
    while at and keys[heap[(at - 1) >> 1]] < key:
        heap[at], at = heap[(at - 1) >> 1], (at - 1) >> 1
    heap[at] = row
    return row


@subroutine
def work_out_room(beam: Beam, row: int, sides: int, copies: int) -> None:
    """Writes what the later stations supply, if the parent's next has these sides staffed, into a row of `supply`."""
    stations = beam.stations - beam.station - beam.plans.copies[beam.parent] - copies
    operators = beam.operators - beam.plans.operators[beam.parent] - sides * copies
    operators = min(operators, beam.open_station.net.side_count * stations)
    for resource in range(width(beam.supply)):
        room = operators * beam.supply[0, resource] + min(stations, operators) * beam.supply[1, resource]
        beam.supply[row, resource] = room


@inline
def affordable(beam: Beam, depth: int, sides: int) -> bool:
    """Whether the later stations could still take what is left."""
    left, copies, row = beam.open_station.left, beam.open_station.schedule.copies[depth], 2 + sides
    if copies > 1:
        row = len(beam.supply) - 1
        work_out_room(beam, row, sides, copies)
    for at in range(0, width(left), VECTOR_SIZE):
        if exceeds(read(left, depth, at), read(beam.supply, row, at)):
            return False
    return True


@inline
def sides_used(net: Network, load: Ints, length: int) -> int:
    used = 0
    for i in range(length):
        used |= 3 if net.partner[load[i] >> 1] >= 0 else 1 << (load[i] & 1)
    return used


@inline
def moves_saved(beam: Beam, node: int, side: int) -> float:
    """The price of the tasks that stay where they are today, or minus that of those taken from a later station."""
    current = beam.priorities.current
    station, tasks = current[node, 0], current[node, 2]
    saved = -tasks if station > beam.station else tasks * (station == beam.station and current[node, 1] != 1 - side)
    return beam.params.move_price * beam.open_station.capacity.cycle * saved


@inline
def rank(beam: Beam, depth: int, sides: int) -> tuple[float, float, int]:
    """The key and value of the parent with the open station's load added, and the number of overdue nodes."""
    params, station = beam.params, beam.open_station
    copies = station.schedule.copies[depth]
    value, most_work, late = beam.plans.value[beam.parent] - beam.priorities.copy_price * (copies - 1), 0.0, 0
    for i in range(depth):
        value += beam.priorities.value[station.load[i] >> 1]
    for i in range(depth if params.move_price else 0):
        value += moves_saved(beam, station.load[i] >> 1, station.load[i] & 1)
    if params.uneven_price:  # any load is worth more than none
        value -= min(params.uneven_price * unevenness(beam.blend, depth), (value - beam.plans.value[beam.parent]) / 2)
    for resource in range(len(beam.priorities.ticks)):
        most_work = max(most_work, station.left[depth, resource] * beam.priorities.ticks[resource])
    for word in range(len(beam.due)):
        overdue = beam.due[word] & ~station.placed[word]
        while overdue:
            overdue &= overdue - 1
            late += 1
    cycles = params.operator_price * (beam.plans.operators[beam.parent] + sides * copies) + params.late_price * late
    return params.lag_price * most_work - value + cycles * station.capacity.cycle, value, late


@inline
def wanted(beam: Beam, key: float) -> bool:
    if beam.children == beam.params.width and key >= beam.plans.key[beam.heap[0]]:
        beam.complete = False
        return False
    return True


@subroutine
def offer(beam: Beam, depth: int, sides: int, key: float, value: float) -> None:
    """Adds the parent with the open station's load as a child, unless it is there already."""
    plans, station, parent = beam.plans, beam.open_station, beam.parent
    signature, operators = plans.signature[parent], plans.operators[parent] + sides * station.schedule.copies[depth]
    copies = plans.copies[parent] + station.schedule.copies[depth] - 1
    for i in range(depth):
        signature ^= beam.node_signature[station.load[i] >> 1]
    finished = plans.nodes[parent] + depth == len(station.by_priority)
    if depth > width(plans.load):
        beam.complete = False
        return
    slot = (signature + operators) & (len(beam.seen) - 1)
    row = beam.seen[slot]
    twin = (
        row >= 0
        and plans.signature[row] == signature
        and plans.operators[row] <= operators
        and plans.copies[row] <= copies
    )
    for word in range(len(station.placed) if twin else 0):
        twin &= plans.placed[row, word] == station.placed[word]
    if twin:
        return
    beam.seen[slot] = row = _admit(beam, -1e300 / (1 + operators + 4 * copies) if finished else key)
    if finished:
        beam.state = FINISHED
    plans.signature[row], plans.operators[row], plans.nodes[row] = signature, operators, plans.nodes[parent] + depth
    plans.value[row], plans.trail[row], plans.length[row], plans.parent[row] = value, plans.trail[parent], depth, parent
    plans.copies[row] = copies
    for word in range(len(station.placed)):
        plans.placed[row, word] = station.placed[word]
    for at in range(0, width(station.left), VECTOR_SIZE):
        write(plans.left, row, at, read(station.left, depth, at))
    load = plans.load[row % beam.params.width]
    for i in range(depth):
        load[i] = station.load[i]
