"""Servers that last as long as a trial."""

import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from tests.support.servers import Server


def new_folder(stack: ExitStack) -> Path:
    return Path(stack.enter_context(tempfile.TemporaryDirectory()))


def serve(stack: ExitStack, *flags: str, env: dict[str, str] | None = None) -> Any:
    server = Server(new_folder(stack), "--threads", "1", "--http-port", "0", *flags, env=env)
    stack.callback(server.stop)
    return server.wait_until_ready()
