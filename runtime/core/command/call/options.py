"""The options of one method, made from the descriptions of its arguments."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...http.operations.parameters import Parameter
from ...lazy import cached_property
from ...model import JsonModel, XmlModel
from ...scalars.compound import Words
from ...scalars.text import Binary, Text
from ...schema.members import Member
from ...schema.records import record_of
from ...schema.types import ListOf, MapOf, OneOf, Type
from ...tables.options import DateOrder, DecimalMark, Hidden, RepeatedHour, Stale, Totals
from .api import Api, Method, kebab
from .settings import variable
from .values import forms_of, scalars_of
from .workflows import arguments_of, type_of

OWN_FLAGS = (
    *("--format", "--output", "--dry-run", "--yes", "--record", "--profile", "--profiles"),
    *("--request-file", "--template", "--no-stream", "--quiet", "--help"),
)
_FOR_ANY_TABLE: dict[str, tuple[object, str]] = {
    "layout": (str, "A TOML file with your own headings and values, and any of these options."),
    "sheet": (str, "The sheet to read in a workbook."),
    "decimal": (DecimalMark, "The decimal mark, if the file does not show what 1,200 means."),
    "date_order": (DateOrder, "Whether 03/04/2027 has the day or the month first."),
    "zone": (str, "The time zone of times without an offset, such as America/Chicago."),
    "encoding": (str, "Of a file that is not in UTF-8, UTF-16 or Windows-1252."),
    "ignore": (list[str], "The headings of columns to leave out."),
    "hidden_rows": (Hidden, "What to do with a workbook's hidden and filtered rows."),
    "hidden_columns": (Hidden, "What to do with a workbook's hidden columns."),
    "stale_formulas": (Stale, "Take the stored values of formulas that may be out of date."),
    "totals": (Totals, "What to do with a totals row."),
    "repeated_hour": (RepeatedHour, "Take the hour that comes twice in autumn in row order."),
}


@dataclass(frozen=True, eq=False)
class Option:
    """How an argument, or a member of one, is given on the command line."""

    member: Member
    flag: str
    variable: str | None = None
    """The environment variable that takes the place of a secret's option."""
    parts: tuple[Option, ...] = ()
    """The options of a message's members, if it can also be given member by member."""

    @property
    def name(self) -> str:
        return self.member.name

    @property
    def is_upload(self) -> bool:
        """Whether it is a file in a form, which goes with its name."""
        return isinstance(self.member, Parameter) and self.member.style == "file"

    @cached_property
    def _forms(self) -> list[Type]:
        if isinstance(self.member, Parameter) and self.is_upload:
            return [ListOf(Binary("base64")) if self.member.explode else Binary("base64")]
        return forms_of(self.member.type)

    @property
    def takes_one(self) -> bool:
        return any(not isinstance(form, ListOf | Words | MapOf) for form in self._forms)

    @property
    def takes_a_list(self) -> bool:
        return any(isinstance(form, ListOf | Words) for form in self._forms)

    @property
    def takes_a_map(self) -> bool:
        return any(isinstance(form, MapOf) for form in self._forms)

    @cached_property
    def item(self) -> Type:
        """The type of one value, be it alone, in a list or in a map."""
        return OneOf([f.item if isinstance(f, ListOf | Words | MapOf) else f for f in self._forms])

    @cached_property
    def models(self) -> list[type]:
        classes = dict.fromkeys(form for form in forms_of(self.item) if isinstance(form, type))
        return [each for each in classes if issubclass(each, XmlModel | JsonModel)]

    @property
    def takes_bytes(self) -> bool:
        return any(isinstance(form, Binary) for form in forms_of(self.item))

    @property
    def takes_words(self) -> bool:
        """Whether words can spell its values, other than any that are models."""
        scalars = scalars_of(self.item)
        return bool(scalars) and all(f in scalars or f in self.models for f in forms_of(self.item))

    @property
    def is_flag(self) -> bool:
        """Whether it is a message with no members, whose presence is all that counts."""
        return self.takes_one and len(self.models) == 1 and not record_of(self.models[0]).members

    @property
    def takes_a_file(self) -> bool:
        """Whether it takes nothing else."""
        return not (self.is_flag or (self.takes_words and self.name != "body"))

    @property
    def takes_inline_json(self) -> bool:
        """Whether it is a map that words cannot spell, such as a query's filters."""
        may_be_secret = self.name == "body" or self.member.secret
        return self.takes_a_map and self.takes_a_file and not may_be_secret

    @property
    def takes_a_table(self) -> bool:
        is_column = self.takes_a_list and self.takes_words
        has_rows = bool(self.models) and (self.takes_a_file or not self.takes_one)
        return is_column or has_rows

    @property
    def takes_several(self) -> bool:
        """Whether several words or files may follow one flag."""
        is_one_file = self.takes_a_file and not self.takes_bytes
        return (self.takes_a_list or self.takes_a_map) and not (is_one_file or self.is_flag)


class MethodOptions:
    def __init__(self, api: Api, methods: Sequence[Method]) -> None:
        """A second method is the one that the first takes as an argument."""
        self.api, self.methods = api, methods
        self._flags = set(OWN_FLAGS)
        own = [self._option(member) for method in methods for member in api.arguments_of(method)]
        self.arguments = [self._with_parts(option) for option in own]
        self.of_reading = [
            self._option(Member(name, "", type_of(hint), required=False, doc=doc))
            for name, (hint, doc) in _FOR_ANY_TABLE.items()
            if any(option.takes_a_table for option in own)
        ]
        self.of_tables: dict[type, list[Option]] = {}
        """What an API's own reader of a table needs to know, by the model that it makes."""
        for model in (model for option in own for model in option.models):
            if reader := api.additions.tables.get(model):
                members = arguments_of(reader.read, after=2)
                self._flags -= {o.flag for o in own for member in members if o.name == member.name}
                self.of_tables[model] = [self._option(member) for member in members]

    @property
    def for_tables(self) -> list[Option]:
        return [*(o for options in self.of_tables.values() for o in options), *self.of_reading]

    @property
    def by_flag(self) -> dict[str, Option]:
        found = [each for option in self.arguments for each in (option, *option.parts)]
        return {option.flag: option for option in [*found, *self.for_tables]}

    def _option(self, member: Member, *, of: str = "") -> Option:
        """A member's option is named after the argument that it is part `of`."""
        flag = f"--{kebab(f'{kebab(of)}_{member.name}')}"
        while flag in self._flags:
            flag = f"--arg{flag[1:]}"
        self._flags.add(flag)
        option = Option(member, flag)
        is_text = [type(scalar) for scalar in scalars_of(option.item)] == [Text]
        is_secret = member.secret or (is_text and self.api.is_secret(member.name))
        if is_secret and option.takes_words:
            return replace(option, variable=variable(member.name.strip("_")))
        return option

    def _with_parts(self, option: Option) -> Option:
        is_more = option.takes_a_list or option.takes_a_map or scalars_of(option.item)
        if len(option.models) != 1 or is_more:
            return option
        members = record_of(option.models[0]).members
        simple = [member for member in members if _is_simple(member)]
        if any(member.required and member not in simple for member in members):
            return option
        return replace(option, parts=tuple(self._option(m, of=option.name) for m in simple))


def _is_simple(member: Member) -> bool:
    """Whether it holds only a word, or only a list of words."""
    option = Option(member, "")
    return option.takes_words and not (option.models or option.takes_a_map)
