"""Chooses the subcommand."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from ..errors import UsageError
from . import changes, validate
from .terminal import PACKAGE, complain

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

BAD_CALL = 2


def main(
    version: str,
    specs: Mapping[str, str],
    argv: Sequence[str] | None,
    more_commands: Sequence[Callable[[Commands], None]] = (),
) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["call"]:
        # Its options depend on the method, so it parses them itself. It also loads HTTP.
        from .call.run import call

        return call(list(specs), words[1:])
    parser = argparse.ArgumentParser(
        prog=PACKAGE, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    lines = [f"{PACKAGE} {version}", *(f"{api} spec sha256:{sum_}" for api, sum_ in specs.items())]
    parser.add_argument("--version", action="version", version="\n".join(lines))
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("call", help="call an operator")
    validate.add_options(commands.add_parser("validate", help="check a message"), list(specs))
    changes.add_options(commands.add_parser("changes", help="say what an upgrade affects"))
    _add_sample(commands.add_parser("sample", help="print a valid message"), list(specs))
    for add in more_commands:
        add(commands)
    options = parser.parse_args(words)
    try:
        return int(options.run(PACKAGE, options))
    except UsageError as error:
        complain(error)
        return BAD_CALL


def _add_sample(command: argparse.ArgumentParser, apis: Sequence[str]) -> None:
    command.description = (
        "Print a small request or reply that the schema accepts."
        " Its values mean nothing, and may break a rule that only a guide states."
    )
    command.add_argument("api", choices=apis)
    command.add_argument("method", help="as `call` names it")
    command.add_argument("--role", choices=["request", "reply"], default="request")
    command.add_argument("--seed", type=int, default=0, help="another gives other values")
    command.set_defaults(run=_sample)


def _sample(package: str, options: argparse.Namespace) -> int:
    from .sample import print_sample  # It loads HTTP, which the other commands do without.

    return print_sample(options)
