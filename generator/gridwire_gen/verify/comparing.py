"""Compares a message with what was written from it, and with the values that an index states.

It uses lxml and `json` alone, so that it shares no mistake with the codecs.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal, InvalidOperation
from typing import Any, TypeAlias

from lxml import etree

from .locating import XSI, Step, steps_of

Aliases: TypeAlias = Collection[tuple[str, str]]
"""Each XML alias, with its main name."""
Mismatch: TypeAlias = tuple[tuple[Step, ...], str]
"""A path in a message, and what is wrong there."""

_HINTS = (f"{XSI}schemaLocation", f"{XSI}noNamespaceSchemaLocation")
_ENVELOPES = (
    "http://schemas.xmlsoap.org/soap/envelope/",
    "http://www.w3.org/2003/05/soap-envelope",
)
_TRUTHS = {"true": "1", "false": "0"}


def xml_message(data: bytes) -> Any:
    """The message's own element, out of any envelope. None if there is none."""
    parser = etree.XMLParser(
        resolve_entities=False, remove_comments=True, remove_pis=True, huge_tree=True
    )
    try:
        root = etree.fromstring(data.lstrip(), parser)
    except etree.XMLSyntaxError:
        return None
    name = etree.QName(root)
    if name.localname == "Envelope" and name.namespace in _ENVELOPES:
        return root.find(f"{{{name.namespace}}}Body/*")
    return root


def json_message(data: bytes) -> object:
    try:
        return json.loads(data, parse_float=Decimal)
    except (ValueError, RecursionError):
        return None


def _undo_aliases(given: Any, written: Any, aliases: Aliases) -> None:
    """Where `given` has an alias and `written` its main name, give `given` that name too."""
    for alias, name in aliases:
        for key in [key for key in given.attrib if etree.QName(key).localname == alias]:
            if name in _attributes(written) and key not in written.attrib:
                given.set(name, given.attrib.pop(key))
        if written.find(f"{{*}}{alias}") is None and written.find(f"{{*}}{name}") is not None:
            for child in given.findall(f"{{*}}{alias}"):
                child.tag = name


def xml_changes(
    given: Any, written: Any, aliases: Aliases = (), steps: tuple[Step, ...] = ()
) -> Iterator[Mismatch]:
    """Prefixes and indentation do not count, nor namespaces, which strict reading checks."""
    _undo_aliases(given, written, aliases)
    was, now = _attributes(given), _attributes(written)
    for name in sorted(was.keys() | now.keys()):
        if not _is_same_text(was.get(name), now.get(name)):
            yield (*steps, f"@{name}"), _changed(was.get(name), now.get(name))
    if not _is_same_text(_text(given), _text(written)):
        yield steps, _changed(_text(given), _text(written))
    names, new_names = ([etree.QName(c).localname for c in node] for node in (given, written))
    if Counter(names) != Counter(new_names):
        yield steps, _changed(" ".join(names), " ".join(new_names))
        return
    # By name, since the order of an `xs:all` means nothing.
    for name in dict.fromkeys(names):
        pairs = zip(*(node.iterchildren(f"{{*}}{name}") for node in (given, written)), strict=True)
        for index, (old, new) in enumerate(pairs):
            yield from xml_changes(old, new, aliases, (*steps, name, index))


def _attributes(node: Any) -> dict[str, str]:
    return {
        etree.QName(name).localname: value
        for name, value in node.attrib.items()
        if name not in _HINTS and (name != f"{XSI}nil" or value in ("true", "1"))
    }


def _text(node: Any) -> str:
    return "".join([node.text or "", *(child.tail or "" for child in node)])


def json_changes(
    given: object, written: object, aliases: Mapping[str, str], steps: tuple[Step, ...] = ()
) -> Iterator[Mismatch]:
    """`aliases` gives the main name under which each is written."""
    if isinstance(given, dict) and isinstance(written, dict):
        was = {k if k in written else aliases.get(k, k): value for k, value in given.items()}
        for name in was | written:
            if name in was and name in written:
                yield from json_changes(was[name], written[name], aliases, (*steps, name))
            else:
                yield (*steps, name), "is not written back" if name in was else "is added"
    elif isinstance(given, list) and isinstance(written, list) and len(given) == len(written):
        for index, (old, new) in enumerate(zip(given, written, strict=True)):
            yield from json_changes(old, new, aliases, (*steps, index))
    elif isinstance(written, list) and len(written) == 1 and not isinstance(given, list):
        # Only `lone_items` lets an item be read in place of its list.
        yield from json_changes(given, written[0], aliases, (*steps, 0))
    elif given != written or isinstance(given, bool) != isinstance(written, bool):
        yield steps, _changed(given, written)


def _is_same_text(was: str | None, now: str | None) -> bool:
    """XML spells one value in several ways: `+5` and `5`, `1` and `true`, under any prefix."""
    if was is None or now is None or was == now:
        return was == now
    was, now = " ".join(was.split()), " ".join(now.split())
    is_base64 = re.fullmatch(r"[\w+/]{20,}=*", now) and was.replace(" ", "") == now
    is_hex = re.fullmatch("[0-9A-F]+", now) and was.upper() == now
    if was == now or is_base64 or is_hex:
        return True
    if all(re.fullmatch(r"([^\W\d][\w.-]*:)?[^\W\d][\w.-]*", text) for text in (was, now)):
        return was.rpartition(":")[2] == now.rpartition(":")[2]
    try:
        return Decimal(_TRUTHS.get(was, was)) == Decimal(_TRUTHS.get(now, now))
    except InvalidOperation:
        return False


def _changed(was: object, now: object) -> str:
    return f"{_short(was)} is written back as {_short(now)}"


def _short(value: object) -> str:
    text = repr(value) if isinstance(value, str) else "nothing" if value is None else str(value)
    return text if len(text) <= 60 else f"{text[:60]}..."


def unmet_values(message: object, stated: Mapping[str, str]) -> Iterator[Mismatch]:
    for path, text in stated.items():
        steps = tuple(steps_of(path))
        try:
            value = _value_at(message, steps)
        except (AttributeError, LookupError, TypeError):
            yield steps, f"the index states {path}, which the message lacks"
        else:
            if not _shows(value, text):
                yield steps, f"the index states {text!r} for {path}, but it is {_short(value)}"


def _value_at(message: Any, steps: Sequence[Step]) -> object:
    for step in steps:
        is_key = isinstance(step, int) or isinstance(message, dict)
        message = message[step] if is_key else getattr(message, str(step))
    return message


def _shows(value: object, stated: str) -> bool:
    """Whether a decoded value is the one that an index states as text."""
    if stated == "None" and not isinstance(value, str):
        return not value and value != 0
    if isinstance(value, bool):
        return stated == str(value).lower()
    if isinstance(value, float):
        return _is_same_text(repr(value), stated)
    if isinstance(value, datetime | date | time):
        return _trimmed(value.isoformat()) == _trimmed(stated)
    if isinstance(value, Decimal):
        return f"{value:f}" == stated
    return isinstance(value, str | int) and str(value) == stated


def _trimmed(moment: str) -> str:
    return re.sub(r"(\.\d*[1-9])0+(?!\d)|\.0+(?!\d)", r"\1", moment).replace("Z", "+00:00")
