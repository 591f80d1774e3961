"""What a file worker does for `ChangeService`. Its messages come and go in the wire format."""

import json

from taktline._changes.lines import model_names
from taktline._diff import diff
from taktline._task_change import change_tasks, read_tasks, with_tasks
from taktline.errors import InvalidInputError
from taktline.files import ReadOptions, Upload
from taktline.v1.changes_pb2 import ChangeTasksRequest, ChangeTasksResponse, DiffRequest, DiffResponse
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.problem.validation import reading_faults
from taktline_service.server.web.protobuf_json import from_json, to_json


def find_diff(serialized: bytes) -> bytes:
    request = DiffRequest.FromString(serialized)
    return DiffResponse(diff=diff(request.before, request.after)).SerializeToString()


def take_tasks(serialized: bytes) -> bytes:
    request, response = ChangeTasksRequest.FromString(serialized), ChangeTasksResponse()
    response.request.CopyFrom(change_tasks(request.today, request.tasks, request.stated_fields, response.notes.append))
    return response.SerializeToString()


def take_upload(name: str, body: bytes) -> bytes:
    """For the page. The body is today's request as a line of JSON and then the file, and the answer is JSON too."""
    head, _, data = body.partition(b"\n")
    today, notes = from_json(SolveRequest, head), list[str]()
    table = read_tasks(Upload(name, data), ReadOptions(), model_names(today.line))
    request = with_tasks(today, table, on_note=notes.append)
    if faults := reading_faults(request.line, Assignment()):
        raise InvalidInputError(map(table.locate, faults))
    return b'{"request":%s,"notes":%s}' % (to_json(request), json.dumps(notes).encode())
