"""Media types, compared with their parameters."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from .archives import is_zip

# Not email.message: it takes quadratic time over an open quote, and fails on `x*=1; x*0=2`.
_PARAMETER = re.compile(r';\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))')
_OPPOSITES = {"true": "false", "false": "true"}
_SAY_NO_SCHEMA = ("application/json", "text/json", "application/x-json", "text/plain", "")
_SAY_NOTHING = ("application/octet-stream", "binary/octet-stream", "application/x-download", "")
_CSV = ("text/csv", "application/csv", "text/x-csv", "text/comma-separated-values")


class MediaType(NamedTuple):
    """A media type without its charset. All spellings of one type compare equal."""

    essence: str
    parameters: frozenset[tuple[str, str]]

    @classmethod
    def of(cls, text: str) -> MediaType:
        parameters = _parameters(text)
        parameters.pop("charset", None)
        return cls(text.partition(";")[0].strip().lower(), frozenset(parameters.items()))

    def covers(self, other: MediaType) -> bool:
        """Whether this is a range, such as `application/*`, that `other` is in."""
        return self.essence in ("*/*", other.essence.partition("/")[0] + "/*")


def _parameters(text: str) -> dict[str, str]:
    return {
        name.lower(): re.sub(r"\\(.)", r"\1", quoted) or bare.strip()
        for name, quoted, bare in _PARAMETER.findall(text)
    }


def parameter_of(media_type: str, name: str) -> str | None:
    return _parameters(media_type).get(name)


@lru_cache(maxsize=256)
def charset_of(media_type: str) -> str | None:
    return parameter_of(media_type, "charset")


def best_match(media_type: str, documented: Iterable[str]) -> str | None:
    """The documented type that `media_type` is, or else the range that covers it.

    A parameter counts if any documented form of the type has it: it may change the schema, or
    the unit of every number. Others, such as a gateway's `version=1`, are passed over. So
    is a flag that spells out its default, as `x=true` does where only `x=false` is documented.
    """
    return _best_match(media_type, tuple(documented))


@lru_cache(maxsize=256)
def _best_match(media_type: str, documented: tuple[str, ...]) -> str | None:
    given = MediaType.of(media_type)
    known = {MediaType.of(text): text for text in documented}
    pairs = {pair for kind in known if kind.essence == given.essence for pair in kind.parameters}
    defaults = {(name, _OPPOSITES.get(value)) for name, value in pairs} - pairs
    meaningful = {name for name, _ in pairs}
    kept = frozenset(p for p in given.parameters if p[0] in meaningful and p not in defaults)
    exact = known.get(MediaType(given.essence, kept))
    return exact or next((text for kind, text in known.items() if kind.covers(given)), None)


def is_other_json_label(media_type: str, documented: str) -> bool:
    """Whether servers send the JSON of `documented` under `media_type` too.

    One of the two must be generic. Two vendor types may be two versions, with other meanings.
    """
    given, known = MediaType.of(media_type).essence, MediaType.of(documented).essence
    is_vendors = given.endswith("+json") and given != "application/problem+json"
    return given in _SAY_NO_SCHEMA or (is_vendors and known in _SAY_NO_SCHEMA)


def is_other_file_label(media_type: str, documented: str, body: bytes) -> bool:
    """Whether servers send the zip, CSV or text of `documented` under `media_type` too."""
    given, known = MediaType.of(media_type).essence, MediaType.of(documented).essence
    if is_zip(body):
        return "zip" in re.split("[/+-]", known) or known in _SAY_NOTHING
    if known in _CSV:
        return given in (*_CSV, *_SAY_NOTHING, "text/plain", "application/vnd.ms-excel")
    return known == "text/plain" and given in (*_CSV, *_SAY_NOTHING)
