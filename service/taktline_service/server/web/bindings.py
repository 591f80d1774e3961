"""Each RPC's route, from its `google.api.http` option. The gateway and the OpenAPI description both follow these."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from google.api import annotations_pb2

from taktline_service.server.services import SERVICES
from taktline_service.server.web.protobuf_json import is_map

TIMEOUT = "timeoutSeconds"
_VARIABLE = re.compile(r"\{((?:\w+\.)*(\w+))\}")


class Resumption(NamedTuple):
    event_id: Any  # the response's field that is an event's `id`
    after: Any  # the request's field that `Last-Event-ID` fills


@dataclass(frozen=True)
class Binding:
    method: Any  # the RPC's descriptor
    verb: str
    template: str
    has_body: bool

    @cached_property
    def path(self) -> str:
        """With `{id}` for `{scenario.id}`, since OpenAPI allows a path only one spelling."""
        return _VARIABLE.sub(r"{\2}", self.template)

    @cached_property
    def path_fields(self) -> dict[str, str]:
        """For each variable of `path`, the place of its field in the request."""
        return {name: place for place, name in _VARIABLE.findall(self.template)}

    @cached_property
    def query_fields(self) -> dict[str, Any]:
        """By their parameters' names. A map such as `labels` is written `label=KEY=VALUE`, once for each key."""
        return {
            field.json_name.removesuffix("s") if is_map(field) else field.json_name: field
            for field in self.method.input_type.fields
            if not self.has_body and field.name not in self.path_fields.values()
        }

    @property
    def ends_in_result(self) -> bool:
        """Whether it is a stream whose last message can stand for all of it."""
        return bool(self.method.server_streaming and "result" in self.method.output_type.fields_by_name)

    @property
    def takes_timeout(self) -> bool:
        """Whether it gives its best answer just before a deadline."""
        return self.ends_in_result or self.method.name == "Sequence"

    @cached_property
    def resumption(self) -> Resumption | None:
        """A stream can be resumed if its messages have a field `x`, and its request `after_x` or `x`."""
        asked = self.method.input_type.fields_by_name
        for field in self.method.output_type.fields if self.method.server_streaming else ():
            if after := asked.get(f"after_{field.name}") or asked.get(field.name):
                return Resumption(field, after)
        return None


def _binding(method: Any) -> Binding:
    rule = method.GetOptions().Extensions[annotations_pb2.http]
    verb = rule.WhichOneof("pattern")
    if verb is None or rule.body not in ("", "*"):
        raise ValueError(f'{method.full_name} needs the option google.api.http, with body "*" or none')
    return Binding(method, verb.upper(), getattr(rule, verb), bool(rule.body))


BINDINGS = {method.name: _binding(method) for service in SERVICES for method in service.methods}
