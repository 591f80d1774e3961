"""The precedence network, as kernels see it.

A *node* is what is placed in one go: a single task, or a synchronous pair. It goes by its lead task's number, and its
side is the lead's. Lists per task are packed, as in `lists`.
"""

from taktline_service.jit import FloatTable, Ints, IntTable, Record, inline

from .changeovers import ChangeoverTable


class Network(Record):
    backward: bool  # the line is seen from its end: arcs are reversed, and pairs finish together
    side_count: int
    time: IntTable  # [task, model], padded to whole vectors
    nodes: Ints  # in precedence order
    partner: Ints  # [task], negative outside a pair
    sides: Ints  # [node] masks
    pred_at: Ints  # predecessors of tasks, for timing
    pred: Ints
    before_at: Ints  # predecessors of nodes
    before: Ints
    after_at: Ints  # successors of nodes
    after: Ints
    has_terms: bool  # more than the latest finish decides what fits
    amounts: FloatTable  # [task, column]: what else adds up over an operator's tasks
    changeovers: ChangeoverTable


class Windows(Record):
    """Where each node may be."""

    first: Ints  # [node] earliest station
    last: Ints  # [node] latest station
    open_sides: Ints  # [station] masks
    barred: IntTable  # [station]: the bit set of the nodes that may not be there; none past its last row


class Places(Record):
    """Where each task is. A negative station means nowhere yet."""

    station: Ints
    side: Ints


@inline
def assign(net: Network, places: Places, node: int, station: int, side: int) -> None:
    places.station[node], places.side[node] = station, side
    partner = net.partner[node]
    if partner >= 0:
        places.station[partner], places.side[partner] = station, 1 - side


@inline
def usable_sides(net: Network, node: int, open_sides: int) -> int:
    """The mask of the sides that the node may take at a station with these sides open."""
    return net.sides[node] & open_sides if net.partner[node] < 0 or open_sides == 3 else 0
