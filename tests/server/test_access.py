import json

import grpc
import pytest
import trustme
from google.protobuf.message_factory import GetMessageClass
from typer.testing import CliRunner

import taktline
from taktline._attempts import rpcs_of
from taktline.v1 import jobs_pb2, solving_pb2
from taktline_service.cli.app import app
from taktline_service.server.access import Access
from tests.support.servers import CHASSIS, QUICK, Server, chassis, wait_until

ERP, MES, WRONG = "erp-0123456789abcdef", "mes-0123456789abcdef", "bad-0123456789abcdef"
TOKENS = f"# Who may call.\nerp: {ERP}\nmes:{MES}\n"
METHODS = {
    method.name: method
    for module in (solving_pb2, jobs_pb2)
    for service in module.DESCRIPTOR.services_by_name.values()
    for method in service.methods
}


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    authority, stranger = trustme.CA(), trustme.CA()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    for name, certificate in {
        "server": authority.issue_cert("127.0.0.1"),
        "erp": authority.issue_cert("erp.example", common_name="erp"),
        "mes": authority.issue_cert("mes.example"),
        "stranger": stranger.issue_cert("erp.example", common_name="erp"),
    }.items():
        certificate.cert_chain_pems[0].write_to_path(folder / f"{name}.pem")
        certificate.private_key_pem.write_to_path(folder / f"{name}.key")
    (folder / "tokens").write_text(TOKENS)
    return folder


def tls_flags(keys):
    return "--workers", "1", "--tls-cert", keys / "server.pem", "--tls-key", keys / "server.key"


@pytest.fixture(scope="module")
def guarded(keys):
    with Server(keys, *tls_flags(keys), "--tokens", keys / "tokens", "--log-level", "debug") as server:
        yield server.wait_until_ready()


@pytest.fixture(scope="module")
def erp_job(guarded, keys):
    with taktline.Client(guarded.address, token=ERP, tls_ca=keys / "ca.pem") as client:
        return client.wait_for_job(client.create_job(chassis(), **QUICK, request_id="order 1").id, timeout=30)


def code_of_call(server, keys, name, token, **fields):
    credentials = grpc.ssl_channel_credentials((keys / "ca.pem").read_bytes())
    request = GetMessageClass(METHODS[name].input_type)(**fields)
    channel = grpc.secure_channel(server.address, credentials, [("grpc.enable_http_proxy", 0)])
    with channel, pytest.raises(grpc.RpcError) as raised:
        next(rpcs_of(channel)[name](request, timeout=30, metadata=token and [("authorization", f"Bearer {token}")]))
    return raised.value.code()


@pytest.mark.parametrize("token", [None, WRONG])
@pytest.mark.parametrize("name", METHODS)
def test_every_rpc_refuses_a_missing_or_wrong_token(guarded, keys, name, token):
    assert code_of_call(guarded, keys, name, token) == grpc.StatusCode.UNAUTHENTICATED


@pytest.mark.parametrize("name", [name for name in METHODS if "id" in METHODS[name].input_type.fields_by_name])
def test_every_rpc_treats_another_callers_job_as_unknown(guarded, keys, erp_job, name):
    assert code_of_call(guarded, keys, name, MES, id=erp_job.id) == grpc.StatusCode.NOT_FOUND
    with taktline.Client(guarded.address, token=ERP, tls_ca=keys / "ca.pem") as client:
        assert client.get_job(erp_job.id) == erp_job


def test_lists_and_request_ids_are_each_callers_own(guarded, keys, erp_job):
    with taktline.Client(guarded.address, token=MES, tls_ca=keys / "ca.pem") as client:
        own = client.create_job(chassis(), **QUICK, request_id="order 1")
        assert [job.id for job in client.list_jobs()] == [own.id] != [erp_job.id]


def test_tokens_change_without_a_restart_and_never_reach_the_log(guarded, keys, erp_job):
    fresh = "new-0123456789abcdef"
    (keys / "tokens").write_text(f"erp:{fresh}\n{WRONG}\n")
    try:
        with taktline.Client(guarded.address, token=fresh, tls_ca=keys / "ca.pem") as client:
            assert client.get_job(erp_job.id) == erp_job
        revoked = taktline.Client(guarded.address, token=ERP, tls_ca=keys / "ca.pem")
        with revoked, pytest.raises(taktline.UnauthenticatedError):
            revoked.solve(chassis(), **QUICK)
    finally:
        (keys / "tokens").write_text(TOKENS)
    assert "line 2" in guarded.logged("bad token file")[0]["error"]
    assert "0123456789abcdef" not in guarded.log_path.read_text()


def test_the_command_takes_its_token_from_a_variable_or_a_file(guarded, keys, erp_job, tmp_path):
    server = ["--server", guarded.address, "--tls-ca", str(keys / "ca.pem"), "--json"]
    got = CliRunner().invoke(app, ["jobs", "get", erp_job.id, *server], env={"TAKTLINE_TOKEN": ERP})
    assert json.loads(got.stdout)["id"] == erp_job.id
    (tmp_path / "token").write_text(ERP + "\n")
    solve = ["solve", str(CHASSIS), "--cycle-time", "60", "--generations", "1", "--algorithm", "paper-ga", *server]
    assert CliRunner().invoke(app, [*solve, "--token-file", str(tmp_path / "token")]).exit_code == 0
    refused = CliRunner().invoke(app, solve)
    assert refused.exit_code == 3 and "needs a token" in refused.stderr


def test_mutual_tls_names_callers_by_certificate_and_leaves_probes_open(start_server, keys):
    server = start_server(*tls_flags(keys), "--tls-client-ca", keys / "ca.pem").wait_until_ready()
    assert server.http.startswith("https://") and server.metric("taktline_workers") == 1

    def client(name):
        own = {"tls_cert": keys / f"{name}.pem", "tls_key": keys / f"{name}.key"} if name else {}
        return taktline.Client(server.address, tls_ca=keys / "ca.pem", **own)

    with client("erp") as erp, client("mes") as mes:
        job = erp.create_job(chassis(), **QUICK)
        assert erp.get_job(job.id).id == job.id
        with pytest.raises(taktline.NotFoundError):
            mes.get_job(job.id)
    for refused in (client(None), client("stranger"), taktline.Client(server.address)):
        with refused, pytest.raises((taktline.UnavailableError, taktline.DeadlineExceededError)):
            refused.get_job(job.id, timeout=0.3)
    wait_until(lambda: {entry["caller"] for entry in server.logged("call ended")} == {"erp", "mes.example"})


@pytest.mark.parametrize(
    ("text", "words"),
    [("", "no token"), (ERP, "NAME:TOKEN"), ("erp:short", "under 16"), (f"a:{ERP}\nb:{ERP}", "another name")],
)
def test_a_bad_token_file_is_refused_at_the_start_without_being_quoted(tmp_path, text, words):
    (tmp_path / "tokens").write_text(text)
    with pytest.raises(taktline.InvalidInputError, match=words) as raised:
        Access(tmp_path / "tokens", by_certificate=False)
    assert ERP not in str(raised.value)


def test_a_token_file_that_has_gone_lets_nobody_in(tmp_path):
    (tmp_path / "tokens").write_text(TOKENS)
    access = Access(tmp_path / "tokens", by_certificate=False)
    assert access.caller(f"bearer {MES}", None) == "mes"
    (tmp_path / "tokens").unlink()
    with pytest.raises(taktline.UnauthenticatedError):
        access.caller(f"Bearer {MES}", None)
