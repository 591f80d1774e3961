"""An ERP's round, with nothing but what OpenAPI Generator makes of the served description."""

import importlib
import io
import subprocess
from importlib.resources import files

import openpyxl
import pytest

from tests.deploy.tools import tool
from tests.support.description import erp_server
from tests.support.servers import QUICK
from tests.support.web import ERP, Http, chassis_request, events

pytestmark = pytest.mark.system


@pytest.fixture
def served(tmp_path):
    with erp_server(tmp_path) as server:
        yield server


@pytest.fixture
def erp(served, tmp_path, monkeypatch):
    """The generated package."""
    java = [tool("java"), "-XX:TieredStopAtLevel=1", "-jar", files("openapi_generator_cli") / "openapi-generator.jar"]
    (tmp_path / "openapi.json").write_bytes(Http(served)("GET /openapi.json").content)
    options = "-g python -i openapi.json -p packageName=erp,generateSourceCodeOnly=true --global-property "
    options += "apiTests=false,modelTests=false,apiDocs=false,modelDocs=false"
    run = subprocess.run([*java, "generate", *options.split()], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return importlib.import_module("erp")


def test_a_generated_client_solves_runs_a_job_and_fetches_the_approved_plan(served, erp):
    client = erp.ApiClient(erp.Configuration(host=served.http, access_token=ERP))
    balancer, jobs, lines = erp.BalancerApi(client), erp.JobApi(client), erp.LineApi(client)

    request = erp.SolveRequest.from_dict(chassis_request(cycle_time=60, goal="stations", seed=1))
    result = balancer.solve(request).result
    assert (result.status, result.station_count) == (erp.Status.STATUS_OPTIMAL, 7)

    creation = erp.CreateJobRequest(request=erp.SolveRequest.from_dict(chassis_request(**QUICK)), labels={"by": "erp"})
    job = jobs.create_job(creation).job
    *_, last = events(io.BytesIO(jobs.watch_job(job.id, last_event_id="1").encode()))
    job = jobs.get_job(job.id).job
    assert (job.state, job.sequence) == (erp.JobState.JOB_STATE_SUCCEEDED, last["id"])
    assert [each.id for each in jobs.list_jobs(state=job.state, label=["by=erp"]).jobs] == [job.id]

    draft = lines.propose_revision(
        "chassis", erp.ProposeRevisionRequest(request=request, plan=job.result.plan)
    ).revision
    with pytest.raises(erp.ApiException) as refused:
        lines.get_approved_revision("chassis")
    assert (refused.value.status, refused.value.data.details[0].reason) == (404, "NO_REVISION_IN_FORCE")
    lines.approve_revision("chassis", draft.number)
    approved = lines.get_approved_revision("chassis").revision
    assert approved.approval.approver == "erp" and tasks_of(approved.plan) == tasks_of(job.result.plan)

    downloads = erp.FilesApi(client)
    assert downloads.get_approved_revision_plan_json("chassis").valid
    assert "Summary" in openpyxl.load_workbook(io.BytesIO(downloads.get_approved_revision_workbook("chassis")))


def tasks_of(plan):
    return [[[task.task for task in side.tasks] for side in station.sides] for station in plan.stations]
