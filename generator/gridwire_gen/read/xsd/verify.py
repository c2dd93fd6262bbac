"""Has libxml2 compile the schemas, so that the modules after this one see only valid ones."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lxml import etree

from ...errors import InputError
from ..problems import Problems
from .documents import Documents
from .linking import ENTRY, LinkedSchemas
from .nodes import IDENTITY_CONSTRAINTS, XS, Node, Origin, content_of, local_name, remove

_MOST_IN_GROUP = 10_000
_REMEDIES = {
    "does not resolve": "correct the name, or include or import the schema that declares it",
    "no corresponding namespace declaration": "declare the prefix on the top element",
    "does already exist": "rename or remove one of the two",
    "Duplicate attribute use": "declare it once, and reach each attribute group in only one way",
    "not determinist": "make sure that no element can match two parts of the content model",
}


class _InMemory(etree.Resolver):
    def __init__(self, texts: Mapping[str, str]) -> None:
        self._texts = texts

    def resolve(self, url: Any, public_id: Any, context: Any) -> Any:
        return self.resolve_string(self._texts.get(url, "<none/>"), context, base_url=url)


def verify(documents: Documents, problems: Problems) -> None:
    """libxml2 stops after a stage with errors, so it runs again without the faulty components."""
    _refuse_huge_groups(documents)
    while errors := _errors(LinkedSchemas(documents.schemas)):
        if keys := {key: origin for origin in errors if (key := _key_around(origin)) is not None}:
            for key, origin in keys.items():
                construct, why = f"xs:{local_name(key)}", errors[origin].rstrip(". ")
                problems.unsupported(construct, origin.position, content_of(key), why=why)
                remove(key)
            continue
        for origin, message in errors.items():
            remedy = next((r for words, r in _REMEDIES.items() if words in message), "correct it")
            cause = message.replace(f"{{{XS}}}", "xs:").rstrip(". ")
            problems.refuse(InputError(origin.position, f"not a valid schema: {cause}", remedy))
        faulty = [name for origin in errors if (name := _component_around(origin))]
        if not faulty:
            problems.stop_if_refused()
        documents.set_aside(faulty)


def _refuse_huge_groups(documents: Documents) -> None:
    """libxml2 writes out each use of a group, so a few lines of them can fill the memory."""
    groups = {
        (node.tag, document.name_of(node)): Origin(document, node)
        for document in documents.schemas
        for node in document.components()
        if local_name(node) in ("group", "attributeGroup")
    }
    sizes: dict[Node, int] = {}

    def size(origin: Origin) -> int:
        node = origin.node
        if node not in sizes and local_name(node) not in ("element", "attribute", "annotation"):
            sizes[node] = 1  # In case it contains itself.
            names = origin.document.references(node) if node.get("ref") else ()
            used = [groups[node.tag, name] for name in names if (node.tag, name) in groups]
            sizes[node] += sum(map(size, [*used, *map(origin.at, node)]))
        return sizes.get(node, 1)

    for group in groups.values():
        if size(group) > _MOST_IN_GROUP:
            cause = f"with the groups in it written out, this one has over {_MOST_IN_GROUP:,} nodes"
            raise InputError(group.position, cause, "repeat a group with maxOccurs")


def compiles(texts: Mapping[str, str]) -> bool:
    try:
        compiled(texts)
    except etree.LxmlError:
        return False
    return True


def compiled(texts: Mapping[str, str]) -> etree.XMLSchema:
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_InMemory(texts))
    return etree.XMLSchema(etree.fromstring(texts[ENTRY].encode(), parser))


def _errors(linked: LinkedSchemas) -> dict[Origin, str]:
    try:
        compiled(linked.texts)
    except etree.XMLSchemaParseError as error:
        found: dict[Origin, str] = {}
        for entry in error.error_log.filter_from_errors():
            # Further messages about one node say the same in other words.
            found.setdefault(linked.origin(entry.filename, entry.path or ""), entry.message)
        return found or {linked.origin("", ""): str(error)}
    return {}


def _key_around(origin: Origin) -> Node | None:
    """A schema can do without an identity constraint, so a faulty one may be waived."""
    around = (origin.node, *origin.node.iterancestors())
    return next((node for node in around if local_name(node) in IDENTITY_CONSTRAINTS), None)


def _component_around(origin: Origin) -> str | None:
    around = {origin.node, *origin.node.iterancestors()}
    document = origin.document
    return next((document.name_of(node) for node in document.components() if node in around), None)
