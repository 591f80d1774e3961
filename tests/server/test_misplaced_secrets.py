"""A secret that is given in place of its file's path is not repeated."""

import pytest
from typer.testing import CliRunner

import taktline
from taktline_service.cli.app import app
from tests.support.web import ERP


def test_a_token_in_place_of_its_file(server):
    refused = CliRunner().invoke(app, ["jobs", "list", "--server", server.address, "--token-file", ERP])
    assert refused.exit_code == 2 and "cannot read the token file" in refused.stderr and ERP not in refused.stderr


def test_a_private_key_in_place_of_its_file(server, tmp_path):
    (certificate := tmp_path / "client.pem").write_text("-----BEGIN CERTIFICATE-----\n")
    with pytest.raises(taktline.InvalidInputError, match="not its contents") as raised:
        taktline.Client(server.address, tls_cert=certificate, tls_key="-----BEGIN PRIVATE KEY-----\nsecret")
    assert "secret" not in str(raised.value)
