"""The schema that a package hands to libxml2 in strict mode, and whether every message needs it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from xml.sax.saxutils import quoteattr

from ... import ir
from ..sources import Sources
from .documents import Documents
from .linking import ENTRY, LinkedSchemas
from .nodes import IDENTITY_CONSTRAINTS, XS, Document, Node, content_of, is_true, local_name, parse
from .verify import compiles

_UNCHECKED_TYPES = {f"{{{XS}}}{name}" for name in ("anyType", "ID", "IDREF", "IDREFS", "NOTATION")}


def validation_of(
    documents: Documents, implied: Iterable[Document], limits: Iterable[ir.Rule], sources: Sources
) -> ir.Validation:
    """`limits` are those that reading the simple types has left to libxml2."""
    rules = (*limits, *(rule for document in documents.schemas for rule in _rules_in(document)))
    always = bool(rules) or any(map(_has_unchecked_rules, documents.schemas))
    return ir.Validation(_files([*documents.schemas, *implied], sources), ENTRY, always, rules)


def _files(schemas: list[Document], sources: Sources) -> dict[str, str]:
    if len(schemas) == 1 and schemas[0].root.getparent() is None:
        # The package holds this file anyway, and one that needs no mending can serve as it is.
        text = sources.read(schemas[0].file, None)
        if "schemaLocation" not in text and "<!DOCTYPE" not in text and compiles({ENTRY: text}):
            return {ENTRY: text}
    return LinkedSchemas(schemas).texts


def _rules_in(document: Document) -> Iterator[ir.Rule]:
    for node in document.root.iter(f"{{{XS}}}*"):
        if local_name(node) in IDENTITY_CONSTRAINTS:
            yield ir.Rule(f"xs:{local_name(node)}", document.position(node), content_of(node))
        elif local_name(node) == "choice" and len(node) == 0 and node.get("minOccurs") != "0":
            yield ir.Rule("empty xs:choice", document.position(node), "nothing fits it")
        elif blocked := node.get("block") or node.get("blockDefault"):
            yield ir.Rule("block", document.position(node), " ".join(sorted(blocked.split())))


def _may_be_mixed(group: Node) -> bool:
    owner = next(group.iterancestors(f"{{{XS}}}complexType"), group.getroottree().getroot())
    holders = owner.iter() if local_name(owner) != "complexType" else (owner, *owner)
    return any(is_true(node.get("mixed")) for node in holders)


def _has_unchecked_rules(document: Document) -> bool:
    if document.is_built_in:
        return False
    uses_such_types = not _UNCHECKED_TYPES.isdisjoint(document.references(document.root))
    return uses_such_types or any(map(_is_unchecked, document.root.iter(f"{{{XS}}}*")))


def _is_unchecked(node: Node) -> bool:
    tag = local_name(node)
    if tag == "anyAttribute":
        return True
    if tag == "any":
        return node.get("processContents") != "skip"
    if tag == "element":
        has_type = {"type", "ref", "substitutionGroup"} & set(node.attrib) or any(
            local_name(child).endswith("Type") for child in node
        )
        return not has_type or "fixed" in node.attrib or is_true(node.get("abstract"))
    if tag == "all":
        # Among texts its elements are one list, which does not say that each is needed.
        return _may_be_mixed(node)
    if tag == "attribute":
        return node.get("ref") == "xml:id"
    return tag == "choice" and len(node) == 0


def declaration_of(record: ir.Record, name: str, types: Iterable[str | None]) -> Document:
    """A schema for a message that a WSDL implies. A field without a type is a global element."""
    children = []
    for field, type_ in zip(record.fields, types, strict=True):
        target = type_ or field.name
        namespace, local = ir.namespace_of(target), ir.local_name(target)
        prefix = f"xmlns:p={quoteattr(namespace)}" if namespace else ""
        attribute = f"name={quoteattr(field.name)} type" if type_ else "ref"
        reference = quoteattr(f"p:{local}" if namespace else local)
        children.append(f"<xs:element {prefix} {attribute}={reference}/>")
    namespace = ir.namespace_of(name)
    target = f"targetNamespace={quoteattr(namespace)}" if namespace else ""
    text = (
        f'<xs:schema xmlns:xs="{XS}" {target}>'
        f"<xs:element name={quoteattr(ir.local_name(name))}><xs:complexType><xs:sequence>"
        f"{''.join(children)}</xs:sequence></xs:complexType></xs:element></xs:schema>"
    )
    return Document(record.position.file, parse(text, record.position.file), namespace, True)
