"""The options of one method, made from its signature."""

from __future__ import annotations

import argparse
import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import NoReturn

from ...errors import UsageError
from ...schema.records import record_of
from ...tables.options import DateOrder, DecimalMark, Hidden, Stale
from ...tables.records import required_fields
from ..output.cells import text_of
from ..output.formats import FORMATS
from ..terminal import PACKAGE, printable, suggestion
from .api import Api, Method, kebab
from .descriptions import argument_help, description_of
from .settings import variable
from .shapes import Shape, members_of, shape_of, shapes_of_parameters

_OWN = (
    *("--format", "--output", "--dry-run", "--yes", "--record", "--profile", "--profiles"),
    *("--template", "--no-stream", "--quiet", "--help"),
)
_FOR_ANY_TABLE: dict[str, tuple[object, str]] = {
    "sheet": (str, "The sheet to read in a workbook."),
    "decimal": (DecimalMark, "The decimal mark, if the file does not show what 1,200 means."),
    "date_order": (DateOrder, "Whether 03/04/2027 has the day or the month first."),
    "zone": (str, "The time zone of times without an offset, such as America/Chicago."),
    "encoding": (str, "Of a file that is not in UTF-8, UTF-16 or Windows-1252."),
    "ignore": (list[str], "The headings of columns to leave out."),
    "hidden_rows": (Hidden, "What to do with a workbook's hidden and filtered rows."),
    "hidden_columns": (Hidden, "What to do with a workbook's hidden columns."),
    "stale_formulas": (Stale, "Take the stored values of formulas that may be out of date."),
}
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
        is_words = shape.is_text and not shape.others and self.name != "body"
        return not (is_words or shape.is_flag)

    @property
    def takes_a_table(self) -> bool:
        shape = self.shape
        is_column = shape.many and shape.is_text and not shape.others
        has_rows = bool(shape.models) and (self.takes_a_file or not shape.one)
        return is_column or has_rows

    @property
    def takes_several(self) -> bool:
        """Words or files, after one flag."""
        shape = self.shape
        is_one_file = self.takes_a_file and bytes not in shape.others
        return (shape.many or shape.mapping) and not (is_one_file or shape.is_flag)


class MethodOptions:
    def __init__(self, api: Api, methods: Sequence[Method]) -> None:
        """A second method is the one that the first takes as an argument."""
        self.api, self.methods = api, methods
        self._flags = set(_OWN)
        own = [option for method in methods for option in self._of(method.function, method.shapes)]
        self.arguments = [self._with_members(option) for option in own]
        self.of_reading = [
            self._option(name, shape_of(hint), text)
            for name, (hint, text) in _FOR_ANY_TABLE.items()
            if any(option.takes_a_table for option in own)
        ]
        self.of_tables: dict[type, list[Option]] = {}
        """What an API's own reader of a table needs to know, by the model that it makes."""
        for model in (model for option in own for model in option.shape.models):
            if reader := api.additions.tables.get(model):
                shapes = shapes_of_parameters(reader.read, after=2)
                self._flags -= {o.flag for o in own if o.name in shapes}
                self.of_tables[model] = list(self._of(reader.read, shapes))

    def _of(self, function: Callable[..., object], shapes: dict[str, Shape]) -> Iterator[Option]:
        parameters, helps = inspect.signature(function).parameters, argument_help(function)
        for name, other in self.api.methods.items():
            if f"See `{name}`" in description_of(function):
                helps = argument_help(other.function) | helps
        for name, shape in shapes.items():
            default, text = parameters[name].default, helps.get(name, "")
            is_required = default is inspect.Parameter.empty
            if not is_required and default is not None:
                text += f" Default: {text_of(default)}."
            if Callable not in shape.others:
                yield self._option(name, shape, text, is_required=is_required)

    def _option(
        self, name: str, shape: Shape, text: str = "", *, is_required: bool = False, of: str = ""
    ) -> Option:
        """A member's option is named after the argument that it is part `of`."""
        flag = f"--{kebab(f'{kebab(of)}_{name}')}"
        while flag in self._flags:
            flag = f"--arg{flag[1:]}"
        self._flags.add(flag)
        is_secret = shape.scalars == [str] and self.api.is_secret(name)
        secret = variable(name.strip("_")) if is_secret else None
        return Option(name, flag, shape, is_required, text.strip(), secret)

    def _with_members(self, option: Option) -> Option:
        shape = option.shape
        if len(shape.models) != 1 or shape.many or shape.mapping or shape.is_text:
            return option
        model, members = shape.models[0], []
        for name, own in members_of(model).items():
            member = record_of(model).by_name[name]
            is_required = name in required_fields(model)
            if own.is_text and not (own.models or own.others or own.mapping):
                made = self._option(name, own, member.doc, is_required=is_required, of=option.name)
                if member.secret:
                    made = replace(made, variable=variable(name))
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
        parser = self._parser()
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
        option = self._all.get(flag)
        if option and option.variable:
            return f"no secret is ever an argument: set {option.variable} in place of {flag}"
        if flag in ("--url", "--user", "--password", "--token"):
            return f"there is no {flag}: set {variable(flag[2:])}, or use a profile"
        known = [*(flag for flag, option in self._all.items() if not option.variable), *_OWN]
        hint = suggestion(flag.replace("_", "-"), known) or "; --help lists them"
        return f"{kebab(self.methods[-1].name)} has no option {flag}{hint}"

    def _parser(self) -> argparse.ArgumentParser:
        api, method = self.api, self.methods[0]
        name = " ".join([PACKAGE, "call", api.name, *(kebab(m.name) for m in self.methods)])
        needed = [o for o in self.arguments if o.is_required and not o.variable]
        usage = " ".join([name, *(f"{o.flag} {_placeholder(o)}" for o in needed), "[OPTION ...]"])
        secrets = [option.variable for option in self._all.values() if option.variable]
        about = [description_of(each.function) for each in self.methods]
        about += ["It asks before it sends."] * (not method.is_read_only)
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
            for member in option.members:
                self._add(group, member, member.help, f"Part of {option.flag}.")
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
        group.add_argument(
            option.flag,
            dest=option.flag,
            action="extend" if option.takes_several else "append",
            nargs="+" if option.takes_several else "?" if is_switch else None,
            const="true" if is_switch else None,
            metavar=_placeholder(option),
            help=printable(self.api.in_command_words(" ".join(notes))).replace("%", "%%"),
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
