"""The committed OpenAPI description, and a server on which "erp" may use all of it."""

import json
from contextlib import contextmanager
from pathlib import Path

from taktline_service.server import web
from tests.support.servers import Server
from tests.support.web import ERP

PATH = Path(web.__file__).with_name("openapi.json")
DESCRIPTION = json.loads(PATH.read_bytes())
OPERATIONS = {
    operation["operationId"]: (f"{verb.upper()} {path}", operation)
    for path, verbs in DESCRIPTION["paths"].items()
    for verb, operation in verbs.items()
}


def resolved(part):
    """What a `$ref` leads to, or else the part itself."""
    if "$ref" not in part:
        return part
    *_, section, name = part["$ref"].split("/")
    return DESCRIPTION["components"][section][name]


@contextmanager
def erp_server(folder, *flags):
    (folder / "tokens").write_text(f"erp:{ERP}\n")
    (folder / "rights").write_text("erp:read,propose,approve:*\n")
    with Server(
        folder, "--workers", "1", "--threads", "1", "--tokens", "tokens", "--rights", "rights", *flags
    ) as server:
        yield server.wait_until_ready()
