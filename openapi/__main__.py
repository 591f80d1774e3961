"""python -m openapi DESCRIPTOR_SET OUTPUT, as `make protos` runs it."""

import json
import sys
from pathlib import Path

import yaml

from openapi.comments import read_comments
from openapi.operations import Operations, tag_of
from openapi.schemas import Json, Schemas
from taktline.v1.notices_pb2 import Notice
from taktline_service.server.services import SERVICES


def describe(comments: dict[str, str]) -> Json:
    description: Json = yaml.safe_load(Path(__file__).with_name("frame.yaml").read_text("utf-8"))
    components, schemas = description["components"], Schemas(comments)
    operations = Operations(comments, schemas, errors=list(components["responses"]))
    paths: Json = {}
    for route, operation in operations.by_route():
        verb, path = route.split()
        paths.setdefault(path, {})[verb.lower()] = operation
    description["paths"] = paths | description["paths"]
    description["tags"][:0] = [{"name": tag_of(each), "description": comments[each.full_name]} for each in SERVICES]
    schemas.refer(Notice.DESCRIPTOR)
    components["schemas"]["ErrorDetail"]["properties"] |= schemas.error_detail_properties()
    components["schemas"] = dict(sorted((components["schemas"] | schemas.by_name).items()))
    return description


if __name__ == "__main__":
    descriptor_set, output = map(Path, sys.argv[1:])
    output.write_bytes(json.dumps(describe(read_comments(descriptor_set)), indent=1).encode() + b"\n")
