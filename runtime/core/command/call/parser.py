"""Sorts the words after a method's name by the options that they belong to."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from ...errors import UsageError
from ..output.formats import FORMATS
from ..terminal import PACKAGE, printable, suggestion
from .api import kebab
from .help import notes_on, placeholder
from .options import OWN_FLAGS, MethodOptions, Option
from .settings import variable


def parse(options: MethodOptions, words: Sequence[str]) -> argparse.Namespace:
    """The command's own options by name, and the method's by their flags."""
    given, unknown = _parser(options).parse_known_args(words)
    # No value is quoted, since it may be a password.
    for flag in (word.partition("=")[0] for word in unknown if word.startswith("--")):
        raise UsageError(_no_such_option(options, flag))
    if unknown:
        raise UsageError(
            "each value needs its option, as in --name VALUE; put quotes around one with spaces"
        )
    return given


def _no_such_option(options: MethodOptions, flag: str) -> str:
    option = options.by_flag.get(flag)
    if option and option.variable:
        return f"no secret is ever an argument: set {option.variable} in place of {flag}"
    if flag in ("--url", "--user", "--password", "--token"):
        return f"there is no {flag}: set {variable(flag[2:])}, or use a profile"
    known = [*(o.flag for o in options.by_flag.values() if not o.variable), *OWN_FLAGS]
    hint = suggestion(flag.replace("_", "-"), known) or "; --help lists them"
    return f"{kebab(options.methods[-1].name)} has no option {flag}{hint}"


def _parser(options: MethodOptions) -> argparse.ArgumentParser:
    api, methods = options.api, options.methods
    name = " ".join([PACKAGE, "call", api.name, *(kebab(method.name) for method in methods)])
    needed = [o for o in options.arguments if o.member.required and not o.variable]
    usage = " ".join([name, *(f"{o.flag} {placeholder(o)}" for o in needed), "[OPTION ...]"])
    secrets = [option.variable for option in options.by_flag.values() if option.variable]
    about = [method.description for method in methods]
    about += ["It asks before it sends."] * (not methods[0].is_read_only)
    about += [f"It reads {' and '.join(secrets)} from the environment."] * bool(secrets)
    description = printable(api.in_command_words(" ".join(about)))
    parser = _Parser(usage=usage, description=description, add_help=False, allow_abbrev=False)
    shared = {option.flag for option in options.for_tables}
    group = parser.add_argument_group("arguments")
    for option in options.arguments:
        if option.flag not in shared:
            _add(group, options, option)
        for part in option.parts:
            _add(group, options, part, f"Part of {option.flag}.")
    group = parser.add_argument_group("for a table")
    for option in options.for_tables:
        _add(group, options, option)
    _add_own(parser.add_argument_group("options"))
    return parser


def _add(
    group: argparse._ArgumentGroup, options: MethodOptions, option: Option, role: str = ""
) -> None:
    if option.variable:
        return
    role = role or ("Required." if option.member.required else "")
    notes = [option.member.doc, role, *notes_on(option)]
    if option.takes_a_list and not option.takes_a_file and option not in options.of_reading:
        notes.append("Several, or a file of them.")
    is_switch = option.is_flag or (placeholder(option) == "true|false" and not option.takes_a_list)
    group.add_argument(
        option.flag,
        dest=option.flag,
        action="extend" if option.takes_several else "append",
        nargs="+" if option.takes_several else "?" if is_switch else None,
        const="true" if is_switch else None,
        metavar=placeholder(option),
        help=printable(options.api.in_command_words(" ".join(notes))).replace("%", "%%"),
    )


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def _add_own(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--request-file", metavar="FILE", help="Take arguments from a SOAP request or from JSON.")
    add("--format", choices=FORMATS, help="Default: a table on a terminal, and otherwise CSV.")
    add(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="Write a .csv, .json, .xlsx or .parquet file.",
    )
    add("--dry-run", action="store_true", help="Check and print the request. Send nothing.")
    add("-y", "--yes", action="store_true", help="Send without asking.")
    add("--record", metavar="DIR", help="Save each request and reply there, without secrets.")
    add("--profile", metavar="NAME", help="Take the address and the login from this profile.")
    add("--profiles", type=Path, metavar="FILE", help="The TOML file that has the profiles.")
    add(
        "--template",
        nargs="+",
        metavar=("[ARGUMENT] FILE", ""),
        help="Write an empty .csv or .xlsx table to fill in. Send nothing.",
    )
    add("--no-stream", action="store_true", help="Read even a large reply whole.")
    add("--quiet", action="store_true", help="Show no progress.")
    add("-h", "--help", action="help", help="Show this text.")
