"""Reads files the same however they were saved."""

from __future__ import annotations

import json
import re
from pathlib import Path

from ..errors import InputError, Position

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_DECLARED_NAME = re.compile(r"""\A(\s*<\?xml[^>]*?encoding\s*=\s*["'])[\w.-]+""")


def read_text(file: Path, wanted_at: Position | None = None) -> str:
    """A file's text with LF line ends. An XML declaration in it then says UTF-8."""
    try:
        data = file.read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        remedy = "correct the name, or put the file there" if wanted_at else ""
        raise InputError(wanted_at, f"cannot read {Position(file)}: {cause}", remedy) from None
    encoding: str = json.detect_encoding(data)
    declared = _DECLARED.match(data)
    # Had the bytes been UTF-16 they would have shown it: such a declaration is stale.
    if encoding == "utf-8" and declared and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(Position(file, 1), f"unknown encoding {encoding}") from None
    except UnicodeDecodeError as error:
        position = Position(file, data.count(b"\n", 0, error.start) + 1)
        raise InputError(position, f"not valid {encoding}; save the file as UTF-8") from None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return _DECLARED_NAME.sub(r"\g<1>UTF-8", text)
