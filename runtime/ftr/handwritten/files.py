"""The files that PJM's web pages take and give: a message in its envelope (section 4.10)."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TypeVar, overload

from ... import UsageError
from ...extend import XmlMessage, whole_file
from .. import _codecs as codecs
from .. import models
from .rules import check_rules

M = TypeVar("M", bound=XmlMessage)

# The guide asks for this very line. Without an encoding, XML is UTF-8.
_FIRST_LINE = b'<?xml version="1.0"?>'


@overload
def read_file(path: str | PathLike[str], kind: type[M], *, strict: bool = False) -> M: ...
@overload
def read_file(path: str | PathLike[str], *, strict: bool = False) -> XmlMessage: ...
def read_file(
    path: str | PathLike[str], kind: type[XmlMessage] | None = None, *, strict: bool = False
) -> XmlMessage:
    """The message in a file that was downloaded, or made for upload.

    Args:
        kind: The model that it must be, such as `QueryResponse`.
        strict: Hold it to the schema.
    """
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from error
    return codecs.MESSAGES.decode(data, kind, strict=strict)


def write_file(path: str | PathLike[str], message: XmlMessage, *, strict: bool = True) -> None:
    """Write a request for upload, or a reply as it would be downloaded.

    Args:
        strict: Check a request as a client does, before the file is touched. A reply is always
            written as it came.
    """
    strict = strict and isinstance(message, models.QueryRequest | models.SubmitRequest)
    _, _, envelope = codecs.MESSAGES.encode(message, envelope=True, strict=strict).partition(b"\n")
    if strict and isinstance(message, models.SubmitRequest):
        check_rules(message)
    try:
        with whole_file(Path(path)) as file:
            file.write(b"\n".join([_FIRST_LINE, envelope, b""]))
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from error
