"""What each part of the hybrid adds: the same cases without it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from unittest import mock

import numpy as np

from taktline.v1.solving_pb2 import Objective
from taktline_service.engines.straight.construction import beam_pass
from taktline_service.engines.straight.construction.params import BeamParams, PassKind, Strategy, draw_params
from taktline_service.engines.straight.hybrid import backtracking, population, relocating, scheduler, seeding
from taktline_service.engines.straight.hybrid.branching import Branching
from taktline_service.engines.straight.hybrid.params import BACKTRACKING, SEARCH
from taktline_service.engines.straight.hybrid.proving import Proving
from taktline_service.engines.straight.hybrid.rebalancing import Rebalancing
from taktline_service.engines.straight.hybrid.relocating import Relocating
from taktline_service.engines.straight.hybrid.repairing import Repairing
from taktline_service.engines.straight.hybrid.sparing import Sparing
from taktline_service.engines.straight.hybrid.splicing import Costed
from taktline_service.engines.straight.hybrid.thread_state import ThreadState
from taktline_service.solver import solving


def _without_method(
    left_out: type[scheduler.Method], stand_in: type[scheduler.Method] | None = None
) -> AbstractContextManager[object]:
    all_shares = scheduler.shares

    def shares(state: ThreadState, goal: Objective) -> dict[type[scheduler.Method], float]:
        kept = all_shares(state, goal)
        share = kept.pop(left_out, 0)
        return kept | ({stand_in: share} if stand_in and share else {})

    return mock.patch.object(scheduler, "shares", shares)


@contextmanager
def _without_repairing() -> Iterator[None]:
    with _without_method(Repairing), mock.patch.object(seeding, "repair", lambda *_: iter(())):
        yield


def _only_the_best(kind: PassKind, strategy: Strategy, size: float, rng: np.random.Generator) -> BeamParams:
    params = draw_params(kind, strategy, size, rng)
    return params.replace(width=params.parents or params.width, parents=0)


def _only_sampled(kind: PassKind, strategy: Strategy, size: float, rng: np.random.Generator) -> BeamParams:
    return draw_params(kind._replace(packed=False), strategy, size, rng)


def _without_urgency(kind: PassKind, strategy: Strategy, size: float, rng: np.random.Generator) -> BeamParams:
    return draw_params(kind, strategy, size, rng).replace(urgency_bonus=0.0, urgency_appeal=0.0)


def _the_cheaper(kept: Costed, offered: Costed) -> Costed:
    return min(offered, kept, key=lambda plan: plan.costs.sum())


WITHOUT: dict[str, Callable[[], AbstractContextManager[object]]] = {
    "urgency": partial(mock.patch.object, beam_pass, "draw_params", _without_urgency),
    "diversity": partial(mock.patch.object, beam_pass, "draw_params", _only_the_best),
    "packing": partial(mock.patch.object, beam_pass, "draw_params", _only_sampled),
    "blending": partial(mock.patch.object, seeding, "may_blend", lambda _: False),
    "backtracking": partial(mock.patch.object, backtracking, "BACKTRACKING", replace(BACKTRACKING, finishing_share=1)),
    "empty-sides": partial(
        mock.patch.object, backtracking, "BACKTRACKING", replace(BACKTRACKING, empty_sides_chance=0)
    ),
    "sparing": partial(_without_method, Sparing),
    "repairing": _without_repairing,
    "population": partial(mock.patch.object, population, "SEARCH", replace(SEARCH, population=1)),
    "small-repairs": partial(mock.patch.object, solving, "repair", lambda *_: None),
    "relocating": partial(_without_method, Relocating, Rebalancing),
    "splicing": partial(mock.patch.object, relocating, "splice", _the_cheaper),
    "rebalancing": partial(_without_method, Rebalancing),
    "branching": partial(_without_method, Branching),
    "proving": partial(_without_method, Proving),
}


def compare(measure: Callable[[], object], parts: Sequence[str]) -> None:
    """With no `parts`, it leaves out each in turn."""
    for part in parts or WITHOUT:
        with WITHOUT[part]():
            print(f"\n= without {part}:")
            measure()
