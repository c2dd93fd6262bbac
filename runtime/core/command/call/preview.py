"""Shows what a call would send, and asks before one that changes data."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from itertools import accumulate

from ...codec.place import counted
from ...errors import UsageError
from ...http.audit.redaction import Redactor
from ...http.client import BaseClient
from ...http.wire import Request, uncompressed
from ...model import JsonModel, XmlModel
from ...rows import Row
from ...secrecy import BLANK
from ..output.cells import text_of
from ..output.formats import has_rich
from ..terminal import say
from .api import Api, kebab
from .settings import Settings
from .tabulating import rows_of

_ROWS_SHOWN = 40


def shown(api: Api, request: Request, arguments: Mapping[str, object]) -> Request:
    """The request without its secrets."""
    secrets = [str(value) for name, value in arguments.items() if api.is_secret(name)]
    return Redactor(api.client._secret_members, (), request, secrets).request(request)


def as_text(request: Request) -> bytes:
    """A request as it goes over the wire, but not compressed."""
    body = b"".join(uncompressed(request.body, request.headers.get("Content-Encoding")))
    lines = [f"{request.method} {request.url}", *(f"{n}: {v}" for n, v in request.headers.items())]
    return "\n".join([*lines, "", ""]).encode() + body + b"\n" * bool(body)


def announce(call: str, client: BaseClient, settings: Settings) -> None:
    # The login's own user: a setting that it does not take may be meant for another API.
    if user := getattr(client._session.auth, "user", None):
        call += f" as {user}"
    say(f"{call} (profile {settings.profile})" if settings.profile else call)


def can_ask() -> bool:
    return sys.stdin.isatty() and sys.stderr.isatty()


def confirm() -> None:
    if not can_ask():
        raise UsageError("nothing was sent: without a terminal to ask on, this needs --yes")
    print("Send it? [y/N] ", end="", file=sys.stderr, flush=True)
    if sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise UsageError("nothing was sent")


def show_effects(api: Api, effects: Mapping[str, list[Row]]) -> None:
    for heading, rows in effects.items():
        say(f"  {heading}")
        if rows:
            _show_first(api, rows)


def show_arguments(api: Api, arguments: Mapping[str, object]) -> None:
    for name, value in arguments.items():
        parts = value if isinstance(value, list) else [value]
        if any(isinstance(part, XmlModel | JsonModel) for part in parts):
            rows = rows_of(api, value)
            say(f"  {kebab(name)}: {counted(len(rows), 'row')}")
            _show_first(api, rows, " --dry-run prints the whole request.")
        else:
            texts = (f"{len(p)} bytes" if isinstance(p, bytes) else text_of(p) for p in parts)
            say(f"  {kebab(name)}: {BLANK if api.is_secret(name) else ', '.join(texts)}")


def _show_first(api: Api, rows: list[Row], advice: str = "") -> None:
    say("")
    _show_rows([_without_secrets(api, row) for row in rows[:_ROWS_SHOWN]])
    more = len(rows) - _ROWS_SHOWN
    say(f"... and {more} more.{advice}\n" if more > 0 else "")


def _without_secrets(api: Api, row: Row) -> Row:
    def is_secret(column: str) -> bool:
        """The columns of a secret object start with its name."""
        return any(map(api.is_secret, accumulate(column.split("_"), "{}_{}".format)))

    return {name: BLANK if cell and is_secret(name) else cell for name, cell in row.items()}


def _show_rows(rows: list[Row]) -> None:
    if has_rich():
        from ..output.table import TableWriter

        TableWriter(sys.stderr.write, is_terminal=sys.stderr.isatty(), is_live=True).add(rows)
        return
    for row in rows:
        say(", ".join(f"{name}={text_of(cell)}" for name, cell in row.items() if cell is not None))
