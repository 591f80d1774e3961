"""What a check worker does. Bodies come and answers go as JSON, so that the server's own process reads neither."""

import json

from taktline._features import unmark
from taktline.v1.line_pb2 import Side
from taktline.v1.plan_pb2 import ViolationKind
from taktline.v1.solving_pb2 import EvaluateRequest, EvaluateResponse
from taktline_service.evaluation import evaluate, is_settled, places_for
from taktline_service.server.web.protobuf_json import from_json, to_json


def evaluate_settled(body: bytes) -> bytes | None:
    """None for a plan that leaves a choice, since that may take a search."""
    request = _request(body)
    return to_json(EvaluateResponse(evaluation=evaluate(request))) if is_settled(request) else None


def find_places(body: bytes, task: str) -> bytes:
    request = _request(body)
    places = [
        {
            "station": place.station + 1,
            "side": Side.Name(place.side + 1 if request.line.two_sided else 0),
            "fits": place.fits,
            "position": place.position + 1,
            "breaks": [ViolationKind.Name(kind) for kind in place.breaks],
        }
        for place in places_for(request, task)
    ]
    return json.dumps({"places": places}).encode()


def _request(body: bytes) -> EvaluateRequest:
    request = from_json(EvaluateRequest, body)
    unmark(request.line)
    return request
