"""One layer of the beam: the partial plans with one more operator than their parents.

A partial plan is a row of three bit sets: the tasks that are done, the people who have a place, and the tasks that
the first operator of a two-sided station has left to the one who faces them.
"""

from taktline_service.jit import Floats, FloatTable, Ints, IntTable, Record, inline, subroutine, width

from ...straight.network.arrays import Network
from .ordering import Ordering

MOST_LISTED = 62  # tasks that one operator chooses among. The next bit of a word stands for any other task
MOST_FACING = 12  # people who are considered for the second side of a station
RANKS = 4  # of the cheapest people who are left for a task


class Workload(Record):
    """What stays the same throughout a pass. A *size* is a task's needs as one number.

    A *team* fills an operator: it has a person for each copy. The first teams are the people alone, and then nobody.
    """

    members: IntTable  # [team, seat], padded with its last
    team_at: Ints  # [copies]: the first team of so many
    benches: Ints  # [task]
    tools: Ints  # [task]: a word with a bit for each scarce tool that it needs
    need: IntTable  # [team * tasks + task, resource], padded
    capacity: IntTable  # one row
    size: FloatTable  # [team, task], for each copy: negative where they cannot do it, or not in time
    cost: FloatTable  # [person, task]: the size, and more where the person is likely to be needed elsewhere
    fastest: Floats  # [task]: its least size
    markup: float  # the cheapest person's size is no more than anyone's times this
    room: float  # the size that fills an operator
    ranked_at: Ints  # for each task: those who can do it, the cheapest first
    ranked: Ints
    blend: Floats  # [RANKS - 1]: a task's price is this mix of its costs for the cheapest people left
    scarcity: float  # a missing one among those counts as the cheapest, times this
    copy_price: float  # of a further copy of an operator, in operators of work
    urgency: float  # the surcharge on a task at its last station, which builds up over the few before
    burden: float  # the price of a size that is left to the facing operator
    people_at: int  # where a row's second bit set begins
    owed_at: int  # and its third


class Shortlist(Record):
    """The tasks that one person may take or leave to the facing operator. Sets of them are words."""

    task: Ints
    index: Ints  # [task]: its place here, or -1
    earlier: Ints  # those that must be at the station if it is
    helpers: Ints  # as `Layer.helpers`
    value: Floats
    size: Floats
    order: Ints  # of those that the person can take, by falling value for their size
    # By depth:
    taken: Ints
    needed: Ints
    passed: Ints
    at: Ints
    gained: Floats
    used: Floats
    load: IntTable
    count: int = 0
    choices: int = 0
    takeable: int = 0
    owable: int = 0
    paired: int = 0
    due: int = 0


class Layer(Record):
    net: Network  # seen from the end at which the operator is added
    work: Workload
    list: Shortlist
    ordering: Ordering
    timed: bool  # a load is kept only with an order that fits
    lead: Ints  # [task]: its node
    first: Ints  # [task]: its stations, counted from that end
    last: Ints
    parents: IntTable
    children: IntTable
    key: Floats  # [child]: the price of all that is left, and its debt
    debt: Floats  # [child]: the price of its stations' further copies, overloads and scarce tools
    parent_debt: Floats
    parent: Ints  # [child]
    heap: Ints  # of children, the worst on top
    seen: Ints  # by a hash: the child that last had it
    row: Ints  # the child being made
    load: Ints  # and, where timed, its station's load, with the first side's team at the very end
    loads: IntTable  # the same by child
    parent_loads: IntTable
    # Of the parent being visited:
    price: FloatTable  # [task, rank]: once the person of that rank has a place; the last for anyone else
    holder: IntTable  # [task, rank]: that person, or -1
    able: Ints  # [task]: a word with a bit for each person who is left for it, by their number modulo 64
    helpers: Ints  # [task]: the same for those who could do it on the second side
    loss: Floats  # [person]: by how much the price of all that is left rises without them
    sole: Ints  # [person]: the tasks that only they can still do
    reach: Floats  # [node]: the least size of a chain that ends with it, or infinity beyond one operator
    frontier: Ints  # the tasks within reach, in precedence order
    facing: Ints  # the teams who could do best on the station's second side, the best first
    promise: Floats  # [team]: by how much they could change the price there
    effort: int = 0  # sets tried for one parent and person
    width: int = 0  # children, at most
    station: int = 0
    copies: int = 1
    bench_task: int = -1  # the one that the copies are for, while it has no place
    side: int = 0
    opens: bool = False  # the facing operator comes next
    is_open: bool = True
    may_face: bool = False  # the second side is open too
    probing: bool = False  # no child is made, and only the lowest key is noted
    probed: float = 0.0
    facing_count: int = 0
    may_idle: bool = False
    operators_left: int = 0  # places, with this one
    most_people: int = 0
    best_key: float = 0.0
    most_key: float = 0.0  # no child above it leads to a plan
    parent_count: int = 0
    visit: int = 0
    count: int = 0  # of children
    frontier_count: int = 0
    left: float = 0.0  # the parent's price
    complete: bool = True  # nothing was dropped that could lead to a plan
    steps: int = 0


@inline
def has(row: Ints, at: int, member: int) -> bool:
    """In the bit set that begins at this word."""
    return row[at + (member >> 6)] >> (member & 63) & 1 != 0


@inline
def add(row: Ints, at: int, member: int) -> None:
    row[at + (member >> 6)] |= 1 << (member & 63)


@inline
def is_member(layer: Layer, team: int, person: int) -> bool:
    found = team == person
    for seat in range(layer.copies if layer.copies > 1 else 0):
        found |= layer.work.members[team, seat] == person
    return found


@inline
def threshold(layer: Layer) -> float:
    """The highest key that is still of use."""
    if layer.probing:
        return layer.probed
    return layer.most_key if layer.count < layer.width else layer.key[layer.heap[0]] * (1 - 1e-12)


@inline
def _sift(layer: Layer, at: int, child: int) -> None:
    """From the top downwards, or from the end upwards."""
    heap, key = layer.heap, layer.key
    if at:
        while at and key[heap[(at - 1) >> 1]] < key[child]:
            heap[at], at = heap[(at - 1) >> 1], (at - 1) >> 1
    else:
        while 2 * at + 1 < layer.count:
            below = 2 * at + 1 + (2 * at + 2 < layer.count and key[heap[2 * at + 2]] > key[heap[2 * at + 1]])
            if key[heap[below]] <= key[child]:
                break
            heap[at], at = heap[below], below
    heap[at] = child


@subroutine
def offer(layer: Layer, key: float, debt: float) -> None:
    """Keeps the row as a child, in place of the worst if the layer is full, unless it is there already."""
    if layer.probing:
        layer.probed = key - 1e-3 * layer.work.room
        return
    row, code = layer.row, 0
    for word in range(len(row)):
        code = (code ^ row[word] ^ row[word] >> 29) * 0x2545F4914F6CDD1D
    slot = (code >> 32 ^ code >> 11) & len(layer.seen) - 1
    child, same = layer.seen[slot], layer.seen[slot] < layer.count
    for word in range(len(row) if same else 0):
        same &= layer.children[child, word] == row[word]
    layer.steps += 8 + len(row)
    if same:
        return
    is_full = layer.count == layer.width
    child = layer.heap[0] if is_full else layer.count
    for word in range(width(layer.children)):
        layer.children[child, word] = row[word]
    for word in range(len(layer.load) if layer.timed else 0):
        layer.loads[child, word] = layer.load[word]
    layer.debt[child], layer.best_key = debt, min(layer.best_key, key)
    layer.key[child], layer.parent[child], layer.seen[slot] = key, layer.visit, child
    layer.count += not is_full
    _sift(layer, 0 if is_full else child, child)
    layer.complete &= layer.count < layer.width
