"""Tables that are made on first use, so that jobs never depend on the right to make them."""

from collections.abc import Awaitable, Callable
from typing import Concatenate, ParamSpec, TypeVar

import sqlalchemy as sa

from taktline_service.storage.database import Database, DatabaseDownError
from taktline_service.storage.schema import Schema

P = ParamSpec("P")
T = TypeVar("T")


class TablesOnFirstUse:
    """`opened` waits until the database is set up, or raises."""

    def __init__(self, database: Database, opened: Callable[[], Awaitable[object]], schema: Schema) -> None:
        self._database, self._opened, self._schema = database, opened, schema
        self._made = False

    async def run(self, work: Callable[Concatenate[sa.Connection, P], T], *args: P.args, **kwargs: P.kwargs) -> T:
        """As `Database.run`."""

        def checked(connection: sa.Connection) -> T:
            self._schema.check(connection)
            return work(connection, *args, **kwargs)

        await self._opened()
        try:
            if not self._made:
                await self._database.run(self._schema.upgrade)
                self._made = True
            return await self._database.run(checked)
        except DatabaseDownError:
            self._made = False  # It may come back from a backup that lacks them.
            raise
