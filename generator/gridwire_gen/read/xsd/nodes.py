"""The XML of a schema or WSDL, and the place where each of its nodes was written."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from lxml import etree

from ... import ir
from ...errors import InputError, Position

Node: TypeAlias = etree._Element

XS = "http://www.w3.org/2001/XMLSchema"
WSDL = "http://schemas.xmlsoap.org/wsdl/"
XML = "http://www.w3.org/XML/1998/namespace"

IDENTITY_CONSTRAINTS = ("key", "keyref", "unique")

_PROSE = (f"{{{XS}}}annotation", f"{{{WSDL}}}documentation")
_NOTES = (f"{{{XS}}}documentation", f"{{{WSDL}}}documentation")
_REFERENCES = ("base", "itemType", "memberTypes", "ref", "refer", "substitutionGroup", "type")
_LABELS = ("name", "ref", "value", "schemaLocation", "namespace")


@dataclass(eq=False)
class Document:
    """One `xs:schema` or `wsdl:definitions`."""

    file: Path
    root: Node
    namespace: str
    """Its target namespace, or for a schema without one that of the schema that includes it."""
    is_built_in: bool = False
    includes: dict[Node, Document] = field(default_factory=dict)
    """By `xs:include` or `xs:redefine`."""
    _pointers: dict[Node, str] = field(default_factory=dict)

    def position(self, node: Node) -> Position:
        if self.is_built_in:
            return Position(self.file)
        return Position(self.file, node.sourceline, self._pointer(node))

    def _pointer(self, node: Node) -> str:
        if node not in self._pointers:
            parent = node.getparent()
            above = "" if parent is None else self._pointer(parent)
            self._pointers[node] = f"{above}/{step_to(node)}"
        return self._pointers[node]

    def resolve(self, name: str, node: Node) -> str:
        """A `prefix:name` that was written on a node, as `{namespace}name`."""
        prefix, _, local = name.strip().rpartition(":")
        namespace = XML if prefix == "xml" else node.nsmap.get(prefix or None)
        if prefix and not namespace:
            remedy = f'add xmlns:{prefix}="..." to the top element'
            raise InputError(self.position(node), f"the prefix of {name} is not declared", remedy)
        if not namespace and not self.root.get("targetNamespace"):
            namespace = self.namespace
        return ir.qualified(namespace, local)

    def components(self) -> list[Node]:
        """The schema's global types, elements, attributes and groups."""
        redefined = self.root.findall(f"{{{XS}}}redefine/*[@name]")
        return [*self.root.findall("*[@name]"), *redefined]

    def name_of(self, component: Node) -> str:
        return ir.qualified(self.namespace, component.get("name", ""))

    def references(self, top: Node) -> set[str]:
        """The names that a node and those in it refer to, where their prefixes are declared."""
        return {
            self.resolve(name, node)
            for node in top.iter(f"{{{XS}}}*")
            for attribute, value in node.items()
            if attribute in _REFERENCES
            for name in value.split()
            if ":" not in name or name.partition(":")[0] in ("xml", *node.nsmap)
        }


@dataclass(frozen=True, slots=True)
class Origin:
    """Where something was written."""

    document: Document
    node: Node
    order: int = 0

    @property
    def position(self) -> Position:
        return self.document.position(self.node)

    @property
    def doc(self) -> str:
        notes = [note for prose in self.node.iterchildren(*_PROSE) for note in prose.iter(*_NOTES)]
        return "\n\n".join(" ".join("".join(note.itertext()).split()) for note in notes)

    def resolve(self, name: str) -> str:
        return self.document.resolve(name, self.node)

    def at(self, node: Node) -> Origin:
        """Another node of the same document."""
        return Origin(self.document, node)


def local_name(node: Node) -> str:
    return ir.local_name(str(node.tag))


def namespace_of(node: Node) -> str:
    return ir.namespace_of(str(node.tag))


def is_true(text: str | None) -> bool:
    return text in ("true", "1")


def remove(node: Node) -> None:
    if (parent := node.getparent()) is not None:
        parent.remove(node)


def step_to(node: Node) -> str:
    for label in _LABELS:
        if label in node.attrib:
            return f'{local_name(node)}[@{label}="{node.get(label)}"]'
    before = sum(1 for _ in node.itersiblings(str(node.tag), preceding=True))
    return f"{local_name(node)}[{before + 1}]" if before else local_name(node)


def standalone(node: Node) -> Node:
    """A copy that keeps every prefix in scope, also those used only in attribute values."""
    if node.getparent() is None:
        return deepcopy(node)
    return etree.fromstring(etree.tostring(node, with_tail=False), _parser())


def without_prose(node: Node) -> tuple[Node, dict[Node, Node]]:
    """A standalone copy, and for each node of the copy its original."""
    copy = standalone(node)
    originals = dict(zip(copy.iter(), node.iter(), strict=True))
    etree.strip_elements(copy, *_PROSE)
    return copy, originals


def content_of(*nodes: Node) -> str:
    """A text that is the same whatever the nodes' layout and documentation."""
    texts = (etree.tostring(without_prose(node)[0], encoding="unicode") for node in nodes)
    return "".join(etree.canonicalize(t, strip_text=True, rewrite_prefixes=True) for t in texts)


def parse(text: str, file: Path) -> Node:
    # Blank lines move behind the XML declaration, so that line numbers stay true.
    stripped = text.lstrip()
    blank_lines = "\n" * text[: len(text) - len(stripped)].count("\n")
    text = stripped.replace("?>", "?>" + blank_lines, 1) if stripped.startswith("<?xml") else text
    try:
        root = etree.fromstring(text.encode(), _parser())
    except etree.XMLSyntaxError as error:
        cause = f"not well-formed XML: {error.msg}"
        raise InputError(Position(file, error.lineno), cause, "correct the file") from None
    if root.getroottree().docinfo.doctype:
        line = text[: text.find("<!DOCTYPE")].count("\n") + 1
        raise InputError(Position(file, line), "a DOCTYPE is never read", "remove it")
    return root


def _parser() -> etree.XMLParser[Node]:
    return etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
