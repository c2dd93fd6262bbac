"""A server on loopback that keeps connections alive and answers as a function tells it to."""

import itertools
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

XML, JSON, HTML = ({"Content-Type": t} for t in ("text/xml", "application/json", "text/html"))


def envelope(body, header="", after=""):
    return (
        '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">'
        f"<s:Header>{header}</s:Header><s:Body>{body}</s:Body>{after}</s:Envelope>"
    )


def fault(code, detail=""):
    return envelope(
        f"<s:Fault><faultcode>s:{code}</faultcode><faultstring>No</faultstring>"
        f"<detail>{detail}</detail></s:Fault>"
    )


def from_pjm(content, root="QueryResponse", **parts):
    return envelope(f'<{root} xmlns="http://eftr.pjm.com/ftr/xml">{content}</{root}>', **parts)


def receipt(name):
    return from_pjm(f"<Success><TransactionID>{name}</TransactionID></Success>", "SubmitResponse")


class Stub(ThreadingHTTPServer):
    """`answer(request)` gives (status, headers, body), or None to cut the connection.

    It answers PJM's sign-on by itself, with the tokens token-1, token-2 and so on.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.calls, self.logins = [], []
        self.login_headers = {}
        self.has_ended = threading.Event()
        self.answer = lambda request: (200, XML, from_pjm("<Messages/>"))
        self._numbers = itertools.count(1)
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()

    def always(self, *reply):
        self.answer = lambda request: reply

    def route(self, request):
        if request.path != "/login":
            self.calls.append(request)
            return self.answer(request)
        self.logins.append(request)
        token = json.dumps({"tokenId": f"token-{next(self._numbers)}"})
        return 200, JSON | self.login_headers, token

    def handle_error(self, *_):
        pass

    def __exit__(self, *_):
        self.has_ended.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle_request(self):
        reply = self.server.route(
            SimpleNamespace(
                path=self.path,
                headers=self.headers,
                body=self.rfile.read(int(self.headers.get("Content-Length", 0))),
                port=self.client_address[1],
                write=self.wfile.write,
            )
        )
        if not reply:
            self.close_connection = True
            return
        status, headers, body = reply
        body = body.encode() if isinstance(body, str) else body
        head = "".join(f"{n}: {v}\r\n" for n, v in {**headers, "Content-Length": len(body)}.items())
        self.wfile.write(f"HTTP/1.1 {status} X\r\n{head}\r\n".encode() + body)

    do_GET = do_POST = do_PATCH = do_DELETE = handle_request

    def log_message(self, *_):
        pass
