"""What a file worker draws for the page with the report's own code. Each function is given the line and an answer."""

import json

from taktline.report import charts
from taktline.report.bottleneck import bottleneck
from taktline.report.page import describe_excerpt, drawn_part
from taktline.report.view import PlanView
from taktline.report.writing import export
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import SweepResult
from taktline_service.server.web.protobuf_json import from_json
from taktline_service.server.web.refusals import invalid


def schedule(line_json: bytes, evaluation_json: bytes) -> bytes:
    """The U from above, if it is one, and each model's Gantt chart."""
    view = PlanView(from_json(Line, line_json), from_json(Evaluation, evaluation_json))
    if not (view.staffed and view.models and view.plan.cycle_time > 0):
        raise invalid("plan", "there is no checked plan to draw")
    drawn = drawn_part(view, bottleneck(view))
    drawing = {
        "shape": charts.u_charts(drawn) if drawn.staffed else [],
        "models": [charts.gantt_charts(drawn, model) for model in view.models if drawn.staffed],
        "note": "" if drawn is view else describe_excerpt(drawn) or "A station is too large to draw.",
    }
    return json.dumps(drawing).encode()


def sweep_report(line_json: bytes, sweep_json: bytes) -> bytes:
    return export(from_json(Line, line_json), from_json(SweepResult, sweep_json), ".html")


def sweep_workbook(line_json: bytes, sweep_json: bytes) -> bytes:
    return export(from_json(Line, line_json), from_json(SweepResult, sweep_json), ".xlsx")
