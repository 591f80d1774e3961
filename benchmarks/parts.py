"""What each part of the hybrid adds: the same cases without it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from unittest import mock

import numpy as np

from taktline.v1.solving_pb2 import Objective
from taktline_service.engines.straight.construction import beam_pass
from taktline_service.engines.straight.construction.params import BeamParams, PassKind, Strategy, draw_params
from taktline_service.engines.straight.hybrid import scheduler, seeding
from taktline_service.engines.straight.hybrid.branching import Branching
from taktline_service.engines.straight.hybrid.proving import Proving
from taktline_service.engines.straight.hybrid.repairing import Repairing
from taktline_service.engines.straight.hybrid.sparing import Sparing
from taktline_service.engines.straight.hybrid.thread_state import ThreadState

from . import quality
from .cases import Case


def _without_method(left_out: type) -> AbstractContextManager[object]:
    all_shares = scheduler.shares

    def shares(state: ThreadState, goal: Objective) -> dict[type[scheduler.Method], float]:
        return {method: share for method, share in all_shares(state, goal).items() if method is not left_out}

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


WITHOUT: dict[str, Callable[[], AbstractContextManager[object]]] = {
    "packing": partial(mock.patch.object, beam_pass, "draw_params", _only_sampled),
    "diversity": partial(mock.patch.object, beam_pass, "draw_params", _only_the_best),
    "sparing": partial(_without_method, Sparing),
    "repairing": _without_repairing,
    "branching": partial(_without_method, Branching),
    "proving": partial(_without_method, Proving),
}


def compare(name: str, cases: Sequence[Case], parts: Sequence[str]) -> None:
    """With no `parts`, it leaves out each in turn."""
    for part in parts or WITHOUT:
        with WITHOUT[part]():
            quality.measure(f"{name} without {part}", cases)
