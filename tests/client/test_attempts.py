import asyncio

import pytest

import taktline
from tests.support.postgres import free_port
from tests.support.servers import QUICK, chassis


def test_the_asyncio_client_passes_over_a_replica_that_is_down(server):
    async def scenario():
        async with taktline.AsyncClient([f"127.0.0.1:{free_port()}", server.address]) as client:
            plans = [(await client.solve(chassis(), **QUICK)).plan for _ in range(2)]
            return [(await client.evaluate(chassis(), plan)).valid for plan in plans]

    assert asyncio.run(scenario()) == [True, True]


@pytest.mark.parametrize(
    "arguments",
    [{"address": []}, {"address": "http://127.0.0.1:1"}, {"token": "two words"}, {"tls_ca": __file__ + ".none"}],
)
def test_a_bad_address_token_or_certificate_is_refused_before_any_call(arguments):
    with pytest.raises(taktline.InvalidInputError):
        taktline.Client(**arguments)
