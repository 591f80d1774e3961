"""The files of a job, a scenario or a revision."""

from functools import partial

from starlette.responses import Response
from starlette.routing import Route

from taktline._features import describe_lack
from taktline._job_kinds import kind_name, outcome_of
from taktline.v1.jobs_pb2 import Job
from taktline.v1.revisions_pb2 import Revision
from taktline.v1.scenarios_pb2 import Scenario
from taktline_service.server.web.downloads import DOWNLOADS, JOB, SCENARIO, SOURCES, Download, Source
from taktline_service.server.web.file_work import WORK_SHEETS_ENDING
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.job_work import job_file
from taktline_service.server.web.line_work import revision_file
from taktline_service.server.web.parsing import parse_body
from taktline_service.server.web.refusals import invalid
from taktline_service.server.web.scenario_work import scenario_file
from taktline_service.server.web.transcoding import Transcoder


def download_routes(gateway: Gateway, transcoder: Transcoder, file_workers: FileWorkers) -> list[Route]:
    async def of_job(job: Job, download: Download) -> Response:
        if job.unknown_features:  # The file would leave those terms out.
            raise invalid("id", describe_lack("this server", job.unknown_features))
        if job.HasField("question") and download.ending == WORK_SHEETS_ENDING:
            raise invalid("id", f"job {job.id} is a {kind_name(job.kind)} job, which has no work sheets")
        if outcome_of(job) is None:
            raise invalid("id", f"job {job.id} has no result{'' if job.HasField('end_time') else ' yet'}")
        content = await file_workers.run(job_file, job.SerializeToString(), download.ending)
        return download.response(job.line_name, content)

    async def of_scenario(scenario: Scenario, download: Download) -> Response:
        content = await file_workers.run(scenario_file, scenario.SerializeToString(), download.ending)
        return download.response(scenario.name or scenario.request.line.name, content)

    async def of_revision(revision: Revision, download: Download) -> Response:
        content = await file_workers.run(revision_file, revision.SerializeToString(), download.ending)
        return download.response(f"{revision.name[:40]}-revision-{revision.number}", content)

    async def export(source: Source, download: Download, call: Call) -> Response:
        if source.binding is None:
            return await of_scenario(await parse_body(call, Scenario, file_workers), download)
        if source is JOB:
            return await of_job((await transcoder.ask(source.binding, call, include_request=True)).job, download)
        answer = await transcoder.ask(source.binding, call)
        if source is SCENARIO:
            return await of_scenario(answer.scenario, download)
        return await of_revision(answer.revision, download)

    return [
        gateway.route(source.route(download), download.method, partial(export, source, download))
        for source in SOURCES
        for download in DOWNLOADS
    ]
