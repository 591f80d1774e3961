"""A plan on a fixed number of stations whose operators may be overloaded, and what it costs."""

from taktline_service.jit import Floats, Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.rng import Rng
from taktline_service.jit.vectors import VECTOR_SIZE, read, write

from ..network.arrays import Network, Places, Windows, assign
from ..network.fit import Capacity, least_overload, overload
from ..network.groups import Groups
from ..network.launch import NO_LAUNCH, Launch
from ..network.objectives import RealLoads
from ..network.timing import Schedule, append, remove
from ..network.tools import ToolUse, move_tools


class AnnealParams(Record):
    reach: int = 4  # stations that a node may go in one move; its window is often much wider than is useful
    most_swaps: int = 32  # nodes of a station that are considered for a swap
    positions_tried: int = 3  # for a node that enters a station
    random_swap_odds: int = 16  # one move in this many is not guided by the loads
    around: int = 3  # stations to each side of a violation, where room can be made
    pressure: float = 0.02  # by how much a penalty changes at a time
    dearest: float = 1e3  # the most that a penalty may grow by
    visits: int = 20  # to each node near a violation, between two changes of the penalties
    growth: float = 1.06  # of a penalty in a round of rebalancing, while what it is on stays broken
    relief: float = 0.97  # and otherwise
    first_reorder_tries: int = 1_000  # for each station of a starting plan
    reorder_odds: int = 16  # one visit in this many to a violated station tries other orders
    draws: int = 40  # in looking for a node that is moved
    clash_price: float = 0.2  # in cycles, times the root of the number of models


class Exchange(Record):
    """The nodes that change place in one move, and the new state of the two stations that they touch."""

    node: Ints
    source: Ints
    target: Ints
    mark: Ints  # [task], 0 between uses
    sequence: IntTable  # [3, position], the last for trials
    length: Ints  # [2]
    overload: IntTable  # [2, side]


class WorkingPlan(Record):
    """A *place* is one side of one station: 2 * station + side. Prices are in ticks of overload."""

    params: AnnealParams
    net: Network
    groups: Groups
    windows: Windows
    capacity: Capacity
    schedule: Schedule
    current: Places  # in the starting plan
    real: RealLoads
    exchange: Exchange
    rng: Rng
    places: Places
    sequence: IntTable  # [station, position]: nodes of both sides in an order that respects precedence
    length: Ints  # [station]
    copies: Ints  # [station]: the most that it may have
    need: IntTable  # [task, resource], in ticks
    room: IntTable  # [place, resource], 0 where closed
    load: IntTable  # [place, resource]
    tools: ToolUse
    overload: Ints  # [place]
    penalty: Floats  # [place]: the price of a tick of overload
    arc_penalty: Floats  # [node]: a factor on `arc_price`
    broken_arcs: Ints  # [node]: to nodes at stations in the wrong order
    violated: Ints  # [station], as of the last call to `rebalance`
    suspects: Ints  # stations that may be overloaded or hold a clash
    is_suspect: Ints  # [station]
    best: IntTable  # station, side and rank per node, in the best valid plan seen
    moves: int
    max_moves: int
    clash_price: float
    least_clash_price: float
    launch: Launch = NO_LAUNCH
    launch_price: float = 0.0  # of its overload, which then counts as unevenness too
    move_price: float = 0.0
    uneven_price: float = 0.0
    arc_price: float = 0.0  # for each end of a broken arc; at 0, none may be broken
    reorder_tries: int = 0  # after an exchange that the loads allow but the order does not
    focus: float = 1.0  # the share of moves that are tried near a violation
    overloaded: int = 0
    clashes: int = 0
    unevenness: float = 0.0
    suspect_count: int = 0
    has_best: bool = False
    best_moves: int = 0
    best_unevenness: float = 0.0
    steps: int = 0
    reweigh_at: int = 0


@inline
def place_of(plan: WorkingPlan, node: int) -> int:
    return 2 * plan.places.station[node] + plan.places.side[node]


@inline
def window(plan: WorkingPlan, node: int) -> tuple[int, int]:
    """The stations that the node may be at while all others stay."""
    net, first, last = plan.net, plan.windows.first[node], plan.windows.last[node]
    for i in range(net.before_at[node], net.before_at[node + 1]):
        first = max(first, plan.places.station[net.before[i]])
    for i in range(net.after_at[node], net.after_at[node + 1]):
        last = min(last, plan.places.station[net.after[i]])
    return first, last


@inline
def arc_cost(plan: WorkingPlan, node: int, station: int) -> float:
    """Of the arcs that the node would break at this station."""
    net, cost = plan.net, 0.0
    for i in range(net.before_at[node], net.before_at[node + 1]):
        if plan.places.station[net.before[i]] > station:
            cost += plan.arc_penalty[node] + plan.arc_penalty[net.before[i]]
    for i in range(net.after_at[node], net.after_at[node + 1]):
        if plan.places.station[net.after[i]] < station:
            cost += plan.arc_penalty[node] + plan.arc_penalty[net.after[i]]
    return plan.arc_price * cost


@subroutine
def count_broken_arcs(plan: WorkingPlan, node: int, source: int, target: int) -> float:
    """For a node that goes from one station to another. Returns the change in their cost."""
    net, station = plan.net, plan.places.station
    for i in range(net.before_at[node], net.before_at[node + 1]):
        change = int(station[net.before[i]] > target) - int(station[net.before[i]] > source)
        plan.broken_arcs[node] += change
        plan.broken_arcs[net.before[i]] += change
    for i in range(net.after_at[node], net.after_at[node + 1]):
        change = int(station[net.after[i]] < target) - int(station[net.after[i]] < source)
        plan.broken_arcs[node] += change
        plan.broken_arcs[net.after[i]] += change
    return arc_cost(plan, node, target) - arc_cost(plan, node, source)


@inline
def priced(plan: WorkingPlan, station: int, left: int, right: int) -> float:
    """The cost of these overloads on the station's sides."""
    return plan.penalty[2 * station] * left + plan.penalty[2 * station + 1] * right


@inline
def station_cost(plan: WorkingPlan, station: int) -> float:
    return priced(plan, station, plan.overload[2 * station], plan.overload[2 * station + 1])


@inline
def least_station_cost(plan: WorkingPlan, station: int) -> float:
    """What the station's loads cost in any order."""
    left, right = 2 * station, 2 * station + 1
    over = least_overload(plan.load, left, plan.room, left)
    return priced(plan, station, over, least_overload(plan.load, right, plan.room, right))


@subroutine
def time_station(plan: WorkingPlan, nodes: Ints, count: int, station: int) -> tuple[int, int]:
    """The overload of each side when the station does these nodes in this order."""
    schedule = plan.schedule
    for depth in range(count):
        append(schedule, depth, nodes[depth], plan.places.side[nodes[depth]])
    for depth in range(count):
        remove(schedule, nodes[depth])
    left = overload(plan.capacity, schedule, 2 * count, plan.room, 2 * station)
    return left, overload(plan.capacity, schedule, 2 * count + 1, plan.room, 2 * station + 1)


@inline
def _shift_task(plan: WorkingPlan, task: int, source: int, target: int) -> None:
    for at in range(0, width(plan.load), VECTOR_SIZE):
        time = read(plan.need, task, at)
        write(plan.load, source, at, read(plan.load, source, at) - time)
        write(plan.load, target, at, read(plan.load, target, at) + time)
    if len(plan.tools.spare):
        move_tools(plan.tools, task, source >> 1, target >> 1)


@inline
def shift(plan: WorkingPlan, node: int, source: int, target: int) -> None:
    """Moves a node's load and assignment between places, leaving the sequences alone."""
    _shift_task(plan, node, source, target)
    if plan.net.partner[node] >= 0:
        _shift_task(plan, plan.net.partner[node], source ^ 1, target ^ 1)
    assign(plan.net, plan.places, node, target >> 1, target & 1)
