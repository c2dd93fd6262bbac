"""Escapes text for XML, so that it stays text."""

from __future__ import annotations

import re

from ..codec.place import Place, report

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
needs_care = re.compile('[\x00-\x1f&<>"\ud800-\udfff\ufffe\uffff]').search
# A parser turns a raw CR into LF, and in an attribute any raw white space into a space.
_IN_TEXT = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_TEXT = str.maketrans(_IN_TEXT)
_ATTRIBUTE = str.maketrans({**_IN_TEXT, '"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
START_OF_TAG = re.compile(r"<(?:[^\s/>:]+:)?([^\s/>]+)")


def escape_text(text: str, at: Place) -> str:
    return _escaped(text, _TEXT, at) if needs_care(text) else text


def escape_attribute(text: str, at: Place) -> str:
    return _escaped(text, _ATTRIBUTE, at) if needs_care(text) else text


def with_attributes(element: str, attributes: str) -> str:
    start = START_OF_TAG.match(element)
    return element[: start.end()] + attributes + element[start.end() :] if start else element


def _escaped(text: str, escapes: dict[int, str], at: Place) -> str:
    if found := NOT_XML.search(text):
        report(at, f"holds the character U+{ord(found[0]):04X}, which XML cannot carry")
        return ""
    return text.translate(escapes)
