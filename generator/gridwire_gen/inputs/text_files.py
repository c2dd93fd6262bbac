"""Reads files the same however they were saved."""

from __future__ import annotations

import re
from pathlib import Path

from ftfy import guess_bytes

from ..errors import InputError, Position

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["'](?!(?i:utf))([\w.-]+)""")
"""An XML file's own word on its encoding. UTF-8 and UTF-16 show in the bytes, whatever it says."""
_DECLARED_NAME = re.compile(r"""\A(\s*<\?xml[^>]*?encoding\s*=\s*["'])[\w.-]+""")


def read_text(file: Path, wanted_at: Position | None = None) -> str:
    """A file's text with LF line ends. An XML declaration in it then says UTF-8."""
    try:
        data = file.read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        remedy = "correct the name, or put the file there" if wanted_at else ""
        raise InputError(wanted_at, f"cannot read {Position(file)}: {cause}", remedy) from None
    declared = _DECLARED.match(data)
    try:
        text, guessed = (data.decode(declared[1].decode()), "") if declared else guess_bytes(data)
    except (LookupError, UnicodeError) as error:
        raise InputError(Position(file), f"{error}; save the file as UTF-8") from None
    # Either reading would garble some of its values.
    if guessed and not guessed.startswith("utf") and not data.decode(errors="ignore").isascii():
        raise InputError(Position(file), "partly in UTF-8 and partly not; save all of it as UTF-8")
    if "\0" in text:
        raise InputError(Position(file), "not plain text; save the file as UTF-8")
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return _DECLARED_NAME.sub(r"\g<1>UTF-8", text)
