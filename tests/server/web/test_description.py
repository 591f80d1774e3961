import re
from pathlib import Path

from taktline_service.server.http import build_app
from taktline_service.server.web.app import web_routes
from taktline_service.server.web.gateway import Gateway
from tests.support.description import DESCRIPTION, OPERATIONS, PATH, resolved
from tests.support.web import Http

SCHEMAS = DESCRIPTION["components"]["schemas"]


def test_every_route_but_the_pages_is_described_with_the_parameters_that_it_takes():
    *probes, _ = build_app(None, lambda: None).routes
    served = {
        f"{min(route.methods)} {route.path}": list(getattr(route.endpoint, "parameters", ()))
        for route in (*probes, *web_routes(Gateway(None, None), None, None))
        if not re.fullmatch("/|/page/.*", route.path)
    }
    described = {
        route: [each["name"] for each in map(resolved, operation.get("parameters", ())) if each["in"] == "query"]
        for route, operation in OPERATIONS.values()
    }
    assert served == described


def test_the_committed_description_is_served_without_a_token(token_server):
    response = Http(token_server)("GET /openapi.json")
    assert response.json["openapi"] and response.content == PATH.read_bytes()


def test_every_message_and_field_has_its_comment():
    assert SCHEMAS["Task"]["properties"]["id"]["description"] == "Any text, unique within the line."
    assert "- `SIDE_LEFT`: The left side." in SCHEMAS["Side"]["description"]
    for schema in SCHEMAS.values():
        assert all(part["description"] for part in (schema, *schema.get("properties", {}).values()))


def test_every_reason_of_an_error_is_described():
    table = (Path(__file__).parents[3] / "docs" / "api.md").read_text().partition("## Errors")[2]
    reasons = re.findall(r"`\w+`", " ".join(re.findall(r"^\| `\w+` \|(.*?)\|", table, re.MULTILINE)))
    described = " ".join(each["description"] for each in DESCRIPTION["components"]["responses"].values())
    assert reasons and [reason for reason in reasons if reason not in described] == []
