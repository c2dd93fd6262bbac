"""What `_codecs.py` holds for a JSON API: a description of each object type."""

from __future__ import annotations

from .. import ir
from ..ir.streamable import streamables
from ..names.spelling import snake
from ..project import NamedApi
from .codecs import Codecs, list_in_lines, scalar_expression
from .literals import call, count, dict_of, flag, string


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
        """A type's model or constant. `wanted` names the constant if the schema does not."""
        if secret and isinstance(self.api.innermost(type_), ir.Scalar):
            value = self._expression(type_, secret=True)
            return self.declare(wanted, value)
        if record := self.api.record(type_):
            return self.annotations.of(ir.Ref(record.key))
        if isinstance(self.api.resolve(type_), ir.Scalar | ir.Ref):
            return self.scalar(type_, wanted)
        if alias := self.alias(type_):
            return self.codec(*alias)
        value = self._expression(type_)
        if value == "ANYTHING":
            return value
        wanted += "_or_null" if isinstance(type_, ir.Nullable) else ""
        return self.declare(wanted, value)

    def imported(self, name: str) -> str:
        """What `codec` gives, as another module of the API spells it."""
        return name if name.startswith("models.") else f"codecs.{name}"

    def _expression(self, type_: ir.Type, *, omittable: bool = False, secret: bool = False) -> str:
        """A type's codec, spelled out unless the schema has a name for it."""
        resolved = self.api.resolve(type_)
        # A secret, or a null that must differ from absence, cannot share its alias's codec.
        if (secret and isinstance(self.api.innermost(type_), ir.Scalar)) or (
            omittable and isinstance(resolved, ir.Nullable | ir.Anything)
        ):
            type_ = resolved
        match type_:
            case ir.Scalar():
                return scalar_expression(type_, secret)
            case ir.ListOf() | ir.MapOf():
                return call(
                    type(type_).__name__,
                    self._expression(type_.item, secret=secret),
                    min_items=count(type_.min_items, 0),
                    max_items=count(type_.max_items),
                    unique=flag(getattr(type_, "unique", False)),
                    lone=flag(self.named.config.replies.lone_items and type(type_) is ir.ListOf),
                )
            case ir.Nullable(item):
                filled = self._expression(item, secret=secret)
                return call("Nullable", filled, *(["NULL"] if omittable else []))
            case ir.Union():
                return self._one_of(type_)
            case ir.Ref():
                return self.codec(type_, "")
            case ir.Anything(is_recursion=True):
                return "RECURSION"
        return "Nullable(ANYTHING, NULL)" if omittable else "ANYTHING"

    def _one_of(self, union: ir.Union) -> str:
        mapping = {v: self.codec(ref, "") for v, ref in union.mapping if self.api.record(ref)}
        # If a value maps to another union, the members present decide instead.
        is_mapped = self.api.is_discriminated(union)
        return call(
            "OneOf",
            f"[{', '.join(dict.fromkeys(map(self._expression, self._flattened(union))))}]",
            discriminator=string(union.discriminator or "") if is_mapped else None,
            mapping=dict_of(mapping) if is_mapped else None,
            overlapping=flag(union.overlapping),
        )

    def _flattened(self, type_: ir.Type) -> list[ir.Type]:
        resolved = self.api.resolve(type_)
        if isinstance(resolved, ir.Union | ir.Nullable):
            return [leaf for part in ir.parts_of(resolved) for leaf in self._flattened(part)]
        return [type_]

    def _described(self, record: ir.Record) -> str:
        model = self.annotations.of(ir.Ref(record.key))
        members = list_in_lines([self._member(record, field) for field in record.fields])
        names = self.named.config.replies.table
        is_table = names and {*names[:2]} <= {field.name for field in record.fields}
        table = f"[{', '.join(map(string, names))}]" if is_table else None
        return call(
            "JsonRecord",
            model,
            members,
            closed=flag(record.closed),
            open=flag(record.open),
            table=table,
        )

    def _member(self, record: ir.Record, field: ir.Field) -> str:
        name = self.named.names.members[record.key][field.id]
        if field.role is ir.Role.OTHER_MEMBERS:
            return self.member("OtherProperties", field, name, '""', self._expression(field.type))
        secret = self.named.is_secret(field)
        type_ = self._expression(field.type, omittable=not field.required, secret=secret)
        return self.member("Property", field, name, string(field.name), type_)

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
