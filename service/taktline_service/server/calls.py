"""What happens around every call, whatever the transport: an id, a log line, metrics, and no stray exception."""

import asyncio
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import structlog

from taktline._statuses import code_of
from taktline.errors import ServerError, TaktlineError
from taktline_service import metrics
from taktline_service.jobs.reading import is_job_id
from taktline_service.tracing import log_trace

log = structlog.get_logger()


@contextmanager
def handling(method: str, traceparents: Sequence[str]) -> Iterator[None]:
    """Lets only a TaktlineError or a cancellation out."""
    request_id = uuid.uuid4().hex[:16]
    started = time.monotonic()
    code = "OK"
    structlog.contextvars.clear_contextvars()  # A call may inherit those of the last one on its connection.
    log_trace(traceparents)
    with structlog.contextvars.bound_contextvars(request_id=request_id, method=method):
        try:
            yield
        except TaktlineError as error:
            code = code_of(error).name
            raise
        except asyncio.CancelledError:
            code = "CANCELLED"
            raise
        except Exception:
            code = "INTERNAL"
            log.exception("call failed")
            raise ServerError(f"the server failed; its log has the cause under request {request_id}") from None
        finally:
            seconds = time.monotonic() - started
            metrics.calls.labels(method, code).inc()
            metrics.call_seconds.labels(method).observe(seconds)
            log.info("call ended", code=code, seconds=round(seconds, 3))


def logged_job(job_id: str) -> str:
    """Puts the id on this call's log lines, unless it is some other text."""
    if is_job_id(job_id):
        structlog.contextvars.bind_contextvars(job_id=job_id)
    return job_id
