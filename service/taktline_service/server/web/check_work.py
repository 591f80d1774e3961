"""What a check worker does. Bodies come and answers go as JSON, so that the server's own process reads neither.

The page's bodies have up to three lines: an `EvaluateRequest` without a plan, an `Assignment`, and the digests of the
stations that the page has. The first seldom changes, so it is compiled only once.
"""

import hashlib
import json
from functools import lru_cache

from taktline._features import unmark
from taktline.v1.line_pb2 import Side
from taktline.v1.plan_pb2 import Assignment, Evaluation, ViolationKind
from taktline.v1.solving_pb2 import EvaluateRequest, EvaluateResponse, SolveOptions, SolveRequest
from taktline_service.evaluation import (
    assess_start,
    compile_evaluation,
    evaluate,
    is_settled,
    judge_cap,
    places_for,
    require_settled,
)
from taktline_service.problem import Problem
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.limits import MAX_STATIONS
from taktline_service.problem.validation import validate_assignment
from taktline_service.server.request_sizes import check_json_size
from taktline_service.server.web.protobuf_json import M, from_json, to_json


def evaluate_settled(body: bytes) -> bytes | None:
    """None for a plan that leaves a choice, since that may take a search."""
    request = _request(body)
    return to_json(EvaluateResponse(evaluation=evaluate(request))) if is_settled(request) else None


def check_edit(body: bytes, shortest: bool = False) -> bytes:
    """The whole plan is checked. Its stations go apart, by their digests, and only those that the page lacks.

    With `shortest`, it is checked at the shortest cycle time that it fits.
    """
    request, problem, known = _edit(body)
    require_settled(request)
    evaluation = _at_shortest_cycle(request) if shortest else evaluate(request, problem)
    digests, stations = [], []
    for station in evaluation.plan.stations:
        digest = hashlib.blake2b(station.SerializeToString(deterministic=True), digest_size=16).hexdigest()
        digests.append(digest)
        if digest.encode() not in known:
            stations.append(b'"%s":%s' % (digest.encode(), to_json(station)))
    evaluation.plan.ClearField("stations")
    parts = to_json(evaluation), json.dumps(digests).encode(), b",".join(stations)
    return b'{"evaluation":%s,"digests":%s,"stations":{%s}}' % parts


def find_places(body: bytes, task: str) -> bytes:
    request, problem, _ = _edit(body)
    places = [
        {
            "station": place.station + 1,
            "side": Side.Name(place.side + 1 if request.line.two_sided else 0),
            "fits": place.fits,
            "position": place.position + 1,
            "breaks": [ViolationKind.Name(kind) for kind in place.breaks],
        }
        | ({"operator": place.operator + 1} if place.operator else {})
        | ({"leg": "LEG_OUT"} if place.leg else {})
        for place in places_for(request, task, problem)
    ]
    return json.dumps({"places": places}).encode()


def _at_shortest_cycle(request: EvaluateRequest) -> Evaluation:
    validate_assignment(request.line, request.assignment)
    options = SolveOptions(stations=request.stations or MAX_STATIONS, no_sharing=request.no_sharing)
    search = SolveRequest(line=request.line, options=options, starting_plan=request.assignment)
    evaluation = assess_start(search, compile_validated(search)).evaluation
    judge_cap(request.line, evaluation, request.stations)
    return evaluation


def _edit(body: bytes) -> tuple[EvaluateRequest, Problem, set[bytes]]:
    question, _, rest = body.partition(b"\n")
    plan, _, digests = rest.partition(b"\n")
    compiled, problem = _compiled(question)
    request = EvaluateRequest()
    request.CopyFrom(compiled)
    request.assignment.placements.MergeFrom(_parsed(Assignment, plan).placements)
    return request, problem, set(digests.split())


@lru_cache(maxsize=4)
def _compiled(question: bytes) -> tuple[EvaluateRequest, Problem]:
    request = _request(question)
    return request, compile_evaluation(request)[0]


def _request(body: bytes) -> EvaluateRequest:
    request = _parsed(EvaluateRequest, body)
    unmark(request.line)
    return request


def _parsed(kind: type[M], body: bytes) -> M:
    check_json_size(kind.DESCRIPTOR, body)
    return from_json(kind, body)
