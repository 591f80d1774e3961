"""What each part of the hybrid adds: the same cases with some of its methods switched off."""

from collections.abc import Sequence
from functools import partial
from unittest import mock

import numpy as np

from taktline.v1.solving_pb2 import Objective
from taktline_service.engines.straight.construction import beam_pass
from taktline_service.engines.straight.construction.params import BeamParams, PassKind, Strategy, draw_params
from taktline_service.engines.straight.hybrid import scheduler
from taktline_service.engines.straight.hybrid.branching import Branching
from taktline_service.engines.straight.hybrid.crossover import Crossover
from taktline_service.engines.straight.hybrid.proving import Proving
from taktline_service.engines.straight.hybrid.repairing import Repairing
from taktline_service.engines.straight.hybrid.thread_state import ThreadState

from . import quality
from .cases import Case

_shares = scheduler.shares


def _shares_without(
    left_out: tuple[type, ...], state: ThreadState, goal: Objective
) -> dict[type[scheduler.Method], float]:
    return {method: share for method, share in _shares(state, goal).items() if method not in left_out}


def _without_diversity(kind: PassKind, strategy: Strategy, size: float, rng: np.random.Generator) -> BeamParams:
    params = draw_params(kind, strategy, size, rng)
    return params.replace(width=params.parents or params.width, parents=0)


def compare(name: str, cases: Sequence[Case]) -> None:
    with (
        mock.patch.object(scheduler, "shares", partial(_shares_without, (Crossover, Repairing, Proving, Branching))),
        mock.patch("taktline_service.engines.straight.hybrid.seeding.repair", lambda *_: iter(())),
    ):
        with mock.patch.object(beam_pass, "draw_params", _without_diversity):
            quality.measure(f"{name}, a beam that keeps the best partial plans only", cases)
        quality.measure(f"{name}, a beam that keeps unlike ones", cases)
    with mock.patch.object(scheduler, "shares", partial(_shares_without, (Proving,))):
        quality.measure(f"{name}, with crossover and repair too, but no CP-SAT", cases)
