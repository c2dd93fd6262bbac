"""A request's body as a form: URL-encoded, or multipart with files.

httpx2's `files=` cannot write it: a request is whole, for `dry_run` too, before httpx2 sees it.
"""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterator, Sequence
from typing import TypeAlias
from urllib.parse import quote, unquote, unquote_to_bytes

from ...codec.media_types import charset_of
from ...codec.place import ABSENT, Place, report, wrong_type
from ..checks import check_header
from .parameters import Parameter

Field: TypeAlias = tuple[Parameter, object, Place]
"""A form's parameter, its value, and the value's place among the arguments."""

_CLOSING_DELIMITER = re.compile(rb"(?:\A|\n)--([\w'()+,./:=?-]{1,70})--\s*\Z")
_ESCAPES_BEYOND_ASCII = re.compile("(?:%[89A-F][0-9A-F])+")
_NOT_IN_A_NAME = re.compile(r'["\\\x00-\x1f\x7f\ud800-\udfff]')


def write_form(media_type: str, fields: Sequence[Field]) -> tuple[str, bytes]:
    """The Content-Type, and the body."""
    if not is_multipart(media_type):
        pairs = (_pairs(*field, charset_of(media_type)) for field in fields)
        return media_type, "&".join(filter(None, pairs)).encode()
    boundary = secrets.token_hex(16)
    pieces = []
    for head, content in (part for field in fields for part in _parts(*field)):
        pieces += [f"--{boundary}\r\n{head}\r\n".encode(errors="replace"), content, b"\r\n"]
    body = b"".join([*pieces, f"--{boundary}--\r\n".encode()])
    return f"multipart/form-data; boundary={boundary}", body


def in_charset(data: bytes, charset: str | None, at: Place) -> bytes:
    """UTF-8 text in the charset that it will be labelled with."""
    try:
        return data.decode().encode(charset) if charset else data
    except LookupError:
        report(at, f"cannot be written in the unknown charset {charset!r}")
    except UnicodeError:
        report(at, f"has a character that the charset {charset} lacks")
    return b""


def is_multipart(media_type: str) -> bool:
    return media_type.lower().startswith("multipart/")


def with_boundary(media_type: str, body: bytes) -> str:
    """The Content-Type of a body that the caller has encoded. Its last line has the boundary."""
    if not is_multipart(media_type) or "boundary=" in media_type.lower():
        return media_type
    found = _CLOSING_DELIMITER.search(body[-200:])
    return f'{media_type}; boundary="{found[1].decode()}"' if found else media_type


def _pairs(parameter: Parameter, value: object, at: Place, charset: str | None) -> str:
    return _ESCAPES_BEYOND_ASCII.sub(
        lambda escapes: quote(in_charset(unquote_to_bytes(escapes[0]), charset, at)),
        parameter.write(value, at),
    )


def _parts(parameter: Parameter, value: object, at: Place) -> Iterator[tuple[str, bytes]]:
    if parameter.style == "file":
        if not parameter.explode:
            yield _file(parameter, value, at)
        elif isinstance(value, list | tuple) and (value or not parameter.required):
            yield from (_file(parameter, file, (at, index)) for index, file in enumerate(value))
        else:
            wrong_type(value or ABSENT, "a list of files", at)
        return
    media_type = parameter.media_type or ("application/json" if parameter.style == "json" else "")
    for pair in filter(None, parameter.write(value, at).split("&")):
        name, _, text = pair.partition("=")
        if parameter.style == "form" and not parameter.explode and "%2C" in text:
            report(at, "an item holds ',', which separates the items here")
        content = in_charset(unquote_to_bytes(text), charset_of(media_type), at)
        yield _head(unquote(name), None, media_type, at), content


def _file(parameter: Parameter, value: object, at: Place) -> tuple[str, bytes]:
    media_type = parameter.media_type or "application/octet-stream"
    match value:
        case bytes():
            # Servers take a part without a file name for a text field.
            return _head(parameter.wire_name, parameter.wire_name, media_type, at), value
        case tuple((str(name), bytes(content))):
            return _head(parameter.wire_name, name, media_type, at), content
        case tuple((str(name), bytes(content), str(media_type))):
            return _head(parameter.wire_name, name, media_type, at), content
    wrong_type(value, "bytes, (file name, bytes) or (file name, bytes, media type)", at)
    return "", b""


def _head(name: str, file_name: str | None, media_type: str, at: Place) -> str:
    if _NOT_IN_A_NAME.search(name + (file_name or "")):
        report(at, "a name in a multipart form takes no quote, backslash or control character")
    check_header(media_type, at)
    file = "" if file_name is None else f'; filename="{file_name}"'
    kind = f"Content-Type: {media_type}\r\n" if media_type else ""
    return f'Content-Disposition: form-data; name="{name}"{file}\r\n{kind}'
