"""An HTTP server on loopback that answers as it is told, and shares no code with the package."""

import threading
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Seen:
    method: str
    target: str
    headers: Message
    body: bytes


class CannedServer(ThreadingHTTPServer):
    """Gives its replies in turn, and repeats the last."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.seen = []
        self.replies = []
        self.respond = lambda _: self.replies.pop(0) if len(self.replies) > 1 else self.replies[0]
        """A test may put in its own function, from a request to status, headers and body."""
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()

    def reply(self, body=b"", media_type=None, status=200, headers=None):
        fields = {**({"Content-Type": media_type} if media_type else {}), **(headers or {})}
        self.replies.append((status, fields, body.encode() if isinstance(body, str) else body))

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        seen = Seen(self.command, self.path, self.headers, body)
        self.server.seen.append(seen)
        status, headers, reply = self.server.respond(seen)
        self.send_response(status)
        for name, value in {"Content-Length": str(len(reply)), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply)

    do_GET = do_HEAD = do_POST = do_PUT = do_PATCH = do_DELETE = answer

    def log_message(self, *_):
        pass
