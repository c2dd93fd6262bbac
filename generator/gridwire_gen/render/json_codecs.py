"""What `_codecs.py` holds for a JSON API: a reader and a writer for each object type."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from .. import ir
from ..ir.streamable import Streamable, streamables
from ..names.spelling import snake
from ..project import NamedApi
from .codecs import Codecs
from .literals import call, count, dict_of, flag, string, tuple_of


@dataclass(frozen=True)
class Member:
    name: str
    key: str
    """Its name on the wire, as a literal."""
    read: str
    write: str
    required: bool
    required_in: str | None


@dataclass(frozen=True)
class Compiled:
    model: str
    constant: str
    stem: str
    members: tuple[Member, ...]
    others: Member | None
    has_aliases: bool
    record: str


class JsonCodecs(Codecs):
    def __init__(self, named: NamedApi) -> None:
        super().__init__(named)
        self.parts: dict[str, dict[ir.Type, str]] = {}
        """By codec: the codecs of the types that it is made of."""
        self.of_members: dict[str, dict[str, tuple[ir.Type, str]]] = {}
        """By record key and field id: the type, and its codec."""
        records = [d for d in self.api.definitions.values() if isinstance(d, ir.Record)]
        records = sorted(
            (r for r in records if r.key in self.stems), key=lambda r: self.stems[r.key]
        )
        self.records = [self._compile(record) for record in records]
        self.schemas = {name: self.codec(t, snake(name)) for name, t in self.api.schemas.items()}
        self.body_codecs: dict[ir.Type, str] = {}
        self.media_types = self._media_types()

    def codec(
        self, type_: ir.Type, wanted: str, *, null: str = "None", secret: bool = False
    ) -> str:
        """The constant that loads and dumps a type. `wanted` names it if the schema does not."""
        if record := self.api.record(type_):
            return self.stems[record.key]
        if isinstance(self.api.resolve(type_), ir.Scalar | ir.Ref):
            return self.scalar(type_, wanted, secret=secret)
        if alias := self.alias(type_):
            return self.codec(*alias)
        annotation = self.annotations.of(type_)
        if isinstance(type_, ir.Union):
            parts = {t: self.codec(t, f"{wanted}_option") for t in self._flattened(type_)}
        else:
            suffix = "" if isinstance(type_, ir.Nullable) else "_item"
            parts = {t: self.codec(t, wanted + suffix) for t in ir.parts_of(type_)}
        match type_:
            case ir.ListOf() | ir.MapOf():
                kind = "Array" if isinstance(type_, ir.ListOf) else "Map"
                annotation = f"{kind}[{self.annotations.of(type_.item)}]"
                value = call(
                    kind,
                    parts[type_.item],
                    min_items=count(type_.min_items, 0),
                    max_items=count(type_.max_items),
                    unique=flag(getattr(type_, "unique", False)),
                )
            case ir.Nullable(item):
                value = call("Nullable", parts[item], null.replace("Null", "NULL"))
                annotation, wanted = (
                    f"Nullable[{self.annotations.of(item)}, {null}]",
                    f"{wanted}_or_null",
                )
            case ir.Union():
                annotation, value = f"OneOf[{annotation}]", self._one_of(type_, parts.values())
            case _:
                return "ANYTHING"
        name = self.declare(self.compounds, wanted, value, annotation)
        self.parts[name] = parts
        return name

    def whole_messages(self) -> dict[ir.Type, str]:
        """The codecs of bodies, and of the items that are streamed one by one."""
        return self.body_codecs | {s.items.item: self.item_codec(s) for s in streamables(self.api)}

    @property
    def listings(self) -> list[str]:
        declarations = []
        for listing in streamables(self.api):
            arguments = [self.body_codecs[listing.message], self.list_codec(listing)]
            if listing.field and (record := self.api.record(listing.message)):
                name = self.named.names.members[record.key][listing.field.id]
                arguments += [string(listing.field.name), string(name)]
            declarations.append(call("JsonListing", *arguments))
        return declarations

    def list_codec(self, listing: Streamable) -> str:
        record = self.api.record(listing.message)
        if record is None or listing.field is None:
            return self.body_codecs[listing.message]
        return self.of_members[record.key][listing.field.id][1]

    def item_codec(self, listing: Streamable) -> str:
        return self.parts[self.list_codec(listing)][listing.items.item]

    def _one_of(self, union: ir.Union, branches: Iterable[str]) -> str:
        records = {value: self.api.record(ref) for value, ref in union.mapping}
        mapping = {value: self.stems[record.key] for value, record in records.items() if record}
        # If a value maps to another union, the members present decide instead.
        is_mapped = union.discriminator is not None and len(mapping) == len(records)
        return call(
            "OneOf",
            *dict.fromkeys(branches),
            discriminator=string(union.discriminator or "") if is_mapped else None,
            mapping=dict_of(mapping) if is_mapped else None,
            overlapping=flag(union.overlapping),
        )

    def _flattened(self, type_: ir.Type) -> list[ir.Type]:
        resolved = self.api.resolve(type_)
        if isinstance(resolved, ir.Union | ir.Nullable):
            return [leaf for part in ir.parts_of(resolved) for leaf in self._flattened(part)]
        return [type_]

    def _compile(self, record: ir.Record) -> Compiled:
        constant, model = self.stems[record.key], self.annotations.of(ir.Ref(record.key))
        fields = [field for field in record.fields if field.role is ir.Role.MEMBER]
        others = [field for field in record.fields if field.role is ir.Role.OTHER_MEMBERS]
        aliases = {alias: string(field.name) for field in fields for alias in field.aliases}
        declaration = call(
            "Record",
            model,
            f"read_{constant.lower()}",
            f"write_{constant.lower()}",
            required=tuple_of(string(field.name) for field in fields if field.required),
            optional=tuple_of(string(field.name) for field in fields if not field.required),
            aliases=dict_of(aliases) if aliases else None,
            closed=flag(record.closed),
        )
        return Compiled(
            model,
            constant,
            constant.lower(),
            tuple(self._member(record, field) for field in fields),
            self._member(record, others[0]) if others else None,
            bool(aliases),
            declaration,
        )

    def _member(self, record: ir.Record, field: ir.Field) -> Member:
        name, key = self.named.names.members[record.key][field.id], string(field.name)
        type_ = field.type
        if isinstance(self.api.resolve(type_), ir.Anything) and not field.required:
            type_ = ir.Nullable(ir.Anything())
        if target := self.api.record(type_):
            codec = self.stems[target.key]
            load, dump = f"read_{codec.lower()}", f"write_{codec.lower()}"
        else:
            wanted, null = f"{self.stems[record.key]}_{name}", "None" if field.required else "Null"
            codec = self.codec(type_, wanted, null=null, secret=self.is_secret(field))
            load, dump = f"{codec}.load", f"{codec}.dump"
        self.of_members.setdefault(record.key, {})[field.id] = (type_, codec)
        here = f"(at, {string(name)})"
        if field.role is ir.Role.OTHER_MEMBERS:
            return Member(
                name, key, f"{load}(data, {here})", f"{dump}(value.{name}, {here})", False, None
            )
        if field.required:
            read = f"{load}(data.pop({key}, ABSENT), {here})"
        else:
            # A null that the schema does not allow stays in `data`, and so goes to `extra`.
            is_absent = (
                f"{key} not in data"
                if isinstance(type_, ir.Nullable)
                else f"data.get({key}) is None"
            )
            absent = (
                f"required_in({string(field.required_in)}, {here})" if field.required_in else "None"
            )
            read = f"{absent} if {is_absent} else {load}(data.pop({key}), {here})"
        return Member(
            name, key, read, f"{dump}(value.{name}, {here})", field.required, field.required_in
        )

    def _media_types(self) -> dict[str, list[str]]:
        """The schemas that each media type can mean: those of results, if it has any."""
        results: dict[str, dict[str, None]] = {}
        others: dict[str, dict[str, None]] = {}
        for operation in self.api.operations:
            assert isinstance(operation, ir.RestOperation)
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
