"""An HTTP proxy on loopback that leads to one server of the test's own, whatever is asked."""

import select
import socket
import threading
from contextlib import suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from urllib.parse import urlsplit


class Tunnel(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, upstream_url):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.upstream = ("127.0.0.1", urlsplit(upstream_url).port)
        self.address = f"127.0.0.1:{self.server_address[1]}"
        self.heads = []
        self.status = 200
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseRequestHandler):
    def handle(self):
        head = b""
        while not head.endswith(b"\r\n\r\n") and (byte := self.request.recv(1)):
            head += byte
        self.server.heads.append(head.decode())
        self.request.sendall(b"HTTP/1.1 %d Said\r\n\r\n" % self.server.status)
        if self.server.status != 200:
            return
        with socket.create_connection(self.server.upstream) as upstream, suppress(OSError):
            other = {self.request: upstream, upstream: self.request}
            while True:
                source = select.select(list(other), [], [])[0][0]
                if not (data := source.recv(65536)):
                    return
                other[source].sendall(data)
