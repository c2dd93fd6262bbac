"""The schemas as texts that refer only to each other, for libxml2 to compile."""

from __future__ import annotations

from collections.abc import Sequence

from lxml import etree

from ... import ir
from .attribute_groups import flatten, groups_to_flatten
from .nodes import XS, Document, Node, Origin, without_prose

ENTRY = "all.xsd"


class LinkedSchemas:
    def __init__(self, documents: Sequence[Document]) -> None:
        self._urls = {document: f"schema{n}.xsd" for n, document in enumerate(documents)}
        namespaces = dict.fromkeys(document.namespace for document in documents)
        self._imports = {namespace: f"namespace{n}.xsd" for n, namespace in enumerate(namespaces)}
        self._groups = groups_to_flatten(documents)
        self._copies = {url: self._copy(document) for document, url in self._urls.items()}
        roots = {url: copy for url, (copy, _) in self._copies.items()} | self._indexes()
        self.texts = {url: _text(root) for url, root in roots.items()}
        """By file name. `ENTRY` imports all the others."""

    def origin(self, url: str, path: str) -> Origin:
        """What libxml2 means by an address and a path, or else the nearest thing to it."""
        document = next((d for d, u in self._urls.items() if u == url), next(iter(self._urls)))
        copy, originals = self._copies[self._urls[document]]
        node, tree = copy, copy.getroottree()
        for depth in range(3, path.count("/") + 2):
            wanted = path.split("/")[:depth]
            node = next((c for c in node if tree.getpath(c).split("/") == wanted), node)
        return Origin(document, originals.get(node, document.root))

    def _copy(self, document: Document) -> tuple[Node, dict[Node, Node]]:
        copy, originals = without_prose(document.root)
        imported = {node.get("namespace", "") for node in copy.iterfind(f"{{{XS}}}import")}
        # Publishers often leave out the import of a namespace that their tools know anyway.
        imported |= {ir.namespace_of(name) for name in document.references(document.root)}
        if self._groups:
            imported |= {ir.namespace_of(name) for name in flatten(copy, document, self._groups)}
        etree.strip_elements(copy, f"{{{XS}}}import")
        for node in copy:
            if originals[node] in document.includes:
                node.set("schemaLocation", self._urls[document.includes[originals[node]]])
        for namespace in sorted(imported - {XS, document.namespace}):
            copy.insert(0, self._import(copy, namespace))
        return copy, originals

    def _import(self, schema: Node, namespace: str) -> Node:
        attributes = {"namespace": namespace, "schemaLocation": self._imports.get(namespace, "")}
        return etree.SubElement(
            schema, f"{{{XS}}}import", {name: text for name, text in attributes.items() if text}
        )

    def _indexes(self) -> dict[str, Node]:
        """libxml2 takes one file for each namespace, so each gets one that includes all of it."""
        entry = etree.Element(f"{{{XS}}}schema", targetNamespace="urn:all-namespaces")
        indexes = {ENTRY: entry}
        for namespace, url in self._imports.items():
            self._import(entry, namespace)
            target = {"targetNamespace": namespace} if namespace else {}
            indexes[url] = etree.Element(f"{{{XS}}}schema", target)
        for document, url in self._urls.items():
            if document.root.get("targetNamespace", "") == document.namespace:
                index = indexes[self._imports[document.namespace]]
                etree.SubElement(index, f"{{{XS}}}include", schemaLocation=url)
        return indexes


def _text(root: Node) -> str:
    etree.indent(root, space="")
    return etree.tostring(root, encoding="unicode") + "\n"
