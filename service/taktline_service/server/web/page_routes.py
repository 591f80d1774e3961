"""The live page's files, and the calls that only it makes. These are no part of the API."""

import asyncio
from functools import cache
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from taktline._features import describe_lack
from taktline._job_kinds import kind_name
from taktline.files import ReadOptions, Upload
from taktline.files.own.template import template_workbook
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.sequencing_pb2 import LaunchOrder
from taktline.v1.solving_pb2 import Result
from taktline_service.jobs.service import Jobs
from taktline_service.server.web import change_work, file_work, job_work, preview_work
from taktline_service.server.web.downloads import WORKBOOK_TYPE
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import parse_body, positive_number
from taktline_service.server.web.refusals import invalid

_STATIC = Path(__file__).with_name("static")
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".csv": "text/csv"}


_Amount = Annotated[float, Field(ge=0, allow_inf_nan=False)]


class _Part(BaseModel, extra="forbid"):
    name: str
    size: Annotated[int, Field(ge=0)]


class _Reading(BaseModel, extra="forbid"):
    """`ReadOptions` with no paths, which would be on this machine. `files` follow the table in the body."""

    columns: dict[str, str] = {}
    sheet: str = ""
    header_row: int | None = None
    rows: str = ""
    row_order: Literal["", "keep", "free"] = ""
    stations_as: Literal["", "names", "numbers"] = ""
    time_unit: str = ""
    keep_rows: str = ""
    encoding: str = ""
    decimal: Literal["", "point", "comma"] = ""
    demand: dict[str, _Amount] = {}
    overrun: _Amount | None = None
    parallel: bool | None = None
    service_level: _Amount | None = None
    crew: int | None = None
    shape: Literal["straight", "u"] | None = None
    crossing: _Amount | None = None
    limits: dict[str, _Amount] = {}
    tools: dict[str, Annotated[int, Field(ge=0, lt=2**31)]] = {}
    skills_are: Literal["paces", "times"] | None = None
    skills_by: Literal["task", "station", "skill"] | None = None
    levels: dict[str, _Amount] = {}
    files: dict[Literal["people", "walking", "set_ups", "mapping", "arcs"], _Part] = {}

    def split(self, body: bytes) -> tuple[bytes, ReadOptions]:
        # How to read a skill matrix stays chosen when its file is taken away.
        idle = set() if "people" in self.files else {"skills_are", "skills_by", "levels"}
        fields, end = self.model_dump(exclude={"files", *idle}), len(body)
        for option, part in reversed(self.files.items()):
            if part.size > end:
                raise invalid("options", "the files are larger than the body that holds them")
            fields[option], end = Upload(part.name, body[end - part.size : end]), end - part.size
        return body[:end], ReadOptions(**fields)


def _upload(call: Call) -> tuple[Upload, ReadOptions]:
    query = call.request.query_params
    try:
        table, options = _Reading.model_validate_json(query.get("options", "{}")).split(call.body)
    except ValidationError as error:
        problem = error.errors()[0]
        raise invalid("options", f"{' '.join(map(str, problem['loc'])) or 'options'}: {problem['msg']}") from None
    return Upload(query.get("name", "line"), table), options


def page_routes(gateway: Gateway, jobs: Jobs, file_workers: FileWorkers) -> list[Route]:
    async def read(call: Call) -> Response:
        upload, options = _upload(call)
        found = await file_workers.run(file_work.read_upload, upload, options, positive_number(call, "cycleTime"))
        return Response(found, media_type="application/json")

    async def preview(call: Call) -> Response:
        view = await file_workers.run(preview_work.preview_upload, *_upload(call))
        return Response(view, media_type="application/json")

    async def clean(call: Call) -> Response:
        return Response(await file_workers.run(file_work.clean_table, *_upload(call)), media_type=WORKBOOK_TYPE)

    async def change_tasks(call: Call) -> Response:
        name = call.request.query_params.get("name", "tasks")
        return Response(await file_workers.run(change_work.take_upload, name, call.body), media_type="application/json")

    async def job_request(call: Call) -> Response:
        scenario = await parse_body(call, Scenario, file_workers)
        moves_first = {"moves": True, "line": False}.get(call.request.query_params.get("first", ""))
        request = await file_workers.run(job_work.job_request, scenario.SerializeToString(), moves_first)
        return Response(request, media_type="application/json")

    async def draw(call: Call) -> Response:
        job = await jobs.get(call.caller, call.job_id, include_request=True)
        if job.unknown_features:  # The page would leave those terms out.
            raise invalid("id", describe_lack("this server", job.unknown_features))
        if job.HasField("question"):
            advice = f"see its answer with: taktline jobs get {job.id}"
            raise invalid(
                "id", f"job {job.id} is a {kind_name(job.kind)} job, and the page opens only searches; {advice}"
            )
        seen = await parse_body(call, Result, file_workers)
        parts = job.SerializeToString(), seen.SerializeToString(), "includeRequest" in call.request.query_params
        return Response(await file_workers.run(job_work.draw_job, *parts), media_type="application/json")

    async def launch_order_csv(call: Call) -> Response:
        launch_order = await parse_body(call, LaunchOrder, file_workers)
        table = await file_workers.run(file_work.launch_order_csv, launch_order.SerializeToString())
        return Response(table, media_type="text/csv")

    async def template(_: Request) -> Response:
        return Response(await asyncio.to_thread(_template), media_type=WORKBOOK_TYPE)

    assets = {path.relative_to(_STATIC).as_posix(): path for path in _STATIC.rglob("*") if path.suffix in _MEDIA_TYPES}
    return [
        file_route("/", _STATIC / "index.html", "text/html"),
        *(file_route(f"/page/{name}", path, _MEDIA_TYPES[path.suffix]) for name, path in assets.items()),
        Route("/page/template.xlsx", template),
        gateway.route("POST /page/read", "ReadUpload", read, "name", "options", "cycleTime"),
        gateway.route("POST /page/preview", "PreviewUpload", preview, "name", "options"),
        gateway.route("POST /page/clean", "CleanUpload", clean, "name", "options"),
        gateway.route("POST /page/change-tasks", "ChangeTasksUpload", change_tasks, "name"),
        gateway.route("POST /page/job-request", "MakeJobRequest", job_request, "first"),
        gateway.route("POST /page/jobs/{id}/draw", "DrawJob", draw, "includeRequest"),
        gateway.route("POST /page/launch-order.csv", "GetLaunchOrderCsv", launch_order_csv),
    ]


_template = cache(template_workbook)


def file_route(url: str, path: Path, media_type: str) -> Route:
    content = path.read_bytes()

    async def serve(_: Request) -> Response:
        return Response(content, media_type=media_type)

    return Route(url, serve)
