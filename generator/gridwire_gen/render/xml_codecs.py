"""What `_codecs.py` holds for an XML API: a description of each complex type."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from .. import ir
from ..ir.member_settings import aliases_of, siblings_in
from ..ir.streamable import element_names, streamables
from ..project import NamedApi
from .codecs import Codecs, Constant, call_in_lines, list_in_lines
from .literals import call, count, flag, optional, string, strings, tuple_of
from .xml_rules import rules_of

_XML = "http://www.w3.org/XML/1998/namespace"
_ROLES = {ir.Role.ATTRIBUTE: "Attribute", ir.Role.TEXT: "Content", ir.Role.SELF: "Whole"}
_REPEATS = {(1, 1): "", (0, 1): "?", (0, None): "*", (1, None): "+"}


class XmlCodecs(Codecs):
    def __init__(self, named: NamedApi) -> None:
        super().__init__(named)
        prefixes = _prefixes_of(self.api)
        self._namespaces = {ns: self.unique(prefix or "NS") for ns, prefix in prefixes.items()}
        self.prefixes = [Constant(c, string(f"{{{ns}}}")) for ns, c in self._namespaces.items()]
        entries = (f"{self._namespaces[ns]}: {string(prefix)}" for ns, prefix in prefixes.items())
        self.prefixes_written = f"{{{', '.join(entries)}}}"
        records = (self.api.definitions[key] for key in self.stems)
        self.records = [self._record(each) for each in records if isinstance(each, ir.Record)]
        self.roots = [self._branch(root, self._aliases(root.name, None)) for root in self.api.roots]
        self.bodies = [self.annotations.of(body.record) for body in self.api.bodies]
        self.rules = call_in_lines("Rules", **rules_of(named))

    @property
    def streamables(self) -> dict[str, str]:
        """By model: its long list, and the names of the elements that it can be."""
        entries = {}
        for each in streamables(self.api):
            message = self.api.record(each.message)
            assert message and each.field
            field = string(self.named.names.members[message.key][each.field.id])
            tags = element_names(self.api, each.message)
            names = ", ".join(map(self._name, [*tags, *self._all_aliases(tags)]))
            entries[self.annotations.of(each.message)] = f"({field}, [{names}])"
        return entries

    def _name(self, name: str) -> str:
        """An expression for `{namespace}local`."""
        local = string(ir.local_name(name))
        namespace = ir.namespace_of(name)
        return f"{self._namespaces[namespace]} + {local}" if namespace else local

    def _aliases(self, name: str, holder: ir.Record | None) -> tuple[str, ...]:
        return aliases_of(name, holder, self.named.config.aliases)

    def _all_aliases(self, tags: list[str]) -> list[str]:
        """The aliases that these elements have in any holder."""
        siblings = siblings_in(self.api) if self.named.config.aliases else ()
        found = [
            self._aliases(tag, holder) for holder, names in siblings for tag in tags if tag in names
        ]
        return sorted(set().union(*found))

    def _branch(self, branch: ir.Branch, aliases: tuple[str, ...] = ()) -> str:
        model, name = self.annotations.of(branch.record), self._name(branch.name)
        return call(
            "Branch",
            model,
            name,
            default=optional(branch.default),
            aliases=strings(aliases),
            is_payload=flag(branch.is_payload),
        )

    def _record(self, record: ir.Record) -> str:
        names = self.named.names.members[record.key]
        return call(
            "XmlRecord",
            self.annotations.of(ir.Ref(record.key)),
            list_in_lines([self._member(record, f, names[f.id]) for f in record.fields]),
            type_name=self._name(record.type_name) if record.type_name else None,
            ordered=None if record.ordered else "False",
            content=string(notation(record.content, names.__getitem__)) if record.content else None,
            any_attribute=_wildcard(record.any_attribute),
            nil_attributes=tuple_of(map(self._name, self._nil_attributes(record))),
        )

    def _nil_attributes(self, record: ir.Record) -> list[str]:
        items = [ir.item_of(field.type) for field in record.fields]
        children = [self.api.record(item.item) for item in items if isinstance(item, ir.Nullable)]
        fields = [field for child in children if child for field in child.fields]
        return sorted({field.name for field in fields if field.role is ir.Role.ATTRIBUTE})

    def _member(self, record: ir.Record, field: ir.Field, name: str) -> str:
        null = "None" if field.required or isinstance(field.type, ir.ListOf) else "Null"
        wanted = f"{self.stems[record.key]}_{name}"
        item = self._item(ir.item_of(field.type), wanted, null, field, record)
        if isinstance(field.type, ir.ListOf):
            least, most = field.type.min_items, field.type.max_items
            least = least if field.required or least > 1 else 0
            item = call("ListOf", item, min_items=count(least, 0), max_items=count(most))
        has_name = field.role in (ir.Role.ATTRIBUTE, ir.Role.ELEMENT)
        wire_name = self._name(field.name) if has_name else '""'
        field = replace(field, aliases=self._aliases(field.name, record) if has_name else ())
        return self.member(_ROLES.get(field.role, "Element"), field, name, wire_name, item)

    def _item(
        self, type_: ir.Type, wanted: str, null: str, field: ir.Field, holder: ir.Record
    ) -> str:
        """The description of one value of a member."""
        if record := self.api.record(type_):
            return self.annotations.of(ir.Ref(record.key))
        match type_:
            case ir.Anything():
                return "ANYTHING"
            case ir.Nullable(item, "nil"):
                filled = self._item(item, wanted, null, field, holder)
                return call("Nullable", filled, *(["NULL"] if null == "Null" else []))
            case ir.Elements():
                options = [self._branch(b, self._aliases(b.name, holder)) for b in type_.branches]
                is_listed = isinstance(field.type, ir.ListOf)
                return call(
                    "Choice",
                    list_in_lines(options),
                    wildcard=_wildcard(type_.wildcard),
                    mixed=flag(type_.mixed),
                    order=self._order(type_) if is_listed else None,
                )
            case ir.Derived():
                branches = list_in_lines([*map(self._branch, type_.branches)])
                return call("Derived", branches, declared=self._name(type_.declared))
        return self.scalar(type_, wanted, null=null, secret=self.named.is_secret(field))

    def _order(self, choice: ir.Elements) -> str | None:
        if choice.content is None:
            return None
        models = {b.name: self.named.names.types[b.record.key] for b in choice.branches}
        return string(notation(choice.content, lambda name: models.get(name, "XmlElement")))


def notation(particle: ir.Particle, name_of: Callable[[str], str], *, nested: bool = False) -> str:
    """A content model as the runtime reads it: `(all | path)?, period`."""
    suffix = _REPEATS.get((particle.least, particle.most))
    suffix = f"{{{particle.least},{particle.most or ''}}}" if suffix is None else suffix
    if particle.member is not None:
        return name_of(particle.member) + suffix
    terms = (notation(term, name_of, nested=True) for term in particle.terms)
    text = (" | " if particle.is_choice else ", ").join(terms)
    return f"({text}){suffix}" if nested or suffix else text


def _wildcard(wildcard: ir.Wildcard | None) -> str | None:
    if wildcard is None:
        return None
    only = None if wildcard.only is None else strings(wildcard.only) or "()"
    strict = flag("strict" in wildcard.processing)
    return call("Wildcard", only=only, but=strings(wildcard.but), strict=strict)


def _prefixes_of(api: ir.Api) -> dict[str, str]:
    """By namespace: the prefix that the writers use, which is "" for the default one."""
    fields = [field for record in api.records for field in record.fields]
    elements = {root.name for root in api.roots}
    elements |= {field.name for field in fields if field.role is ir.Role.ELEMENT}
    others = {record.type_name or "" for record in api.records}
    for field in fields:
        item = ir.non_null(ir.item_of(field.type))
        if isinstance(item, ir.Elements | ir.Derived):
            elements |= {branch.name for branch in item.branches}
        others |= {item.declared} if isinstance(item, ir.Derived) else set()
    in_elements = set(map(ir.namespace_of, elements))
    in_attributes = {ir.namespace_of(f.name) for f in fields if f.role is ir.Role.ATTRIBUTE}
    every = sorted((in_elements | in_attributes | set(map(ir.namespace_of, others))) - {"", _XML})
    prefixes = {namespace: f"ns{n}" for n, namespace in enumerate(every, 1)}
    # A default namespace would capture unqualified names and xs:QName values,
    # and cannot qualify attributes.
    is_alone = len(every) == 1 and in_elements == set(every) and every[0] not in in_attributes
    if is_alone and not any(ir.kind_of(api.innermost(f.type)) is ir.Kind.QNAME for f in fields):
        prefixes = {every[0]: ""}
    return prefixes | ({_XML: "xml"} if _XML in in_attributes else {})
