"""Keeps secrets out of what httpx2 logs about our requests. Others' requests are left alone."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ...secrecy import BLANK

# A URL's path and query, a reply's headers, a malformed reply, and a SOCKS proxy's password.
_MAY_BE_SECRET = re.compile(
    r"(?P<host>https?://[^/\s]+/)\S+|(?:(?<=return_value=)|(?<=exception=)|(?<=auth=)).*", re.DOTALL
)
_is_ours: ContextVar[bool] = ContextVar("is_ours", default=False)


@contextmanager
def quiet_logs() -> Iterator[None]:
    before = _is_ours.set(True)
    try:
        yield
    finally:
        _is_ours.reset(before)


def _without_secrets(record: logging.LogRecord) -> bool:
    if _is_ours.get():
        record.msg, record.args = _MAY_BE_SECRET.sub(rf"\g<host>{BLANK}", record.getMessage()), ()
    return True


for _name in ("httpx2", "httpcore2.http11", "httpcore2.http2", "httpcore2.socks"):
    logging.getLogger(_name).addFilter(_without_secrets)
