"""Finds a schema's global components by name, and names the place of any component."""

from __future__ import annotations

from typing import Any, TypeVar

from xsdata.models import xsd

from ... import ir
from ...errors import InputError
from .binding import Binder
from .nodes import XS, Document, Node, Origin, local_name

C = TypeVar("C")

_SORTS = {"complexType": "type", "simpleType": "type", "attributeGroup": "attributes"}
_REDEFINABLE = ("simple_types", "complex_types", "groups", "attribute_groups")


class Components:
    def __init__(self, documents: list[Document], binder: Binder) -> None:
        self.origin = binder.origin
        self.namespace = documents[0].namespace if documents else ""
        """That of the first schema."""
        self._named: dict[type, dict[str, Any]] = {}
        self._originals: dict[Node, Any] = {}
        """What each component in an `xs:redefine` replaces."""
        self._replaced: dict[Node, int] = {}
        """The components that were replaced, numbered."""
        self._paths: dict[Node, tuple[Node, ...]] = {}
        self._identities: dict[int, dict[str, Any]] = {}
        schemas = {d: binder.bind(d, xsd.Schema) for d in documents}
        for document, schema in schemas.items():
            for kind in (*_REDEFINABLE, "elements", "attributes"):
                for component in getattr(schema, kind):
                    self._declare(component, document)
        for document in documents:
            self._redefine(document, schemas)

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
            self._originals[self.origin(component).node] = original
            self._replaced[self.origin(original).node] = len(self._replaced) + 1

    def all(self, kind: type[C]) -> dict[str, C]:
        """Without those of a well-known namespace, which count only where they are used."""
        named = sorted(self._named.get(kind, {}).items())
        return {name: c for name, c in named if not self.origin(c).document.is_built_in}

    def get(self, kind: type[C], name: str) -> C | None:
        found: C | None = self._named.get(kind, {}).get(name)
        return found

    def find(self, kind: type[C], reference: str, holder: object) -> C | None:
        """Where a redefinition builds on its own name, that means the original."""
        origin = self.origin(holder)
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
            raise InputError(
                self.origin(holder).position, f"there is no {kind.__name__.lower()} {reference}"
            )
        return found

    def name_of(self, component: xsd.Element | xsd.Attribute | xsd.ComplexType) -> str:
        """Its name on the wire."""
        form = getattr(component, "form", None)
        is_qualified = isinstance(component, xsd.ComplexType) or (
            form and form.value == "qualified"
        )
        namespace = self.origin(component).document.namespace if is_qualified else ""
        return ir.qualified(namespace, component.name or "")

    def is_replaced(self, component: object) -> bool:
        return self.origin(component).node in self._replaced

    def identity(self, component: object) -> dict[str, Any]:
        """What every definition has, for one made from this component."""
        if id(component) not in self._identities:
            self._identities[id(component)] = self._identify(self.origin(component))
        return dict(self._identities[id(component)])

    def _identify(self, origin: Origin) -> dict[str, Any]:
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
