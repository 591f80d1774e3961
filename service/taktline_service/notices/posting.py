"""One attempt to post a notice.

`http.client` does nothing unasked: it follows no redirect, uses no proxy, .netrc or cookie, and logs no URL.
"""

import asyncio
import base64
import hmac
import http.client
import re
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import NamedTuple

from taktline_service.notices.receivers import Receiver

TIMEOUT_SECONDS = 15.0


class Reply(NamedTuple):
    """It has either the receiver's status, or why there is none in words that are safe to log."""

    status: int | None = None
    error: str | None = None
    retry_after_seconds: int = 0


async def post(receiver: Receiver, notice_id: str, body: bytes, headers: dict[str, str]) -> Reply:
    url, host = receiver.url, str(receiver.url.hostname)
    if receiver.tls is None:
        connection = http.client.HTTPConnection(host, url.port or 80, TIMEOUT_SECONDS)
    else:
        connection = http.client.HTTPSConnection(host, url.port or 443, timeout=TIMEOUT_SECONDS, context=receiver.tls)
    headers = headers | {"content-type": "application/json", "user-agent": "Taktline"}
    headers |= _signature_headers(receiver.keys, notice_id, body)

    def exchange() -> Reply:
        with closing(connection):
            connection.request("POST", (url.path or "/") + f"?{url.query}" * bool(url.query), body, headers)
            with connection.getresponse() as response:  # Its body is never read.
                seconds = re.fullmatch("[0-9]{1,9}", response.headers.get("retry-after", "").strip())
                return Reply(response.status, retry_after_seconds=int(seconds[0]) if seconds else 0)

    # A thread of its own, since even looking up a name may hang, and must not hold one that others need.
    thread = ThreadPoolExecutor(1, "notice")
    try:
        async with asyncio.timeout(TIMEOUT_SECONDS):
            return await asyncio.get_running_loop().run_in_executor(thread, exchange)
    except TimeoutError:
        with suppress(OSError):  # An answer that trickles in would keep the thread.
            if open_socket := connection.sock:
                open_socket.shutdown(socket.SHUT_RDWR)
        return Reply(error=f"no answer within {TIMEOUT_SECONDS:g} s")
    except Exception as error:  # Its message may quote the URL, or what the receiver sent.
        return Reply(error=getattr(error, "strerror", None) or type(error).__name__)
    finally:
        thread.shutdown(wait=False)


def _signature_headers(keys: list[bytes], notice_id: str, body: bytes) -> dict[str, str]:
    """A signature for each key, so that the receiver may change over from one to another at any time."""
    timestamp = str(int(time.time()))
    signed = f"{notice_id}.{timestamp}.".encode() + body
    signatures = (f"v1,{base64.b64encode(hmac.digest(key, signed, 'sha256')).decode()}" for key in keys)
    return {"webhook-id": notice_id, "webhook-timestamp": timestamp, "webhook-signature": " ".join(signatures)}
