"""`validate`: check a message against its API's schema."""

from __future__ import annotations

import argparse
import importlib
import sys
from collections.abc import Sequence

from ..errors import InvalidMessage
from ..model import unknowns
from .terminal import say
from .user_files import read_bytes

VALID, INVALID = 0, 1


def add_options(command: argparse.ArgumentParser, apis: Sequence[str]) -> None:
    command.description = "Check a message. Exits 0 if valid, 1 if invalid, 2 on a bad call."
    command.add_argument("api", metavar="API", choices=apis, help=", ".join(apis))
    command.add_argument("file", metavar="FILE", help="the message, or - for standard input")
    command.add_argument(
        "--as", dest="kind", metavar="TYPE", help="a media type or schema name; XML needs none"
    )
    command.add_argument("--strict", action="store_true", help="hold the message to the schema")
    command.add_argument("--echo", action="store_true", help="print the message, encoded again")
    command.set_defaults(run=_validate)


def _validate(package: str, options: argparse.Namespace) -> int:
    messages = importlib.import_module(f"{package}.{options.api}._codecs").MESSAGES
    data = read_bytes(options.file)
    try:
        if options.echo:
            sys.stdout.buffer.write(
                messages.echo(data, options.kind, strict=options.strict) + b"\n"
            )
            return VALID
        message = messages.decode(data, options.kind, strict=options.strict)
    except InvalidMessage as error:
        for fault in error.faults:
            say(f"{options.file}: {fault}")
        return INVALID
    unknown = len(unknowns(message))
    note = f", with {unknown} unknown to the schema (see --strict)" if unknown else ""
    print(f"valid {'null' if message is None else type(message).__name__}{note}")
    return VALID
