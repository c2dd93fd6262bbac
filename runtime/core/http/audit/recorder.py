"""Saves exchanges as files, which `gridwire-gen verify` compares with the schema."""

from __future__ import annotations

import json
import os
import secrets
from pathlib import Path

from ...codec.media_types import MediaType
from ...errors import UsageError
from ...secrecy import BLANK
from ...streams.whole_files import whole_file
from ..wire import Exchange, Request, Response, StreamedResponse, uncompressed

_FORMAT = 1
_OWNER_ONLY = 0o600
_EXTENSIONS = {"xml": "xml", "json": "json", "html": "html", "csv": "csv", "plain": "txt"}


class Recorder:
    """An `on_exchange` hook that saves each exchange in `folder`, with its secrets blanked.

    The files still hold your firm's bids and data, so only their owner can read them.
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        # What a hook raises is only logged, so a folder that will not do is refused here.
        try:
            self.folder = Path(folder).absolute()
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except (OSError, TypeError, ValueError) as error:
            raise UsageError(f"cannot record in {folder}: {error}") from None
        if not os.access(self.folder, os.W_OK | os.X_OK):
            raise UsageError(f"cannot record in {folder}: it is not writable")

    def __call__(self, exchange: Exchange) -> None:
        name = "".join(c if c.isascii() and c.isalnum() else "-" for c in exchange.operation[:80])
        stem = f"{exchange.started:%Y%m%dT%H%M%S%fZ}-{name}-{secrets.token_hex(6)}"
        request, response = exchange.request, exchange.response
        record: dict[str, object] = {
            "format": _FORMAT,
            "operation": exchange.operation,
            "started": exchange.started.isoformat(),
            "seconds": round(exchange.seconds, 3),
            "request": {"method": request.method, "url": request.url}
            | self._save(f"{stem}.request", request),
            "reply": None,
        }
        if response is None:
            record["error"] = str(exchange.error)
        else:
            role = "reply" if response.is_success else "error"
            record["reply"] = {"status": response.status} | self._save(f"{stem}.{role}", response)
        # Last, so that it never names a file that is not complete.
        with whole_file(self.folder / f"{stem}.exchange.json", _OWNER_ONLY) as file:
            file.write(json.dumps(record, indent=2).encode() + b"\n")

    def __repr__(self) -> str:
        return f"Recorder({str(self.folder)!r})"

    def _save(self, stem: str, message: Request | Response) -> dict[str, object]:
        media_type = message.headers.get("Content-Type")
        entry: dict[str, object] = {
            "headers": dict(message.headers),
            "content_type": media_type,
            "file": None,
        }
        coding = message.headers.get("Content-Encoding") if isinstance(message, Request) else None
        if isinstance(message, StreamedResponse):
            entry["not_recorded"] = f"its {message.items} items were streamed, and never held"
        elif message.body == BLANK.encode():
            entry["not_recorded"] = "it is secret"
        elif message.body:
            name = f"{stem}.{_extension(media_type or '')}"
            try:
                with whole_file(self.folder / name, _OWNER_ONLY) as file:
                    file.writelines(uncompressed(message.body, coding))
                entry["file"] = name
            except ValueError as error:
                entry["not_recorded"] = str(error)
        return entry


def _extension(media_type: str) -> str:
    syntax = MediaType.of(media_type).essence.rpartition("/")[2].rpartition("+")[2]
    return _EXTENSIONS.get(syntax, "bin")
