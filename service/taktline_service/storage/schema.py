"""Makes and upgrades tables, with Alembic.

Jobs, scenarios and lines each have their own steps, so that a newer format of one does not shut a replica out of all.
"""

import threading
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import sqlalchemy as sa

from taktline.errors import ServerError

_CREATION_LOCK = 0x74616B74
_MIGRATIONS = Path(__file__).with_name("migrations")
_alembic_in_use = threading.Lock()  # It keeps the running step in globals.


@dataclass(frozen=True)
class Schema:
    """`part` is a folder of `migrations/`, whose files are step_1.py, step_2.py and so on, with those numbers as ids.

    Releases 1.0.0 and 1.1.0 made the tables of a first step without Alembic, and know only of `older_formats`.
    A step that would break them must raise the number there too.
    """

    part: str
    older_formats: sa.Table | None = None

    @cached_property
    def latest(self) -> int:
        return len(list((_MIGRATIONS / self.part).glob("step_*.py")))

    @cached_property
    def versions(self) -> sa.TableClause:
        return sa.table(f"taktline_{self.part}_version", sa.column("version_num"))

    def upgrade(self, connection: sa.Connection) -> None:
        """Leaves a newer format untouched. Needs the right to make tables only if a step is due."""
        _lock(connection)
        found = self._stored(connection)
        self._refuse_newer(found)
        if found == self.latest:
            return
        from alembic import command, config  # Imported here, since most starts have no step to take.

        settings = config.Config(attributes={"connection": connection, "version_table": self.versions.name})
        settings.set_main_option("path_separator", "newline")
        for option, folder in ("script_location", _MIGRATIONS), ("version_locations", _MIGRATIONS / self.part):
            settings.set_main_option(option, str(folder).replace("%", "%%"))
        with _alembic_in_use:
            command.stamp(settings, str(found or "base"), purge=True)
            command.upgrade(settings, "head")

    def check(self, connection: sa.Connection) -> None:
        """For a newer replica that has upgraded the tables since."""
        column = self.versions.c.version_num if self.older_formats is None else self.older_formats.c.version
        self._refuse_newer(int(connection.execute(sa.select(column)).scalar_one()))

    def _stored(self, connection: sa.Connection) -> int:
        tables, older = sa.inspect(connection), 0
        if self.older_formats is not None:
            if not tables.has_table(self.older_formats.name):
                return 0  # Even if Alembic's table is left, as after restoring an older release's backup.
            older = connection.execute(sa.select(self.older_formats)).scalar_one()
        step = connection.scalar(sa.select(self.versions)) if tables.has_table(self.versions.name) else None
        return max(older, int(step or 0))

    def _refuse_newer(self, version: int) -> None:
        if version > self.latest:
            raise ServerError(
                f"the database of {self.part} has format {version}, from a newer Taktline, and this release reads up "
                f"to format {self.latest}; upgrade Taktline, or name another --database",
                "NEWER_FORMAT",
            )


def _lock(connection: sa.Connection) -> None:
    """Until the transaction ends, no other replica makes tables."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_CREATION_LOCK)))
