"""The services of the API, which both ports offer."""

from collections.abc import Mapping
from typing import Any

from taktline.v1 import changes_pb2, jobs_pb2, revisions_pb2, scenarios_pb2, solving_pb2

SERVICES = [
    service
    for module in (solving_pb2, changes_pb2, jobs_pb2, scenarios_pb2, revisions_pb2)
    for service in module.DESCRIPTOR.services_by_name.values()
]

Servicers = Mapping[str, Any]  # by the name of their service
