"""Sets up the annealer on a staffed plan that need not keep any rule yet."""

import numpy as np

from taktline_service.jit.rng import new_rng
from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.problem.pace import copies_of
from taktline_service.search.aim import Aim

from ...straight.network.arrays import Places, Windows
from ...straight.network.changeovers import new_changeover_table
from ...straight.network.fit import new_capacity
from ...straight.network.graph import Graph
from ...straight.network.timing import new_schedule
from ...straight.network.tools import new_tool_use
from ..skill_table import SkillTable
from .annealing_steps import AnnealParams, anneal_staffed
from .working_plan import Change, Prices, StaffedPlan


def _rings(place: Ints, places: int) -> tuple[Ints, Ints]:
    """For each task and each place's head: the next and the one before."""
    owner = np.append(place, np.arange(places))
    members = np.argsort(owner, kind="stable")
    is_head = members >= len(place)
    following = np.empty_like(members)
    following[members[:-1]] = members[1:]
    following[members[is_head]] = members[np.roll(is_head, 1)]
    return following, np.argsort(following)


def _new_change(tasks: int, places: int, seats: int) -> Change:
    node, source, held = np.zeros((3, 4 * tasks + 8), np.int64)
    touched, overload, unable, mark = np.zeros((4, places), np.int64)
    return Change(
        node=node,
        source=source,
        seat=np.zeros((32 * seats, 2), np.int64),
        touched=touched,
        cost=np.zeros(places),
        overload=overload,
        unable=unable,
        mark=mark,
        held=held,
    )


class Annealing:
    """The people of the start keep their number: a move fills an empty seat only by emptying another."""

    def __init__(
        self, graph: Graph, skills: SkillTable, aim: Aim, windows: Windows, start: Layout, rng: np.random.Generator
    ) -> None:
        problem = graph.problem.standard
        assert problem is not None
        self._graph, self._problem, self.params = graph, problem, AnnealParams()
        size, stations, nobody = problem.size, len(windows.open_sides), len(problem.person_names)
        start = graph.sequenced(start)
        laid = graph.layout(start.station, start.side, start.rank)
        station, side, benches = laid.station, laid.side, graph.resources(aim.cycle).benches
        copies, seats = np.ones(stations, np.int64), int(benches.max())
        copies[: station.max() + 1] = copies_of(laid, benches)
        team, seat_of = np.full((2 * stations, seats), nobody), np.full(nobody + 1, NONE)
        for operator, people in (start.staff or {}).items():
            place = operator * (2 // problem.side_count)
            team[place, : len(people)], seat_of[list(people)] = people, place * seats + np.arange(len(people))
        net = graph.plain.replace(time=graph.time.copy(), amounts=skills.amounts.copy())
        following, preceding = _rings(2 * station + side, 2 * stations)
        order, key = np.lexsort((laid.rank, station)), np.empty(size)
        count = np.bincount(station)
        key[order] = (np.arange(size) - (count.cumsum() - count)[station[order]] + 0.5) / count[station[order]]
        sequence, waiting, suspects = np.zeros((3, size + 1), np.int64)
        self.plan = StaffedPlan(
            net=net,
            skills=skills.replace(real=skills.real / aim.cycle),
            groups=graph.groups,
            windows=windows,
            capacity=new_capacity(problem, aim.cycle, seats),
            schedule=graph.schedule(net, aim.cycle),
            load=new_schedule(net.replace(changeovers=new_changeover_table(None))),
            room=padded(np.full((1, problem.reserved.shape[1]), aim.cycle)),
            tools=new_tool_use(problem, station, stations),
            current=graph.current_places(laid),
            prices=Prices(fault=0.0),
            change=_new_change(size, 2 * stations, seats),
            rng=new_rng(rng),
            lead=graph.lead,
            places=Places(station=station, side=side),
            following=following,
            preceding=preceding,
            key=key,
            sequence=sequence,
            waiting=waiting,
            copies=copies,
            spare_copies=aim.stations - copies.sum(),
            team=team,
            seat_of=seat_of,
            cost=np.zeros(2 * stations),
            overload=np.zeros(2 * stations, np.int64),
            unable=np.zeros(2 * stations, np.int64),
            penalty=np.ones(nobody + 1),
            weight=np.ones(size),
            suspects=suspects,
            best=np.zeros((3, size), np.int64),
            best_team=team.copy(),
            timed=problem.two_sided or problem.terms.changeovers is not None,
            max_moves=aim.moves,
            moves=int(problem.moved(laid).sum()),
        )

    def advance(self, steps: int) -> int:
        """Returns the steps taken."""
        before = self.plan.steps
        anneal_staffed(self.plan, self.params, steps)
        return self.plan.steps - before

    def best(self) -> Layout:
        """The best plan seen that has no fault, if there `has_best`."""
        plan = self.plan
        layout = self._graph.layout(*plan.best)
        copies = copies_of(layout, plan.schedule.benches)
        staffed = zip(self._problem.operators.of(layout).tolist(), layout.station.tolist(), layout.side, strict=True)
        staff = {operator: plan.best_team[2 * at + side, : copies[at]].tolist() for operator, at, side in staffed}
        return layout._replace(staff={operator: tuple(people) for operator, people in staff.items()})
