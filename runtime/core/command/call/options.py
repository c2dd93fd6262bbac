"""The options of one method, made from its signature."""

from __future__ import annotations

import argparse
import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import NoReturn

from ...errors import UsageError
from ...tables.options import DateOrder, DecimalMark
from ...tables.options import Options as Reading
from ..output.cells import text_of
from ..output.formats import FORMATS
from ..terminal import printable, suggestion
from .api import Api, Method, kebab
from .descriptions import argument_help, description_of, member_help
from .shapes import Shape, members_of, shapes_of_parameters

_OWN = (
    *("--format", "--output", "--dry-run", "--yes", "--record", "--profile", "--profiles"),
    *("--template", "--no-stream", "--quiet", "--help"),
)
_PLACEHOLDERS = {int: "N", Decimal: "NUMBER", float: "NUMBER", str: "TEXT", bool: "true|false"}
_PLACEHOLDERS |= {datetime: "TIME", date: "DATE", time: "HH:MM:SS"}
_CHOICES_SHOWN = 12


@dataclass(frozen=True, eq=False)
class Option:
    name: str
    """The argument's, or the member's."""
    flag: str
    shape: Shape
    is_required: bool
    help: str = ""
    variable: str | None = None
    """For a secret: the environment variable that takes the option's place."""
    members: tuple[Option, ...] = ()
    """For a message that can also be given member by member."""

    @property
    def takes_a_file(self) -> bool:
        """Whether it takes nothing else."""
        shape = self.shape
        is_content = self.name == "body" or bytes in shape.others or not shape.is_text
        return (is_content or bool(shape.others)) and not shape.is_flag

    @property
    def takes_a_table(self) -> bool:
        shape = self.shape
        is_column = shape.many and shape.is_text and not shape.others
        return is_column or bool(shape.models and not (shape.is_flag or self.is_word))

    @property
    def is_word(self) -> bool:
        return self.shape.one and not self.takes_a_file


def reading(
    *,
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    zone: str | None = None,
    encoding: str | None = None,
    ignore: Sequence[str] | None = None,
) -> Reading:
    """The options for any table.

    Args:
        sheet: The sheet to read in a workbook.
        decimal: The decimal mark, if the file does not show what 1,200 means.
        date_order: Whether 03/04/2027 has the day or the month first.
        zone: The time zone of times without an offset, such as America/Chicago.
        encoding: Of a file that is not in UTF-8, UTF-16 or Windows-1252.
        ignore: The headings of columns to leave out.
    """
    return Reading(
        sheet=sheet,
        decimal=decimal,
        date_order=date_order,
        zone=zone,
        encoding=encoding,
        ignore=ignore or (),
    )


class Options:
    def __init__(self, api: Api, methods: Sequence[Method]) -> None:
        """A second method is the one that the first takes as an argument."""
        self._api, self._methods = api, methods
        self._flags = set(_OWN)
        own = [option for method in methods for option in self._of(method.function, method.shapes)]
        self.arguments = [self._with_members(option) for option in own]
        has_a_table = any(option.takes_a_table for option in own)
        self.of_reading = [*self._of(reading, shapes_of_parameters(reading, 0))] * has_a_table
        self.of_tables: dict[type, list[Option]] = {}
        """What an API's own reader of a table needs to know, by the model that it makes."""
        for model in (model for option in own for model in option.shape.models):
            if reader := api.additions.tables.get(model):
                shapes = shapes_of_parameters(reader.read, after=2)
                self._flags -= {o.flag for o in own if o.name in shapes}
                self.of_tables[model] = list(self._of(reader.read, shapes))

    def _of(self, function: Callable[..., object], shapes: dict[str, Shape]) -> Iterator[Option]:
        parameters, helps = inspect.signature(function).parameters, argument_help(function)
        for name, other in self._api.methods.items():
            if f"See `{name}`" in description_of(function):
                helps = argument_help(other.function) | helps
        for name, shape in shapes.items():
            default, text = parameters[name].default, helps.get(name, "")
            is_required = default is inspect.Parameter.empty
            if not is_required and default is not None:
                text += f" Default: {text_of(default)}."
            if Callable not in shape.others:
                yield self._option(name, name, shape, is_required, text)

    def _option(self, name: str, words: str, shape: Shape, is_required: bool, text: str) -> Option:
        flag = f"--{kebab(words)}"
        while flag in self._flags:
            flag = f"--arg{flag[1:]}"
        self._flags.add(flag)
        is_secret = shape.scalars == [str] and self._api.is_secret(name)
        variable = f"{self._api.package}_{name.strip('_')}".upper() if is_secret else None
        return Option(name, flag, shape, is_required, text.strip(), variable)

    def _with_members(self, option: Option) -> Option:
        shape = option.shape
        if len(shape.models) != 1 or shape.many or shape.mapping or shape.is_text:
            return option
        shapes, members = members_of(shape.models[0]), []
        for member in (member for member in fields(shape.models[0]) if member.name in shapes):
            own = shapes[member.name]
            is_required = member.default is MISSING and member.default_factory is MISSING
            if own.is_text and not (own.models or own.others or own.mapping):
                words = f"{kebab(option.name)}_{member.name}"
                made = self._option(member.name, words, own, is_required, "")
                if not member.repr:  # The schema calls it a password.
                    made = replace(made, variable=f"{self._api.package}_{member.name}".upper())
                members.append(made)
            elif is_required:
                return option
        return replace(option, members=tuple(members))

    @property
    def _all(self) -> dict[str, Option]:
        found = [each for option in self.arguments for each in (option, *option.members)]
        return {option.flag: option for option in [*found, *self._for_tables]}

    @property
    def _for_tables(self) -> list[Option]:
        return [*(o for options in self.of_tables.values() for o in options), *self.of_reading]

    def parse(self, words: Sequence[str]) -> argparse.Namespace:
        """The command's own options by name, and the method's by their flags."""
        parser = self._parser(wants_help=bool({"-h", "--help"} & set(words)))
        given, unknown = parser.parse_known_args(words)
        # No value is quoted, since it may be a password.
        for flag in (word.partition("=")[0] for word in unknown if word.startswith("--")):
            raise UsageError(self._no_such_option(flag))
        if unknown:
            raise UsageError(
                "each value needs its option, as in --name VALUE; put quotes around one with spaces"
            )
        return given

    def _no_such_option(self, flag: str) -> str:
        option, prefix = self._all.get(flag), self._api.package.upper()
        if option and option.variable:
            return f"no secret is ever an argument: set {option.variable} in place of {flag}"
        if flag in ("--url", "--user", "--password", "--token"):
            return f"there is no {flag}: set {prefix}_{flag[2:].upper()}, or use a profile"
        known = [*(flag for flag, option in self._all.items() if not option.variable), *_OWN]
        hint = suggestion(flag.replace("_", "-"), known) or "; --help lists them"
        return f"{kebab(self._methods[-1].name)} has no option {flag}{hint}"

    def _parser(self, *, wants_help: bool) -> argparse.ArgumentParser:
        api, method = self._api, self._methods[0]
        name = " ".join([api.package, "call", api.name, *(kebab(m.name) for m in self._methods)])
        needed = [o for o in self.arguments if o.is_required and not o.variable]
        usage = " ".join([name, *(f"{o.flag} {_placeholder(o)}" for o in needed), "[OPTION ...]"])
        secrets = [option.variable for option in self._all.values() if option.variable]
        about = [description_of(each.function) for each in self._methods]
        about += ["It asks before it sends."] * (not method.is_safe)
        about += [f"It reads {' and '.join(secrets)} from the environment."] * bool(secrets)
        parser = _Parser(
            usage=usage,
            description=printable(api.in_command_words(" ".join(about))),
            add_help=False,
            allow_abbrev=False,
        )
        shared = {option.flag for option in self._for_tables}
        group = parser.add_argument_group("arguments")
        for option in self.arguments:
            if option.flag not in shared:
                self._add(group, option, option.help)
            helps = member_help(option.shape.models[0]) if option.members and wants_help else {}
            for member in option.members:
                self._add(group, member, helps.get(member.name, ""), f"Part of {option.flag}.")
        group = parser.add_argument_group("for a table")
        for option in self._for_tables:
            self._add(group, option, option.help)
        _add_own(parser.add_argument_group("options"))
        return parser

    def _add(
        self, group: argparse._ArgumentGroup, option: Option, text: str, more: str = ""
    ) -> None:
        if option.variable:
            return
        shape, notes = option.shape, [text, more or ("Required." if option.is_required else "")]
        if shape.choices:
            listed = list(shape.choices)[:_CHOICES_SHOWN]
            listed += ["..."] * (len(shape.choices) > len(listed))
            notes.append(f"One of {', '.join(map(repr, listed))}.")
        if shape.models and option.takes_a_file:
            notes.append(f"A file with {' or '.join(model.__name__ for model in shape.models)}.")
        elif shape.many and not option.takes_a_file and option not in self.of_reading:
            notes.append("Several, or a file of them.")
        is_switch = shape.is_flag or (shape.scalars == [bool] and not shape.many)
        is_several = shape.mapping or (shape.many and (shape.is_text or bytes in shape.others))
        is_several = is_several and (bytes in shape.others or not option.takes_a_file)
        group.add_argument(
            option.flag,
            dest=option.flag,
            action="extend" if is_several else "append",
            nargs="+" if is_several else "?" if is_switch else None,
            const="true" if is_switch else None,
            metavar=_placeholder(option),
            help=printable(self._api.in_command_words(" ".join(notes))).replace("%", "%%"),
        )


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def _placeholder(option: Option) -> str:
    shape = option.shape
    if shape.is_flag or option.takes_a_file:
        return "true|false" if shape.is_flag else "FILE"
    value = "|".join(_PLACEHOLDERS[kind] for kind in shape.scalars) or "CHOICE"
    return f"NAME={value}" if shape.mapping else value


def _add_own(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--format", choices=FORMATS, help="Default: a table on a terminal, and otherwise CSV.")
    add("-o", "--output", type=Path, metavar="FILE", help="Write a .csv, .json or .xlsx file.")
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
