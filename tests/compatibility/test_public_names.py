"""public_names.txt is a promise. Add a line for a new name, and never change or remove one."""

import inspect
from importlib import import_module
from pathlib import Path

import typer
from prometheus_client.metrics import MetricWrapperBase

import taktline
from taktline._requests import SolveKeywords
from taktline_service import metrics
from taktline_service.cli.app import app
from taktline_service.server.web.app import web_routes
from taktline_service.server.web.gateway import Gateway

ONLY_RETURNED = {"AsyncSolveStream", "LineFile", "SolveStream"}
TYPES = {1: "double", 3: "int64", 4: "uint64", 5: "int32", 8: "bool", 9: "string", 13: "uint32"}


def api_names():
    for path in Path(taktline.__file__).with_name("v1").glob("*_pb2.py"):
        file = import_module(f"taktline.v1.{path.stem}").DESCRIPTOR
        for service in file.services_by_name.values():
            for rpc in service.methods:
                stream = "stream " * rpc.server_streaming
                yield f"rpc {service.name}.{rpc.name}({rpc.input_type.name}) {stream}{rpc.output_type.name}"
        for message in file.message_types_by_name.values():
            for field in message.fields:
                named = field.message_type or field.enum_type
                kind = "repeated " * field.is_repeated + (named.name if named else TYPES[field.type])
                yield f"field {message.name}.{field.name} = {field.number} {kind}"
        for enum in file.enum_types_by_name.values():
            yield from (f"enum {enum.name}.{value.name} = {value.number}" for value in enum.values)


def sdk_names():
    yield from (f"sdk option {name}" for name in SolveKeywords.__annotations__)
    for name in taktline.__all__:
        value = getattr(taktline, name)
        yield f"sdk {name}{arguments(value) if inspect.isfunction(value) else ''}"
        if inspect.isclass(value) and not hasattr(value, "DESCRIPTOR"):
            for member, content in {**inspect.get_annotations(value), **vars(value)}.items():
                if not member.startswith("_") or (member == "__init__" and name not in ONLY_RETURNED):
                    yield f"sdk {name}.{member}{arguments(content) if inspect.isfunction(content) else ''}"


def arguments(function):
    names = inspect.signature(function).parameters
    return f"({', '.join(name for name in names if name != 'self' and not name.startswith('_'))})"


def flags(command, path):
    for parameter in command.params:
        yield from (f"flag {path} {flag}" for flag in parameter.opts if flag.startswith("-"))
    for name in command.list_commands(None) if hasattr(command, "commands") else ():
        yield from flags(command.get_command(None, name), f"{path} {name}")


def server_names():
    for route in web_routes(Gateway(None, None), None, None):
        if route.path.startswith("/v1/"):
            yield " ".join(["route", min(route.methods), route.path, *route.endpoint.parameters])
    for metric in vars(metrics).values():
        if isinstance(metric, MetricWrapperBase):
            yield " ".join(["metric", metric._type, metric._name, *metric._labelnames])


def public_names():
    return {*api_names(), *sdk_names(), *flags(typer.main.get_command(app), "taktline"), *server_names()}


def test_no_public_name_is_lost_and_none_is_added_by_accident():
    assert public_names() == set(Path(__file__).with_name("public_names.txt").read_text().splitlines())
