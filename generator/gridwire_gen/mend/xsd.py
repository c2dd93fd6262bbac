"""A patch with which an XSD or a WSDL fits its recorded replies, in the common cases."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from lxml import etree

from .. import ir
from ..errors import Position
from ..ir.usage import reachable
from ..verify.locating import Location
from ..verify.report import Verdict
from ..verify.round_trip import Difference
from .xsd_text import SchemaText

_TYPES = {
    "boolean": "true|false",
    "decimal": r"-?(0|[1-9][0-9]*)(\.[0-9]+)?",
    "date": r"\d{4}-\d\d-\d\d",
    "dateTime": r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)",
}


def patch_for(verdict: Verdict) -> tuple[str, list[str]]:
    """The patch, and a line for each place that it leaves alone because requests have it too."""
    patcher = _Patcher(verdict)
    places: dict[object, list[Difference]] = {}
    for outcome in verdict.outcomes:
        for difference in outcome.differences if outcome.example.role != "request" else ():
            if difference.at:
                places.setdefault((difference.at.position, difference.at.type), []).append(
                    difference
                )
    for differences in places.values():
        patcher.mend(differences)
    why = "it is also sent, so widen it only if the operator takes that too"
    return patcher.patch(), [f"left {place}: {why}" for place in sorted(patcher.left)]


class _Patcher:
    def __init__(self, verdict: Verdict) -> None:
        self._api = api = verdict.named.api
        roots = [b.record for o in api.soap_operations for b in (o.request.root, *o.headers)]
        sent = [api.definitions[key] for key in reachable(api, roots)]
        # By position, since types share the declarations of their bases and groups.
        self._sent = {p.position for d in sent for p in (d, *getattr(d, "fields", ()))}
        self._texts: dict[Path, SchemaText] = {}
        self.left: set[str] = set()

    def mend(self, differences: list[Difference]) -> None:
        """Edit the one declaration that all these differences are at."""
        place, places = differences[0].place, [d.at for d in differences if d.at]
        definition = places[0].type and self._api.definition(places[0].type)
        missing = [d.at for d in differences if d.detail == "is required, but missing"]
        if missing and missing[0] and (found := self._find(place, missing[0].position)):
            text, node = found
            is_attribute = etree.QName(node).localname == "attribute"
            if etree.QName(node.getparent()).localname != "schema":
                text.set(node, *(("use", "optional") if is_attribute else ("minOccurs", "0")))
        if isinstance(definition, ir.Enumeration):
            self._add_values(place, definition, places)
        elif isinstance(definition, ir.Record):
            nodes = list(dict.fromkeys(at.node for at in places if etree.iselement(at.node)))
            self._add_attributes(place, definition, nodes)
            self._add_elements(place, definition, nodes)

    def _find(self, place: str, *positions: Position | None) -> tuple[SchemaText, Any] | None:
        """The declaration at the first position, unless requests depend on any of them."""
        if self._sent.intersection(positions):
            self.left.add(place)
        elif (first := positions[0]) and first.line:
            if first.file not in self._texts:
                self._texts[first.file] = SchemaText(first.file)
            if (node := self._texts[first.file].node_at(first)) is not None:
                return self._texts[first.file], node
        return None

    def _add_values(self, place: str, listed: ir.Enumeration, places: list[Location]) -> None:
        name, nodes = places[0].path[-1], [at.node for at in places if etree.iselement(at.node)]
        given = {node.get(name[1:]) if name[0] == "@" else node.text for node in nodes}
        texts = {" ".join(v.split()) if listed.collapse else v for v in given if v}
        values = sorted(texts - {each.value for each in listed.values})
        if values and (found := self._find(place, listed.position)):
            text, node = found
            for last in list(node.iter("{*}enumeration"))[-1:]:
                for value in values:
                    text.add_after(last, "enumeration", {"value": value})

    def _add_attributes(self, place: str, record: ir.Record, nodes: list[Any]) -> None:
        known = {field.name for field in record.fields if field.role is ir.Role.ATTRIBUTE}
        names = {name for node in nodes for name in node.attrib if "{" not in name} - known
        if names and not record.any_attribute and (found := self._find(place, record.position)):
            text, node = found
            holder = next(node.iter("{*}complexType"), node)
            holder = next(holder.iterfind("*/{*}extension"), holder)
            # A restriction may add nothing to its base.
            for name in sorted(names) if holder.find("*/{*}restriction") is None else ():
                type_ = text.built_in(holder, _type_of([node.get(name) for node in nodes]))
                text.add_last(holder, "attribute", {"name": name, "type": type_})

    def _add_elements(self, place: str, record: ir.Record, nodes: list[Any]) -> None:
        known = {f.name: f.position for f in record.fields if f.role is ir.Role.ELEMENT}
        if not known or any(field.role is ir.Role.CHOICE for field in record.fields):
            return
        for tag in dict.fromkeys(
            c.tag for n in nodes for c in n.iterchildren("*") if c.tag not in known
        ):
            seen = [child for node in nodes for child in node.iterchildren(tag)]
            earlier = {s.tag for child in seen for s in child.itersiblings(preceding=True)}
            neighbour = next((name for name in reversed(known) if name in earlier), None)
            beside = neighbour or next(iter(known))
            is_simple = not any(len(child) or child.attrib for child in seen)
            is_alike = ir.namespace_of(tag) == ir.namespace_of(beside)
            if (
                is_simple
                and is_alike
                and (found := self._find(place, known[beside], record.position))
            ):
                text, node = found
                if etree.QName(node.getparent()).localname not in ("sequence", "all"):
                    continue
                type_ = text.built_in(node, _type_of([child.text or "" for child in seen]))
                new = {"name": ir.local_name(tag), "type": type_, "minOccurs": "0"}
                repeats = len({child.getparent() for child in seen}) < len(seen)
                new |= {"maxOccurs": "unbounded"} if repeats else {}
                (text.add_after if neighbour else text.add_before)(node, "element", new)

    def patch(self) -> str:
        return "".join(text.patch() for text in self._texts.values())


def _type_of(texts: list[str | None]) -> str:
    given = [text for text in texts if text is not None]
    fitting = (name for name, form in _TYPES.items() if all(re.fullmatch(form, t) for t in given))
    return next(fitting, "string")
