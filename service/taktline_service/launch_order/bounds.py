"""What no launch order can beat."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from taktline_service.jit import Ints, IntTable

from .branching import WAYS, Tree, solve_batches
from .conveyor import Conveyor
from .drift import follow
from .stations import StationWork

_MOST_CELLS = 1 << 21  # of any one table
_MOST_NEW_CELLS = 1 << 18  # for the batches of one size
_MOST_BUCKETS = 1 << 10
_STEPS_PER_CELL = 100  # what listing a batch in Python costs, for each model
_PRICING_ROUNDS = 150


def capacity_bound(stations: Sequence[StationWork], counts: Sequence[int]) -> int:
    """In millionths. An operator has only so much time, and no unit fares better than on an empty line."""
    bound, units = 0, sum(counts)
    for work in stations:
        kinds = Counter[int]()
        for variant, count in zip(work.first_alike, counts, strict=True):
            kinds[variant] += count
        alone = {kind: follow(work, [kind])[0].overloads for kind in kinds}
        time = units * work.interval + min(max(work.station.copies, 1), units) * (work.window - work.interval)
        for side in (0, 1):
            loads = {kind: sum(step.time for step in work.steps[kind] if step.side == side) for kind in kinds}
            bound += max(
                sum(count * loads[kind] for kind, count in kinds.items()) - time,
                sum(count * alone[kind][side] for kind, count in kinds.items()),
            )
    return bound


class Batches:
    """Solves every batch within the demand, the smallest first (Russian doll search). The last is the demand itself."""

    def __init__(self, line: Conveyor, counts: Sequence[int]) -> None:
        self._counts, self._units = counts, sum(counts)
        self._by_size = [{(0,) * len(counts): 0}]  # each batch with its number
        width = 2 * int(line.copies.sum())
        self._longest = min(self._units, _MOST_CELLS // (width * len(counts)))
        nodes = (self._longest + 1) * len(counts)
        entries = WAYS * max(1, min(_MOST_BUCKETS, _MOST_CELLS // (WAYS * width)))
        self._tree = Tree(
            line=line,
            without=np.full((1, len(counts)), -1, np.int64),
            least=_zeros(1),
            state=_zeros(nodes, width),
            overload=_zeros(nodes),
            bound=_zeros(nodes),
            path=_zeros(self._units),
            rest=_zeros(self._units),
            proven=_zeros(self._units),
            known_state=_zeros(entries, width),
            known_rest=_zeros(entries),
            known_bound=_zeros(entries),
            best=_zeros(self._units),
        )

    @property
    def solved_size(self) -> int:
        """All batches of up to this many units are solved."""
        return len(self._by_size) - 1 - (self._tree.batch < len(self._tree.least))

    @property
    def best_order(self) -> list[int] | None:
        """The proven best order for the whole demand."""
        return self._tree.best.tolist() if self.solved_size == self._units else None

    def advance(self, steps: int) -> None:
        limit = self._tree.steps + steps
        while self._tree.steps < limit and (self._tree.batch < len(self._tree.least) or self._add_size()):
            solve_batches(self._tree, limit - self._tree.steps)

    def _add_size(self) -> bool:
        tree, smaller, models = self._tree, self._by_size[-1], len(self._counts)
        if (
            len(self._by_size) > self._longest
            or len(smaller) * models**2 > _MOST_NEW_CELLS
            or tree.without.size > _MOST_CELLS
        ):
            return False
        rows: dict[tuple[int, ...], list[int]] = {}
        for batch, number in smaller.items():
            for model, count in enumerate(batch):
                if count < self._counts[model]:
                    rows.setdefault((*batch[:model], count + 1, *batch[model + 1 :]), [-1] * models)[model] = number
        self._by_size.append({batch: number for number, batch in enumerate(rows, len(tree.least))})
        self._tree = tree.replace(
            without=np.vstack([tree.without, list(rows.values())]),
            least=np.append(tree.least, _zeros(len(rows))),
            steps=tree.steps + _STEPS_PER_CELL * models * len(smaller) + (tree.without.size >> 2),
        )
        return True

    def bound(self) -> int:
        """In ticks. Any order is a row of solved batches, each no better than on an empty line.

        Which batches is open, so their sum being the demand is relaxed with a price on each model (Lagrange).
        """
        if not (size := self.solved_size):
            return 0
        parts = [(self._units // size, *self._solved(size)), (1, *self._solved(self._units % size))]
        demand = np.array(self._counts)

        def relaxed(prices: Ints) -> tuple[int, Ints]:
            value, short = prices @ demand, demand
            for times, batches, least in parts:
                cheapest = int(np.argmin(priced := least - batches @ prices))
                value, short = value + times * priced[cheapest], short - times * batches[cheapest]
            return int(value), short

        best, prices, stride = 0, np.zeros(len(demand)), float(parts[0][2].max()) / size
        for _ in range(_PRICING_ROUNDS):
            value, short = relaxed(np.rint(prices).astype(np.int64))
            best = max(best, value)
            if not short.any():
                break
            prices += stride * short / np.linalg.norm(short)
            stride *= 0.95
        return best

    def _solved(self, size: int) -> tuple[IntTable, Ints]:
        batches = self._by_size[size]
        return np.array(list(batches), np.int64), self._tree.least[list(batches.values())]


def _zeros(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)
