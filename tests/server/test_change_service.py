import grpc
from google.protobuf.json_format import MessageToDict

import taktline
from taktline.v1.changes_pb2 import ChangeTasksRequest, DiffRequest
from taktline.v1.changes_pb2_grpc import ChangeServiceStub
from tests.support.web import Http, reason

OLD = taktline.Line(tasks=[{"id": "a", "times": [10]}, {"id": "b", "name": "Bolt", "times": [10], "needs": ["lift"]}])
NEW = taktline.Line(tasks=[{"id": "a", "times": [12]}, {"id": "c", "times": [5]}])
PLAN = {"placements": [{"task": "a", "station": 1, "position": 1}, {"task": "b", "station": 1, "position": 2}]}
TODAY = taktline.SolveRequest(line=OLD, options={"cycle_time": 30}, starting_plan=PLAN)


def test_grpc_and_http_answer_as_the_sdk_does(server, client):
    change, both = ChangeTasksRequest(today=TODAY, tasks=NEW), DiffRequest(before={"line": OLD}, after={"line": NEW})
    with grpc.insecure_channel(server.address) as channel:
        changed, compared = ChangeServiceStub(channel).ChangeTasks(change), ChangeServiceStub(channel).Diff(both)
    assert changed.request == taktline.with_tasks(TODAY, NEW)
    assert compared.diff == taktline.diff(both.before, both.after)
    http = Http(server)
    assert http("POST /v1/change-tasks", MessageToDict(change)).json["notes"] == changed.notes
    assert http("POST /v1/diff", MessageToDict(both)).json["diff"]["dropped"] == ["b"]
    assert reason(http("POST /v1/change-tasks", {"today": MessageToDict(TODAY)})) == (400, "INVALID_INPUT")
    changes = client.solve(changed.request, generations=2).changeover_list
    assert [(task.name, task.detail) for task in changes.operators[0].goes] == [("Bolt", "dropped")]
    assert [shift.message for shift in changes.tools] == ["Take lift away from station 1."]
