"""A real PostgreSQL on loopback, with standbys and PgBouncer."""

import contextlib
import copy
import itertools
import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import psycopg

from tests.deploy.tools import tool
from tests.support.servers import wait_until

PASSWORD = "not-for-the-log-3f9a"
PGBOUNCER = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def _programs():
    """The folder of the server's programs, which Debian keeps off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    return (debian[-1] if debian else Path(tool("initdb")).resolve()).parent


class Postgres:
    def __enter__(self):
        self._programs = _programs()
        self._folder = Path(tempfile.mkdtemp(prefix="taktline-postgres-"))
        self._names = itertools.count()
        self._data, self.port = "data", free_port()
        self._options = {"cwd": self._folder, "stdout": subprocess.DEVNULL}
        (self._folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:
            self._hand_to_nobody()
        flags = ["-D", "data", "-U", "taktline", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8", "--no-sync"]
        subprocess.run([self._programs / "initdb", *flags, "--no-locale"], check=True, **self._options)
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._folder)

    def _hand_to_nobody(self):
        """PostgreSQL refuses to run as root."""
        nobody = pwd.getpwnam("nobody")
        for path in (self._folder, *self._folder.rglob("*")):
            os.chown(path, nobody.pw_uid, nobody.pw_gid)
        self._options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

    def start(self):
        command = [self._programs / "postgres", "-D", self._data, "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        with (self._folder / "log").open("a") as log:
            self._process = subprocess.Popen([*command, "--fsync=off"], stderr=log, **self._options)
        wait_until(self._answers)

    def stop(self):
        self._process.send_signal(signal.SIGINT)
        self._process.wait(30)

    def new_database(self, encoding="UTF8"):
        """The URL of an empty database."""
        name = f"jobs{next(self._names)}"
        self.execute(f"CREATE DATABASE {name} ENCODING '{encoding}' TEMPLATE template0")
        return self._url(name)

    def execute(self, statement):
        """Returns the first value, if the statement gives one."""
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchone()[0] if cursor.description else None

    @contextlib.contextmanager
    def standby(self):
        """A server that streams from this one."""
        standby = copy.copy(self)
        standby.port = free_port()
        standby._data = f"standby{standby.port}"
        flags = ["-d", self._url("postgres"), "-D", standby._data, "-R", "--checkpoint=fast", "--no-sync"]
        subprocess.run([self._programs / "pg_basebackup", *flags], check=True, **self._options)
        standby.start()
        try:
            yield standby
        finally:
            standby.stop()

    @contextlib.contextmanager
    def demoted(self):
        """Refuses writes, but stays up and keeps its connections."""
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute("ALTER SYSTEM SET default_transaction_read_only = on")
            connection.execute("SELECT pg_reload_conf()")
            try:
                yield
            finally:
                connection.execute("ALTER SYSTEM RESET default_transaction_read_only")
                connection.execute("SELECT pg_reload_conf()")
                wait_until(lambda: self.execute("SHOW transaction_read_only") == "off")

    @contextlib.contextmanager
    def pgbouncer(self):
        """The port of a PgBouncer in transaction mode, which hands out its few sessions in turn."""
        port = free_port()
        (self._folder / "users").write_text(f'"taktline" "{PASSWORD}"\n')
        (self._folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={self.port}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = scram-sha-256\nauth_file = users\n"
            "pool_mode = transaction\ndefault_pool_size = 3\nserver_round_robin = 1\n"
        )
        with (self._folder / "log").open("a") as log:
            process = subprocess.Popen([PGBOUNCER, "pgbouncer.ini"], stderr=log, **self._options)
        try:
            wait_until(lambda: self._answers(port))
            yield port
        finally:
            process.kill()
            process.wait()

    def _url(self, name, port=None):
        return f"postgresql://taktline:{PASSWORD}@127.0.0.1:{port or self.port}/{name}"

    def _answers(self, port=None):
        assert self._process.poll() is None, (self._folder / "log").read_text()
        try:
            psycopg.connect(self._url("postgres", port)).close()
        except psycopg.OperationalError:
            return False
        return True
