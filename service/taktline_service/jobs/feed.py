"""All of a caller's jobs on one stream. Each job stands in its owner's feed once, where it last changed."""

import re
import zlib
from collections.abc import AsyncGenerator, Collection
from typing import NamedTuple

import sqlalchemy as sa

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.jobs_pb2 import WatchJobsResponse
from taktline_service.jobs.reading import UNFINISHED, job_of
from taktline_service.jobs.tables import UNANNOUNCED, deletions, feeds, jobs
from taktline_service.jobs.watching import Watchers
from taktline_service.storage.database import Database

_AT_ONCE = 200


class _Place(NamedTuple):
    """The last position that a watcher has. Up to `start`, where its first call began, it gets no ended jobs."""

    owner: str
    position: int
    start: int

    def moved_to(self, position: int) -> "_Place":
        return _Place(self.owner, position, self.start if position < self.start else 0)

    @property
    def token(self) -> str:
        return f"{_mark(self.owner)}-{self.position}-{self.start}"


class Feed(Watchers):
    def __init__(self, database: Database) -> None:
        super().__init__(database, _latest_positions)

    async def watch(self, owner: str, token: str) -> AsyncGenerator[WatchJobsResponse, None]:
        latest = (await self._database.run(_latest_positions, [owner]))[owner]
        place = _place_in(token, owner, latest) if token else _Place(owner, 0, latest)
        yield WatchJobsResponse(resume_token=place.token)
        while True:
            await self._wait(owner, place.position)
            events, place = await self._read(_events_after, place)
            for event in events:
                yield event


def _mark(owner: str) -> str:
    """With another caller's token, a watcher would miss jobs without knowing it."""
    return f"{zlib.crc32(owner.encode()):08x}"


def _place_in(token: str, owner: str, latest: int) -> _Place:
    found = re.fullmatch(_mark(owner) + "-([0-9]{1,18})-([0-9]{1,18})", token)
    if found and max(int(found[1]), int(found[2])) <= latest:
        return _Place(owner, int(found[1]), int(found[2]))
    description = "the resume token is not one that this database gave you; start again without one"
    raise InvalidInputError([FieldViolation("resume_token", description)])


def _latest_positions(connection: sa.Connection, owners: Collection[str]) -> dict[str, int]:
    rows = connection.execute(sa.select(feeds).where(feeds.c.owner.in_(owners)))
    return dict.fromkeys(owners, 0) | {row.owner: row.position for row in rows}


def _events_after(connection: sa.Connection, place: _Place) -> tuple[list[WatchJobsResponse], _Place]:
    owner, position, start = place
    latest = _latest_positions(connection, [owner])[owner]  # First, so that all up to it are among the rows.
    # An end that is still to be announced will come at a later position.
    is_news = sa.or_(jobs.c.state.in_(UNFINISHED), sa.and_(jobs.c.position > start, ~UNANNOUNCED))
    changed = sa.select(jobs.c.position, jobs.c.summary, sa.false().label("deleted"))
    deleted = sa.select(deletions.c.position, deletions.c.summary, sa.true())
    both = sa.union_all(
        changed.where(jobs.c.owner == owner, jobs.c.position > position, is_news),
        deleted.where(deletions.c.owner == owner, deletions.c.position > max(position, start)),
    )
    rows = connection.execute(both.order_by("position").limit(_AT_ONCE)).all()
    events = [
        WatchJobsResponse(resume_token=place.moved_to(row.position).token, job=job_of(row.summary), deleted=row.deleted)
        for row in rows
    ]
    last = rows[-1].position if rows else position
    return events, place.moved_to(last if len(rows) == _AT_ONCE else max(last, latest))
