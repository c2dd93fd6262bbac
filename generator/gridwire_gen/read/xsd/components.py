"""Finds a schema's global components by name, and names the place of any component."""

from __future__ import annotations

from typing import Any, TypeVar

from lxml import etree
from xsdata.models import xsd

from ... import ir
from ...errors import InputError
from .documents import XS, Documents

C = TypeVar("C")

_SORTS = {"complexType": "type", "simpleType": "type", "attributeGroup": "attributes"}


class Components:
    def __init__(self, documents: Documents) -> None:
        self.origin = documents.origin
        self._named: dict[type, dict[str, Any]] = {}
        for document, schema in documents.schemas.items():
            for component in (
                *schema.simple_types,
                *schema.complex_types,
                *schema.elements,
                *schema.attributes,
                *schema.groups,
                *schema.attribute_groups,
            ):
                name = ir.qualified(document.namespace, getattr(component, "name", ""))
                self._named.setdefault(type(component), {})[name] = component

    def all(self, kind: type[C]) -> dict[str, C]:
        return dict(sorted(self._named.get(kind, {}).items()))

    def get(self, kind: type[C], name: str) -> C | None:
        found: C | None = self._named.get(kind, {}).get(name)
        return found

    def referenced(self, kind: type[C], reference: str, holder: object) -> C:
        origin = self.origin(holder)
        found = self.get(kind, origin.resolve(reference))
        if found is None:
            raise InputError(origin.position, f"there is no {kind.__name__.lower()} {reference}")
        return found

    def name_of(self, component: xsd.Element | xsd.Attribute | xsd.ComplexType) -> str:
        """Its name on the wire."""
        form = getattr(component, "form", None)
        is_qualified = isinstance(component, xsd.ComplexType) or (
            form and form.value == "qualified"
        )
        namespace = self.origin(component).document.namespace if is_qualified else ""
        return ir.qualified(namespace, component.name or "")

    def identity(self, component: object) -> dict[str, Any]:
        """What every definition has, for one made from this component."""
        origin = self.origin(component)
        path = [node for node in (origin.node, *origin.node.iterancestors()) if node.get("name")]
        path = [node for node in reversed(path) if etree.QName(node).namespace == XS]
        top = etree.QName(path[0]).localname
        steps = [("@" if n.tag == f"{{{XS}}}attribute" else "") + n.get("name", "") for n in path]
        key = f"{_SORTS.get(top, top)} {ir.qualified(origin.document.namespace, '/'.join(steps))}"
        return {
            "key": key,
            "place": tuple(node.get("name", "") for node in path),
            "position": origin.position,
            "doc": origin.doc or type(origin)(origin.document, path[-1], 0).doc,
        }
