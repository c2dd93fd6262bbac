"""Finds a schema's global components by name, and names the place of any component."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypedDict, TypeVar

from xsdata.models import xsd
from xsdata.models.enums import FormType

from ... import ir
from ...errors import InputError, Position
from .binding import bind, origin_of
from .nodes import XS, Document, Node, Origin, local_name

C = TypeVar("C")
Head = TypeVar("Head", xsd.ComplexType, xsd.Element)

APART = "..in.."
"""Joins a type's name to that of its file, where another schema has taken the name."""
_SORTS = {"complexType": "type", "simpleType": "type", "attributeGroup": "attributes"}
_REDEFINABLE = ("simple_types", "complex_types", "groups", "attribute_groups")


class Identity(TypedDict):
    """What every definition in the IR has."""

    key: str
    place: tuple[str, ...]
    position: Position
    doc: str


class Components:
    def __init__(self, documents: list[Document]) -> None:
        self.namespace = documents[0].namespace if documents else ""
        """That of the first schema."""
        self._named: dict[type, dict[str, Any]] = {}
        self._originals: dict[Node, Any] = {}
        """What each component in an `xs:redefine` replaces."""
        self._replaced: dict[Node, int] = {}
        """The components that were replaced, numbered."""
        self._paths: dict[Node, tuple[Node, ...]] = {}
        self._identities: dict[int, Identity] = {}
        schemas = {d: bind(d, xsd.Schema) for d in documents}
        for document, schema in schemas.items():
            for kind in (*_REDEFINABLE, "elements", "attributes"):
                for component in getattr(schema, kind):
                    self._declare(component, document)
        for document in documents:
            self._redefine(document, schemas)
        self._derived: dict[int, list[Any]] = {}
        """The types that directly derive from a type, and the substitutes for an element."""
        for complex_type in self.all(xsd.ComplexType):
            base = self.base_of(complex_type)
            while base and self.is_replaced(base):
                base = self.base_of(base)
            if base:
                self._derived.setdefault(id(base), []).append(complex_type)
        for element in self.all(xsd.Element):
            if element.substitution_group:
                head = self.referenced(xsd.Element, element.substitution_group, element)
                self._derived.setdefault(id(head), []).append(element)

    def _declare(self, component: Any, document: Document) -> Any:
        """Return what had its name until now."""
        named = self._named.setdefault(type(component), {})
        name = ir.qualified(document.namespace, component.name)
        before, named[name] = named.get(name), component
        return before

    def _redefine(self, document: Document, pending: dict[Document, xsd.Schema]) -> None:
        """Inner schemas come first, since a redefinition may itself be redefined."""
        if (schema := pending.pop(document, None)) is None:
            return
        for included in document.includes.values():
            self._redefine(included, pending)
        for component in (c for r in schema.redefines for k in _REDEFINABLE for c in getattr(r, k)):
            original = self._declare(component, document)
            self._originals[origin_of(component).node] = original
            self._replaced[origin_of(original).node] = len(self._replaced) + 1

    def all(self, kind: type[C]) -> list[C]:
        """Without those of a well-known namespace, which count only where they are used."""
        named = sorted(self._named.get(kind, {}).items())
        return [c for _, c in named if not origin_of(c).document.is_built_in]

    def get(self, kind: type[C], name: str) -> C | None:
        found: C | None = self._named.get(kind, {}).get(name)
        return found

    def find(self, kind: type[C], reference: str, holder: object) -> C | None:
        """Where a redefinition builds on its own name, that means the original."""
        origin = origin_of(holder)
        name = origin.resolve(reference)
        if self._originals and local_name(origin.node) not in ("element", "attribute"):
            top, *below = self._path(origin.node)
            original = self._originals.get(top)
            if isinstance(original, kind) and name == origin.document.name_of(top) and not below:
                return original
        return self.get(kind, name)

    def referenced(self, kind: type[C], reference: str, holder: object) -> C:
        found = self.find(kind, reference, holder)
        if found is None:
            cause = f"there is no {kind.__name__.lower()} {reference}"
            raise InputError(origin_of(holder).position, cause)
        return found

    def base_of(self, complex_type: xsd.ComplexType) -> xsd.ComplexType | None:
        derivation = derivation_of(complex_type)
        return self.find(xsd.ComplexType, derivation.base or "", derivation) if derivation else None

    def has_derived(self, complex_type: xsd.ComplexType) -> bool:
        return id(complex_type) in self._derived

    def family(self, head: Head) -> Iterator[Head]:
        """A type or an element and all that may stand in its place, unless they are abstract."""
        if not head.abstract:
            yield head
        for derived in self._derived.get(id(head), ()):
            yield from self.family(derived)

    def is_replaced(self, component: object) -> bool:
        return origin_of(component).node in self._replaced

    def identity(self, component: object) -> Identity:
        """That of a definition made from this component."""
        if id(component) not in self._identities:
            self._identities[id(component)] = self._identify(origin_of(component))
        return self._identities[id(component)]

    def _identify(self, origin: Origin) -> Identity:
        path = self._path(origin.node)
        top = local_name(path[0])
        steps = [("@" if n.tag == f"{{{XS}}}attribute" else "") + n.get("name", "") for n in path]
        if path[0] in self._replaced:
            steps[0] += f" (original {self._replaced[path[0]]})"
        key = f"{_SORTS.get(top, top)} {ir.qualified(origin.document.namespace, '/'.join(steps))}"
        return {
            "key": key,
            "place": tuple(node.get("name", "") for node in path),
            "position": origin.position,
            "doc": origin.doc or origin.at(path[-1]).doc,
        }

    def _path(self, node: Node) -> tuple[Node, ...]:
        """The nodes with a name, from the global component down to this one."""
        if node not in self._paths:
            parent = node.getparent()
            above = () if parent is None or parent.tag == f"{{{XS}}}schema" else self._path(parent)
            self._paths[node] = (*above, node) if node.get("name") else above
        return self._paths[node]


def name_of(component: xsd.Element | xsd.Attribute | xsd.ComplexType) -> str:
    """Its name on the wire."""
    is_qualified = isinstance(component, xsd.ComplexType) or component.form is FormType.QUALIFIED
    namespace = origin_of(component).document.namespace if is_qualified else ""
    return ir.qualified(namespace, (component.name or "").partition(APART)[0])


def derivation_of(complex_type: xsd.ComplexType) -> xsd.Extension | xsd.Restriction | None:
    body = complex_type.complex_content or complex_type.simple_content
    return (body.extension or body.restriction) if body else None
