"""One pass of the beam along the line. It goes by loads alone, so on most lines its plan is the annealer's start."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import NONE, Floats, Ints, Layout
from taktline_service.problem.features import PLAIN, Feature
from taktline_service.search.aim import Aim

from ...straight.network.arrays import Windows
from ...straight.network.bit_sets import bit_sets, members_of
from ...straight.network.graph import Graph
from ...straight.network.lists import packed
from ...straight.network.resources import resources_at
from ..guesses import likely_stations, stand_ins
from ..local_search.working_plan import SkillTable
from .beam import extend_layer
from .layer import MOST_FACING, MOST_LISTED, RANKS, Layer, Shortlist, Workload

# Where loads are all that counts: a plan that the beam finds is valid, and a pass that drops nothing is a proof.
LOADS_DECIDE = PLAIN.plus(Feature.PEOPLE)

_STEPS_AT_A_TIME = 1_000_000
_STEPS_IN_PYTHON = 20_000
_EXACT_SUMS = 1 << 48
_SETBACK = 0.94  # a station that gains less than this share of the usual is tried again
_REDONE = 3  # stations, with that one
_WIDER = 4  # for each try


class PassParams(NamedTuple):
    width: int
    blend: tuple[float, float, float] = (1, 0, 0)
    scarcity: float = 2.0
    backward: float = 0.0  # the chance that a station is added at the line's end, rather than its start
    fill: float = 1.0  # the share of the time that loads may take, which leaves room for waits and changeovers
    effort: int = 2_000
    burden: float = 0.05
    homing: float = 0.0  # the most by which a cost exceeds its size
    patience: float = 1.0  # the effort for setbacks, for each station so far
    must_be_complete: bool = False  # it ends as soon as it can prove nothing
    retries: int = 0  # how often the stations before a setback may be filled again


def _needs(graph: Graph, skills: SkillTable, cycle: int, fill: float) -> tuple[Ints, Ints, Floats]:
    """By person, task and resource; the capacities; and the weights that make a size of them."""
    problem = graph.problem.standard
    assert problem is not None
    people, size = skills.slowness.shape
    if LOADS_DECIDE.covers(problem.features):
        models = problem.reserved.shape[1]
        return skills.time.reshape(people, size, -1)[:, :, :models], np.full(models, cycle), np.ones(models)
    resources = resources_at(problem, cycle)
    scale = np.where(resources.per_copy, skills.slowness[:, :, None] / resources.benches[:, None], 1)
    capacity = resources.capacity * np.where(resources.per_copy, fill, 1)
    weights = resources.per_copy.astype(np.float64)
    if problem.terms.mix:  # the averages are what runs out
        weights[: problem.reserved.shape[1]] = 0.1
    need = (resources.need * scale).astype(np.int64)
    return (
        np.where(need <= resources.capacity, np.minimum(need, capacity), need).astype(np.int64),
        capacity.astype(np.int64),
        weights,
    )


def _new_workload(
    graph: Graph, skills: SkillTable, cycle: int, params: PassParams, likely: Floats, rng: np.random.Generator
) -> Workload:
    need, capacity, weights = _needs(graph, skills, cycle, params.fill)
    room = float(capacity @ weights)
    size = np.where((skills.slowness > 0) & (need <= capacity).all(axis=2), need @ weights, -1.0)
    cost = size * (1 + params.homing * stand_ins(size, room, likely, rng)) if params.homing else size
    able = np.argwhere(size.T >= 0)
    ranked_at, ranked = packed(able[np.argsort(cost[able[:, 1], able[:, 0]], kind="stable")], size.shape[1])
    task_words = size.shape[1] // 64 + 1
    return Workload(
        need=padded(need.reshape(-1, need.shape[2])),
        capacity=padded(capacity[None]),
        size=size,
        cost=np.ascontiguousarray(cost),
        fastest=size.min(axis=0, where=size >= 0, initial=np.inf),
        markup=1 + params.homing,
        room=room,
        ranked_at=ranked_at,
        ranked=ranked,
        blend=np.array(params.blend, float),
        scarcity=params.scarcity,
        burden=params.burden,
        people_at=task_words,
        owed_at=task_words + len(size) // 64 + 1,
    )


def _new_layer(graph: Graph, work: Workload, windows: Windows, params: PassParams) -> Layer:
    people, tasks = work.size.shape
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
    return Layer(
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
        promise=np.zeros(people),
    )


class _Step(NamedTuple):
    station: int
    side: int
    rows: Ints  # the best first
    parent: Ints


class BeamPass:
    """A station with copies is filled as that many stations."""

    def __init__(
        self, graph: Graph, skills: SkillTable, aim: Aim, windows: Windows, params: PassParams, rng: np.random.Generator
    ) -> None:
        self._graph, self._aim, self._windows, self._params, self._rng = graph, aim, windows, params, rng
        likely = likely_stations(graph, len(windows.open_sides), rng)
        self._work = work = _new_workload(graph, skills, aim.cycle, params, likely, rng)
        self._steps: list[_Step] = []
        self.finished = False
        assert graph.problem.standard is not None
        self._complete = LOADS_DECIDE.covers(graph.problem.standard.features) and work.room * aim.stations < _EXACT_SUMS

    @property
    def refutes_aim(self) -> bool:
        """Whether it has run, and shown that no plan has this cycle time, stations and operators."""
        return self._complete and not self.finished

    def run(self) -> Iterator[int]:
        """Yields the steps that it takes."""
        graph, windows, params = self._graph, self._windows, self._params
        sides, stations = graph.problem.side_count, len(windows.open_sides)
        forward, end = _new_layer(graph, self._work, windows, params), stations - 1
        layers = forward, forward.replace(net=graph.directions[1], first=end - windows.last, last=end - windows.first)
        backward = self._rng.random(stations) < params.backward
        tries, done = np.zeros(stations, np.int64), [0.0]
        while (filled := len(done) - 1) < stations:
            layer, level = layers[int(backward[filled])], tries[filled : filled + _REDONE].max()
            layer.station = int((backward[:filled] == backward[filled]).sum())
            layer.operators_left, layer.effort = (stations - filled) * sides, params.effort * _WIDER**level
            station = end - layer.station if backward[filled] else layer.station
            yield from self._fill_station(layer, station, params.width * _WIDER**level)
            if self.finished:
                return
            is_dead = len(self._steps) < (filled + 1) * sides
            placed = None if is_dead else members_of(self._steps[-1].rows[0], graph.problem.size)
            done.append(done[-1] if placed is None else float(self._work.fastest[placed].sum()))
            gains = np.diff(done)
            has_patience = (_WIDER**tries - 1).sum() < params.patience * filled
            is_setback = has_patience and gains[-1] < _SETBACK * np.median(gains)
            if tries[filled] < params.retries and (is_dead or is_setback):
                tries[filled] += 1
                del done[max(filled + 2 - _REDONE - tries[filled], 1) :]
                del self._steps[(len(done) - 1) * sides :]
            elif is_dead:
                return

    def _fill_station(self, layer: Layer, station: int, width: int) -> Iterator[int]:
        problem, params, open_sides = self._graph.problem, self._params, self._windows.open_sides[station]
        rows = self._steps[-1].rows if self._steps else np.zeros_like(layer.parents[:1])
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
            prices_are_bounds = params.blend[0] == 1 and not params.homing and not problem.two_sided
            layer.most_key = layer.work.room * (layer.operators_left - 1) if prices_are_bounds else np.inf
            while layer.visit < len(rows):
                before = layer.steps
                extend_layer(layer, _STEPS_AT_A_TIME)
                yield layer.steps - before + _STEPS_IN_PYTHON
                self._complete &= layer.complete
                if params.must_be_complete and not self._complete:
                    return
            order = np.argsort(layer.key[: layer.count], kind="stable")
            rows, parent = layer.children[order], layer.parent[order]
            if (whole := (rows[:, : layer.work.people_at] == everything).all(axis=1)).any():
                self.finished, rows, parent = True, rows[whole], parent[whole]
            if layer.count:
                self._steps.append(_Step(station, layer.side, rows, parent))
            if self.finished or not layer.count:
                return
            layer.operators_left -= 1

    def layout(self) -> Layout:
        """Of the best partial plan. Stations are those of the windows, so some may be empty."""
        problem, work, at = self._graph.problem, self._work, 0
        station, side, staff = np.full(problem.size, NONE), np.zeros(problem.size, np.int64), {}
        for number in range(len(self._steps) - 1, -1, -1):
            step = self._steps[number]
            added = step.rows[at] ^ (self._steps[number - 1].rows[step.parent[at]] if number else 0)
            tasks, at = members_of(added, problem.size), step.parent[at]
            station[tasks], side[tasks] = step.station, step.side
            if people := np.flatnonzero(members_of(added[work.people_at :], len(work.size))).tolist():
                staff[step.station * problem.side_count + step.side] = tuple(people)
        return Layout(station, side, np.argsort(problem.order), staff)
