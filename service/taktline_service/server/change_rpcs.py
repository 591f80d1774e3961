"""The RPCs of `ChangeService`. File workers do their work, so they wait for no search and hold up no other call."""

from taktline.v1.changes_pb2 import ChangeTasksRequest, ChangeTasksResponse, DiffRequest, DiffResponse
from taktline.v1.changes_pb2_grpc import ChangeServiceServicer
from taktline_service.server.receiving import Context
from taktline_service.server.web import change_work
from taktline_service.server.web.file_workers import FileWorkers


class ChangeService(ChangeServiceServicer):
    def __init__(self) -> None:
        self._workers = FileWorkers(at_once=1)

    async def Diff(self, request: DiffRequest, context: Context) -> DiffResponse:
        return DiffResponse.FromString(await self._workers.run(change_work.find_diff, request.SerializeToString()))

    async def ChangeTasks(self, request: ChangeTasksRequest, context: Context) -> ChangeTasksResponse:
        answer = await self._workers.run(change_work.take_tasks, request.SerializeToString())
        return ChangeTasksResponse.FromString(answer)
