"""What `models.py` holds: enumerations, dataclasses and the unions that have a name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from decimal import InvalidOperation
from graphlib import TopologicalSorter

from .. import ir
from ..ir.usage import only_in_patches
from ..project import NamedApi
from . import literals, prose
from .annotations import Annotations, is_never_none

_TIME_PARSERS: dict[ir.Kind, Callable[[str], object]] = {
    ir.Kind.DATE_TIME: datetime.fromisoformat,
    ir.Kind.DATE: date.fromisoformat,
    ir.Kind.TIME: time.fromisoformat,
}


@dataclass(frozen=True)
class ClassAttribute:
    name: str
    wire: str
    declaration: str
    """All that follows the name."""
    doc: str
    annotation: str = ""
    limits: str = ""
    """As Markdown."""


@dataclass(frozen=True)
class Model:
    name: str
    doc: str
    base: str
    """For a union: its options."""
    members: tuple[ClassAttribute, ...] = ()
    defaults: tuple[ClassAttribute, ...] = ()


class Models:
    def __init__(self, named: NamedApi) -> None:
        self._named = named
        self._api = named.api
        self._names = named.names
        self._roots = {root.record.key for root in named.api.roots}
        self._patches = only_in_patches(named.api)
        keys = sorted(named.names.types, key=named.names.types.__getitem__)
        definitions = [named.api.definitions[key] for key in keys]
        self.enumerations = [
            self._enumeration(d) for d in definitions if isinstance(d, ir.Enumeration)
        ]
        self.records = [self._record(d) for d in definitions if isinstance(d, ir.Record)]
        self.unions = self._unions()

    def _enumeration(self, definition: ir.Enumeration) -> Model:
        names = self._names.members[definition.key]
        members = tuple(
            ClassAttribute(
                names[entry.value], entry.value, f" = {literals.string(entry.value)}", entry.doc
            )
            for entry in definition.values
        )
        return Model(self._names.types[definition.key], definition.doc, "OpenEnum", members)

    def _record(self, record: ir.Record) -> Model:
        names = self._names.members[record.key]
        annotations = Annotations(self._named, shadowed=set(names.values()))
        base = "JsonModel" if self._api.syntax == "json" else "XmlModel"
        defaults = (self._default(f, names[f.id], annotations) for f in record.fields)
        fields = map(_clearable, record.fields) if record.key in self._patches else record.fields
        return Model(
            self._names.types[record.key],
            record.doc,
            "XmlMessage" if record.key in self._roots else base,
            tuple(self._field(f, names[f.id], annotations) for f in fields),
            tuple(filter(None, defaults)),
        )

    def _field(self, field: ir.Field, name: str, annotations: Annotations) -> ClassAttribute:
        options = {}
        if not field.required and is_never_none(field):
            factory = "list" if isinstance(field.type, ir.ListOf) else "dict"
            options["default_factory"] = annotations.standard(factory)
        elif not field.required:
            options["default"] = "None"
        if self._named.is_secret(field):
            options["repr"] = "False"
        annotation = annotations.of_field(field)
        declaration = f": {annotation}"
        if list(options) == ["default"]:
            declaration += " = None"
        elif options:
            declaration += f" = {literals.call(annotations.standard('field'), **options)}"
        return ClassAttribute(
            name,
            field.short_id,
            declaration,
            prose.described(self._api, field),
            Annotations(self._named).of_field(field),
            "; ".join(prose.limits(self._api, field.type)),
        )

    def _default(
        self, field: ir.Field, name: str, annotations: Annotations
    ) -> ClassAttribute | None:
        """What the schema says an absent member means, as a typed constant of the class."""
        type_ = ir.non_null(field.type)
        if field.default is None or field.required or name.upper() == name:
            return None
        try:
            value = self._literal(self._api.resolve(type_), field.default, annotations)
        except (ValueError, KeyError, InvalidOperation):
            return None  # The field's docstring still quotes it.
        declaration = f": ClassVar[{annotations.of(type_)}] = {value}"
        return ClassAttribute(f"DEFAULT_{name.upper()}", "", declaration, "")

    def _literal(self, type_: ir.Type, text: str, annotations: Annotations) -> str:
        if isinstance(type_, ir.Ref):
            return f"{annotations.of(type_)}.{self._names.members[type_.key][text]}"
        if not isinstance(type_, ir.Scalar) or type_.kind is ir.Kind.QNAME:
            raise ValueError("no literal for this type")
        if parse := _TIME_PARSERS.get(type_.kind):
            parse(text)
            return f"{annotations.of(type_)}.fromisoformat({literals.string(text)})"
        return literals.scalar_literal(type_.kind, text)

    def _unions(self) -> list[Model]:
        """Each after those that it names: they are evaluated on import."""
        aliases = {k: d for k, d in self._api.definitions.items() if isinstance(d, ir.Alias)}
        order = TopologicalSorter({k: list(ir.references(a.type)) for k, a in aliases.items()})
        types, annotations = self._names.types, Annotations(self._named)
        return [
            Model(types[key], aliases[key].doc, annotations.of(aliases[key].type))
            for key in order.static_order()
            if key in aliases and key in types
        ]


def _clearable(field: ir.Field) -> ir.Field:
    """In a merge patch, `NULL` clears any optional member."""
    is_optional = field.role is ir.Role.MEMBER and not field.required
    return replace(field, type=ir.Nullable(ir.non_null(field.type))) if is_optional else field
