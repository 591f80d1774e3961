"""The receivers file, and one attempt at a post. No server runs here."""

import asyncio
import socket
import ssl
import threading

import pytest
import trustme

import taktline
from taktline_service.notices import posting
from taktline_service.notices.delivery import pause_after
from taktline_service.notices.receivers import Receivers
from tests.support.receivers import SECRET, Listener, receiver_table

URL = "http://127.0.0.1/key-in-the-path"  # Only ever read from a file.
GOOD = receiver_table("erp", URL)


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "receivers.toml").write_text(text)
        return Receivers(tmp_path / "receivers.toml")

    return read


def post(receivers):
    return asyncio.run(posting.post(receivers.by_name["erp"], "msg_1", '{"line":"Türen"}'.encode(), {}))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"# Receivers\n\n[erp]\nsecrets = [{SECRET}]\n", "line 4 of .* is not valid TOML"),
        (f'"{SECRET}" = 1\n', "must begin with"),
        (GOOD + f'"{SECRET}" = 1\n', "setting that is none of"),
        (GOOD.replace(SECRET, SECRET[:22]), "24 to 64 bytes"),
        (GOOD.replace("whsec_", ""), "is not whsec_"),
        (receiver_table("erp", URL, SECRET), "secrets as a list"),
        (receiver_table("erp", URL, []), "needs secrets"),
        (receiver_table("erp", URL, callers=[]), "needs callers or approvals"),
        (GOOD.replace("http://", "ftp://"), "needs url"),
        (GOOD.replace("http://", "http://user:key-in-the-path@"), "no user or password"),
        (GOOD.replace("127.0.0.1", "127.0.0.1:99999"), "needs url"),
        (GOOD + 'ca = "ca.pem"\n', "not https"),
        (GOOD.replace("http:", "https:") + 'ca = "missing.pem"\n', "not a PEM file"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_a_faulty_file_is_refused_without_quoting_it(read, text, words):
    with pytest.raises(taktline.InvalidInputError, match=words) as raised:
        read(text)
    assert SECRET[6:20] not in str(raised.value) and "key-in-the-path" not in str(raised.value)


def test_while_the_file_is_faulty_nobody_picks_a_receiver_but_its_lines_are_still_followed(read):
    receivers = read(receiver_table("erp", URL, callers=["erp"], approvals=["doors"]))
    receivers.check("erp", "erp")
    with pytest.raises(taktline.InvalidInputError):
        read("[erp")
    with pytest.raises(taktline.InvalidInputError, match="gives you none"):
        receivers.check("erp", "erp")
    assert (receivers.followers_of("doors"), receivers.followers_of("seats")) == (["erp"], [])
    read("")
    assert receivers.followers_of("doors") == []


def test_https_needs_a_certificate_that_the_receivers_authority_has_signed(read, tmp_path):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with Listener(tls=tls) as listener:
        table = receiver_table("erp", listener.url + "/hooks?plant=north")
        assert "certificate verify failed" in post(read(table)).error
        assert post(read(table + 'ca = "ca.pem"\n')).status == 204
    [received] = listener.posts
    assert (received.path, received.verified()) == ("/hooks?plant=north", {"line": "Türen"})


def test_an_answer_that_trickles_in_is_cut_off(read, monkeypatch):
    monkeypatch.setattr(posting, "TIMEOUT_SECONDS", 0.3)
    hung_up = threading.Event()

    def trickle():
        with listener.accept()[0] as connection:
            try:
                while not hung_up.wait(0.02):
                    connection.send(b"H")
            except OSError:
                hung_up.set()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=trickle, daemon=True).start()
        reply = post(read(receiver_table("erp", f"http://127.0.0.1:{listener.getsockname()[1]}")))
        assert reply.error == "no answer within 0.3 s" and hung_up.wait(30)


def test_pauses_double_up_to_six_hours_and_last_about_three_days():
    pauses = [pause_after(attempt, 5, 0) for attempt in range(1, 24)]
    assert 4 <= pauses[0] <= 6 and 32 <= pauses[3] <= 48 and max(pauses) <= 1.2 * 6 * 3600
    assert 2.3 < sum(pauses) / 86_400 < 3.6
    assert (pause_after(1, 5, 600), pause_after(1, 5, 10**9)) == (600, 6 * 3600)
    assert pause_after(1000, 3600, 0) <= 1.2 * 6 * 3600
