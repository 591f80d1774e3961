import json
import re
import subprocess

import grpc
import openpyxl
import pytest
from google.protobuf import message_factory
from google.protobuf.json_format import MessageToDict

import taktline
from taktline.v1.revisions_pb2 import DESCRIPTOR
from taktline.v1.revisions_pb2_grpc import LineServiceStub
from taktline_service.server.access import Access
from taktline_service.server.web.bindings import BINDINGS
from taktline_service.server.web.downloads import DOWNLOADS
from tests.support.servers import TAKTLINE, Server
from tests.support.shared_lines import small_line
from tests.support.web import Http, reason

METHODS = DESCRIPTOR.services_by_name["LineService"].methods_by_name
ROUTES = {name: f"{BINDINGS[name].verb} {BINDINGS[name].path}" for name in METHODS}
RIGHTS = """
# Who may do what
anna:read,propose,approve:*
reader:read:L
proposer : propose : L, Türen 2
approver:approve:L
other:read,propose,approve:M
"""
CALLERS = ("anna", "reader", "proposer", "approver", "other", "nobody")
READERS = {"anna", "reader", "proposer", "approver"}
WRITERS = {"ProposeRevision": "proposer", "RestoreRevision": "proposer", "ApproveRevision": "approver"}


def token(caller):
    return f"{caller}-0123456789abcdef"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lines")
    (folder / "tokens").write_text("".join(f"{caller}:{token(caller)}\n" for caller in CALLERS))
    (folder / "rights").write_text(RIGHTS, "utf-8")
    with Server(folder, "--workers", "1", "--tokens", "tokens", "--rights", "rights") as server:
        with connect(server, "anna") as anna:
            anna.approve_revision("L", anna.propose_revision("L", small_line()).number)
        yield server


def connect(server, caller):
    return taktline.Client(server.address, token=token(caller))


@pytest.mark.parametrize("method", sorted({*METHODS} - {"ListLines"}))
def test_every_call_is_refused_without_its_right_over_grpc_and_http(server, method):
    kind = message_factory.GetMessageClass(METHODS[method].input_type)
    allowed = {"anna", WRITERS[method]} if method in WRITERS else READERS
    with (
        connect(server, "anna") as anna,
        grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as channel,
    ):
        for caller in CALLERS:
            fields = {"name": "L", "number": 1, "request": small_line()}
            if method == "ApproveRevision":
                fields["number"] = anna.propose_revision("L", small_line()).number
            request = kind(**{name: value for name, value in fields.items() if name in kind.DESCRIPTOR.fields_by_name})
            route, before = ROUTES[method].format(**fields), list(anna.list_revisions("L"))
            rpc, metadata = getattr(LineServiceStub(channel), method), [("authorization", f"Bearer {token(caller)}")]
            http = Http(server, token(caller))
            body = {"request": MessageToDict(small_line())} if method == "ProposeRevision" else None
            if caller in allowed:
                assert rpc(request, metadata=metadata).ListFields()
                assert http(route, body).status == 200
                continue
            with pytest.raises(grpc.RpcError) as caught:
                rpc(request, metadata=metadata)
            assert caught.value.code() == grpc.StatusCode.PERMISSION_DENIED
            files = [f"{route}/{each.path}" for each in DOWNLOADS if re.fullmatch("Get.*Revision", method)]
            for each in (route, route.replace("/L", "/absent"), *files):
                assert reason(http(each, body)) == (403, "MISSING_RIGHT")
                assert Http(server)(each, body).status == 401
            assert list(anna.list_revisions("L")) == before


def test_a_list_holds_only_what_the_caller_may_read_and_a_right_can_be_taken_back(server):
    def listed(caller):
        lines = Http(server, token(caller))("GET /v1/lines?pageSize=500").json["lines"]
        return {line["name"]: line["rights"] for line in lines}

    assert listed("nobody") == listed("other") == {}
    assert listed("approver") == {"L": ["RIGHT_READ", "RIGHT_APPROVE"]}
    rights = server.log_path.with_name("rights")
    rights.write_text(RIGHTS.replace("reader:read", "reader:raed"), "utf-8")
    with connect(server, "reader") as reader, pytest.raises(taktline.PermissionDeniedError, match="reader:read:L"):
        reader.get_revision("L")
    assert listed("approver") and server.logged("bad rights file")
    rights.write_text(RIGHTS, "utf-8")
    assert listed("reader") == {"L": ["RIGHT_READ"]}


def test_only_a_server_that_knows_no_callers_gives_rights_unasked(server, tmp_path):
    tokens = server.log_path.with_name("tokens")
    assert len(Access(None, False).rights_of("").to("L")) == 3
    assert Access(tokens, False).rights_of("anna").to("L") == Access(None, True).rights_of("anna").to("L") == []
    (rights := tmp_path / "rights").write_text("spiffe://plant/mes:read:L\n")
    assert Access(None, True, rights).rights_of("spiffe://plant/mes").to("L") == [taktline.RIGHT_READ]
    with pytest.raises(taktline.InvalidInputError, match=r"line 1 of .* is not NAME:RIGHTS:LINES") as caught:
        Access(tokens, False, rights=tokens)
    assert token("anna") not in str(caught.value)


def test_http_refuses_a_number_that_is_none_and_a_body_that_names_another_line(server):
    http = Http(server, token("anna"))
    for route, body in [("GET /v1/lines/L/revisions/x", None), ("POST /v1/lines/L/revisions/1/restore", {"name": "M"})]:
        assert reason(http(route, body)) == (400, "INVALID_INPUT")
    assert reason(http("POST /v1/lines/L/revisions/1/restore", {"baseNumber": 0})) == (409, "LINE_CHANGED")


def test_a_line_goes_through_proposal_approval_a_stale_edit_and_back_with_the_command(server, tmp_path):
    def run(caller, *arguments, status=0):
        remote = ["--server", server.address, "--token", token(caller)] * (arguments[0] == "lines")
        done = subprocess.run([TAKTLINE, *arguments, *remote], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr * bool(status)

    name, line = "Türen 2", small_line()
    taktline.write_line(tmp_path / "first.xlsx", line.line, line.starting_plan, options=line.options)
    assert json.loads(run("proposer", "lines", "propose", name, "first.xlsx", "--json"))["number"] == 1
    assert "lacks the right 'approve'" in run("proposer", "lines", "approve", name, "1", status=2)
    run("anna", "lines", "approve", name, "1", "--effective", "2020-03-01")
    run("proposer", "lines", "get", name, "-o", "got.xlsx", "-o", "got.html", "--work-sheets", "sheets.html")
    stamp = r"Türen 2, revision 1, approved by anna on \d{4}-\d\d-\d\d, effective 2020-03-01"
    assert len(re.findall(stamp, (tmp_path / "sheets.html").read_text("utf-8"))) == 3
    assert re.search(stamp, (tmp_path / "got.html").read_text("utf-8"))
    assert re.search(stamp, str(list(openpyxl.load_workbook(tmp_path / "got.xlsx")["Summary"].values)))
    assert not taktline.diff(tmp_path / "got.xlsx", tmp_path / "got.html").changes

    # A file made from the approved one is a draft again, and remembers its base.
    run("", "check", "got.xlsx", "--cycle-time", "8", "-o", "edited.xlsx", "-o", "edited.html", status=1)
    edited = (tmp_path / "edited.html").read_text("utf-8")
    assert '<p class="stamp">Draft</p>' in edited and "approved" not in edited
    assert "Cycle time: 10 → 8" in run("anna", "lines", "propose", name, "edited.xlsx", "--note", "faster")
    assert "breaks a rule" in run("anna", "lines", "approve", name, "2", status=1)
    assert "Revision 2, proposed by anna" in run("proposer", "lines", "propose", name, "got.html", status=2)
    run("proposer", "lines", "restore", name, "1")
    history = json.loads(run("proposer", "lines", "history", name, "--json"))["revisions"]
    assert [(each["number"], each["note"]) for each in history] == [(3, ""), (2, "faster"), (1, "")]

    http = Http(server, token("proposer"))
    assert http("GET /v1/lines/T%C3%BCren%202/approved").json["revision"]["number"] == 1
    draft = http("GET /v1/lines/T%C3%BCren%202/revisions/3/work-sheets").content.decode()
    assert "Draft: Türen 2, revision 3, proposed by proposer" in draft
    with connect(server, "anna") as anna:
        anna.approve_revision(name, 3)
        taktline.write_revision(tmp_path / "old.html", anna.get_revision(name, 1), work_sheets=True)
    assert re.search(f"Superseded: {stamp}", (tmp_path / "old.html").read_text("utf-8"))
