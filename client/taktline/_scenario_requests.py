"""Builds the requests of the scenario calls from the clients' arguments."""

import uuid
from collections.abc import Iterable

from taktline.v1.plan_pb2 import Plan
from taktline.v1.scenarios_pb2 import CreateScenarioRequest, Lock, Scenario, UpdateScenarioRequest
from taktline.v1.solving_pb2 import SolveRequest


def scenario_creation(
    name: str, request: SolveRequest, plan: Plan | None, locks: Iterable[Lock], job_id: str, request_id: str | None
) -> CreateScenarioRequest:
    if not isinstance(plan, Plan | None):
        raise TypeError(f"expected a Plan, such as result.plan or evaluation.plan, not {type(plan).__name__}")
    scenario = Scenario(name=name, request=request, plan=plan, locks=locks, job_id=job_id)
    # With an id of our own, a try whose answer was lost cannot make a second scenario.
    return CreateScenarioRequest(scenario=scenario, request_id=request_id or str(uuid.uuid4()))


def scenario_update(scenario: Scenario) -> UpdateScenarioRequest:
    """One from a list lacks its contents, which must then stay as they are."""
    request = UpdateScenarioRequest(scenario=scenario)
    request.update_mask.paths[:] = ["*"] if scenario.HasField("request") else ["name", "job_id"]
    return request
