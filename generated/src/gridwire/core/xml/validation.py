"""Strict mode's last step, for the rules of a schema that no one type's codec can check.

libxml2 judges keys, `block`, wildcards and the like. It does not resolve IDREFs, so IDs are
checked here.
"""

from __future__ import annotations

import re
import threading
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from lxml import etree

from ..model import XmlElement
from ..place import Place, check_of, quoted, report
from .elements import Choice
from .members import Record
from .parsing import Node, local_name, namespace_of, tag_of

_UNDECLARED = re.compile(r"'([^']*)': No matching global \w+ declaration .* strict wildcard")


@dataclass(kw_only=True)
class Rules:
    schema: Path
    """The generator has seen to it that this file refers only to others in its folder."""
    always: bool = False
    """Otherwise the codecs check everything, except what an `xsi:type` may bring in."""
    ids: Mapping[type, Sequence[str]] = field(default_factory=dict)
    """By model: the fields of type `xs:ID`."""
    references: Mapping[type, Sequence[str]] = field(default_factory=dict)
    """By model: the fields of type `xs:IDREF`."""
    secrets: Collection[str] = ()
    """The elements and attributes whose values no error may quote."""


class Validator:
    def __init__(
        self, rules: Rules, records: Mapping[type, Record], namespaces: Collection[str]
    ) -> None:
        self._rules = rules
        self._records = records
        self._namespaces = namespaces
        self._lock = threading.Lock()

    def is_needed(self, xml: bytes | str, at: Place) -> bool:
        """Faults that the codecs have found would only be repeated in other words."""
        if not check_of(at).strict or check_of(at).faults:
            return False
        return self._rules.always or (":type" in xml if isinstance(xml, str) else b":type" in xml)

    def check(self, node: Node, message: object, at: Place) -> None:
        if self._rules.ids or self._rules.references:
            self._check_ids(message, at)
        if check_of(at).faults:
            return
        with self._lock:  # A schema has one log of errors.
            self._schema.validate(node)
            errors = list(self._schema.error_log.filter_from_errors())
        if not check_of(at).is_reading:
            errors = [error for error in errors if not self._is_foreign(error.message)]
        places = _Places(self._records, node, message, at)
        secrets = sorted(self._secrets_in(node), key=len, reverse=True) if errors else []
        for error in errors:
            text = re.sub(r"\{[^{}]*\}(?=\w)", "", error.message).rstrip(". ")
            for secret in secrets:
                text = text.replace(f"'{secret}'", "'***'")
            report(places.of(error.path or ""), text)

    @cached_property
    def _schema(self) -> etree.XMLSchema:
        return etree.XMLSchema(file=self._rules.schema.absolute().as_uri())

    def _is_foreign(self, error: str) -> bool:
        """What a strict wildcard holds may be sent if only the receiver has its schema."""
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
        kept += [str(extra) for value, _ in values for extra in getattr(value, "extra", ())]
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


def _record_of(value: object, records: Mapping[type, Record]) -> Record | None:
    return next((records[model] for model in type(value).__mro__ if model in records), None)


class _Places:
    """From libxml2's paths, such as `/*/a:Bid[2]`, to places in the model."""

    def __init__(self, records: Mapping[type, Record], root: Node, message: object, at: Place):
        self._records = records
        self._found: dict[str, tuple[Node, object, Place]] = {"": (root, message, at)}
        self._opened: set[str] = set()

    def of(self, path: str) -> Place:
        """The nearest place above it, if the model has none for the element."""
        above = ""
        for step in path.split("/")[2:]:
            if above not in self._opened:
                self._open(above)
            below = f"{above}/{step if step.endswith(']') else step + '[1]'}"
            if below not in self._found:
                break
            above = below
        return self._found[above][2]

    def _open(self, path: str) -> None:
        self._opened.add(path)
        node, value, at = self._found[path]
        record = _record_of(value, self._records)
        if record and record.whole:
            value, at = getattr(value, record.whole.name), (at, record.whole.name)
            record = _record_of(value, self._records)
        members = {tag: m for m in record.children for tag in m.tags} if record else {}
        counts: dict[object, int] = {}
        for number, child in enumerate(node, 1):
            member = members.get(tag_of(child))
            name = f"{child.prefix or ''}:{local_name(tag_of(child))}".lstrip(":")
            counts |= {key: counts.get(key, 0) + 1 for key in (member, name)}
            if member is None:
                continue
            inner = getattr(value, member.name)
            here: Place = (at, member.name)
            choice, index = member.codec, counts[member] - 1
            # Texts and unknown elements would count as items too.
            is_plain = not (isinstance(choice, Choice) and (choice.mixed or choice.wildcard))
            if member.many and is_plain and index < len(inner):
                inner, here = inner[index], (here, index)
            for step in (f"*[{number}]", f"{name}[{counts[name]}]"):
                self._found[f"{path}/{step}"] = child, inner, here
