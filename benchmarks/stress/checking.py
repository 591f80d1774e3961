"""What must hold of the verdict on a plan that leaves some of its sides, positions and starts open."""

import math
from collections.abc import Iterator
from fractions import Fraction

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT
from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_EARLY_START,
    VIOLATION_KIND_OVER_AVERAGE,
    VIOLATION_KIND_OVER_CYCLE,
    VIOLATION_KIND_OVERLAP,
    VIOLATION_KIND_PAIR_NOT_TOGETHER,
    Evaluation,
)
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate
from taktline_service.problem import check_plan
from tests.support.brute_force import SCALE, soonest_ends

from .cases import Case, stream

LATE = {VIOLATION_KIND_OVER_CYCLE, VIOLATION_KIND_OVER_AVERAGE}
CLASHES = {VIOLATION_KIND_EARLY_START, VIOLATION_KIND_OVERLAP, VIOLATION_KIND_PAIR_NOT_TOGETHER}


def check_request(case: Case) -> EvaluateRequest:
    """Every task, at stations in precedence order, and a cycle time near the one that they need."""
    rng, line = stream(case.seed, "check"), case.request.line
    request = EvaluateRequest(line=line, no_sharing=case.request.options.no_sharing)
    per_station, step = rng.randint(2, 6 if case.is_tiny else 14), max(max(task.times) for task in line.tasks) / 9
    sides, positions, starts = (rng.choice([0, 0, share, 1]) for share in (0.5, 0.5, 0.2))
    for task in line.tasks:
        number = int(task.id)
        placement = request.assignment.placements.add(task=task.id, station=1 + (number - 1) // per_station)
        if line.two_sided and rng.random() < sides:
            placement.side = task.side or rng.choice([SIDE_LEFT, SIDE_RIGHT])
        if rng.random() < positions:
            placement.position = number + rng.choice([0, 0, 0, 1, 2])
        for model in line.models:
            if rng.random() < starts:
                placement.starts[model.name] = round(step * ((number - 1) % per_station * 5 + rng.randint(0, 3)), 4)
    needed = _cycle_needed(request, case.is_tiny) or step
    request.cycle_time = round(max(needed + step * rng.choice([-3, -1, -0.1, 0, 0, 1]), step), 6)
    return request


def _cycle_needed(request: EvaluateRequest, is_tiny: bool) -> float:
    """To the millionth for a tiny plan, so that some verdicts hang on the last digit."""
    if is_tiny:
        ends = [end for end in soonest_ends(request).values() if end < math.inf]
        return float(math.ceil(max(ends, default=0)) / SCALE)
    tasks = (task for station in evaluate(request).plan.stations for side in station.sides for task in side.tasks)
    return max((timing.finish for task in tasks for timing in task.timings), default=0)


def check_faults(case: Case) -> Iterator[str]:
    request = check_request(case)
    evaluation = evaluate(request)
    if evaluation.valid == bool(evaluation.violations or evaluation.undecided_stations):
        yield "the verdict does not go with the violations and undecided stations"
    if evaluation.valid and check_plan(request.line, evaluation.plan, no_sharing=request.no_sharing):
        yield "called valid, with a schedule that is not"
    if case.is_tiny:
        yield from _false_claims(request, evaluation)


def _false_claims(request: EvaluateRequest, evaluation: Evaluation) -> Iterator[str]:
    overruns = {station: end - round(request.cycle_time * SCALE) for station, end in soonest_ends(request).items()}
    if evaluation.valid != (max(overruns.values()) <= 0):
        yield f"valid is {evaluation.valid}, but brute force says otherwise"
    if evaluation.undecided_stations:
        yield "a tiny plan is left undecided"
    copies = {station.number: station.copies or 1 for station in evaluation.plan.stations}
    for violation in evaluation.violations:
        if violation.kind not in LATE | CLASHES:
            continue
        # An amount is time past what the station allows, rounded up; an overrun here is time per cycle.
        stretch = Fraction(copies[violation.station])
        if violation.kind == VIOLATION_KIND_OVER_CYCLE and not request.no_sharing:
            stretch *= 1 + Fraction(str(request.line.overrun)) / 100
        is_amount = violation.kind in LATE
        if overruns[violation.station] * stretch <= (round(violation.amount * SCALE) - 1 if is_amount else 0):
            yield f"another choice does better than: {violation.message}"
