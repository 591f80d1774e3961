"""Reads and writes scenarios, each function in one transaction."""

import hashlib
import re
import secrets

import sqlalchemy as sa
import structlog

from taktline.errors import AbortedError, AlreadyExistsError, FailedPreconditionError, NotFoundError
from taktline.v1.scenarios_pb2 import ListScenariosRequest, ListScenariosResponse, Scenario
from taktline_service.scenarios.tables import formats, scenarios
from taktline_service.storage.paging import ID_PATTERN, read_page
from taktline_service.storage.texts import MAX_TEXT_LENGTH

# For each caller.
MAX_SCENARIOS = 1000
MAX_STORED_BYTES = 2**30

log = structlog.get_logger()


def create_scenario(connection: sa.Connection, owner: str, given: Scenario, request_id: str) -> Scenario:
    digest = hashlib.sha256(given.SerializeToString(deterministic=True)).hexdigest()
    _take_turn(connection)
    repeated = sa.select(scenarios.c.id, scenarios.c.first_digest).filter_by(owner=owner, request_id=request_id)
    if request_id and (earlier := connection.execute(repeated).first()):
        if earlier.first_digest != digest:
            raise AlreadyExistsError(f"request_id {request_id!r} belongs to scenario {earlier.id}, which differs")
        return get_scenario(connection, owner, earlier.id)
    scenario = Scenario(id=secrets.token_hex(10), request_id=request_id)
    scenario.MergeFrom(given)
    scenario.create_time.GetCurrentTime()
    connection.execute(
        scenarios.insert().values(
            id=scenario.id,
            owner=owner,
            request_id=request_id or None,
            first_digest=digest,
            created=scenario.create_time.ToMicroseconds(),
            **_new_revision(connection, owner, scenario),
        )
    )
    log.info("scenario created", scenario_id=scenario.id)
    return scenario


def get_scenario(connection: sa.Connection, owner: str, scenario_id: str) -> Scenario:
    stored = connection.scalar(sa.select(scenarios.c.scenario).where(_owned(owner, scenario_id)))
    if stored is None:
        raise _not_found(scenario_id)
    return Scenario.FromString(stored)


def list_scenarios(connection: sa.Connection, owner: str, request: ListScenariosRequest) -> ListScenariosResponse:
    query = sa.select(scenarios.c.created, scenarios.c.id, scenarios.c.summary).filter_by(owner=owner)
    rows, token = read_page(connection, query, request)
    return ListScenariosResponse(scenarios=[Scenario.FromString(row.summary) for row in rows], next_page_token=token)


def replace_scenario(connection: sa.Connection, owner: str, scenario: Scenario) -> Scenario:
    """Only if the stored one still has this one's etag."""
    _take_turn(connection)
    _check_etag(connection, owner, scenario.id, scenario.etag)
    revision = _new_revision(connection, owner, scenario)
    connection.execute(scenarios.update().where(_owned(owner, scenario.id)).values(**revision))
    return scenario


def delete_scenario(connection: sa.Connection, owner: str, scenario_id: str, etag: str) -> None:
    _take_turn(connection)
    _check_etag(connection, owner, scenario_id, etag)
    connection.execute(scenarios.delete().where(_owned(owner, scenario_id)))
    log.info("scenario deleted", scenario_id=scenario_id)


def changed_meanwhile(scenario_id: str) -> AbortedError:
    return AbortedError(f"scenario {scenario_id} has changed since it was read; read it again, or save a new one")


def _take_turn(connection: sa.Connection) -> None:
    """Writes take turns, which keeps request ids, etags and limits exact over all replicas."""
    connection.execute(formats.update().values(version=formats.c.version))


def _check_etag(connection: sa.Connection, owner: str, scenario_id: str, etag: str) -> None:
    stored = connection.scalar(sa.select(scenarios.c.etag).where(_owned(owner, scenario_id)))
    if stored is None:
        raise _not_found(scenario_id)
    if etag and etag != stored:
        raise changed_meanwhile(scenario_id)


def _new_revision(connection: sa.Connection, owner: str, scenario: Scenario) -> dict[str, object]:
    """Sets the server's fields of a scenario that is about to be written, and returns the columns that change."""
    scenario.etag = secrets.token_hex(8)
    scenario.update_time.GetCurrentTime()
    scenario.line_name = scenario.request.line.name[:MAX_TEXT_LENGTH]
    scenario.station_count = min(sum(max(station.copies, 1) for station in scenario.plan.stations), 2**31 - 1)
    whole = scenario.SerializeToString()
    _check_room(connection, owner, scenario.id, len(whole))
    summary = Scenario.FromString(whole)
    summary.ClearField("request")
    summary.ClearField("locks")
    if summary.HasField("plan"):
        summary.plan.ClearField("stations")
        summary.plan.ClearField("models")
    summary.DiscardUnknownFields()  # They could be of any size.
    return {"etag": scenario.etag, "size": len(whole), "summary": summary.SerializeToString(), "scenario": whole}


def _check_room(connection: sa.Connection, owner: str, scenario_id: str, size: int) -> None:
    others = sa.and_(scenarios.c.owner == owner, scenarios.c.id != scenario_id)
    count, stored = connection.execute(sa.select(sa.func.count(), sa.func.sum(scenarios.c.size)).where(others)).one()
    if count >= MAX_SCENARIOS:
        raise FailedPreconditionError(f"you have {count:,} scenarios, which is the limit; delete some")
    if (stored or 0) + size > MAX_STORED_BYTES:
        raise FailedPreconditionError(f"your scenarios would take over {MAX_STORED_BYTES >> 20:,} MiB; delete some")


def _owned(owner: str, scenario_id: str) -> sa.ColumnElement[bool]:
    if not re.fullmatch(ID_PATTERN, scenario_id):
        raise _not_found(scenario_id)
    return sa.and_(scenarios.c.id == scenario_id, scenarios.c.owner == owner)


def _not_found(scenario_id: str) -> NotFoundError:
    message = f"there is no scenario {scenario_id[:40]!r}: it was deleted, or is not yours"
    return NotFoundError(message, "SCENARIO_NOT_FOUND")
