import io

import openpyxl
import pytest
from google.protobuf.json_format import MessageToDict

import taktline
from tests.support.servers import QUICK, chassis
from tests.support.web import ERP, MES, Http, chassis_request, reason


@pytest.fixture(scope="module")
def scenario(token_server):
    """The chassis line with a plan whose last task is at the first station."""
    with taktline.Client(token_server.address, token=ERP) as client:
        plan = client.solve(chassis(), **QUICK).plan
    last = next(side for side in plan.stations[-1].sides if side.tasks)
    plan.stations[0].sides[0].tasks.append(last.tasks.pop())
    return {"name": "<b>Früh</b>", "request": chassis_request(**QUICK), "plan": MessageToDict(plan)}


def test_a_scenario_is_stored_renamed_and_deleted_by_its_owner_alone(token_server, scenario):
    erp, mes = Http(token_server, ERP), Http(token_server, MES)
    created = erp("POST /v1/scenarios", {"scenario": scenario}).json["scenario"]
    url, rename = f"/v1/scenarios/{created['id']}", {"scenario": {"etag": created["etag"], "name": "B"}}
    assert erp(f"GET {url}").json["scenario"] == created
    for route in (f"GET {url}", f"GET {url}/report", f"GET {url}/workbook", f"PATCH {url}", f"DELETE {url}"):
        body = rename if route.startswith("PATCH") else None
        assert reason(mes(route, body)) == (404, "SCENARIO_NOT_FOUND")
        assert Http(token_server)(route, body).status == 401
    assert mes("GET /v1/scenarios").json["scenarios"] == []

    renamed = erp(f"PATCH {url}", rename | {"updateMask": "name,jobId"}).json["scenario"]
    assert (renamed["name"], renamed["plan"]) == ("B", created["plan"])
    assert [each["name"] for each in erp("GET /v1/scenarios?pageSize=1").json["scenarios"]] == ["B"]
    stale = {"scenario": {"etag": created["etag"], "name": "C"}}
    assert reason(erp(f"PATCH {url}", stale)) == (409, "SCENARIO_CHANGED")
    assert erp(f"PATCH {url}", {"scenario": {"id": "other", "etag": renamed["etag"]}}).status == 400
    assert reason(erp(f"DELETE {url}?etag={created['etag']}")) == (409, "SCENARIO_CHANGED")
    assert erp(f"DELETE {url}?etag={renamed['etag']}").json == {}
    assert erp(f"GET {url}").status == 404


def two_stations(**options):
    models = [{"name": name, "demandShare": 230} for name in "AB"]
    line = {"models": models, "tasks": [{"id": task, "times": [60, 60]} for task in "ab"]}
    stations = [{"number": number, "sides": [{"tasks": [{"task": task}]}]} for number, task in enumerate("ab", 1)]
    return {"request": {"line": line, "options": options}, "plan": {"cycleTime": 67.5, "stations": stations}}


def test_every_download_judges_the_cap_on_stations(server):
    http, scenario = Http(server), two_stations(cycleTime=67.5, stations=1)
    fault = "the plan has 2 stations, but the line has room for 1"
    assert fault.encode() in http("POST /v1/report", scenario).content
    assert b"Do not work to this sheet" in http("POST /v1/work-sheets", scenario).content
    assert [each["message"] for each in http("POST /v1/plan.json", scenario).json["violations"]] == [fault]
    book = openpyxl.load_workbook(io.BytesIO(http("POST /v1/workbook", scenario).content))
    assert fault in str([list(sheet.values) for sheet in book])


def test_a_scenarios_files_follow_its_demand(server):
    scenario = two_stations(takt={"unitsPerDay": 400, "unitsFromDemand": True, "workingMinutes": 450})
    checked = Http(server)("POST /v1/plan.json", scenario).json
    assert (checked["takt"]["unitsPerDay"], checked["plan"]["cycleTime"], len(checked["violations"])) == (
        460,
        58.695,
        4,
    )


def test_the_files_of_an_edited_plan_show_its_broken_rules_and_open_again(token_server, scenario, tmp_path):
    erp = Http(token_server, ERP)
    url = f"/v1/scenarios/{erp('POST /v1/scenarios', {'scenario': scenario}).json['scenario']['id']}"
    for report in (erp("POST /v1/report", scenario), erp(f"GET {url}/report")):
        assert b"but its predecessor" in report.content
        assert report.headers["content-security-policy"].startswith("sandbox")
        assert "_b_Fr%C3%BCh_b_-plan.html" in report.headers["content-disposition"]
    assert b"Do not work to this sheet" in erp(f"GET {url}/work-sheets").content
    erp(f"DELETE {url}")

    longer = scenario | {"plan": scenario["plan"] | {"cycleTime": 75}}
    workbook = erp("POST /v1/workbook", longer).content
    cells = (cell for sheet in openpyxl.load_workbook(io.BytesIO(workbook)) for row in sheet.values for cell in row)
    assert any("but its predecessor" in str(cell) for cell in cells)
    (path := tmp_path / "plan.xlsx").write_bytes(workbook)
    assert taktline.read_line(path).cycle_time == 75
    assert "no plan" in erp("POST /v1/report", {"request": scenario["request"]}).json["message"]
