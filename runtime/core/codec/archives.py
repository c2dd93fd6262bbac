"""The messages in a zip, read in memory and within the limits."""

from __future__ import annotations

import io
import zlib
from collections.abc import Callable
from typing import TypeVar

from ..errors import Fault, InvalidMessage, UsageError, invalid
from ..limits import LIMITS, check_memory
from .place import quoted

M = TypeVar("M")


def is_zip(data: bytes) -> bool:
    return data[:4] in (b"PK\x03\x04", b"PK\x05\x06")


def decode_each(data: bytes, decode: Callable[[bytes], M]) -> list[tuple[str, M]]:
    """Decodes each file. A fault's path starts with the file's name; `partial` has the others."""
    messages: list[tuple[str, M]] = []
    faults: list[Fault] = []
    for name, content in _files_in(data):
        try:
            messages.append((name, decode(content)))
        except InvalidMessage as error:
            faults += [Fault(f"{name}: {f.path}".rstrip(": "), f.message) for f in error.faults]
    if faults:
        raise InvalidMessage(faults, messages)
    return messages


def _files_in(data: bytes) -> list[tuple[str, bytes]]:
    # Imported on demand, so that importing an API stays quick.
    from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

    if not isinstance(data, bytes | bytearray | memoryview):
        raise UsageError(f"expected the bytes of a zip, got {type(data).__name__}")
    files = []
    try:
        archive = ZipFile(io.BytesIO(data))
        entries = [entry for entry in archive.infolist() if _is_content(entry.filename)]
        if sum(entry.file_size for entry in entries) > (limit := LIMITS.message_bytes):
            raise invalid(f"the zip unpacks to more than LIMITS.message_bytes, which is {limit}")
        for entry in entries:
            # Only with these two does zipfile stop unpacking at the size that the entry states.
            if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or entry.flag_bits & 1:
                raise invalid(f"{quoted(entry.filename)} is encrypted, or not packed with deflate")
            with archive.open(entry) as packed:
                files.append((entry.filename, packed.read(entry.file_size)))
    except InvalidMessage:
        raise
    except (
        BadZipFile,
        zlib.error,
        EOFError,
        NotImplementedError,
        OverflowError,
        ValueError,
    ) as why:
        raise invalid(f"not a zip, or a damaged one: {why}") from None
    check_memory(b"".join(content for _, content in files))  # All messages are held at once.
    return files


def _is_content(name: str) -> bool:
    """Whether an entry is a message, and not a folder or one of the notes that macOS adds."""
    return not name.startswith("__MACOSX/") and not name.endswith(("/", ".DS_Store"))
