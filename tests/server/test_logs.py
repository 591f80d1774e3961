import json
import subprocess
import sys

_CRASH = """
import logging, structlog, sys
from taktline_service.server.logs import configure_logs

configure_logs("info")
name = sys.argv[1]
for log in (structlog.get_logger(), logging.getLogger("a.library")):
    try:
        try:
            {}[name]
        except KeyError as error:
            raise ExceptionGroup(name, [ValueError(name), OSError("the disk is full")]) from error
    except Exception:
        log.exception("call failed")
"""


def test_a_logged_traceback_has_frames_and_types_but_quotes_no_request():
    log = subprocess.run([sys.executable, "-c", _CRASH, "Anna"], capture_output=True, text=True, check=True).stderr
    entries = [json.loads(line)["exception"] for line in log.splitlines()]
    assert len(entries) == 2 and "Anna" not in log
    for entry in entries:
        assert all(part in entry for part in ("line 10", "KeyError", "ValueError", "OSError: the disk is full"))
