"""Beam search, station by station.

A pass aims at a number of stations and operators, and drops partial plans that cannot reach them.
When all are dropped it gives up that aim for a looser one, so that it still ends with a plan.
"""

from taktline_service.jit import inline, kernel, subroutine, width
from taktline_service.jit.rng import below
from taktline_service.jit.vectors import VECTOR_SIZE, read, write

from .diversity import choose_parents
from .enumerate_loads import enumerate_loads
from .layer import FAILED, RUNNING, Beam, sift_down, work_out_room
from .open_station import open_after
from .pack_loads import pack_loads
from .sample_loads import sample_loads
from .urgency import update_urgency


@subroutine
def _visit(beam: Beam, parent: int) -> None:
    station = beam.open_station
    if beam.visit == 0:
        for word in range(len(beam.due)):
            beam.due[word] = 0
        for i in range(len(station.by_priority)):
            node = station.by_priority[i]
            beam.due[node >> 6] |= int(station.windows.last[node] + beam.delay <= beam.station) << (node & 63)
    beam.parent = parent
    beam.visit += 1
    beam.steps += 2 + (len(station.by_priority) >> 6)
    open_after(station, beam.plans.placed[parent])
    for at in range(0, width(station.left), VECTOR_SIZE):
        write(station.left, 0, at, read(beam.plans.left, parent, at))
    for sides in range(3):
        work_out_room(beam, 2 + sides, sides, 1)


@inline
def _promote_children(beam: Beam) -> None:
    plans = beam.plans
    for size in range(beam.children - 1, -1, -1):
        beam.queue[size] = beam.heap[0]
        sift_down(beam, size, beam.heap[size])
    beam.parents = choose_parents(beam, beam.children) if beam.params.parents else beam.children
    for parent in range(beam.parents):
        row = beam.queue[parent]
        at, length, load = beam.trail_end, plans.length[row], plans.load[row % beam.params.width]
        if at + 2 + length > len(beam.trail):
            beam.state, beam.complete = FAILED, False
            return
        beam.trail[at], beam.trail[at + 1] = plans.trail[row], length
        for i in range(length):
            beam.trail[at + 2 + i] = load[i]
        plans.trail[row], beam.trail_end = at, at + 2 + length
    for slot in range(len(beam.seen)):
        beam.seen[slot] = -1
    beam.children = 0
    beam.station += 1


@subroutine
def _end_layer(beam: Beam) -> None:
    side_count, room = beam.open_station.net.side_count, len(beam.open_station.windows.open_sides)
    beam.visit = 0
    if beam.children:
        _promote_children(beam)
        if beam.plans.length[beam.queue[0]]:
            beam.give_up_at = max(beam.give_up_at, beam.station + beam.params.patience)
    elif beam.complete:
        beam.state = FAILED
    elif beam.strict and not beam.slides:
        beam.strict = False
    else:
        longer = beam.operators >= side_count * beam.stations
        beam.strict, beam.delay = False, beam.delay + (longer and beam.slides)
        beam.stations += longer
        beam.operators += side_count if longer else 1
    if beam.state == RUNNING and (beam.station > beam.give_up_at or max(beam.station + 1, beam.stations) > room):
        beam.state, beam.complete = FAILED, False


@inline
def _hold_current_load(beam: Beam) -> int:
    starts = beam.priorities.current_load_at
    for i in range(starts[beam.station], starts[beam.station + 1]):
        beam.held[i - starts[beam.station]] = beam.priorities.current_load[i]
    return starts[beam.station + 1] - starts[beam.station]


@subroutine
def _falls_short(beam: Beam) -> bool:
    """Whether to search this station again, since its best load has less work than those before it."""
    params, plans, best, work = beam.params, beam.plans, beam.heap[0], 0.0
    for at in range(beam.children):
        best = beam.heap[at] if plans.key[beam.heap[at]] < plans.key[best] else best
    for i in range(plans.length[best]):
        work += beam.priorities.size[plans.load[best % params.width, i] >> 1]
    again = beam.retries < params.retries and (work < (1 - params.shortfall) * beam.usual_work or not beam.station)
    beam.retries = beam.retries + 1 if again else 0
    if not again:
        beam.usual_work += (work - beam.usual_work) * max(params.forgetting, 1 / (beam.station + 1))
    return again


@kernel
def advance_sampled(beam: Beam, steps: int) -> None:
    """Carries a pass on for about `steps`, sampling each parent's loads and then refining the better children."""
    params, plans, end = beam.params, beam.plans, beam.steps + steps
    while beam.state == RUNNING and beam.steps < end:
        visits = max(beam.parents, params.effort // params.loads_per_visit)
        if beam.visit < visits:
            parent, beam.effort = beam.queue[beam.visit % beam.parents], 1 + params.effort // visits
            held = _hold_current_load(beam) if params.move_price else 0
        else:
            one, other = beam.heap[below(beam.rng, beam.children)], beam.heap[below(beam.rng, beam.children)]
            child = one if plans.key[one] < plans.key[other] else other
            parent, held, beam.effort = plans.parent[child], plans.length[child], params.rebuilds
            for i in range(held):
                beam.held[i] = plans.load[child % params.width, i]
        _visit(beam, parent)
        if beam.visit == 1:
            update_urgency(beam)
        held = sample_loads(beam, held)
        if params.exchanges and beam.state == RUNNING:
            pack_loads(beam, held, int(params.exchanges * beam.effort))
        if beam.state != RUNNING or beam.visit >= visits + (params.refinements if beam.children else 0):
            if params.retries and beam.state == RUNNING and beam.children and _falls_short(beam):
                beam.visit = 0
            else:
                _end_layer(beam)


@kernel
def advance_enumerated(beam: Beam, steps: int) -> None:
    """The same for a one-sided line without rules. A pass that fails while `complete` proves its aim impossible."""
    end = beam.steps + steps
    while beam.state == RUNNING and beam.steps < end:
        beam.effort = 1 + beam.params.effort // beam.parents
        _visit(beam, beam.queue[beam.visit])
        enumerate_loads(beam)
        if beam.state != RUNNING or beam.visit == beam.parents:
            _end_layer(beam)
