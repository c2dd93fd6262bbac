"""Complex types and elements, as flat records: a derived type repeats its base's fields."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from xsdata.models import xsd

from ... import ir
from ..problems import Problems
from .attributes import any_attribute_of, attributes_of, merged
from .binding import origin_of
from .components import Components, Identity, derivation_of, name_of
from .content import ContentFields, default_of
from .nodes import XS
from .particles import Term, group, term_of
from .simple_types import SimpleTypes

_ANY_TYPE = f"{{{XS}}}anyType"


@dataclass(frozen=True)
class _Content:
    """All that a complex type holds, its bases' share included."""

    attributes: tuple[ir.Field, ...] = ()
    any_attribute: ir.Wildcard | None = None
    term: Term | None = None
    text: ir.Type | None = None
    mixed: bool = False


class ComplexTypes:
    def __init__(
        self, components: Components, problems: Problems, branch_names: Mapping[str, set[str]]
    ) -> None:
        """`branch_names` is that attribute of an earlier pass over the same documents."""
        self._earlier_branch_names = branch_names
        self.branch_names: dict[str, set[str]] = {}
        """By a type's key: the elements of that type that are told apart by their class."""
        self.components = components
        self.definitions: dict[str, ir.Definition] = {}
        self.simple = SimpleTypes(components, problems, self.definitions)
        self._begun: set[str] = set()
        self._pending: list[tuple[xsd.ComplexType, Identity]] = []
        self._copied: set[str] = set()
        """The keys of the records whose fields stand in another: kept only if they are used."""

    def read_all(self) -> list[ir.Branch]:
        """Lower every global type and element, and return those that can be a message."""
        for simple in self.components.all(xsd.SimpleType):
            self.simple.of(simple)
        for complex_type in self.components.all(xsd.ComplexType):
            self._record(complex_type)
        elements = self.components.all(xsd.Element)
        return [self.branch(element) for element in elements if not element.abstract]

    def definitions_in_use(self, roots: list[ir.Branch]) -> dict[str, ir.Definition]:
        """All but the unused records whose fields already stand in another."""
        while self._pending:
            self._define(*self._pending.pop())
        wanted = [root.record.key for root in roots]
        wanted += [
            key
            for key, d in self.definitions.items()
            if len(d.place) == 1 and key not in self._copied and " (original " not in key
        ]
        kept = ir.reachable(self.definitions, wanted)
        return {key: self.definitions[key] for key in sorted(kept)}

    def branch(self, element: xsd.Element) -> ir.Branch:
        """An element as a record of its own, so that its class alone tells which it is."""
        name, identity = name_of(element), self.components.identity(element)
        declared = self._declared_type(element)
        is_local = len(identity["place"]) > 1
        if (
            not isinstance(declared, xsd.ComplexType)
            or self.components.has_derived(declared)
            or (element.nillable and is_local)
        ):
            return ir.Branch(name, self._wrapper(element, identity))
        own, default = self.components.identity(declared), default_of(element)
        self.branch_names.setdefault(own["key"], set()).add(name)
        rivals = self._earlier_branch_names.get(own["key"], set()) - {name}
        is_namesake = name == name_of(declared)
        if own["key"] == identity["key"] or is_namesake or (is_local and not rivals):
            return ir.Branch(name, self._record(declared), default)
        self._copied.add(own["key"])
        copy = self._record(declared, identity | {"doc": identity["doc"] or own["doc"]})
        return ir.Branch(name, copy, default)

    def type_of(self, element: xsd.Element) -> ir.Type:
        """The type of a field that is this element."""
        declared = self._declared_type(element)
        is_global = len(self.components.identity(element)["place"]) == 1
        if isinstance(declared, xsd.ComplexType):
            if is_global and not self.components.has_derived(declared):
                type_: ir.Type = self.branch(element).record
            else:
                type_ = self._complex(declared)
        elif element.fixed is not None and not isinstance(declared, ir.Anything):
            type_ = self.simple.fixed_at(declared, element.fixed, origin_of(element))
        else:
            type_ = declared
        if isinstance(type_, ir.Anything):
            return ir.Anything(nillable=bool(element.nillable))
        # XML Schema lets no element with a fixed value be nil.
        return ir.Nullable(type_, "nil") if element.nillable and element.fixed is None else type_

    def named(self, reference: str, holder: object) -> ir.Type:
        declared = self._named(reference, holder)
        return self._complex(declared) if isinstance(declared, xsd.ComplexType) else declared

    def _named(self, reference: str, holder: object) -> xsd.ComplexType | ir.Type:
        name = origin_of(holder).resolve(reference)
        if name == _ANY_TYPE:
            return ir.Anything()
        found = self.components.find(xsd.ComplexType, reference, holder)
        return found or self.simple.named(reference, holder)

    def _declared_type(self, element: xsd.Element) -> xsd.ComplexType | ir.Type:
        if element.simple_type:
            identity = self.components.identity(element.simple_type)
            key = f"type of {identity['key']}"
            return self.simple.of(element.simple_type, identity | {"key": key})
        if element.complex_type or element.type:
            return element.complex_type or self._named(element.type or "", element)
        if element.substitution_group:
            head = self.components.referenced(xsd.Element, element.substitution_group, element)
            return self._declared_type(head)
        return ir.Anything()

    def _complex(self, complex_type: xsd.ComplexType) -> ir.Type:
        family = list(self.components.family(complex_type))
        if all(member is complex_type for member in family):
            return self._record(complex_type)
        branches = tuple(ir.Branch(name_of(member), self._record(member)) for member in family)
        return ir.Derived(name_of(complex_type), branches)

    def _wrapper(self, element: xsd.Element, identity: Identity) -> ir.Ref:
        key = f"{identity['key']} (wrapper)"
        if key not in self._begun:
            self._begun.add(key)
            type_ = self.type_of(element)
            is_text = not element.nillable and not isinstance(type_, ir.Derived | ir.Anything)
            is_text = is_text and not isinstance(self._declared_type(element), xsd.ComplexType)
            role = ir.Role.TEXT if is_text else ir.Role.SELF
            default = default_of(element)
            value = ir.Field("value", role, type_, True, identity["position"], default=default)
            self.definitions[key] = ir.Record(**identity | {"key": key}, fields=(value,))
        return ir.Ref(key)

    def _record(self, complex_type: xsd.ComplexType, identity: Identity | None = None) -> ir.Ref:
        """Defined later, not by recursion: types may refer to each other in long chains."""
        identity = identity or self.components.identity(complex_type)
        if identity["key"] not in self._begun:
            self._begun.add(identity["key"])
            self._pending.append((complex_type, identity))
        if complex_type.abstract:
            self._copied.add(identity["key"])
        return ir.Ref(identity["key"])

    def _define(self, complex_type: xsd.ComplexType, identity: Identity) -> None:
        content = self._content(complex_type)
        children = ContentFields(self, identity["position"])
        model = children.add_all(content.term, mixed=content.mixed)
        fields = [*content.attributes, *children.fields]
        if content.text is not None:
            fields.append(ir.Field("value", ir.Role.TEXT, content.text, True, identity["position"]))
        self.definitions[identity["key"]] = ir.Record(
            **identity,
            fields=tuple(fields),
            content=model,
            ordered=content.term is None or content.term.kind != "all",
            any_attribute=content.any_attribute,
            type_name=name_of(complex_type) if complex_type.name else None,
            abstract=complex_type.abstract,
        )

    def _content(self, complex_type: xsd.ComplexType) -> _Content:
        holder = derivation_of(complex_type) or complex_type
        base = self.components.base_of(complex_type)
        inherited = self._content(base) if base else _Content()
        model = holder.sequence or holder.choice or holder.all or holder.group
        own = _Content(
            attributes=attributes_of(holder, inherited.attributes, self.simple),
            any_attribute=any_attribute_of(holder, self.components),
            term=term_of(model, self.components) if model else None,
            mixed=complex_type.mixed or getattr(complex_type.complex_content, "mixed", False),
        )
        text = inherited.text
        if isinstance(holder, xsd.Extension):
            if complex_type.simple_content and base is None:
                text = self.simple.named(holder.base or "", holder)
            return replace(
                own,
                any_attribute=merged([inherited.any_attribute, own.any_attribute]),
                term=group("sequence", holder, [inherited.term, own.term]),
                text=text,
                mixed=own.mixed or inherited.mixed,
            )
        if isinstance(holder, xsd.Restriction) and complex_type.simple_content:
            identity = self.components.identity(complex_type)
            key, place = f"text of {identity['key']}", (*identity["place"], "value")
            identity = identity | {"key": key, "place": place}
            if holder.simple_type:
                text = self.simple.of(holder.simple_type, identity)
            text = self.simple.restricted(text or ir.Scalar(ir.Kind.TEXT), holder, identity)
            return replace(own, text=text, mixed=False)
        return own
