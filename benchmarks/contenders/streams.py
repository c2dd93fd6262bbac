"""Long messages an item at a time: from a file, from a server on loopback, and to one."""

import gzip
import json
import shutil
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from typing import Any

from . import Work

_SNAPSHOT = "application/vnd.trolie.forecast-limits-snapshot.v1+json"
_STATUS_TYPE = "application/vnd.trolie.rating-forecast-proposal-status.v1+json"
_STATUS = {
    "source": {"provider": "RC", "last-updated": "2026-10-26T23:52:30-05:00"},
    **dict.fromkeys(("incomplete-obligation-count", "invalid-proposal-count"), 0),
    **{name: list[str]() for name in ("incomplete-obligations", "proposal-validation-errors")},
}


def ftrs_from_file(file: str) -> Work:
    from gridwire import ftr

    return lambda: ftr.stream(file, ftr.ClearedFtrs)


def ftrs_from_server(file: str) -> Work:
    from gridwire import ftr

    client = ftr.Client(_serve(Path(file), "text/xml"))
    return lambda: client.stream(client.query_cleared_ftrs, market="M")


def forecast_from_file(file: str) -> Work:
    from gridwire import trolie

    return lambda: trolie.stream(file, trolie.ForecastLimitsSnapshot)


def forecast_from_server(file: str) -> Work:
    from gridwire import trolie

    client = trolie.Client(_serve(Path(file), _SNAPSHOT))
    return lambda: client.stream(client.get_limits_forecast_snapshot)


def forecast_to_server(file: str, asynchronous: bool = False) -> Work:
    """Includes making the ratings of the file's lines, and reading back what the server got."""
    from gridwire import trolie

    def rewritten(value: Any, model: type[Any]) -> Any:
        return trolie.decode(trolie.encode(value), model)

    kind: Any = trolie.AsyncClient if asynchronous else trolie.Client
    client, received = kind(_serve(Path(file), _SNAPSHOT)), Path(f"{file}.gz")

    def upload() -> Iterator[object]:
        with trolie.stream(file, trolie.ForecastLimitsSnapshot) as lines:
            header = rewritten(lines.header.snapshot_header, trolie.ForecastProposalHeader)
            sending = client.upload(
                client.patch_rating_forecast_proposal,
                (rewritten(line, trolie.ResourceForecastProposal) for line in lines),
                body=trolie.ForecastProposal(proposal_header=header, ratings=[]),
            )
            if asynchronous:
                import asyncio  # Here, so that it counts in no other contender's peak.

                asyncio.run(sending)
        with gzip.open(received) as body:
            yield from trolie.stream(body, trolie.ForecastProposal)  # type: ignore[call-overload]

    return upload


def forecast_to_server_async(file: str) -> Work:
    return forecast_to_server(file, asynchronous=True)


def _serve(file: Path, media_type: str) -> str:
    """Answers a read with the file, and stores an upload beside it."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            self._head(200, media_type, file.stat().st_size)
            with file.open("rb") as source:
                shutil.copyfileobj(source, self.wfile)

        do_POST = do_GET

        def do_PATCH(self) -> None:
            left, reply = int(self.headers["Content-Length"]), json.dumps(_STATUS).encode()
            with Path(f"{file}.gz").open("wb") as stored:
                while left:
                    left -= stored.write(self.rfile.read(min(left, 2**16)))
            self._head(202, _STATUS_TYPE, len(reply))
            self.wfile.write(reply)

        def _head(self, status: int, content_type: str, size: int) -> None:
            self.send_response_only(status)
            self.send_header("Content-Type", content_type)
            self.send_header("Content-Length", str(size))
            self.end_headers()

    server = HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}"
