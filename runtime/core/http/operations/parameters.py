"""Arguments in the path, the query, a header, a cookie or a form, in OpenAPI's styles."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal
from urllib.parse import quote, unquote

import msgspec

from ...codec.place import ABSENT, Place, check_of, report, wrong_type
from ...json.codecs import codec_of
from ...json.written import as_read
from ...scalars.base import Scalar
from ...schema.members import Member
from ...times import DateTime, as_own
from ..checks import check_header

DELIMITERS = {"spaceDelimited": " ", "pipeDelimited": "|", "tabDelimited": "\t"}
_RESERVED = {"path": ":@!$&'()*+,=", "query": ":@!$'()*,=/?"}
"""What `allowReserved` leaves as it is. The others would end the value, or change its meaning."""


@dataclass(frozen=True, eq=False)
class Parameter(Member):
    """An argument of a REST operation that is not its body."""

    location: Literal["path", "query", "header", "cookie", "form"]
    style: str = "form"
    explode: bool = True
    """For the style "file": whether it is a list of files."""
    media_type: str = ""
    """The media type of its part in a multipart form."""
    allow_reserved: bool = False

    def check_constant(self, headers: Mapping[str, str], at: Place) -> None:
        """Checks that the client's `headers` supply a required parameter that has no argument."""
        if self.location != "header" or self.wire_name not in headers:
            wrong_type(ABSENT, "a value", at)
        elif isinstance(self.type, Scalar):
            value = self.type.parse(headers[self.wire_name], at)
            if value is not None:
                self.type.format(value, at)

    def write(self, value: object, at: Place) -> str:
        """The value as it stands in its location, with its name if the style has it there."""
        if isinstance(value, DateTime):
            value = as_own(value)
        node = codec_of(self.type).dump(value, at)
        if isinstance(node, msgspec.Struct | dict | list):
            node = as_read(node, fraction=msgspec.Raw)
        if self.style == "json" and self.location == "form" and isinstance(node, list):
            node = [msgspec.json.encode(item).decode() for item in node]
        elif self.style == "json":
            node = msgspec.json.encode(node).decode()
        text = self._styled(node, at)
        if self._is_unescaped:
            check_header(text, at)
        elif self.location == "path" and not text.strip("."):
            if not text and not check_of(at).faults:
                report(at, "is empty, which would address something else")
            return text.replace(".", "%2E")
        return text

    @property
    def _is_unescaped(self) -> bool:
        return self.location == "header" or self.style == "cookie"

    def _styled(self, node: object, at: Place) -> str:
        name = self._escaped(self.wire_name, at)
        if self.style == "deepObject":
            return "&".join(self._bracketed(name, node, at))
        start, separator = {
            "simple": ("", ","),
            "label": (".", "."),
            "matrix": (";", ";"),
        }.get(self.style, ("", "; " if self.location == "cookie" else "&"))
        is_named = self.style == "matrix" or self.location in ("query", "cookie", "form")
        label = f"{name}=" if is_named else ""
        if isinstance(node, dict):
            repeats = self.explode and is_named
            pairs = [
                (self._key(key, at), self._escaped(item, at))
                for key, value in node.items()
                for item in (_items(value, at) if repeats and isinstance(value, list) else [value])
            ]
            if self.explode:
                return start + _joined([f"{key}={text}" for key, text in pairs], separator, at)
            texts = [text for pair in pairs for text in pair]
        elif not isinstance(node, list):
            return start + label + self._escaped(node, at)
        else:
            texts = [self._escaped(item, at) for item in _items(node, at)]
            if self.explode:
                return start + _joined([label + text for text in texts], separator, at)
        delimiter = self._escaped(DELIMITERS[self.style], at) if self.style in DELIMITERS else ","
        return start + label + _joined(texts, delimiter, at)

    def _bracketed(self, name: str, node: object, at: Place) -> Iterator[str]:
        """Writes a deepObject as PHP and Rails read it: `a[b]=1`, `a[b][]=1`, `a[0][b]=1`."""
        if isinstance(node, dict):
            for key, value in node.items():
                yield from self._bracketed(f"{name}%5B{self._key(key, at)}%5D", value, at)
        elif isinstance(node, list):
            is_nested = any(isinstance(item, list | dict) for item in node)
            for index, item in enumerate(_items(node, at)):
                yield from self._bracketed(f"{name}%5B{index if is_nested else ''}%5D", item, at)
        else:
            yield f"{name}={self._escaped(node, at)}"

    def _key(self, key: str, at: Place) -> str:
        text = self._escaped(key, at)
        return text if self._is_unescaped else text.replace("=", "%3D")

    def _escaped(self, node: object, at: Place) -> str:
        if isinstance(node, list | dict):
            report(at, f"is nested, which the style {self.style} cannot write")
        if node is None:
            return ""
        text = node if isinstance(node, str) else msgspec.json.encode(node).decode()
        if self.style == "cookie" and ";" in text:
            report(at, "holds a semicolon, which would end the cookie")
        safe = _RESERVED.get(self.location, ":") if self.allow_reserved else ":"
        return text if self._is_unescaped else quote(text, safe=safe, errors="replace")


def _items(node: list[object], at: Place) -> list[object]:
    if not node:
        report(at, "is an empty list, which cannot be told from an absent one")
    return node


def _joined(texts: list[str], separator: str, at: Place) -> str:
    if any(separator in text for text in texts):
        report(at, f"an item holds {unquote(separator)!r}, which separates the items here")
    return separator.join(texts)
