import pytest

import taktline
from taktline._connection import MAX_REQUEST_BYTES
from tests.support.web import Http


@pytest.mark.parametrize("method", ["solve", "create_job"])
def test_the_sdk_names_the_size_limit_without_sending_the_request(server, method):
    client = taktline.Client(server.address)
    with client, pytest.raises(taktline.InvalidInputError, match="64 MiB"):
        getattr(client, method)(taktline.Line(name="x" * MAX_REQUEST_BYTES), cycle_time=60)


def test_a_client_that_reads_nothing_until_it_has_sent_all_still_gets_the_refusal(server, token_server):
    body = bytes(MAX_REQUEST_BYTES + 2**20)
    response = Http(server)("POST /v1/solve", body)
    assert response.status == 413 and "64 MiB" in response.json["message"]
    assert Http(server)("POST /v1/solve", iter([body])).status == 413
    assert Http(token_server)("POST /v1/solve", body, {"Connection": "close"}).status == 401
