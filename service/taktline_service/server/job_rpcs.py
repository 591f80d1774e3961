"""The job RPCs."""

from collections.abc import AsyncIterator
from contextlib import aclosing

from taktline.v1 import jobs_pb2 as messages
from taktline.v1.jobs_pb2_grpc import JobServiceServicer
from taktline_service.jobs.service import Jobs
from taktline_service.server.calls import logged_job
from taktline_service.server.interceptor import caller
from taktline_service.server.receiving import Context


class JobService(JobServiceServicer):
    def __init__(self, jobs: Jobs) -> None:
        self._jobs = jobs

    async def CreateJob(self, request: messages.CreateJobRequest, context: Context) -> messages.CreateJobResponse:
        return messages.CreateJobResponse(job=await self._jobs.create(caller.get(), request))

    async def GetJob(self, request: messages.GetJobRequest, context: Context) -> messages.GetJobResponse:
        job = await self._jobs.get(caller.get(), logged_job(request.id), request.include_request)
        return messages.GetJobResponse(job=job)

    async def ListJobs(self, request: messages.ListJobsRequest, context: Context) -> messages.ListJobsResponse:
        return await self._jobs.list_page(caller.get(), request)

    async def WatchJob(
        self, request: messages.WatchJobRequest, context: Context
    ) -> AsyncIterator[messages.WatchJobResponse]:
        async with aclosing(self._jobs.watch(caller.get(), logged_job(request.id), request.after_sequence)) as events:
            async for event in events:
                yield event

    async def WatchJobs(
        self, request: messages.WatchJobsRequest, context: Context
    ) -> AsyncIterator[messages.WatchJobsResponse]:
        async with aclosing(self._jobs.watch_all(caller.get(), request.resume_token)) as events:
            async for event in events:
                yield event

    async def CancelJob(self, request: messages.CancelJobRequest, context: Context) -> messages.CancelJobResponse:
        return messages.CancelJobResponse(job=await self._jobs.cancel(caller.get(), logged_job(request.id)))

    async def DeleteJob(self, request: messages.DeleteJobRequest, context: Context) -> messages.DeleteJobResponse:
        await self._jobs.delete(caller.get(), logged_job(request.id))
        return messages.DeleteJobResponse()
