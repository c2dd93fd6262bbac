"""Checks of addresses and headers. No error quotes a value, which may hold a password."""

from __future__ import annotations

import re
from collections.abc import Mapping
from urllib.parse import urlsplit

from ..codec.place import Check, Place, report
from ..errors import UsageError

_HEADER_NAME = re.compile(r"[\w!#$%&'*+.^`|~-]+", re.ASCII)


def check_url(url: object, what: str) -> None:
    try:
        parts = urlsplit(url if isinstance(url, str) else "")
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid or not str(url).isprintable() or " " in str(url) or "#" in str(url):
        raise UsageError(f"{what} must be an http or https URL, such as https://host/path")
    if "@" in parts.netloc:
        raise UsageError(f"{what} cannot hold credentials: pass them as auth")


def check_header(text: str, at: Place) -> None:
    if not (text.isascii() and text.isprintable()) or text != text.strip():
        report(at, "a header takes only printable ASCII, with no space at either end")


def check_headers(headers: Mapping[str, object]) -> None:
    def check(at: Place) -> None:
        for name, value in headers.items():
            if not isinstance(name, str) or not _HEADER_NAME.fullmatch(name):
                report(at, "a header's name takes only letters, digits and signs such as - and _")
            elif not isinstance(value, str):
                report((at, name), f"a header takes a str, not {type(value).__name__}")
            else:
                check_header(value, (at, name))

    Check(strict=True).run(check)
