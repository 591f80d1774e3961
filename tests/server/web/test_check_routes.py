import json
import random

from google.protobuf.json_format import MessageToDict

import taktline
from taktline_service.server.web import check_work
from tests.support.servers import ENDLESS, chassis, first_plan
from tests.support.web import Http

TASKS = [{"id": "a", "times": [2]}, {"id": "b", "times": [3], "predecessors": ["a"]}]


def body(*positions):
    placements = [{"task": task, "station": 1, "position": at} for task, at in zip("ab", positions, strict=True)]
    line = {"tasks": TASKS, "rules": [{"features": {"names": ["overrun"]}}]}
    return {"line": line, "assignment": {"placements": placements}, "cycleTime": 9}


def edit(request, digests=()):
    question = {name: part for name, part in request.items() if name != "assignment"}
    return "\n".join([json.dumps(question), json.dumps(request["assignment"]), " ".join(digests)]).encode()


def test_an_edited_plan_gets_its_verdict_and_its_places_while_every_worker_is_busy(server):
    http = Http(server)
    with taktline.Client(server.address) as client, client.stream(chassis(), **ENDLESS) as search:
        first_plan(search)
        evaluation = http("POST /v1/evaluate", body(2, 1)).json["evaluation"]
        places = http("POST /page/places?task=a", edit(body(2, 1))).json["places"]
        assert http("POST /page/places?task=c", edit(body(2, 1))).status == 400
        assert http("POST /page/check", edit(body(2, 1))).json["evaluation"]["violations"] == evaluation["violations"]
        for bad in (b"", b"{}\n{}", edit(body(0, 0)), edit(body(1, -1))):
            assert http("POST /page/check", bad).status == 400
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


def test_the_page_s_short_answers_add_up_to_the_whole_evaluation_after_any_edit():
    rng, line, known, left_out = random.Random(1), chassis(), {}, 0
    line.service_level = 90
    for task in line.tasks:
        task.std_dev = rng.randint(0, 30) / 10
    placements = [
        {"task": task.id, "station": index // 8 + 1, "side": rng.choice(["SIDE_LEFT", "SIDE_RIGHT"]), "position": index}
        for index, task in enumerate(line.tasks, 1)
    ]
    for turn in range(12):
        rng.choice(placements)["station"] = rng.randint(1, 9)
        line.tasks[0].times[0] += turn % 4 == 0
        request = {"line": MessageToDict(line), "assignment": {"placements": placements}}
        request |= {"cycleTime": 60 + turn // 6, "noSimulation": True}
        answer = json.loads(check_work.check_edit(edit(request, known)))
        left_out += len(answer["digests"]) - len(answer["stations"])
        known = {digest: (known | answer["stations"])[digest] for digest in answer["digests"]}
        answer["evaluation"]["plan"]["stations"] = list(known.values())
        whole = json.loads(check_work.evaluate_settled(json.dumps(request).encode()))
        assert answer["evaluation"] == whole["evaluation"]
    assert left_out > 30
