"""Strict mode's last step, for the rules of a schema that no one type's codec can check.

libxml2 judges keys, `block`, wildcards and the like. It does not resolve IDREFs, so IDs are
checked here.
"""

from __future__ import annotations

import re
import threading
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree

from ..codec.place import Check, Place, check_of, quoted, report
from ..lazy import cached_property
from ..model import XmlElement, XmlModel
from ..scalars.base import Scalar
from ..schema.members import Member
from ..schema.names import local_name, namespace_of
from ..schema.records import XmlRecord
from .parsing import XSI_TYPE, Node, tag_of
from .prefixes import resolve
from .qnames import QualifiedName

_UNDECLARED = re.compile(r"'([^']*)': No matching global \w+ declaration .* strict wildcard")
_NOT_FIXED = re.compile(
    r"actual value '(.*)' does not match the fixed value constraint '(.*)'", re.S
)


@dataclass(kw_only=True)
class Rules:
    schema: Path
    """The XSD for libxml2. The generator has checked that it refers only to files in its folder."""
    always: bool = False
    """Whether every message needs libxml2, or only one with an `xsi:type` or `xsi:nil`."""
    ids: Mapping[type, Sequence[str]] = field(default_factory=dict)
    """Each model's fields of type `xs:ID`."""
    references: Mapping[type, Sequence[str]] = field(default_factory=dict)
    """Each model's fields of type `xs:IDREF`."""
    renamed: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """The name in `schema` of a payload's type whose own was taken, by (element, own name)."""
    secrets: Collection[str] = ()
    """The elements and attributes whose values no error may quote."""


class Validator:
    def __init__(
        self, rules: Rules, records: Mapping[type, XmlRecord], namespaces: Collection[str]
    ) -> None:
        self._rules = rules
        self._records = records
        self._namespaces = namespaces
        self._lock = threading.Lock()

    def is_needed(self, xml: bytes | str, at: Place) -> bool:
        """Whether to ask libxml2. It would only repeat the faults that the codecs have found."""
        if not check_of(at).strict or check_of(at).faults:
            return False
        if self._rules.always:
            return True
        # The writers put an `xsi:nil` only where it belongs.
        return ":type" in xml if isinstance(xml, str) else b":type" in xml or b":nil" in xml

    def check(self, node: Node, message: object, at: Place) -> None:
        if self._rules.ids or self._rules.references:
            self._check_ids(message, at)
        if check_of(at).faults:
            return
        if self._rules.renamed:
            self._rename_types(node)
        with self._lock:  # A schema has one log of errors.
            self._schema.validate(node)
            errors = list(self._schema.error_log.filter_from_errors())
        if not check_of(at).is_reading:
            errors = [error for error in errors if not self._is_foreign(error.message)]
        places = _Places(self._records, node, message, at)
        secrets = sorted(self._secrets_in(node), key=len, reverse=True) if errors else []
        for error in errors:
            found = places.of(error.path or "")
            if _is_fixed_value_respelled(error.message, found.scalar):
                continue
            text = re.sub(r"\{[^{}]*\}(?=\w)", "", error.message).rstrip(". ")
            for secret in secrets:
                text = text.replace(f"'{secret}'", "'***'")
            report(found.at, text)

    @cached_property
    def _schema(self) -> etree.XMLSchema:
        return etree.XMLSchema(file=self._rules.schema.absolute().as_uri())

    def _rename_types(self, root: Node) -> None:
        renamed = self._rules.renamed
        for payload in root.iter(*{tag for tag, _ in renamed}):
            for node in payload.iterfind(f".//*[@{XSI_TYPE}]"):
                name = node.get(XSI_TYPE, "")
                if new := renamed.get((tag_of(payload), resolve(name, node))):
                    node.set(XSI_TYPE, "".join(name.rpartition(":")[:2]) + new)

    def _is_foreign(self, error: str) -> bool:
        """Whether the error is about a wildcard's content, whose schema only the receiver has."""
        found = _UNDECLARED.search(error)
        return found is not None and namespace_of(found[1]) not in self._namespaces

    def _secrets_in(self, root: Node) -> Iterator[str]:
        for node in root.iter() if self._rules.secrets else ():
            for name, text in [(tag_of(node), node.text), *node.items()]:
                if local_name(str(name)) in self._rules.secrets and text and text.strip():
                    yield from (text, " ".join(text.split()))

    def _check_ids(self, message: object, at: Place) -> None:
        values = list(self._values(message, at))
        ids: set[str] = set()
        for name, here in _texts(values, self._rules.ids):
            if name in ids:
                report(here, f"the ID {quoted(name)} is used twice")
            ids.add(name)
        # What is kept as XML may hold further IDs, of types that are not known here.
        kept = [value.xml for value, _ in values if isinstance(value, XmlElement)]
        kept += [str(extra) for value, _ in values for extra in getattr(value, "extra", ()) or ()]
        for name, here in _texts(values, self._rules.references):
            if name not in ids and not any(name in xml for xml in kept):
                report(here, f"nothing in the message has the ID {quoted(name)}")

    def _values(self, value: object, at: Place) -> Iterator[tuple[object, Place]]:
        yield value, at
        if isinstance(value, list | tuple):
            for index, item in enumerate(value):
                yield from self._values(item, (at, index))
        elif record := _record_of(value, self._records):
            for member in record.members:
                yield from self._values(getattr(value, member.name), (at, member.name))


def _is_fixed_value_respelled(error: str, scalar: Scalar[Any] | None) -> bool:
    """libxml2 compares an element's text with its fixed value, where it should compare values."""
    found = _NOT_FIXED.search(error)
    if found is None or scalar is None:
        return False
    trial = Check(strict=False)
    # The codec of a name knows its fixed value, with the namespace.
    is_equal = scalar.parse(found[1], trial) == scalar.parse(found[2], trial) and not trial.faults
    return is_equal or isinstance(scalar, QualifiedName)


def _texts(
    values: list[tuple[object, Place]], fields: Mapping[type, Sequence[str]]
) -> Iterator[tuple[str, Place]]:
    for value, at in values:
        for name in (name for model in type(value).__mro__ for name in fields.get(model, ())):
            pending = [getattr(value, name)]
            for item in pending:
                if isinstance(item, list | tuple):
                    pending += item
                elif isinstance(item, str):
                    yield item.strip(), (at, name)


def _record_of(value: object, records: Mapping[type, XmlRecord]) -> XmlRecord | None:
    return next((records[model] for model in type(value).__mro__ if model in records), None)


class _Found(NamedTuple):
    node: Node
    record: XmlRecord | None
    value: object
    scalar: Scalar[Any] | None
    """The codec of the element's text."""
    at: Place


class _Places:
    """Translates libxml2's paths, such as `/*/a:Bid[2]`, to places in the model."""

    def __init__(
        self, records: Mapping[type, XmlRecord], root: Node, message: object, at: Place
    ) -> None:
        self._records = records
        self._found = {"": self._described(root, message, None, at)}
        self._opened: set[str] = set()

    def of(self, path: str) -> _Found:
        """The element at a path or, if the model has no place for it, the nearest one above."""
        above = ""
        for step in path.split("/")[2:]:
            if above not in self._opened:
                self._open(above)
            below = f"{above}/{step if step.endswith(']') else step + '[1]'}"
            if below not in self._found:
                return self._found[above]._replace(scalar=None)
            above = below
        return self._found[above]

    def _described(self, node: Node, value: object, member: Member | None, at: Place) -> _Found:
        record = _record_of(value, self._records)
        if record and (whole := record.whole):
            return self._described(node, getattr(value, whole.name), whole, (at, whole.name))
        holder = record.text if record else member
        return _Found(node, record, value, holder.scalar if holder else None, at)

    def _open(self, path: str) -> None:
        self._opened.add(path)
        node, record, value, _, at = self._found[path]
        members = {tag: m for m in record.children for tag in m.tags} if record else {}
        items = {m: _known_items(getattr(value, m.name)) for m in members.values() if m.many}
        namesakes = Counter[str]()
        for number, child in enumerate(node, 1):
            name = f"{child.prefix or ''}:{local_name(tag_of(child))}".lstrip(":")
            namesakes[name] += 1
            if (member := members.get(tag_of(child))) is None:
                continue
            inner = getattr(value, member.name)
            here: Place = (at, member.name)
            if member.many and (item := next(items[member], None)):
                inner, here = item[1], (here, item[0])
            found = self._described(child, inner, member, here)
            self._found[f"{path}/*[{number}]"] = self._found[
                f"{path}/{name}[{namesakes[name]}]"
            ] = found


def _known_items(items: Sequence[object]) -> Iterator[tuple[int, object]]:
    """A list's items with their indexes. Texts and kept XML between models are left out."""
    has_models = any(isinstance(item, XmlModel) for item in items)
    for index, item in enumerate(items):
        if not (has_models and isinstance(item, str | XmlElement)):
            yield index, item
