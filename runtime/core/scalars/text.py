"""Strings, enumerations, booleans and bytes."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterable
from typing import Any, Literal, TypeVar

from ..codec.place import Place, beyond_schema, check_count, quoted, report
from ..model import OpenEnum
from .base import SPACE, Scalar, collapsed
from .escaping import needs_care
from .numpy_numbers import from_numpy

E = TypeVar("E", bound=OpenEnum)

_AS_SPACES = str.maketrans("\t\r\n", "   ")
_SURROGATE = re.compile("[\ud800-\udfff]")
_VALUES_SHOWN = 12
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


class Text(Scalar[str]):
    expected = "a str"

    def __init__(self, **limits: Any) -> None:
        super().__init__(**limits)
        facets = self.facets
        self.is_verbatim = facets.whitespace == "preserve"
        self._plain_lengths = self._lengths if self.is_verbatim and not facets.allowed else range(0)
        self._free_lengths = range(0) if facets.patterns else self._plain_lengths

    def takes(self, value: object) -> bool:
        return isinstance(value, str)

    def parse(self, text: object, at: Place, /) -> str:
        if type(text) is not str:
            return self._mistyped(text, "a text", at)
        return text if self.is_verbatim else self._parse(text, at)

    load = parse

    def _parse(self, text: str, at: Place) -> str:
        return (
            collapsed(text) if self.facets.whitespace == "collapse" else text.translate(_AS_SPACES)
        )

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, str):
            return self._unwritable(value, at)
        if type(value) is str and len(value) in self._free_lengths and value.isascii():
            return value
        text = value if type(value) is str else str.__str__(value)
        if not text.isascii() and _SURROGATE.search(text):
            report(at, "holds half of a surrogate pair, which no encoding can write")
        if self._limits_text:
            self._check_text(text, at)
        if self.facets.allowed and text not in self.facets.allowed:
            beyond_schema(at, not_one_of(self._shown(text), self.facets.allowed))
        if not self.is_verbatim and self._parse(text, at) != text:
            beyond_schema(at, f"{self._shown(text)} has white space that its reader would drop")
        return text

    def valid_text(self, value: object, /) -> str | None:
        if type(value) is str and len(value) in self._plain_lengths and value.isascii():
            return value if self._matches(value) else None
        return super().valid_text(value)

    def element(self, value: object, at: Place, tag: str, /) -> str:
        if type(value) is str and len(value) in self._free_lengths and not needs_care(value):
            return f"<{tag}>{value}</{tag}>"
        return super().element(value, at, tag)

    def attribute(self, value: object, at: Place, name: str, /) -> str:
        if type(value) is str and len(value) in self._free_lengths and not needs_care(value):
            return f' {name}="{value}"'
        return super().attribute(value, at, name)


class Enumerated(Scalar[E]):
    def __init__(self, kind: type[E], *, collapse: bool = False) -> None:
        super().__init__()
        self.expected = kind.__name__
        self.kind = kind
        self._collapse = collapse
        self.known = {member.value: member for member in kind}
        self._texts: dict[str, str] = {member.value: member.value for member in kind}

    def takes(self, value: object) -> bool:
        return isinstance(value, self.kind) or type(value) is str

    def load(self, data: object, at: Place, /) -> E:
        if type(data) is str and data not in self.known:
            return self.kind.unlisted(data)
        return self.parse(data, at)

    def _parse(self, text: str, at: Place) -> E:
        member = self.known.get(text.strip(SPACE))
        if member is None:
            return self.kind.unlisted(text)
        if not self._collapse:
            beyond_schema(at, f"{quoted(text)} has white space around the value")
        return member

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, str) or not self.takes(value):
            return self._unwritable(value, at)
        text = self._texts.get(value)
        if text is None:
            text = _ANY_TEXT.format(value, at)
            beyond_schema(at, not_one_of(quoted(text), tuple(self._texts)))
        return text


_ANY_TEXT = Text()


def not_one_of(shown: str, allowed: tuple[object, ...]) -> str:
    listed = ", ".join(str(value) for value in allowed[:_VALUES_SHOWN])
    return f"{shown} is not one of {listed}{', ...' if len(allowed) > _VALUES_SHOWN else ''}"


class Boolean(Scalar[bool]):
    expected = "a bool"

    def __init__(self, **limits: Any) -> None:
        super().__init__(**limits)
        self.known = {text: value for text, value in _BOOLEANS.items() if self._matches(text)}

    def takes(self, value: object) -> bool:
        return isinstance(from_numpy(value), bool)

    def _parse(self, text: str, at: Place) -> bool:
        value = _BOOLEANS.get(text.strip(SPACE))
        if value is None:
            return self._refuse(at, f"{quoted(text)} is not true, false, 1 or 0")
        return value

    def format(self, value: object, at: Place, /) -> str:
        value = from_numpy(value)
        if not isinstance(value, bool):
            return self._unwritable(value, at)
        if self.facets.allowed and value not in self.facets.allowed:
            beyond_schema(at, not_one_of(str(value), self.facets.allowed))
        text = self._matching("true" if value else "false")
        self._check_patterns(text, at)
        return text

    def spellings(self, text: str) -> Iterable[str]:
        return [other for other, value in _BOOLEANS.items() if value is _BOOLEANS[text]]

    def load(self, data: object, at: Place, /) -> bool:
        return data if type(data) is bool else self._mistyped(data, "true or false", at)

    def dump(self, value: object, at: Place, /) -> object:
        self.format(value, at)
        return from_numpy(value)


class Binary(Scalar[bytes]):
    expected = "bytes"

    def __init__(self, encoding: Literal["base64", "hex"], **limits: Any) -> None:
        super().__init__(**limits)
        self.encoding = encoding

    def takes(self, value: object) -> bool:
        return isinstance(value, bytes)

    def _parse(self, text: str, at: Place) -> bytes:
        try:
            if self.encoding == "hex":
                return base64.b16decode(text.strip(SPACE), casefold=True)
            return base64.b64decode(text.translate(_AS_SPACES).replace(" ", ""), validate=True)
        except ValueError:
            return self._refuse(at, f"{self._shown(text)} is not {self.encoding}")

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, bytes):
            return self._unwritable(value, at)
        check_count(len(value), self.facets.min_bytes, self.facets.max_bytes, "byte", at)
        encode = base64.b16encode if self.encoding == "hex" else base64.b64encode
        text = self._matching(encode(value).decode())
        self._check_text(text, at)
        return text

    def spellings(self, text: str) -> Iterable[str]:
        return [text.lower()] if self.encoding == "hex" else []
