"""`validate`: check a message against its API's schema."""

from __future__ import annotations

import argparse
import importlib
import sys
from collections.abc import Sequence

from ..codec.archives import decode_each, is_zip
from ..errors import InvalidMessage
from ..model import unknowns
from .terminal import printable, say
from .user_files import read_bytes

VALID, INVALID = 0, 1


def add_options(command: argparse.ArgumentParser, apis: Sequence[str]) -> None:
    command.description = "Check a message. Exits 0 if valid, 1 if invalid, 2 on a bad call."
    command.add_argument("api", metavar="API", choices=apis, help=", ".join(apis))
    command.add_argument("file", metavar="FILE", help="a message, a zip of them, or - for stdin")
    command.add_argument(
        "--as", dest="kind", metavar="TYPE", help="a media type or schema name; XML needs none"
    )
    command.add_argument("--strict", action="store_true", help="hold the message to the schema")
    command.add_argument("--echo", action="store_true", help="print the message, encoded again")
    command.set_defaults(run=_validate)


def _validate(package: str, options: argparse.Namespace) -> int:
    messages = importlib.import_module(f"{package}.{options.api}._codecs").MESSAGES
    data = read_bytes(options.file)

    def checked(data: bytes) -> bytes:
        """What to print for a valid message."""
        if options.echo:
            return bytes(messages.echo(data, options.kind, strict=options.strict))
        message = messages.decode(data, options.kind, strict=options.strict)
        unknown = len(unknowns(message))
        note = f", with {unknown} unknown to the schema (see --strict)" if unknown else ""
        return f"valid {'null' if message is None else type(message).__name__}{note}".encode()

    faults: Sequence[object]
    try:
        valid = decode_each(data, checked) if is_zip(data) else [("", checked(data))]
        faults = () if valid else ["the zip holds no file"]
    except InvalidMessage as error:
        valid, faults = (error.partial or []) if is_zip(data) else [], error.faults
    for name, text in valid:
        if options.echo:
            sys.stdout.buffer.write(text + b"\n")
        else:
            print(printable(f"{name}: {text.decode()}") if name else text.decode())
    for fault in faults:
        say(f"{options.file}: {fault}")
    return INVALID if faults else VALID
