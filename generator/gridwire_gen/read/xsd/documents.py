"""Loads a schema or WSDL with all that it imports, as xsdata's objects with their source nodes."""

from __future__ import annotations

import re
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from lxml import etree
from xsdata.codegen.parsers import DefinitionsParser
from xsdata.exceptions import ConverterError, ParserError
from xsdata.formats.dataclass.parsers.config import ParserConfig
from xsdata.formats.dataclass.parsers.handlers import LxmlEventHandler
from xsdata.models import wsdl, xsd

from ... import ir
from ...errors import InputError, Position
from ..sources import Sources, is_remote, normalized

Node: TypeAlias = etree._Element

XS = "http://www.w3.org/2001/XMLSchema"
WSDL = "http://schemas.xmlsoap.org/wsdl/"
XML = "http://www.w3.org/XML/1998/namespace"

_UNSUPPORTED = (
    *("alternative", "assert", "assertion", "defaultOpenContent", "explicitTimezone"),
    *("key", "keyref", "openContent", "override", "redefine", "unique"),
)
_DOCTYPE = re.compile(
    r"((?:\s|<\?.*?\?>|<!--.*?-->)*+)(<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)", re.DOTALL
)
_XML_ATTRIBUTES = f"""<schema xmlns="{XS}" targetNamespace="{XML}">
<attribute name="lang" type="string"/><attribute name="space" type="NCName"/>
<attribute name="base" type="anyURI"/><attribute name="id" type="NCName"/></schema>"""


@dataclass(eq=False)
class Document:
    """One `xs:schema` or `wsdl:definitions`."""

    file: Path
    root: Node
    namespace: str
    """Its target namespace, or for a schema without one that of the schema that includes it."""
    includes: dict[Node, Document] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Origin:
    """Where one of xsdata's objects was written."""

    document: Document
    node: Node
    order: int

    @property
    def position(self) -> Position:
        return Position(self.document.file, self.node.sourceline)

    @property
    def doc(self) -> str:
        notes = self.node.findall(f"{{{XS}}}annotation/{{{XS}}}documentation")
        notes += self.node.findall(f"{{{WSDL}}}documentation")
        return "\n\n".join(" ".join("".join(note.itertext()).split()) for note in notes)

    def resolve(self, name: str) -> str:
        """A `prefix:name` that was written here, as `{namespace}name`."""
        prefix, _, local = name.strip().rpartition(":")
        namespace = XML if prefix == "xml" else self.node.nsmap.get(prefix or None)
        if prefix and not namespace:
            raise InputError(self.position, f"the prefix of {name} is not declared")
        if not namespace and not self.document.root.get("targetNamespace"):
            namespace = self.document.namespace
        return ir.qualified(namespace, local)


@dataclass
class _Parser(DefinitionsParser):
    """Notes which source node each object came from, which xsdata forgets."""

    found: list[tuple[object, int]] = field(default_factory=list)

    def end(self, queue: Any, objects: Any, qname: str, text: Any, tail: Any) -> Any:
        order = self.indices[-1] - 1
        parsed = super().end(queue, objects, qname, text, tail)
        self.found.append((parsed, order))
        return parsed


class Documents:
    def __init__(self, sources: Sources, entry: Path) -> None:
        self._sources = sources
        self._loaded: dict[tuple[Path, str], Document] = {}
        self._origins: dict[int, tuple[object, Origin]] = {}
        self.schemas: dict[Document, xsd.Schema] = {}
        self.definitions: list[wsdl.Definitions] = []
        self._load(normalized(entry), "", None)

    def origin(self, parsed: object) -> Origin:
        return self._origins[id(parsed)][1]

    def _load(self, file: Path, including: str, wanted_at: Position | None) -> Document:
        root = _parse(self._without_doctype(self._sources.read(file, wanted_at), file), file)
        key = (file, root.get("targetNamespace") or including)
        if key not in self._loaded:
            document = self._loaded[key] = Document(file, root, key[1])
            if root.tag == f"{{{XS}}}schema":
                self._add_schema(document)
            elif root.tag == f"{{{WSDL}}}definitions":
                self._add_definitions(document)
            else:
                cause = f"<{root.tag!s}> is neither an XML Schema nor WSDL 1.1"
                raise InputError(Position(file, root.sourceline), cause)
        return self._loaded[key]

    def _without_doctype(self, text: str, file: Path) -> str:
        """The W3C's own schemas have one. Waived, it is cut out unread."""
        found = _DOCTYPE.match(text)
        if found is None:
            return text
        self._sources.unsupported("DOCTYPE", Position(file, found[1].count("\n") + 1))
        return found[1] + "\n" * found[2].count("\n") + text[found.end() :]

    def _follow(self, location: str, node: Node, holder: Document, including: str = "") -> Document:
        position = Position(holder.file, node.sourceline)
        return self._load(
            self._sources.locate(location, holder.file, position), including, position
        )

    def _add_definitions(self, document: Document) -> None:
        for node in document.root.findall(f"{{{WSDL}}}import"):
            self._follow(node.get("location", ""), node, document)
        for node in document.root.findall(f"{{{WSDL}}}types/{{{XS}}}schema"):
            self._add_schema(Document(document.file, node, node.get("targetNamespace", "")))
        for node in document.root.iterfind(f".//*[@{{{WSDL}}}required]"):
            if node.get(f"{{{WSDL}}}required") in ("true", "1"):
                construct = f"required extension {etree.QName(node).localname}"
                self._sources.unsupported(construct, Position(document.file, node.sourceline))
        self.definitions.append(self._bind(document, wsdl.Definitions))

    def _add_schema(self, document: Document) -> None:
        for node in list(document.root.iter(*(f"{{{XS}}}{name}" for name in _UNSUPPORTED))):
            name = etree.QName(node).localname
            self._sources.unsupported(f"xs:{name}", Position(document.file, node.sourceline))
            if name in ("redefine", "override"):
                # Waived, it still brings in the other schema, unchanged.
                node.tag, node[:] = f"{{{XS}}}include", []
            elif (parent := node.getparent()) is not None:
                parent.remove(node)
        self.schemas[document] = self._bind(document, xsd.Schema)
        for node in document.root.findall(f"{{{XS}}}include"):
            location = node.get("schemaLocation", "")
            document.includes[node] = self._follow(location, node, document, document.namespace)
        for node in document.root.findall(f"{{{XS}}}import"):
            self._import(node, document)

    def _import(self, node: Node, holder: Document) -> None:
        namespace, location = node.get("namespace", ""), node.get("schemaLocation", "")
        if not self._sources.has_location(location) and self._sources.has_location(namespace):
            location = namespace
        is_local = location and (self._sources.has_location(location) or not is_remote(location))
        if namespace == XML and not is_local:
            if not any(document.namespace == XML for document in self.schemas):
                self._add_schema(Document(holder.file, _parse(_XML_ATTRIBUTES, holder.file), XML))
        elif location:
            self._follow(location, node, holder)

    def _bind(self, document: Document, kind: type[Any]) -> Any:
        copy = standalone(document.root)
        originals = dict(zip(copy.iter(), document.root.iter(), strict=True))
        # Prose is read from the source nodes, and a WSDL's schemas are bound one by one.
        prose = (f"{{{XS}}}annotation", f"{{{WSDL}}}documentation")
        etree.strip_elements(copy, *prose, f"{{{WSDL}}}types", with_tail=False)
        nodes = [originals[node] for node in copy.iter()]
        parser = _Parser(
            handler=LxmlEventHandler, config=ParserConfig(fail_on_converter_warnings=True)
        )
        try:
            parsed = parser.parse(copy, kind)
        except (ParserError, ConverterError, TypeError, ValueError) as error:
            node = nodes[(parser.indices or [1])[-1] - 1]
            cause = (
                f"<{etree.QName(node).localname}> is not valid here: {' '.join(str(error).split())}"
            )
            raise InputError(Position(document.file, node.sourceline), cause) from None
        for item, order in parser.found:
            self._origins.setdefault(id(item), (item, Origin(document, nodes[order], order)))
        return parsed


def standalone(node: Node) -> Node:
    """A copy that keeps every prefix in scope, also those used only in attribute values."""
    return (
        deepcopy(node)
        if node.getparent() is None
        else etree.fromstring(etree.tostring(node, with_tail=False))
    )


def _parse(text: str, file: Path) -> Node:
    # Blank lines move behind the XML declaration, so that line numbers stay true.
    stripped = text.lstrip()
    blank_lines = "\n" * text[: len(text) - len(stripped)].count("\n")
    text = stripped.replace("?>", "?>" + blank_lines, 1) if stripped.startswith("<?xml") else text
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(
            Position(file, error.lineno), f"not well-formed XML: {error.msg}"
        ) from None
    if root.getroottree().docinfo.doctype:
        line = text[: text.find("<!DOCTYPE")].count("\n") + 1
        raise InputError(Position(file, line), "a DOCTYPE is never read; remove it")
    return root
