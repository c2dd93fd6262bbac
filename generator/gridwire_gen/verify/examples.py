"""The messages to try: those under an API's `examples/`, and those in its OpenAPI document."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import msgspec

from .. import ir
from ..errors import InputError, Position
from ..inputs.text_files import read_text
from ..inputs.toml_file import Table
from ..project import NamedApi

FOLDER = "examples"
INDEX = "index.toml"
INDEX_FORMAT = 1
RECORDING_FORMAT = 1

_RECORDING = ".exchange.json"
_ROLES = ("request", "reply", "error")
# They say where an example is from, or belong to a call without a body.
_NOTES = ("section", "origin", "repair", "refused", "target")


@dataclass(frozen=True, kw_only=True)
class Example:
    position: Position
    data: bytes
    """Empty for a request or reply that has no body."""
    operation: str | None = None
    role: str | None = None
    status: str | None = None
    media_type: str | None = None
    schema: str | None = None
    """For JSON that is no operation's body: the name of its type."""
    values: Mapping[str, str] = field(default_factory=dict)
    """What the decoded message must show, by path."""
    beyond_schema: bool = False
    """Known to depart from the schema, so it need only be read and written back."""


def examples_under(folder: Path) -> list[Example]:
    """Every message at any depth: by an index, by a recording, or else as a bare file."""
    files = sorted(
        file
        for file in folder.rglob("*")
        if file.is_file() and not any(p.startswith(".") for p in file.relative_to(folder).parts)
    )
    indexes = [file for file in files if file.name == INDEX]
    recordings = [file for file in files if file.name.endswith(_RECORDING)]
    found = [example for index in indexes for example in _indexed(index)]
    listed = {example.position.file for example in found}
    found += [e for file in recordings for e in _recorded(file) if e.position.file not in listed]
    known = {*recordings, *(example.position.file for example in found)}
    return found + [
        Example(position=Position(file), data=_bytes_of(file, None))
        for file in files
        if file not in known and file.suffix.lower() in (".xml", ".json")
    ]


def _indexed(index: Path) -> Iterator[Example]:
    top = Table.load(index, newest_format=INDEX_FORMAT)
    for entry in top.tables("example"):
        name, role = entry.get("file", ""), entry.get("role", "")
        if role and role not in _ROLES:
            raise entry.error("role", f"must be one of {', '.join(_ROLES)}")
        example = Example(
            position=Position(index.parent / name) if name else entry.position,
            data=_bytes_of(index.parent / name, entry) if name else b"",
            operation=entry.get("operation", "") or None,
            role=role or None,
            status=str(entry.get("status", 0) or "") or None,
            media_type=entry.get("media_type", "") or None,
            schema=entry.get("schema", "") or None,
            values=entry.text_map("values"),
            beyond_schema=bool(entry.get("beyond_schema", "")),
        )
        entry.table("parameters")
        for key in _NOTES:
            entry.get(key, "")
        entry.refuse_other_keys()
        yield example
    top.refuse_other_keys()


class _Side(msgspec.Struct):
    file: str | None = None
    content_type: str | None = None
    status: int | None = None
    not_recorded: str | None = None


class _Recording(msgspec.Struct):
    format: int
    operation: str
    request: _Side
    reply: _Side | None = None


def _recorded(file: Path) -> Iterator[Example]:
    try:
        recording = msgspec.json.decode(read_text(file), type=_Recording)
    except msgspec.DecodeError as error:
        raise InputError(Position(file), f"not a recorded exchange: {error}") from None
    if recording.format != RECORDING_FORMAT:
        cause = f"its format is {recording.format}; this generator reads {RECORDING_FORMAT}"
        raise InputError(Position(file), cause)
    for side in (recording.request, recording.reply):
        if side is None or side.not_recorded:
            continue
        role = "request" if side.status is None else "reply" if side.status < 300 else "error"
        body = file.parent / side.file if side.file else None
        yield Example(
            position=Position(body or file),
            data=_bytes_of(body, None) if body else b"",
            operation=recording.operation,
            role=role,
            status=None if side.status is None else str(side.status),
            media_type=side.content_type,
        )


def _bytes_of(file: Path, entry: Table | None) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        position = entry.position_of("file") if entry else None
        raise InputError(position, f"cannot read {Position(file)}: {error.strerror}") from None


def examples_in_schema(named: NamedApi) -> Iterator[Example]:
    """The document's examples, except for parts that were left out of the package."""
    if named.api.syntax != "json":
        return
    # Imported on demand, as in `read`.
    from ..read.openapi.examples import as_json, examples_in

    operations = {
        (operation.method.lower(), operation.path): operation.name
        for operation in named.api.operations
        if isinstance(operation, ir.RestOperation)
    }
    for given in examples_in(named.config):
        operation = operations.get((given.method, given.path))
        if given.schema in named.api.schemas or (operation and "json" in given.media_type):
            status = given.status
            role = "request" if status is None else "reply" if status[0] == "2" else "error"
            yield Example(
                position=given.position,
                data=as_json(given.value, is_body=bool(operation)),
                operation=operation,
                role=role if operation else None,
                status=status,
                media_type=given.media_type or None,
                schema=given.schema,
            )
