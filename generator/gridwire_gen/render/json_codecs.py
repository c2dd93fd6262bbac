"""What `_codecs.py` holds for a JSON API: a description of each object type."""

from __future__ import annotations

from dataclasses import dataclass

from .. import ir
from ..ir.streamable import streamables
from ..names.spelling import snake
from ..project import NamedApi
from .codecs import Codecs, scalar_expression
from .literals import call, count, dict_of, flag, optional, string, strings


@dataclass(frozen=True)
class Description:
    constant: str
    model: str
    members: tuple[str, ...]
    closed: bool


class JsonCodecs(Codecs):
    def __init__(self, named: NamedApi) -> None:
        super().__init__(named)
        named_records = [record for record in self.api.records if record.key in self.stems]
        records = sorted(named_records, key=lambda record: self.stems[record.key])
        self.records = [self._described(record) for record in records]
        self.schemas = {name: self.codec(t, snake(name)) for name, t in self.api.schemas.items()}
        self.body_codecs: dict[ir.Type, str] = {}
        self.media_types = self._media_types()

    @property
    def streamables(self) -> list[str]:
        return [
            call(
                "JsonStreamable",
                self.body_codecs[each.message],
                *([string(each.field.name)] if each.field else []),
            )
            for each in streamables(self.api)
        ]

    def codec(self, type_: ir.Type, wanted: str, *, secret: bool = False) -> str:
        """The constant that loads and dumps a type. `wanted` names it if the schema does not."""
        if secret and isinstance(self.api.resolve(type_), ir.Scalar):
            value = self._expression(type_, secret=True)
            return self.declare(self.compounds, wanted, value, value.partition("(")[0])
        if record := self.api.record(type_):
            return self.stems[record.key]
        if isinstance(self.api.resolve(type_), ir.Scalar | ir.Ref):
            return self.scalar(type_, wanted)
        if alias := self.alias(type_):
            return self.codec(*alias)
        value = self._expression(type_)
        if value == "ANYTHING":
            return value
        wanted += "_or_null" if isinstance(type_, ir.Nullable) else ""
        return self.declare(self.compounds, wanted, value, value.partition("(")[0])

    def _expression(self, type_: ir.Type, *, omittable: bool = False, secret: bool = False) -> str:
        """A type's codec, spelled out unless the schema has a name for it."""
        resolved = self.api.resolve(type_)
        # A secret, or a null that must differ from absence, cannot share its alias's codec.
        if (secret and isinstance(resolved, ir.Scalar)) or (
            omittable and isinstance(resolved, ir.Nullable | ir.Anything)
        ):
            type_ = resolved
        match type_:
            case ir.Scalar():
                return scalar_expression(type_, secret)
            case ir.ListOf() | ir.MapOf():
                return call(
                    "Array" if isinstance(type_, ir.ListOf) else "Map",
                    self._expression(type_.item),
                    min_items=count(type_.min_items, 0),
                    max_items=count(type_.max_items),
                    unique=flag(getattr(type_, "unique", False)),
                )
            case ir.Nullable(item):
                filled = self._expression(item, secret=secret)
                return call("Nullable", filled, *(["NULL"] if omittable else []))
            case ir.Union():
                return self._one_of(type_)
            case ir.Ref():
                return self.codec(type_, "")
        return "Nullable(ANYTHING, NULL)" if omittable else "ANYTHING"

    def _one_of(self, union: ir.Union) -> str:
        records = {value: self.api.record(ref) for value, ref in union.mapping}
        mapping = {value: self.stems[record.key] for value, record in records.items() if record}
        # If a value maps to another union, the members present decide instead.
        is_mapped = union.discriminator is not None and len(mapping) == len(records)
        return call(
            "OneOf",
            *dict.fromkeys(map(self._expression, self._flattened(union))),
            discriminator=string(union.discriminator or "") if is_mapped else None,
            mapping=dict_of(mapping) if is_mapped else None,
            overlapping=flag(union.overlapping),
        )

    def _flattened(self, type_: ir.Type) -> list[ir.Type]:
        resolved = self.api.resolve(type_)
        if isinstance(resolved, ir.Union | ir.Nullable):
            return [leaf for part in ir.parts_of(resolved) for leaf in self._flattened(part)]
        return [type_]

    def _described(self, record: ir.Record) -> Description:
        return Description(
            self.stems[record.key],
            self.annotations.of(ir.Ref(record.key)),
            tuple(self._member(record, field) for field in record.fields),
            record.closed,
        )

    def _member(self, record: ir.Record, field: ir.Field) -> str:
        name = string(self.named.names.members[record.key][field.id])
        if field.role is ir.Role.OTHER_MEMBERS:
            return call("Others", name, self._expression(field.type))
        secret = self.is_secret(field)
        return call(
            "Member",
            name,
            string(field.name),
            self._expression(field.type, omittable=not field.required, secret=secret),
            required=None if field.required else "False",
            required_in=optional(field.required_in),
            forbidden=flag(field.forbidden),
            aliases=strings(field.aliases),
        )

    def _media_types(self) -> dict[str, list[str]]:
        """The schemas that each media type can mean: those of results, if it has any."""
        results: dict[str, dict[str, None]] = {}
        others: dict[str, dict[str, None]] = {}
        for operation in self.api.rest_operations:
            sides = [(results, r.status, r.bodies) for r in operation.successes]
            sides += [(others, r.status, r.bodies) for r in operation.failures]
            for found, side, bodies in (*sides, (others, "request", operation.request)):
                for body in bodies:
                    if not isinstance(body.type, str):
                        name = self._schema_name(body.type, f"{operation.name} {side}")
                        found.setdefault(body.media_type, {})[name] = None
        return {media_type: list(names) for media_type, names in sorted((others | results).items())}

    def _schema_name(self, type_: ir.Type, otherwise: str) -> str:
        """Its name in `schemas`, where a body with an inline schema is added."""
        named = [name for name, known in self.api.schemas.items() if known == type_]
        if type_ not in self.body_codecs:
            known = [self.schemas[name] for name in named]
            self.body_codecs[type_] = known[0] if known else self.codec(type_, snake(otherwise))
        codec = self.body_codecs[type_]
        named += [name for name, known in self.schemas.items() if known == codec]
        name = named[0] if named else otherwise
        while self.schemas.setdefault(name, codec) != codec:
            name += "'"
        return name
