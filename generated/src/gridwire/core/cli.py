"""The package's command: check a message against its API's schema."""

from __future__ import annotations

import argparse
import importlib
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from .errors import InvalidMessage, UsageError
from .model import unknowns

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

VALID, INVALID, BAD_CALL = 0, 1, 2


def main(
    package: str,
    version: str,
    specs: Mapping[str, str],
    argv: Sequence[str] | None,
    more_commands: Sequence[Callable[[Commands], None]] = (),
) -> int:
    parser = argparse.ArgumentParser(
        prog=package, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    lines = [f"{package} {version}", *(f"{api} spec sha256:{sum_}" for api, sum_ in specs.items())]
    parser.add_argument("--version", action="version", version="\n".join(lines))
    commands = parser.add_subparsers(dest="command", required=True)
    _add_validate(commands.add_parser("validate", help="check a message"), list(specs))
    for add in more_commands:
        add(commands)
    options = parser.parse_args(argv)
    try:
        return int(options.run(package, options))
    except UsageError as error:
        print(f"{package}: {error}", file=sys.stderr)
        return BAD_CALL


def _add_validate(command: argparse.ArgumentParser, apis: Sequence[str]) -> None:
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
    try:
        data = sys.stdin.buffer.read() if options.file == "-" else Path(options.file).read_bytes()
    except OSError as error:
        raise UsageError(f"cannot read {options.file}: {error.strerror}") from None
    try:
        if options.echo:
            sys.stdout.buffer.write(
                messages.echo(data, options.kind, strict=options.strict) + b"\n"
            )
            return VALID
        message = messages.decode(data, options.kind, strict=options.strict)
    except InvalidMessage as error:
        for fault in error.faults:
            print(f"{options.file}: {fault}", file=sys.stderr)
        return INVALID
    unknown = len(unknowns(message))
    note = f", with {unknown} unknown to the schema (see --strict)" if unknown else ""
    print(f"valid {'null' if message is None else type(message).__name__}{note}")
    return VALID
