"""Scenarios for a caller, whatever the transport. Failures are the SDK's exceptions."""

import asyncio
import re
from collections.abc import Awaitable, Callable, Collection

import structlog

from taktline._features import unmark
from taktline.errors import FieldViolation
from taktline.v1.scenarios_pb2 import (
    CreateScenarioRequest,
    ListScenariosRequest,
    ListScenariosResponse,
    Scenario,
    UpdateScenarioRequest,
)
from taktline_service.problem.validation.refusing import refuse
from taktline_service.scenarios import store, tables
from taktline_service.scenarios.validation import content_faults, label_faults
from taktline_service.storage.database import Database
from taktline_service.storage.first_use import TablesOnFirstUse
from taktline_service.storage.paging import ID_PATTERN, page_size_faults
from taktline_service.storage.texts import MAX_TEXT_LENGTH, text_faults
from taktline_service.workers.turns import FairSemaphore

_LABELS, _CONTENTS = ("name", "job_id"), ("request", "plan", "locks")
_GIVEN = (*_LABELS, *_CONTENTS)


class Scenarios:
    """`opened` waits until the database is set up, or raises. A caller is a name, as for jobs."""

    def __init__(self, database: Database, opened: Callable[[], Awaitable[object]]) -> None:
        self._run = TablesOnFirstUse(database, opened, tables.SCHEMA).run
        # Validating holds the GIL, so several at once would only starve the event loop.
        self._validating = FairSemaphore(1)

    async def create(self, caller: str, request: CreateScenarioRequest) -> Scenario:
        scenario = _with_fields(Scenario(), request.scenario, _GIVEN)
        refuse(text_faults("request_id", "the request_id", request.request_id, MAX_TEXT_LENGTH))
        await self._validate(scenario, _GIVEN)
        scenario = await self._run(store.create_scenario, caller, scenario, request.request_id)
        _logged(scenario.id)
        return scenario

    async def get(self, caller: str, scenario_id: str) -> Scenario:
        return await self._run(store.get_scenario, caller, _logged(scenario_id))

    async def list_page(self, caller: str, request: ListScenariosRequest) -> ListScenariosResponse:
        refuse(page_size_faults(request))
        return await self._run(store.list_scenarios, caller, request)

    async def update(self, caller: str, request: UpdateScenarioRequest) -> Scenario:
        fields = _fields_to_update(request)
        if not request.scenario.etag:
            refuse([FieldViolation("scenario.etag", "an update needs the etag that the scenario was read with")])
        stored = await self.get(caller, request.scenario.id)
        scenario = _with_fields(stored, request.scenario, fields)
        if scenario == stored:
            return stored
        if stored.etag != request.scenario.etag:
            raise store.changed_meanwhile(stored.id)
        await self._validate(scenario, fields)
        return await self._run(store.replace_scenario, caller, scenario)

    async def delete(self, caller: str, scenario_id: str, etag: str) -> None:
        await self._run(store.delete_scenario, caller, _logged(scenario_id), etag)

    async def _validate(self, scenario: Scenario, changed: Collection[str]) -> None:
        faults = list(label_faults(scenario))
        if any(field in changed for field in _CONTENTS):
            async with self._validating.turn():
                faults += await asyncio.to_thread(content_faults, scenario)
        refuse(faults)


def _logged(scenario_id: str) -> str:
    """Puts the id on this call's log lines, unless it is some other text."""
    if re.fullmatch(ID_PATTERN, scenario_id):
        structlog.contextvars.bind_contextvars(scenario_id=scenario_id)
    return scenario_id


def _fields_to_update(request: UpdateScenarioRequest) -> Collection[str]:
    paths = request.update_mask.paths[:]
    if paths == ["*"]:
        return _GIVEN
    if (unknown := next((path for path in paths if path not in _GIVEN), None)) is not None:
        text = f"{unknown[:100]!r} cannot be updated; choose from {', '.join(_GIVEN)}, or give * alone"
        refuse([FieldViolation("update_mask", text)])
    given = {field.name for field, _ in request.scenario.ListFields() if field.name in _GIVEN}
    if not request.scenario.plan.stations:
        given.discard("plan")  # So that a scenario from a list can be renamed without losing its plan.
    return set(paths) or given


def _with_fields(base: Scenario, given: Scenario, names: Collection[str]) -> Scenario:
    """A copy of `base` with these fields as `given` has them."""
    scenario = Scenario()
    scenario.CopyFrom(base)
    for name in names:
        scenario.ClearField(name)
    scenario.MergeFrom(Scenario(**{field.name: value for field, value in given.ListFields() if field.name in names}))
    unmark(scenario.request.line)
    return scenario
