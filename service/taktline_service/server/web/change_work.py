"""What a file worker does for `ChangeService`. Messages come and go in the wire format."""

from taktline._diff import diff
from taktline._task_change import change_tasks
from taktline.v1.changes_pb2 import ChangeTasksRequest, ChangeTasksResponse, DiffRequest, DiffResponse


def find_diff(serialized: bytes) -> bytes:
    request = DiffRequest.FromString(serialized)
    return DiffResponse(diff=diff(request.before, request.after)).SerializeToString()


def take_tasks(serialized: bytes) -> bytes:
    request, response = ChangeTasksRequest.FromString(serialized), ChangeTasksResponse()
    response.request.CopyFrom(change_tasks(request.today, request.tasks, request.stated_fields, response.notes.append))
    return response.SerializeToString()
