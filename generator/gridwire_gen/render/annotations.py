"""IR types as Python annotations."""

from __future__ import annotations

from collections.abc import Collection

from .. import ir
from ..project import NamedApi

_SCALARS = {
    ir.Kind.TEXT: "str",
    ir.Kind.BOOLEAN: "bool",
    ir.Kind.INTEGER: "int",
    ir.Kind.DECIMAL: "Decimal",
    ir.Kind.FLOAT: "float",
    ir.Kind.DATE_TIME: "datetime",
    ir.Kind.DATE: "date",
    ir.Kind.TIME: "time",
    ir.Kind.BASE64: "bytes",
    ir.Kind.HEX: "bytes",
    ir.Kind.QNAME: "str",
}
_LONGEST_CHAIN = 100
"""Python nests `A | B | C` one level for each option, and cannot parse thousands of levels."""


class Annotations:
    def __init__(self, named: NamedApi, prefix: str = "", shadowed: Collection[str] = ()) -> None:
        """`prefix` goes before models' names. `shadowed` are names that a field has taken."""
        self._api = named.api
        self._types = named.names.types
        self._prefix = prefix
        self._shadowed = shadowed

    def of(self, type_: ir.Type, null: str = "None") -> str:
        return self.any_of([type_], null)

    def any_of(self, types: Collection[ir.Type], null: str = "None") -> str:
        return union([option for type_ in types for option in self._options(type_, null)])

    def of_field(self, field: ir.Field) -> str:
        if field.required or is_never_none(field):
            return self.of(field.type)
        return union([*self._options(field.type, "Null"), "None"])

    def standard(self, name: str) -> str:
        """A name from the standard library, qualified if a field has taken it."""
        if name not in self._shadowed:
            return name
        modules = {"date": "dt", "datetime": "dt", "time": "dt", "field": "dataclasses"}
        return f"{modules.get(name, 'builtins')}.{name}"

    def _options(self, type_: ir.Type, null: str) -> list[str]:
        match type_:
            case ir.Scalar():
                return [self.standard(_SCALARS[type_.kind])]
            case ir.Ref(key) if key in self._types:
                return [self._prefix + self._types[key]]
            case ir.Ref(key):
                alias = self._api.definitions[key]
                assert isinstance(alias, ir.Alias)
                return self._options(alias.type, null)
            case ir.ListOf(item) | ir.Words(item):
                return [f"{self.standard('list')}[{self.of(item)}]"]
            case ir.MapOf(item):
                return [f"{self.standard('dict')}[{self.standard('str')}, {self.of(item)}]"]
            case ir.Nullable(item):
                return [*self._options(item, null), null]
            case ir.Anything() if self._api.syntax == "xml":
                return ["XmlElement"]
            case ir.Anything():
                return ["JsonValue"] + (["Null"] if null == "Null" else [])
        options = [option for part in ir.parts_of(type_) for option in self._options(part, null)]
        options += ["UnlistedObject"] if self._api.is_discriminated(type_) else []
        if isinstance(type_, ir.Elements):
            options += ["XmlElement"] if type_.wildcard else []
            options += [self.standard("str")] if type_.mixed else []
        return options


def is_never_none(field: ir.Field) -> bool:
    """Whether an absent field is an empty list or dict: the wire cannot tell those apart."""
    is_repeated = isinstance(field.type, ir.ListOf) and field.role is not ir.Role.MEMBER
    return is_repeated or field.role is ir.Role.OTHER_MEMBERS


def union(options: list[str]) -> str:
    options = sorted(dict.fromkeys(options), key=lambda option: option == "None")
    if len(options) > _LONGEST_CHAIN:
        starts = range(0, len(options), _LONGEST_CHAIN)
        options = [f"({union(options[start : start + _LONGEST_CHAIN])})" for start in starts]
    return " | ".join(options)
