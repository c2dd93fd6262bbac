"""Has libxml2 compile the schemas, so that the modules after this one see only valid ones."""

from __future__ import annotations

from typing import Any

from lxml import etree

from ...errors import InputError, Position
from .documents import XS, Document, Documents, Node, standalone


class _InMemory(etree.Resolver):
    def __init__(self, texts: dict[str, bytes]) -> None:
        self._texts = texts

    def resolve(self, url: Any, public_id: Any, context: Any) -> Any:
        return self.resolve_string(self._texts.get(url, b"<none/>"), context, base_url=url)


def verify(documents: Documents) -> etree.XMLSchema:
    urls = {document: f"schema:{n}" for n, document in enumerate(documents.schemas)}
    # libxml2 takes one file per imported namespace, so each gets one that includes all of it.
    namespaces = {d.namespace: f"namespace:{n}" for n, d in enumerate(documents.schemas)}
    texts = {url: _relinked(document, urls, namespaces) for document, url in urls.items()}
    everything = etree.Element(f"{{{XS}}}schema", targetNamespace="urn:all-namespaces")
    for namespace, url in namespaces.items():
        whole = etree.Element(
            f"{{{XS}}}schema", {"targetNamespace": namespace} if namespace else {}
        )
        for document in urls:
            if document.root.get("targetNamespace", "") == document.namespace == namespace:
                etree.SubElement(whole, f"{{{XS}}}include", schemaLocation=urls[document])
        texts[url] = etree.tostring(whole)
        attributes = {"namespace": namespace} if namespace else {}
        etree.SubElement(everything, f"{{{XS}}}import", attributes, schemaLocation=url)
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_InMemory(texts))
    try:
        return etree.XMLSchema(etree.fromstring(etree.tostring(everything), parser))
    except etree.XMLSchemaParseError as error:
        first = next(iter(error.error_log.filter_from_errors()))
        culprit = next((d for d, url in urls.items() if url == first.filename), next(iter(urls)))
        line = _source_line(culprit, texts[urls[culprit]], first.line)
        cause = first.message.replace(f"{{{XS}}}", "xs:")
        raise InputError(Position(culprit.file, line), f"not a valid schema: {cause}") from None


def _relinked(document: Document, urls: dict[Document, str], namespaces: dict[str, str]) -> bytes:
    copy = standalone(document.root)
    for original, node in zip(document.root, copy, strict=True):
        if original in document.includes:
            included = document.includes[original]
            if included not in urls:
                position = Position(document.file, original.sourceline)
                raise InputError(position, "xs:include must name an XML Schema")
            node.set("schemaLocation", urls[included])
        elif node.tag == f"{{{XS}}}import":
            node.attrib.pop("schemaLocation", None)
            if node.get("namespace", "") in namespaces:
                node.set("schemaLocation", namespaces[node.get("namespace", "")])
    for node in copy.iter(f"{{{XS}}}*"):
        # A line for each element, so that an error's line tells which one it is.
        node.text = (node.text or "") + "\n"
        node.tail = None if node is copy else (node.tail or "") + "\n"
    return etree.tostring(copy)


def _source_line(document: Document, text: bytes, line: int) -> int | None:
    pairs: zip[tuple[Node, Node]] = zip(
        etree.fromstring(text).iter(), document.root.iter(), strict=True
    )
    original = next(
        (original for copy, original in pairs if copy.sourceline == line), document.root
    )
    return original.sourceline
