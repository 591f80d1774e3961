import taktline
from tests.support.servers import ENDLESS, chassis, first_plan
from tests.support.web import Http

TASKS = [{"id": "a", "times": [2]}, {"id": "b", "times": [3], "predecessors": ["a"]}]


def body(*positions):
    placements = [{"task": task, "station": 1, "position": at} for task, at in zip("ab", positions, strict=True)]
    line = {"tasks": TASKS, "rules": [{"features": {"names": ["overrun"]}}]}
    return {"line": line, "assignment": {"placements": placements}, "cycleTime": 9}


def test_an_edited_plan_gets_its_verdict_and_its_places_while_every_worker_is_busy(server):
    http = Http(server)
    with taktline.Client(server.address) as client, client.stream(chassis(), **ENDLESS) as search:
        first_plan(search)
        evaluation = http("POST /v1/evaluate", body(2, 1)).json["evaluation"]
        places = http("POST /page/places?task=a", body(2, 1)).json["places"]
        assert http("POST /page/places?task=c", body(2, 1)).status == 400
        assert server.metric("taktline_solves_running") == 1
    assert [(each["kind"], each["tasks"]) for each in evaluation["violations"]] == [
        ("VIOLATION_KIND_EARLY_START", ["a", "b"])
    ]
    [side] = evaluation["plan"]["stations"][0]["sides"]
    assert ([each["task"] for each in side["tasks"]], side["loads"][0]["load"]) == (["b", "a"], 5)
    assert [(each["station"], each["fits"], each["position"], each["breaks"]) for each in places] == [
        (1, True, 1, []),
        (2, False, 1, ["VIOLATION_KIND_PREDECESSOR_DOWNSTREAM"]),
    ]
    assert http("POST /v1/evaluate", body(0, 0)).json["evaluation"]["valid"]
