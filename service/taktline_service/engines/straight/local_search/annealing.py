"""Sets up the annealer on a plan that need not fit its aim yet."""

import numpy as np

from taktline_service.jit.rng import new_rng
from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import LEFT, NO_LIMIT, NONE, Layout

from ..network.arrays import Places, Windows
from ..network.barred import off_barred
from ..network.graph import Graph
from ..network.objectives import new_real_loads
from ..network.tools import new_tool_use
from .annealing_steps import anneal
from .rebalance import rebalance
from .working_plan import AnnealParams, Exchange, WorkingPlan


def _new_exchange(tasks: int, positions: int) -> Exchange:
    node, source, target, mark = np.zeros((4, tasks + 2), np.int64)
    sequence, overload = np.zeros((3, positions), np.int64), np.zeros((2, 2), np.int64)
    length = np.zeros(2, np.int64)
    return Exchange(
        node=node, source=source, target=target, mark=mark, sequence=sequence, length=length, overload=overload
    )


class Annealing:
    def __init__(
        self,
        graph: Graph,
        cycle: int,
        windows: Windows,
        start: Layout,
        rng: np.random.Generator,
        *,
        keep_precedence: bool = True,
    ) -> None:
        """Nodes outside their windows are pulled in; those left on a closed side are for the search to move."""
        problem, net, stations, params = graph.problem, graph.plain, len(windows.open_sides), AnnealParams()
        self._graph = graph
        station, rank = graph.in_precedence_order(
            np.clip(start.station, windows.first, windows.last), start.rank, between_stations=keep_precedence
        )
        if len(windows.barred):
            luck = rng.random(problem.size)[graph.cluster[graph.lead]].tolist()
            station = np.minimum(off_barred(net, windows, station, luck, keep_precedence=keep_precedence), stations - 1)
            station, rank = graph.in_precedence_order(station[graph.lead], rank, between_stations=False)
            windows = windows.replace(first=np.minimum(windows.first, station), last=np.maximum(windows.last, station))
        usable = graph.sides & windows.open_sides[station]
        usable = np.where((usable == 0) | (problem.partner != NONE), graph.sides, usable)
        side = np.where(usable >> start.side & 1, start.side, usable != LEFT)
        station, side, _ = graph.layout(station, side, rank).arrays

        nodes = graph.nodes[np.lexsort((rank[graph.nodes], station[graph.nodes]))]
        length = np.bincount(station[nodes], minlength=stations)
        sequence = np.zeros((stations, min(2 * length.max() + 16, len(nodes) + 1)), np.int64)
        sequence[station[nodes], np.arange(len(nodes)) - (length.cumsum() - length)[station[nodes]]] = nodes
        is_open = (windows.open_sides[:, None] >> np.arange(2) & 1).ravel()
        resources, copies = graph.resources(cycle), np.ones(stations, np.int64)
        np.maximum.at(copies, station, resources.benches)
        need = padded((resources.need * resources.ticks).astype(np.int64)) if net.has_terms else net.time
        room = np.where(resources.per_copy, copies.repeat(2)[:, None], 1) * np.ceil(
            resources.capacity * resources.ticks
        )
        load, real = np.zeros((2 * stations, need.shape[1]), np.int64), new_real_loads(problem, stations, cycle)
        real.share[:] = 1 / copies
        np.add.at(load, 2 * station + side, need)
        np.add.at(real.load, 2 * station + side, real.time)
        clash_price = params.clash_price * cycle * np.sqrt(problem.reserved.shape[1])
        self.plan = WorkingPlan(
            params=params,
            net=net,
            groups=graph.groups,
            windows=windows,
            capacity=graph.capacity(cycle),
            schedule=graph.schedule(net, cycle),
            current=graph.current_places(Layout(station, side, rank)),
            real=real,
            exchange=_new_exchange(problem.size, sequence.shape[1]),
            rng=new_rng(rng),
            places=Places(station=station, side=side),
            sequence=sequence,
            length=length,
            copies=copies,
            need=need,
            room=padded(room.astype(np.int64) * is_open[:, None]),
            tools=new_tool_use(problem, station, stations),
            load=load,
            overload=np.zeros(2 * stations, np.int64),
            penalty=np.ones(2 * stations),
            arc_penalty=np.ones(problem.size),
            broken_arcs=np.bincount(
                graph.node_arcs[np.diff(station[graph.node_arcs])[:, 0] < 0].ravel(), minlength=problem.size
            ),
            violated=np.zeros(stations, np.int64),
            suspects=np.zeros(stations, np.int64),
            is_suspect=np.zeros(stations, np.int64),
            best=np.zeros((3, problem.size), np.int64),
            moves=int(problem.moved(Layout(station, side, rank)).sum()),
            max_moves=NO_LIMIT,
            clash_price=clash_price,
            least_clash_price=clash_price,
        )

    def advance(self, steps: int, temperature: float) -> int:
        """Anneals on at a temperature in cycles, and returns the steps taken."""
        before = self.plan.steps
        anneal(self.plan, steps, temperature * self.plan.capacity.cycle)
        return self.plan.steps - before

    def rebalance(self, steps: int, temperature: float, least_penalty: float) -> int:
        """The same for the fewest moves, at a temperature in ticks."""
        before = self.plan.steps
        rebalance(self.plan, steps, temperature, least_penalty)
        return self.plan.steps - before

    def working_layout(self) -> Layout:
        """As it stands, whatever rules it breaks."""
        plan, rank = self.plan, np.zeros_like(self.plan.places.station)
        station, position = np.nonzero(np.arange(plan.sequence.shape[1]) < plan.length[:, None])
        rank[plan.sequence[station, position]] = position
        return self._graph.layout(plan.places.station, plan.places.side, rank)

    def best(self) -> Layout | None:
        """The best plan seen that has no overload and no clash."""
        return self._graph.layout(*self.plan.best) if self.plan.has_best else None
