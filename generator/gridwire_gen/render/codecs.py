"""What `_codecs.py` says alike for both syntaxes: simple types, and what any member has."""

from __future__ import annotations

import textwrap
from collections.abc import Container, Sequence
from dataclasses import dataclass

from .. import ir
from ..ir.member_settings import Money, ZonedTime, priced, with_setting, zoned
from ..names.spelling import snake
from ..project import NamedApi
from . import literals, prose
from .annotations import Annotations
from .literals import (
    LINE_LENGTH,
    call,
    count,
    flag,
    optional,
    scalar_literal,
    string,
    strings,
    tuple_of,
)

_CLASSES = {
    ir.Kind.TEXT: "Text",
    ir.Kind.BOOLEAN: "Boolean",
    ir.Kind.INTEGER: "Integer",
    ir.Kind.DECIMAL: "DecimalNumber",
    ir.Kind.FLOAT: "Float",
    ir.Kind.DATE_TIME: "DateAndTime",
    ir.Kind.DATE: "Day",
    ir.Kind.TIME: "TimeOfDay",
    ir.Kind.BASE64: "Binary",
    ir.Kind.HEX: "Binary",
    ir.Kind.QNAME: "QualifiedName",
}
# The module's own names.
_TAKEN = ("ABSENT", "ANYTHING", "MESSAGES", "NULL", "RECORDS", "RECURSION", "TIME_RULES")


@dataclass(frozen=True)
class Constant:
    name: str
    value: str
    annotation: str = ""


class Codecs:
    """Hands out the name of a type's codec, and declares that codec on first use."""

    def __init__(self, named: NamedApi) -> None:
        self.named = named
        in_zones = with_setting(named.api, zoned, named.config.member_zones)
        self.api = with_setting(in_zones, priced, named.config.currencies)
        self.annotations = Annotations(named, "models.")
        self.constants: list[Constant] = []
        self._taken = set(_TAKEN)
        self._declared: dict[object, str] = {}
        self.stems = {
            key: self.unique(snake(name))
            for key, name in sorted(named.names.types.items(), key=lambda item: item[1])
        }
        """By key: the constant of a type that Python names."""

    @property
    def time_rules(self) -> str:
        config = self.named.config
        return call(
            "TimeRules",
            string("xsd" if self.api.syntax == "xml" else "rfc3339"),
            zone=optional(config.zone),
            write=optional(config.write_times, "offset"),
        )

    def unique(self, wanted: str) -> str:
        name = numbered(wanted.upper().rstrip("_"), self._taken)
        self._taken.add(name)
        return name

    def declare(self, wanted: str, value: str, annotation: str = "") -> str:
        """`wanted` is one of the stems, or else has lower-case letters and is made unique."""
        if (wanted, value) not in self._declared:
            is_reserved = wanted in self.stems.values() and wanted not in self._declared
            name = self._declared[wanted, value] = wanted if is_reserved else self.unique(wanted)
            self._declared[wanted] = name
            self.constants.append(Constant(name, value, annotation))
        return self._declared[wanted, value]

    def alias(self, type_: ir.Type) -> tuple[ir.Type, str] | None:
        """What an alias stands for, and the name for its codec."""
        target = self.api.definition(type_)
        if not isinstance(target, ir.Alias):
            return None
        return target.type, self.stems.get(target.key) or snake(" ".join(target.place))

    def scalar(
        self, type_: ir.Type, wanted: str, *, null: str = "None", secret: bool = False
    ) -> str:
        """The codec of a simple type. `wanted` names it if the schema does not."""
        if alias := self.alias(type_):
            return self.scalar(alias[0], wanted if secret else alias[1], secret=secret)
        annotation = ""
        match type_:
            case ir.Ref(key):
                definition = self.api.definitions[key]
                assert isinstance(definition, ir.Enumeration)
                wanted = self.stems[key]
                collapse = flag(definition.collapse)
                value = call("Enumerated", self.annotations.of(type_), collapse=collapse)
            case ir.Scalar():
                if type_ == ir.Scalar(type_.kind) and not (secret or _format_of(type_)):
                    wanted = type_.kind.value
                value = scalar_expression(type_, secret)
            case ir.Words():
                are_names = ir.kind_of(self.api.resolve(type_.item)) is ir.Kind.QNAME
                value = call(
                    "QualifiedNames" if are_names else "Words",
                    self.scalar(type_.item, f"{wanted}_item", secret=secret),
                    min_items=count(type_.min_items, 0),
                    max_items=count(type_.max_items),
                    patterns=_patterns(type_.patterns),
                )
            case ir.Union():
                members = [self.scalar(branch, f"{wanted}_member") for branch in type_.branches]
                value = call("Either", *members, patterns=_patterns(type_.patterns))
                annotation = f"Either[{self.annotations.of(type_)}]"
            case ir.Nullable(item):
                filled = self.scalar(item, f"{wanted}_filled")
                value = call("OrBlank", filled, null.replace("Null", "NULL"))
                annotation = f"OrBlank[{self.annotations.of(item)}, {null}]"
            case _:
                raise AssertionError(f"{type_} is not simple")
        return self.declare(wanted, value, annotation)

    def member(self, role: str, field: ir.Field, name: str, wire_name: str, type_: str) -> str:
        """What a codec needs stands on the first line, and what is for people below it."""
        line = call(
            role,
            string(name),
            wire_name,
            type_,
            required=None if field.required else "False",
            required_in=optional(field.required_in),
            only_in=optional(field.only_in),
            forbidden=flag(field.forbidden),
            aliases=strings(field.aliases),
            default=optional(field.default),
            secret=flag(self.named.is_secret(field)),
        )
        doc = " ".join(prose.described(self.api, field).split())
        notes = call("", doc=optional(doc), examples=strings(field.examples))
        return line if notes == "()" else f"{line[:-1]},\n    {notes[1:]}"


def call_in_lines(function: str, *arguments: str, **options: str | None) -> str:
    """One line for each option, unless there is little to say."""
    line = call(function, *arguments, **options)
    if len(line) < LINE_LENGTH - 8:
        return line
    given = [*arguments, *(f"{name}={value}" for name, value in options.items() if value)]
    return f"{function}({_lines(given)})"


def list_in_lines(items: Sequence[str]) -> str:
    return f"[{_lines(items)}]" if items else "[]"


def _lines(items: Sequence[str]) -> str:
    return "\n" + textwrap.indent("".join(f"{item},\n" for item in items), "    ")


def numbered(stem: str, taken: Container[str]) -> str:
    """The first of `stem`, `stem_2`, `stem_3` and so on that is free."""
    name, number = stem, 1
    while name in taken:
        number += 1
        name = f"{stem}_{number}"
    return name


def scalar_expression(scalar: ir.Scalar, secret: bool) -> str:
    kind = scalar.kind
    arguments = ["TIME_RULES"] if kind in ir.TIMES else []
    if isinstance(scalar, ZonedTime):
        arguments = [call("TIME_RULES.in_zone", string(scalar.zone))]
    arguments += [string(kind.value)] if kind in (ir.Kind.BASE64, ir.Kind.HEX) else []
    bounds = {name: getattr(scalar, name) for name in ("minimum", "maximum", "above", "below")}
    return call(
        _CLASSES[kind],
        *arguments,
        **{name: scalar_literal(kind, str(b)) for name, b in bounds.items() if b is not None},
        **{name: string(bound) for name, bound in scalar.time_bounds},
        multiple_of=literals.number(scalar.multiple_of) if scalar.multiple_of else None,
        total_digits=count(scalar.total_digits),
        fraction_digits=count(scalar.fraction_digits),
        min_length=count(scalar.min_length, 0),
        max_length=count(scalar.max_length),
        min_bytes=count(scalar.min_bytes, 0),
        max_bytes=count(scalar.max_bytes),
        whitespace=optional(scalar.whitespace, "preserve"),
        allowed=tuple_of(scalar_literal(kind, value) for value in scalar.allowed),
        patterns=_patterns(scalar.patterns),
        format=_format_of(scalar),
        currency=string(scalar.currency) if isinstance(scalar, Money) else None,
        secret=flag(secret),
    )


def _format_of(scalar: ir.Scalar) -> str | None:
    return optional(scalar.format) if scalar.kind is ir.Kind.TEXT else None


def _patterns(patterns: tuple[ir.Pattern, ...]) -> str | None:
    return literals.dict_of({p.source: string(p.regex) for p in patterns}) if patterns else None
