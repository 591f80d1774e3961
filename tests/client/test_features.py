import asyncio
import contextlib
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from google.rpc import error_details_pb2, status_pb2

import taktline
from taktline import Line, SolveOptions, SolveRequest, Takt
from taktline._features import KNOWN, features_of, marked
from taktline._statuses import DETAILS_KEY
from taktline.v1.jobs_pb2 import CreateJobRequest
from taktline.v1.solving_pb2 import EvaluateRequest, Progress
from taktline_service.jobs import changes, reading, tables
from taktline_service.jobs.attempt import Attempt
from taktline_service.storage.database import Database, parse_url

TERMS = {
    "overrun": {"overrun": 25},
    "other_demands": {"other_demands": [{"shares": {"default": 1}}]},
    "parallel": {"parallel": True},
    "benches": {"tasks": [{"id": "c", "times": [1], "benches": 2}]},
    "walks": {"walks": [{"from_zone": "x", "to_zone": "x", "time": 1}]},
    "set_ups": {"set_ups": [{"from_task": "a", "to_tasks": ["b"], "times": [1]}]},
    "limit": {"rules": [{"limit": {"name": "area", "amount": 1}}]},
    "tool": {"rules": [{"tool": {"name": "lift", "stations": 1}}]},
    "allowed_stations": {"rules": [{"allowed_stations": {"task": "a", "stations": [1, 3]}}]},
    "fixed_tool": {"rules": [{"fixed_tool": {"name": "lift", "stations": [1, 3]}}]},
    "service_level": {"service_level": 95},
    "crew": {"crew": 2},
    "machine_time": {"tasks": [{"id": "c", "times": [1], "machine_time": 2}]},
    "cure_time": {"tasks": [{"id": "c", "times": [1], "cure_time": 2}]},
    "shape": {"shape": "SHAPE_U"},
}


def line_with(**fields):
    idle = {"zone": "x", "uses": {"area": 1}, "needs": ["lift"], "std_dev": 1}
    line = Line(cycle_time=10, tasks=[{"id": name, "times": [4], **idle} for name in "ab"])
    line.MergeFrom(Line(**fields))
    return line


@contextlib.contextmanager
def first_release():
    """Refuses as release 1.0.0 does when the features rule is past the end of its list of problems."""

    def refuse(request, context):
        status = status_pb2.Status(code=3)
        status.details.add().Pack(error_details_pb2.ErrorInfo(reason="INVALID_INPUT", domain="taktline"))
        context.set_trailing_metadata([(DETAILS_KEY, status.SerializeToString())])
        context.abort(grpc.StatusCode.INVALID_ARGUMENT, "task a is longer than the cycle time")

    handler = grpc.unary_stream_rpc_method_handler(refuse)
    services = {"BalancerService": ["Solve", "Evaluate", "Sweep"], "JobService": ["CreateJob"]}
    server = grpc.server(
        ThreadPoolExecutor(1),
        [
            grpc.method_handlers_generic_handler(f"taktline.v1.{name}", dict.fromkeys(methods, handler))
            for name, methods in services.items()
        ],
    )
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}"
    finally:
        server.stop(0).wait()


@pytest.mark.parametrize("name", TERMS)
def test_a_term_in_force_is_named_in_the_last_rule_of_a_copy(name):
    request = SolveRequest(line=line_with(**TERMS[name]))
    assert marked(request).line.rules[-1].features.names == [name]
    assert request.line == line_with(**TERMS[name])
    assert marked(marked(request)) == marked(request)


def test_columns_that_are_not_in_force_need_no_feature():
    request = SolveRequest(line=line_with(tasks=[{"id": "c", "times": [1], "take_rate": 50, "benches": 1}]))
    assert marked(request) is request
    request.line.overrun = 5
    request.options.MergeFrom(SolveOptions(takt=Takt(), renumber_stations=True))
    assert features_of(request) == ["overrun", "take_rate", "takt", "renumber_stations"]
    assert set(KNOWN) == {
        *TERMS,
        *features_of(request),
        *("people", "spaces", "crossing"),
        "starting_line",
        "units_from_demand",
        "station_cap",
        "orders",
        "output_goal",
        "station_sweep",
        "costs",
        "notify",
        *(f"{field.name}_job" for field in taktline.Question.DESCRIPTOR.fields),
    }


def test_a_cap_to_judge_and_units_to_add_up_are_not_left_to_an_older_server():
    line = Line(models=[{"name": "A", "demand_share": 400}])
    assert features_of(EvaluateRequest(line=line, stations=7)) == ["station_cap"]
    for units, needed in ((400, ["takt"]), (300, ["takt", "units_from_demand"])):
        takt = Takt(units_per_day=units, units_from_demand=True)
        assert features_of(SolveRequest(line=line, options={"takt": takt, "stations": 7})) == needed


def test_every_call_names_the_terms_that_an_older_server_lacks():
    line = line_with(overrun=25, service_level=95)

    async def solve(address):
        async with taktline.AsyncClient(address) as client:
            await client.solve(line)

    with first_release() as address, taktline.Client(address) as client:
        for call in (
            lambda: client.solve(line),
            lambda: client.evaluate(line, taktline.Assignment()),
            lambda: client.sweep(line, [10]),
            lambda: client.create_job(line),
            lambda: asyncio.run(solve(address)),
        ):
            with pytest.raises(taktline.ServerError, match="does not know overrun, service_level") as caught:
                call()
            assert caught.value.reason == "UNSUPPORTED_FEATURE"
        with pytest.raises(taktline.InvalidInputError, match="longer than"):
            client.solve(line_with())
        with pytest.raises(taktline.ServerError, match="has no call GetJob"):
            client.get_job("0")


def test_a_call_moves_on_from_an_older_replica(server):
    with first_release() as address, taktline.Client([address, server.address]) as client:
        assert [client.solve(line_with(**TERMS["limit"])).station_count for _ in range(2)] == [2, 2]


def test_a_server_refuses_a_later_feature_and_tells_bad_input_from_it(client):
    with pytest.raises(taktline.ServerError, match="does not know u_shape:"):
        client.solve(line_with(overrun=5, rules=[{"features": {"names": ["u_shape"]}}]))
    with pytest.raises(taktline.InvalidInputError, match="cycle time"):
        client.solve(line_with(overrun=5), cycle_time=-1)


def test_the_features_rule_is_in_neither_a_conflict_nor_a_returned_job(client):
    line = line_with(rules=[*TERMS["limit"]["rules"], {"max_stations": 1}])
    job = client.create_job(line, request_id="features")
    assert client.create_job(line, request_id="features").id == job.id
    assert client.wait_for_job(job.id).result.conflict.rule_indexes == [0, 1]
    assert client.get_job(job.id, include_request=True).request.line == line
    client.delete_job(job.id)


def test_every_call_takes_the_terms_as_keywords(client):
    line, tight = line_with(), {"limits": {"area": 1}}
    shared = client.solve(line)
    assert (shared.station_count, client.solve(SolveRequest(line=line), **tight).station_count) == (1, 2)
    assert not client.evaluate(line, shared.plan, service_level=99).valid
    walking = taktline.Upload("walks.csv", b"from,to,time\nx,x,2\n")
    assert client.sweep(line, [10], walking=walking).points[0].station_count == 2
    job = client.wait_for_job(client.create_job(line, cycle_time=3, parallel=True, overrun=None).id)
    assert job.result.station_count == 4
    client.delete_job(job.id)
    assert line == line_with()
    with pytest.raises(TypeError, match="did you mean 'limits'"):
        client.solve(line, limit={"area": 1})
    with pytest.warns(UserWarning, match="nearest name is 'area'"):
        client.evaluate(line, shared.plan, limits={"aera": 1})


def test_a_job_is_stored_with_its_features_and_an_older_replicas_refusal_names_them(tmp_path):
    engine = Database(parse_url(str(tmp_path / "jobs.sqlite"))).engine
    with engine.begin() as connection:
        tables.SCHEMA.upgrade(connection)
        request = CreateJobRequest(request={"line": line_with(parallel=True)})
        job = changes.create_job(connection, "", request, 1, lambda *_: None)
        assert reading.get_request(connection, job.id).line.rules[-1].features.names == ["parallel"]
        refusal = taktline.InvalidInputError([taktline.FieldViolation("", "task a is longer than the cycle time")])
        Attempt.claim(connection, job.id, "older").conclude(connection, Progress(), None, refusal)
        failure = reading.get_job(connection, "", job.id).failure
    engine.dispose()
    assert failure.reason == "UNSUPPORTED_FEATURE" and "does not know parallel" in failure.message
