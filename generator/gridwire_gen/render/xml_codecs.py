"""What `_codecs.py` holds for an XML API: a reader and a writer for each complex type."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .. import ir
from ..ir.streamable import element_names, streamables
from ..project import NamedApi
from .codecs import Codecs, Constant
from .literals import call, count, flag, string, tuple_of
from .namespaces import Namespaces, holds_names


@dataclass(frozen=True)
class Compiled:
    model: str
    constant: str
    stem: str
    is_message: bool
    reads: dict[str, str]
    """By field."""
    attributes: tuple[str, ...] = ()
    children: tuple[str, ...] = ()
    layout: str = ""
    whole: str = ""
    """Instead of a layout: how to write the one field that is the element itself."""


class XmlCodecs(Codecs):
    def __init__(self, named: NamedApi) -> None:
        super().__init__(named)
        self._namespaces = Namespaces(self.api)
        self.readers: dict[str, str] = {}
        """By constant and field, as in `ORDER_mw`: the function that reads one of its values."""
        self.writers: dict[str, tuple[str, str]] = {}
        """Likewise: the function that writes one, and the tag that it is given."""
        self.namespace_constants = {
            namespace: self.unique("NS" if prefix == "" else prefix)
            for namespace, prefix in self._namespaces.prefixes.items()
        }
        self.prefixes = [
            Constant(c, string(f"{{{ns}}}")) for ns, c in self.namespace_constants.items()
        ]
        self.declarations = string(self._namespaces.declarations)
        records = [d for d in self.api.definitions.values() if isinstance(d, ir.Record)]
        records = sorted(
            (r for r in records if r.key in self.stems), key=lambda r: self.stems[r.key]
        )
        self.records = [self._compile(record) for record in records]
        self.roots = [self._branch(root) for root in self.api.roots]

    @property
    def listings(self) -> dict[str, str]:
        """By model."""
        declarations = {}
        for listing in streamables(self.api):
            message, row = self.api.record(listing.message), self.api.record(listing.items.item)
            assert message and row and listing.field
            declarations[self.annotations.of(listing.message)] = call(
                "XmlListing",
                tuple_of(map(self._name, element_names(self.api, listing.message))) or "()",
                f"read_{self.stems[message.key].lower()}",
                string(self.named.names.members[message.key][listing.field.id]),
                self._name(listing.field.name),
                f"read_{self.stems[row.key].lower()}",
            )
        return declarations

    def _name(self, name: str) -> str:
        """An expression for `{namespace}local`."""
        local = string(ir.local_name(name))
        namespace = ir.namespace_of(name)
        return f"{self.namespace_constants[namespace]} + {local}" if namespace else local

    def _branch(self, branch: ir.Branch) -> str:
        stem = self.stems[branch.record.key].lower()
        return call(
            "Branch",
            self.annotations.of(branch.record),
            self._name(branch.name),
            string(self._namespaces.written(branch.name)),
            f"read_{stem}",
            f"write_{stem}",
        )

    def _compile(self, record: ir.Record) -> Compiled:
        constant, names = self.stems[record.key], self.named.names.members[record.key]
        model = self.annotations.of(ir.Ref(record.key))
        is_message = any(root.record.key == record.key for root in self.api.roots)
        reads: dict[str, str] = {}
        attributes, children, slots = list[str](), list[str](), list[str]()
        for field in record.fields:
            name = names[field.id]
            reads[name], write = self._field(field, name, f"{constant}_{name}")
            if field.role is ir.Role.SELF:
                return Compiled(model, constant, constant.lower(), is_message, reads, whole=write)
            (attributes if field.role is ir.Role.ATTRIBUTE else children).append(write)
            slots += [] if field.role is ir.Role.TEXT else [self._slot(field, name)]
        text = next((field for field in record.fields if field.role is ir.Role.TEXT), None)
        with_names = [field for field in record.fields if holds_names(self.api, field)]
        if text in with_names and text:
            attributes.append(f"QualifiedName.declaration(value.{names[text.id]}, at)")
        layout = call(
            "Layout",
            *slots,
            text=string(names[text.id]) if text else None,
            default=string(text.default) if text and text.default else None,
            mixed=flag(
                any(getattr(ir.item_of(field.type), "mixed", False) for field in record.fields)
            ),
            names=tuple_of(string(names[field.id]) for field in with_names),
            ordered=None if record.ordered else "False",
            content=string(notation(record.content, names.__getitem__)) if record.content else None,
            any_attribute=_wildcard(record.any_attribute),
            nil_attributes=tuple_of(map(self._name, self._nil_attributes(record))),
            type_name=self._name(record.type_name) if record.type_name else None,
        )
        return Compiled(
            model,
            constant,
            constant.lower(),
            is_message,
            reads,
            tuple(attributes),
            tuple(children),
            layout,
        )

    def _nil_attributes(self, record: ir.Record) -> list[str]:
        items = [ir.item_of(field.type) for field in record.fields]
        children = [self.api.record(item.item) for item in items if isinstance(item, ir.Nullable)]
        fields = [field for child in children if child for field in child.fields]
        return sorted({field.name for field in fields if field.role is ir.Role.ATTRIBUTE})

    def _slot(self, field: ir.Field, name: str) -> str:
        if field.role is ir.Role.ATTRIBUTE:
            return call("Attribute", string(name), self._name(field.name))
        item = ir.item_of(field.type)
        tags = [b.name for b in item.branches] if isinstance(item, ir.Elements) else [field.name]
        is_leaf = self._is_simple(item.item if isinstance(item, ir.Nullable) else item)
        return call(
            "Leaf" if is_leaf else "Child",
            string(name),
            *map(self._name, tags),
            many=flag(isinstance(field.type, ir.ListOf)),
            nillable=flag(_is_nillable(item)),
            default=string(field.default) if field.default and is_leaf else None,
            wildcard=_wildcard(item.wildcard) if isinstance(item, ir.Elements) else None,
        )

    def _is_simple(self, type_: ir.Type) -> bool:
        is_complex = isinstance(type_, ir.Elements | ir.Derived | ir.Anything)
        return not is_complex and self.api.record(type_) is None

    def _field(self, field: ir.Field, name: str, wanted: str) -> tuple[str, str]:
        """The expressions that read a field and write it."""
        found, value, here = f"found[{string(name)}]", f"value.{name}", f"(at, {string(name)})"
        item, is_list = ir.item_of(field.type), isinstance(field.type, ir.ListOf)
        null = "None" if field.required or is_list else "Null"
        if field.role in (ir.Role.ATTRIBUTE, ir.Role.TEXT):
            codec = self.scalar(item, wanted, null=null, secret=self.is_secret(field))
            reader, writer = f"{codec}.parse", f"{codec}.attribute"
            if field.role is ir.Role.TEXT:
                return (
                    f"{reader}({found}, {here})",
                    f"escape_text({codec}.format({value}, {here}), {here})",
                )
            tag = string(self._namespaces.written(field.name))
        else:
            reader, writer = self._element(item, wanted, null, self.is_secret(field))
            tag = string(
                self._namespaces.written(field.name) if field.role is ir.Role.ELEMENT else ""
            )
        self.readers[wanted], self.writers[wanted] = reader, (writer, tag)
        if field.role is ir.Role.SELF:
            is_leaf = isinstance(item, ir.Nullable) and self._is_simple(item.item)
            source = f"own_text(node, {here})" if is_leaf else "node"
            return f"{reader}({source}, {here})", f"{writer}({value}, {here}, tag)"
        if isinstance(field.type, ir.ListOf):
            each = "read_rows" if self.api.record(item) else "read_each"
            return f"{each}({reader}, {found}, {here})", self._write_each(
                field, field.type, writer, name, tag, wanted
            )
        read, write = f"{reader}({found}, {here})", f"{writer}({value}, {here}, {tag})"
        if field.required:
            return read, write
        return f"None if {found} is ABSENT else {read}", f'"" if {value} is None else {write}'

    def _write_each(
        self, field: ir.Field, type_: ir.ListOf, writer: str, name: str, tag: str, wanted: str
    ) -> str:
        content = None
        if isinstance(type_.item, ir.Elements) and type_.item.content:
            models = {b.name: self.named.names.types[b.record.key] for b in type_.item.branches}
            text = notation(type_.item.content, lambda member: models.get(member, "XmlElement"))
            content = self.declare(
                self.scalars, f"{wanted}_order", call("ContentModel", string(text))
            )
        least = type_.min_items if field.required or type_.min_items > 1 else 0
        each = call(
            "write_each",
            writer,
            f"value.{name}",
            f"(at, {string(name)})",
            *([tag] if field.role is ir.Role.ELEMENT else []),
            min_items=count(least, 0),
            max_items=count(type_.max_items),
            content=content,
        )
        if field.required or not (least or content):
            return f"*{each}"
        return f"*({each} if value.{name} != [] else ())"

    def _element(self, type_: ir.Type, wanted: str, null: str, secret: bool) -> tuple[str, str]:
        """The functions that read and write one element of a type."""
        if record := self.api.record(type_):
            stem = self.stems[record.key].lower()
            return f"read_{stem}", f"write_{stem}"
        annotation = self.annotations.of(type_)
        match type_:
            case ir.Anything():
                return "read_anything", "write_anything"
            case ir.Nullable(item, "nil"):
                filled = self._element(item, wanted, null, secret)
                value = call("Nillable", *filled, null.replace("Null", "NULL"))
                annotation, wanted = (
                    f"Nillable[{self.annotations.of(item, null)}, {null}]",
                    f"{wanted}_or_nil",
                )
            case ir.Elements():
                branches = map(self._branch, type_.branches)
                value = call(
                    "Choice", *branches, wildcard=_wildcard(type_.wildcard), mixed=flag(type_.mixed)
                )
                annotation = f"Choice[{annotation}]"
            case ir.Derived():
                value = call(
                    "Derived",
                    *map(self._branch, type_.branches),
                    declared=self._name(type_.declared),
                )
                annotation = f"Derived[{annotation}]"
            case _:
                codec = self.scalar(type_, wanted, null=null, secret=secret)
                return f"{codec}.parse", f"{codec}.element"
        codec = self.declare(self.compounds, wanted, value, annotation)
        return f"{codec}.read", f"{codec}.write"


def notation(particle: ir.Particle, name_of: Callable[[str], str], *, nested: bool = False) -> str:
    """A content model as the runtime reads it: `(all | path)?, period`."""
    occurs = (particle.least, particle.most)
    suffix = {(1, 1): "", (0, 1): "?", (0, None): "*", (1, None): "+"}.get(occurs)
    suffix = f"{{{particle.least},{particle.most or ''}}}" if suffix is None else suffix
    if particle.member is not None:
        return name_of(particle.member) + suffix
    terms = (notation(term, name_of, nested=True) for term in particle.terms)
    text = (" | " if particle.is_choice else ", ").join(terms)
    return f"({text}){suffix}" if nested or suffix else text


def _is_nillable(type_: ir.Type) -> bool:
    return isinstance(type_, ir.Nullable) and type_.spelling == "nil"


def _wildcard(wildcard: ir.Wildcard | None) -> str | None:
    if wildcard is None:
        return None
    only = None if wildcard.only is None else tuple_of(map(string, wildcard.only)) or "()"
    return call("Wildcard", only=only, but=tuple_of(map(string, wildcard.but)))
