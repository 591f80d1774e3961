"""A receiver of notices on loopback."""

import base64
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

from standardwebhooks import Webhook

from tests.support.servers import wait_until

SECRET, NEW_SECRET = (f"whsec_{base64.b64encode(bytes([byte]) * 32).decode()}" for byte in (1, 2))


def receiver_table(name, url, secrets=(SECRET,), **settings):
    settings = {"url": url, "secrets": secrets, **(settings or {"callers": ["*"]})}
    return f"[{name}]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())


class Post(NamedTuple):
    path: str
    headers: dict
    body: bytes
    status: int | None = None

    @property
    def id(self):
        return self.headers["webhook-id"]

    def verified(self, secret=SECRET):
        """The notice, if the specification's own library accepts its signature."""
        return Webhook(secret).verify(self.body, self.headers)


class Listener:
    """`answer` gives a post's status, or the status and headers."""

    def __init__(self, answer=lambda post: 204, tls=None):
        self.answer, self.posts, listener = answer, [], self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(length := int(self.headers.get("content-length", 0)))
                if len(body) < length:  # The sender was killed.
                    return
                post = Post(self.path, {name.lower(): value for name, value in self.headers.items()}, body)
                answer = listener.answer(post)
                status, headers = answer if isinstance(answer, tuple) else (answer, {})
                listener.posts.append(post._replace(status=status))
                self.send_response(status)
                for header in headers.items():
                    self.send_header(*header)
                self.end_headers()

            do_GET = do_POST

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.handle_error = lambda *_: None  # A sender that has left.
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"http{'s' * bool(tls)}://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def about(self, text, count=1):
        """Waits for so many posts that hold this text."""
        return wait_until(lambda: len(found := [p for p in self.posts if text.encode() in p.body]) >= count and found)
