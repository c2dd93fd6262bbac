"""Arguments in the path, the query, a header, a cookie or a form, in OpenAPI's styles."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal
from urllib.parse import quote, unquote

import msgspec

from ...codec.place import Place, check_of, report
from ...json.codecs import codec_of
from ...json.written import as_read
from ...schema.members import Member
from ...times import DateTime, as_own
from ..checks import check_header

_DELIMITERS = {"spaceDelimited": "%20", "pipeDelimited": "%7C"}


@dataclass(frozen=True, eq=False)
class Parameter(Member):
    """An argument of a REST operation that is not its body."""

    location: Literal["path", "query", "header", "cookie", "form"]
    style: str = "form"
    explode: bool = True
    """For the style "file": whether it is a list of files."""
    media_type: str = ""
    """The media type of its part in a multipart form."""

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
        if self.location == "header":
            check_header(text, at)
        elif self.location == "path" and not text.strip("."):
            if not text and not check_of(at).faults:
                report(at, "is empty, which would address something else")
            return text.replace(".", "%2E")
        return text

    def _styled(self, node: object, at: Place) -> str:
        name = self._escaped(self.wire_name, at)
        start, separator = {
            "simple": ("", ","),
            "label": (".", "."),
            "matrix": (";", ";"),
        }.get(self.style, ("", "; " if self.location == "cookie" else "&"))
        is_named = self.style == "matrix" or self.location in ("query", "cookie", "form")
        label = f"{name}=" if is_named else ""
        if isinstance(node, dict):
            pairs = [(self._escaped(k, at), self._escaped(v, at)) for k, v in node.items()]
            if self.style == "deepObject":
                return "&".join(f"{name}%5B{key}%5D={text}" for key, text in pairs)
            if self.explode:
                return start + _joined([f"{key}={text}" for key, text in pairs], separator, at)
            texts = [text for pair in pairs for text in pair]
        elif not isinstance(node, list):
            return start + label + self._escaped(node, at)
        else:
            texts = [self._escaped(item, at) for item in node]
            if not texts:
                report(at, "is an empty list, which cannot be told from an absent one")
            if self.explode:
                return start + _joined([label + text for text in texts], separator, at)
        return start + label + _joined(texts, _DELIMITERS.get(self.style, ","), at)

    def _escaped(self, node: object, at: Place) -> str:
        if isinstance(node, list | dict):
            report(at, f"is nested, which the style {self.style} cannot write")
        if node is None:
            return ""
        text = node if isinstance(node, str) else msgspec.json.encode(node).decode()
        return text if self.location == "header" else quote(text, safe=":", errors="replace")


def _joined(texts: list[str], separator: str, at: Place) -> str:
    if any(separator in text for text in texts):
        report(at, f"an item holds {unquote(separator)!r}, which separates the items here")
    return separator.join(texts)
