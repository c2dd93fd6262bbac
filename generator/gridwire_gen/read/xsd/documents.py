"""Loads a schema or WSDL with all that it imports."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from ... import ir
from ...errors import InputError, Position
from ..sources import MAP_IT, Sources, is_remote, normalized
from . import well_known
from .nodes import (
    WSDL,
    XS,
    Document,
    Node,
    content_of,
    local_name,
    parse,
    remove,
    standalone,
    without_prose,
)

_XSD_1_1 = (
    *("alternative", "assert", "assertion", "defaultOpenContent", "explicitTimezone"),
    "openContent",
)
_LAST_LINE = 65535
"""The highest line number that lxml lets us set."""
_DOCTYPE = re.compile(
    r"((?:\s|<\?.*?\?>|<!--.*?-->)*+)(<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)", re.DOTALL
)


class Documents:
    """A file that cannot be read is reported, and the others are still loaded."""

    def __init__(self, sources: Sources, entry: Path, payloads: Iterable[Path] = ()) -> None:
        self._sources = sources
        self._problems = sources.problems
        self._loaded: dict[tuple[Path, str], Document] = {}
        self._incomplete: set[str] = set()
        self._set_aside: set[str] = set()
        self.schemas: list[Document] = []
        self.definitions: list[Document] = []
        self._followed: defaultdict[Path, set[Path]] = defaultdict(set)
        self.entry = self._load(normalized(entry), "", None)
        self.payloads = [self._load(normalized(file), "", None) for file in payloads]
        self._add_well_known(entry)
        self._ask_for_missing_namespaces()
        if self._incomplete:
            declared = {d.name_of(node) for d in self.schemas for node in d.components()}
            self.set_aside(filter(self.lacks, self._references() - declared))

    def reached_from(self, document: Document) -> list[Document]:
        """The schemas in its file, and in all that it includes or imports."""
        files = [document.file]
        for file in files:
            files += self._followed[file].difference(files)
        return [schema for schema in self.schemas if schema.file in files]

    def lacks(self, name: str) -> bool:
        """Whether a problem that was reported explains why nothing has this name."""
        return name in self._set_aside or ir.namespace_of(name) in self._incomplete

    def set_aside(self, names: Iterable[str]) -> None:
        """Remove components with all that use them, so that only other problems are found."""
        components, users = defaultdict[str, list[Node]](list), defaultdict[str, list[str]](list)
        for document in self.schemas:
            for node in document.components():
                components[document.name_of(node)].append(node)
                for reference in document.references(node):
                    users[reference].append(document.name_of(node))
        pending = list(names)
        while pending:
            self._set_aside.add(name := pending.pop())
            pending += users.pop(name, ())
            for node in components.pop(name, ()):
                remove(node)

    def _ask_for_missing_namespaces(self) -> None:
        """An import need not name a file. That is a problem only if something in it is used."""
        known = {XS, "", *self._incomplete, *(document.namespace for document in self.schemas)}
        for document in self.schemas:
            for node in document.root.findall(f"{{{XS}}}import"):
                namespace = node.get("namespace", "")
                if namespace in known or node.get("schemaLocation"):
                    continue
                used = document.references(without_prose(document.root)[0])
                if namespace in map(ir.namespace_of, used):
                    cause = f"the import names no file for the schema of {namespace}"
                    error = InputError(document.position(node), cause, MAP_IT, setting="locations")
                    self._problems.refuse(error)
                    self._incomplete.add(namespace)
                    known.add(namespace)

    def _references(self) -> set[str]:
        return {name for document in self.schemas for name in document.references(document.root)}

    def _load(self, file: Path, including: str, wanted_at: Position | None) -> Document:
        root = self._parse(self._sources.read(file, wanted_at), file)
        key = (file, root.get("targetNamespace") or including)
        if key not in self._loaded:
            document = Document(file, root, key[1])
            if root.tag not in (f"{{{XS}}}schema", f"{{{WSDL}}}definitions"):
                cause = f"<{root.tag!s}> is neither an XML Schema nor WSDL 1.1"
                raise InputError(document.position(root), cause, "name an XSD or WSDL 1.1 file")
            self._loaded[key] = document
            (self._add_schema if local_name(root) == "schema" else self._add_definitions)(document)
        return self._loaded[key]

    def _parse(self, text: str, file: Path) -> Node:
        """A DOCTYPE is cut out unread. The W3C's own schemas have one, and need no waiver."""
        found = _DOCTYPE.match(text)
        if found is None:
            return parse(text, file)
        root = parse(found[1] + "\n" * found[2].count("\n") + text[found.end() :], file)
        if root.get("targetNamespace") not in well_known.SCHEMAS:
            position = Position(file, found[1].count("\n") + 1)
            self._problems.unsupported("DOCTYPE", position, " ".join(found[2].split()))
        return root

    def _follow(self, location: str, node: Node, holder: Document) -> Document | None:
        is_import = local_name(node) == "import"
        position = holder.position(node)
        with self._problems.collecting():
            file = self._sources.locate(location, holder.file, position)
            self._followed[holder.file].add(file)
            return self._load(file, "" if is_import else holder.namespace, position)
        self._incomplete.add(node.get("namespace", "") if is_import else holder.namespace)
        return None

    def _add_definitions(self, document: Document) -> None:
        for node in document.root.findall(f"{{{WSDL}}}import"):
            self._follow(node.get("location", ""), node, document)
        for node in document.root.findall(f"{{{WSDL}}}types/{{{XS}}}schema"):
            self._add_schema(Document(document.file, node, node.get("targetNamespace", "")))
        self.definitions.append(document)

    def _add_schema(self, document: Document) -> None:
        self.schemas.append(document)
        self._pass_over_xsd_1_1(document)
        well_known.admit_schemas_as_content(document)
        for node in list(document.root.iterchildren(f"{{{XS}}}include", f"{{{XS}}}redefine")):
            self._include(node, document)
        for node in document.root.findall(f"{{{XS}}}override"):
            self._override(node, document)
        for node in document.root.findall(f"{{{XS}}}import"):
            self._import(node, document)

    def _pass_over_xsd_1_1(self, document: Document) -> None:
        for node in list(document.root.iter(*(f"{{{XS}}}{name}" for name in _XSD_1_1))):
            name = local_name(node)
            self._problems.unsupported(f"xs:{name}", document.position(node), content_of(node))
            remove(node)

    def _override(self, node: Node, holder: Document) -> None:
        """libxml2 knows only XSD 1.0, so this becomes two includes: the rest, and what is new."""
        new = standalone(node)
        for copy, original in zip(new.iter(), node.iter(), strict=True):
            copy.sourceline = min(original.sourceline or 0, _LAST_LINE)  # type: ignore[misc]
        new.tag, node.tag, node[:] = holder.root.tag, f"{{{XS}}}include", []
        new.attrib.clear()
        new.attrib.update(dict(holder.root.attrib))
        self._include(node, holder)
        family = [holder.includes[node]] if node in holder.includes else []
        for document in family:
            family += [d for d in document.includes.values() if d not in (*family, holder)]
        old = {_sort_and_name(each): each for document in family for each in document.components()}
        for component in new.findall("*[@name]"):
            # One that overrides nothing has no effect.
            remove(old.get(_sort_and_name(component), component))
        node.addnext(include := node.makeelement(node.tag))
        holder.includes[include] = Document(holder.file, new, holder.namespace)
        self._add_schema(holder.includes[include])

    def _include(self, node: Node, holder: Document) -> None:
        included = self._follow(node.get("schemaLocation", ""), node, holder)
        if included and local_name(included.root) == "schema":
            holder.includes[node] = included
            return
        if included:
            cause = f"xs:{local_name(node)} names a WSDL"
            error = InputError(holder.position(node), cause, "name an XML Schema")
            self._problems.refuse(error)
        remove(node)

    def _import(self, node: Node, holder: Document) -> None:
        namespace, location = node.get("namespace", ""), node.get("schemaLocation", "")
        if not self._sources.has_location(location) and self._sources.has_location(namespace):
            location = namespace
        if namespace == XS or not location:
            return
        if namespace not in well_known.SCHEMAS or self._has_local_copy(location, node, holder):
            self._follow(location, node, holder)

    def _has_local_copy(self, location: str, node: Node, holder: Document) -> bool:
        if is_remote(location) and not self._sources.has_location(location):
            return False
        file = self._sources.locate(location, holder.file, holder.position(node))
        return self._sources.holds(file)

    def _add_well_known(self, entry: Path) -> None:
        """Each name is taken from the first local copy that has it, or else from our own."""
        parts = [(d, n) for d in self.definitions for n in d.root.iter(f"{{{WSDL}}}part")]
        used = {ir.namespace_of(name) for name in self._references()}
        used |= {node.nsmap.get(node.get("type", "").partition(":")[0], "") for _, node in parts}
        for namespace, text in well_known.SCHEMAS.items():
            if namespace in used:
                self.schemas.append(Document(entry, parse(text, entry), namespace, True))
            first: dict[tuple[str, str], Node] = {}
            for document in (d for d in self.schemas if d.namespace == namespace):
                for node in document.components():
                    if first.setdefault(_sort_and_name(node), node) is not node:
                        remove(node)


def _sort_and_name(component: Node) -> tuple[str, str]:
    sort = local_name(component)
    return "type" if sort.endswith("Type") else sort, component.get("name", "")
