"""One pass of the beam along the line. Where more than loads decide, its plan is the annealer's start."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taktline_service.jit.rng import new_rng
from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import NONE, Floats, Ints, Layout
from taktline_service.search.aim import Aim

from ...straight.network.arrays import Places, Windows
from ...straight.network.bit_sets import Truths, bit_sets, members_of
from ...straight.network.fit import new_capacity
from ...straight.network.graph import Graph
from ...straight.network.timing import new_schedule
from ..skill_table import SkillTable
from .beam import extend_layer
from .layer import MOST_FACING, MOST_LISTED, RANKS, Layer, Shortlist, Workload
from .ordering import Ordering
from .params import LOADS_DECIDE, PassParams
from .workload import new_workload

_STEPS_AT_A_TIME = 1_000_000
_STEPS_IN_PYTHON = 20_000
_EXACT_SUMS = 1 << 48
_SETBACK = 0.94  # a station that gains less than this share of the usual is tried again
_STALL = 0.4  # and below this share, something holds the plan up
_REDONE = 3  # stations, with that one
_OFF_COURSE = 1.0  # operators of work lost, after which further losses are mostly their consequence
_LOOK_BACK = 5  # stations before a setback, on average, from which a pass is redone
_TRIAL = 4  # stations past it, from which a pass must be ahead of the one that it redoes
_UNFINISHED = 1.6  # a factor on the work that a pass did not get to
_WIDER = 4  # for each try


def _new_ordering(graph: Graph, skills: SkillTable, cycle: int, work: Workload, rng: np.random.Generator) -> Ordering:
    problem = graph.problem.standard
    assert problem is not None
    return Ordering(
        skills=skills,
        schedule=new_schedule(graph.plain.replace(time=graph.time.copy(), amounts=skills.amounts.copy())),
        capacity=new_capacity(problem, cycle, work.members.shape[1]),
        room=padded(np.full((1, problem.reserved.shape[1]), cycle)),
        groups=graph.groups,
        places=Places(station=np.full(problem.size, NONE), side=np.zeros(problem.size, np.int64)),
        members=work.members,
        team=np.zeros(2, np.int64),
        trial=np.zeros(2 * MOST_LISTED + 2, np.int64),
        tail=np.zeros(problem.size),
        waiting=np.zeros(problem.size, np.int64),
        rng=new_rng(rng),
        # With changeovers most loads run over, and by what no order mends.
        hopeless=0.12 if problem.terms.changeovers else 0.35,
    )


def _new_layer(graph: Graph, work: Workload, ordering: Ordering, windows: Windows, params: PassParams) -> Layer:
    people, tasks = work.cost.shape
    words, rows = work.owed_at + work.people_at, params.width * _WIDER**params.retries
    task, earlier, helpers, order, taken, needed, passed, at = np.zeros((8, MOST_LISTED + 4), np.int64)
    value, size, gained, used = np.zeros((4, MOST_LISTED + 4))
    shortlist = Shortlist(
        task=task,
        index=np.full(tasks, NONE),
        earlier=earlier,
        helpers=helpers,
        value=value,
        size=size,
        order=order,
        taken=taken,
        needed=needed,
        passed=passed,
        at=at,
        gained=gained,
        used=used,
        load=np.zeros((MOST_LISTED + 4, work.need.shape[1]), np.int64),
    )
    assert graph.problem.standard is not None
    timed = not LOADS_DECIDE.covers(graph.problem.standard.features)
    loads, parent_loads = np.zeros((2, rows, 2 * MOST_LISTED + 2 if timed else 1), np.int64)
    return Layer(
        ordering=ordering,
        timed=timed,
        lead=graph.lead,
        debt=np.zeros(rows),
        parent_debt=np.zeros(rows),
        able=np.zeros(tasks, np.int64),
        load=np.zeros(loads.shape[1], np.int64),
        loads=loads,
        parent_loads=parent_loads,
        net=graph.directions[0],
        work=work,
        list=shortlist,
        first=windows.first,
        last=windows.last,
        parents=np.zeros((rows, words), np.int64),
        children=np.zeros((rows, words), np.int64),
        key=np.zeros(rows),
        parent=np.zeros(rows, np.int64),
        heap=np.zeros(rows, np.int64),
        seen=np.zeros(8 << rows.bit_length(), np.int64),
        row=np.zeros(words, np.int64),
        price=np.zeros((tasks, RANKS)),
        holder=np.zeros((tasks, RANKS), np.int64),
        helpers=np.zeros(tasks, np.int64),
        loss=np.zeros(people - 1),
        sole=np.zeros(people - 1, np.int64),
        reach=np.zeros(tasks),
        frontier=np.zeros(tasks + 1, np.int64),
        facing=np.zeros(MOST_FACING + 1, np.int64),
        promise=np.zeros(len(work.size)),
    )


class _Step(NamedTuple):
    station: int
    side: int
    rows: Ints  # the best first
    parent: Ints
    loads: Ints
    debt: Floats


class BeamPass:
    def __init__(
        self,
        graph: Graph,
        skills: SkillTable,
        aim: Aim,
        windows: Windows,
        params: PassParams,
        rng: np.random.Generator,
        earlier: "BeamPass | None" = None,
    ) -> None:
        """It redoes a part of an `earlier` pass, and goes on only if that is better."""
        self._graph, self._aim, self._windows, self._params, self._rng = graph, aim, windows, params, rng
        self._setback, self._to_beat = (earlier._some_setback(rng), earlier._done) if earlier else (0, [])
        self._kept = max(self._setback + 1 - int(rng.geometric(1 / _LOOK_BACK)), 0)
        self._steps: list[_Step] = earlier._steps[: self._kept * graph.problem.side_count] if earlier else []
        self._done: list[float] = [0.0, *self._to_beat[1 : self._kept + 1]]  # by station: the best work, less its debt
        start = self._steps[-1].rows[0] if self._steps else None
        self._work = work = new_workload(graph, skills, aim.cycle, len(windows.open_sides), start, params, rng)
        self._ordering = _new_ordering(graph, skills, aim.cycle, work, rng)
        self.finished, self._passed_over = False, 0
        assert graph.problem.standard is not None
        self._complete = LOADS_DECIDE.covers(graph.problem.standard.features) and work.room * aim.stations < _EXACT_SUMS

    @property
    def refutes_aim(self) -> bool:
        """Whether it has run, and shown that no plan has this cycle time, stations and operators."""
        return self._complete and not self.finished

    @property
    def length(self) -> float:
        """The stations that its plan needs, counting copies and the used part of the last, or a guess at them."""
        if len(self._done) == 1:
            return np.inf
        station = self._work.room / self._params.fill * self._graph.problem.side_count
        left = (self._work.fastest.sum() - self._done[-1]) / station
        return len(self._done) - 1 + left * (1 if self.finished else _UNFINISHED)

    def _some_setback(self, rng: np.random.Generator) -> int:
        """A station that did badly."""
        gains = np.diff(self._done)
        losses = np.append(np.maximum(np.quantile(gains, 0.75) - gains, 0), self._work.room * (not self.finished)) + 1
        odds = losses**2 * np.exp((losses - losses.cumsum()) / (_OFF_COURSE * self._work.room))
        return int(rng.choice(len(odds), p=odds / odds.sum()))

    def run(self) -> Iterator[int]:
        """Yields the steps that it takes."""
        graph, windows, params = self._graph, self._windows, self._params
        sides, stations = graph.problem.side_count, len(windows.open_sides)
        forward, end = _new_layer(graph, self._work, self._ordering, windows, params), stations - 1
        layers = forward, forward.replace(net=graph.directions[1], first=end - windows.last, last=end - windows.first)
        backward, tries = self._rng.random(stations) < params.backward, np.zeros(stations + _REDONE, np.int64)
        kept, done, to_beat = self._kept, self._done, self._to_beat
        tries[kept + _REDONE - 1 : kept + _REDONE] = min(params.retries, len(to_beat), 1)
        while (filled := len(done) - 1) < stations:
            if self._setback + _TRIAL <= filled < len(to_beat) and done[-1] <= to_beat[filled]:
                return
            layer, level = layers[int(backward[filled])], tries[filled : filled + _REDONE].max()
            layer.station = count = int((backward[:filled] == backward[filled]).sum())
            layer.operators_left, layer.effort = (stations - filled) * sides, params.effort * _WIDER**level
            yield from self._fill_station(
                layer, end - count if backward[filled] else count, params.width * _WIDER**level
            )
            if self.finished:
                return
            is_dead, last = len(self._steps) < (filled + 1) * sides, self._steps[-1:]
            work = (
                self._work.fastest[members_of(each.rows[0], graph.problem.size)].sum() - each.debt[0] for each in last
            )
            gain = 0.0 if is_dead else next(work) - done[-1]
            usual = np.median(np.append(np.diff(done), gain))
            has_patience = (_WIDER**tries - 1).sum() < params.patience * (filled - kept)
            if tries[filled] < params.retries and (is_dead or (has_patience and gain < _SETBACK * usual)):
                tries[filled] += 1
                del done[max(filled + 2 - _REDONE - tries[filled], 1) :]
                del self._steps[(len(done) - 1) * sides :]
            elif (
                forward.timed
                and filled
                and gain < _STALL * usual
                and self._pass_over(filled * sides, layer.last <= count)
            ):
                continue
            elif is_dead or self._is_held_up(gain, usual):
                return
            else:
                done.append(done[-1] + gain)

    def _is_held_up(self, gain: float, usual: float) -> bool:
        """Whether it has stalled twice in a row with much left, and no rule keeps that from the stations so far."""
        done, windows, filled = self._done, self._windows, len(self._done) - 1
        stalled = filled > 0 and max(gain, done[-1] - done[-2]) < _STALL * usual
        is_ruled = windows.first.max() > filled and self._work.fastest[windows.first <= filled].sum() < done[-1] + usual
        return stalled and not (is_ruled or self._complete) and self._work.fastest.sum() - done[-1] > _REDONE * usual

    def _pass_over(self, steps: int, overdue: Truths) -> bool:
        """Goes back to the best plan of so many steps, and counts as done there what holds it up, for the annealer."""
        graph, step = self._graph, self._steps[steps - 1]
        left = ~members_of(step.rows[0], graph.problem.size)
        waits = np.zeros(len(left), bool)
        waits[graph.node_arcs[left[graph.node_arcs[:, 0]], 1]] = True
        ready = left & ~waits[graph.lead] & (self._windows.first <= step.station + 1)
        if not (left & overdue).any():
            overdue = (
                graph.lead == graph.lead[np.where(ready, graph.chain_lengths(backward=False)[graph.lead], -1).argmax()]
            )
        self._passed_over += (left & overdue).sum()
        if not ready.any() or self._passed_over > self._params.most_passed_over:
            return False
        rows = step.rows[:1].copy()
        rows[:, : self._work.people_at] |= bit_sets(overdue[None])
        self._steps[steps - 1 :] = [step._replace(rows=rows)]
        return True

    def _fill_station(self, layer: Layer, station: int, width: int) -> Iterator[int]:
        problem, params, open_sides = self._graph.problem, self._params, self._windows.open_sides[station]
        rows = self._steps[-1].rows[: len(layer.parents)] if self._steps else np.zeros_like(layer.parents[:1])
        layer.parent_debt[: len(rows)] = self._steps[-1].debt[: len(rows)] if self._steps else 0
        everything = bit_sets(np.ones((1, problem.size), bool))
        layer.width, layer.most_people = width, self._aim.operators
        layer.may_idle, layer.side = (
            problem.two_sided or self._graph.has_rules,
            int(self._rng.integers(problem.side_count)),
        )
        for turn in range(problem.side_count):
            layer.side, layer.opens = layer.side ^ turn, turn < problem.side_count - 1
            layer.is_open, layer.may_face = open_sides >> layer.side & 1, open_sides >> 1 - layer.side & 1
            layer.parents[: len(rows)], layer.parent_count, layer.visit, layer.count = rows, len(rows), 0, 0
            layer.best_key = np.inf
            layer.most_key = layer.work.room * (layer.operators_left - 1) if params.must_be_complete else np.inf
            while layer.visit < len(rows):
                before = layer.steps
                extend_layer(layer, _STEPS_AT_A_TIME)
                yield layer.steps - before + _STEPS_IN_PYTHON
                self._complete &= layer.complete
                if params.must_be_complete and not self._complete:
                    return
            order = np.argsort(layer.key[: layer.count], kind="stable")
            rows, parent, loads = layer.children[order], layer.parent[order], layer.loads[order]
            debt = layer.debt[order]
            layer.parent_loads[: layer.count], layer.parent_debt[: layer.count] = loads, debt
            if (whole := (rows[:, : layer.work.people_at] == everything).all(axis=1)).any():
                self.finished, rows, parent, loads = True, rows[whole], parent[whole], loads[whole]
            if layer.count:
                self._steps.append(_Step(station, layer.side, rows, parent, loads, debt))
            if self.finished or not layer.count:
                return
            layer.operators_left -= 1

    def layout(self) -> Layout:
        """Of the best partial plan. Stations are those of the windows, so some may be empty."""
        problem, work, at = self._graph.problem, self._work, 0
        station, side, staff = np.full(problem.size, NONE), np.zeros(problem.size, np.int64), {}
        rank = np.argsort(problem.order)
        for number in range(len(self._steps) - 1, -1, -1):
            step = self._steps[number]
            added = step.rows[at] ^ (self._steps[number - 1].rows[step.parent[at]] if number else 0)
            nodes = step.loads[at, 1 : 1 + step.loads[at, 0]] >> 1
            if len(nodes) and (number + 1 == len(self._steps) or self._steps[number + 1].station != step.station):
                rank[nodes] = np.arange(len(nodes))
            tasks, at = members_of(added, problem.size), step.parent[at]
            station[tasks], side[tasks] = step.station, step.side
            if people := np.flatnonzero(members_of(added[work.people_at :], len(work.cost))).tolist():
                staff[step.station * problem.side_count + step.side] = tuple(people)
        return Layout(station, side, rank[self._graph.lead], staff)
