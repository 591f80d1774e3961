"""Receives a request's body, within limits on its size and its time."""

import asyncio
import io

from starlette.requests import ClientDisconnect, Request

from taktline._connection import MAX_REQUEST_BYTES
from taktline_service.server.request_memory import UPLOAD_SECONDS, Share, too_slow
from taktline_service.server.web.refusals import TooLargeError


async def receive_body(request: Request, share: Share) -> bytes:
    """Bytes count as they arrive, not as they are announced, so a stalled upload takes no room that it does not use."""
    if int(request.headers.get("content-length", 0)) > MAX_REQUEST_BYTES:
        raise TooLargeError
    # Unlike a list of chunks, it needs no copy at the end.
    with io.BytesIO() as body:
        try:
            async with asyncio.timeout(UPLOAD_SECONDS):
                async for chunk in request.stream():
                    if share.size + len(chunk) > MAX_REQUEST_BYTES:
                        raise TooLargeError
                    share.hold(share.size + len(chunk))
                    body.write(chunk)
        except TimeoutError:
            raise too_slow() from None
        except ClientDisconnect:
            raise asyncio.CancelledError from None
        return body.getvalue()
