"""Media types, compared with their parameters."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

_PARAMETER = re.compile(r';\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))')


class MediaType(NamedTuple):
    """Equal for all spellings of one media type. The charset is not part of it."""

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


def charset_of(media_type: str) -> str | None:
    return _parameters(media_type).get("charset")


def best_match(media_type: str, documented: Iterable[str]) -> str | None:
    """The documented type that `media_type` is, or else the range that covers it.

    A parameter counts if any documented form of the type has it: it may change the schema, or
    the unit of every number. Others, such as a gateway's `version=1`, are passed over.
    """
    given = MediaType.of(media_type)
    known = {MediaType.of(text): text for text in documented}
    meaningful = {name for k in known if k.essence == given.essence for name, _ in k.parameters}
    kept = frozenset(pair for pair in given.parameters if pair[0] in meaningful)
    exact = known.get(MediaType(given.essence, kept))
    return exact or next((text for kind, text in known.items() if kind.covers(given)), None)
