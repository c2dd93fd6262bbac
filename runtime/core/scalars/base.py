"""What all scalar codecs share."""

from __future__ import annotations

import re
import sys
from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar, cast

from ..codec.place import Check, Place, beyond_schema, check_count, quoted, report, wrong_type
from ..lazy import cached_property
from .escaping import escape_attribute, escape_text
from .facets import Facets
from .patterns import TIMED_OUT, searcher

T = TypeVar("T")

SPACE = " \t\r\n"
"""The only white space that XML and JSON know. `str.strip()` alone takes more."""

_SPACES = re.compile(f"[{SPACE}]+")
_CACHE_SIZE = 16384
_NO_FACETS = Facets()


def collapsed(text: str) -> str:
    """A text with its white space collapsed, as XML Schema does for any type but a string."""
    return _SPACES.sub(" ", text).strip(" ")


def _or_any(length: int | None) -> int:
    return sys.maxsize - 1 if length is None else length


# Not an ABC, which would make each `isinstance` several times as slow.
class Scalar(Generic[T]):
    """The codec of one simple type, for XML, JSON, URLs and headers alike.

    Reading checks that the text is of the type. Writing also checks the schema's limits.
    """

    expected: str
    """The Python type, as an error names it."""
    holds_names = False
    """Whether its texts depend on the XML prefixes in scope. Readers resolve those first."""

    def __init__(self, **limits: Any) -> None:
        """`limits` are the fields of `Facets`."""
        self.facets = facets = Facets(**limits) if limits else _NO_FACETS
        self._patterns = facets.patterns
        self._limits_text = bool(
            facets.min_length or facets.max_length is not None or facets.patterns
        )
        self._lengths = range(facets.min_length, _or_any(facets.max_length) + 1)
        self.known: dict[object, T] = {}
        """The values of texts that were read without a fault. Readers look here first."""

    @abstractmethod
    def takes(self, value: object) -> bool:
        """Whether `value` is of this codec's Python type."""

    @abstractmethod
    def _parse(self, text: str, at: Place) -> T: ...

    @abstractmethod
    def format(self, value: object, at: Place, /) -> str:
        """The value as text, not yet escaped."""

    def parse(self, text: object, at: Place, /) -> T:
        """The value that a text spells."""
        if type(text) is not str:
            return self._mistyped(text, "a text", at)
        value = self.known.get(text)
        if value is None:
            value = self._parse(text, at)
            # Not left to the writer, which would find another spelling.
            if self._patterns and value is not None:
                self._check_patterns(collapsed(text), at)
        return value

    def load(self, data: object, at: Place, /) -> T:
        """The value of a JSON node."""
        return self.parse(data, at)

    def dump(self, value: object, at: Place, /) -> object:
        """The value as a JSON node."""
        return self.format(value, at)

    def valid_text(self, value: object, /) -> str | None:
        """The value as text, or None if it may have a fault. `format` then says which."""
        trial = Check(strict=True)
        text = self.format(value, trial)
        return None if trial.faults else text

    def element(self, value: object, at: Place, tag: str, /) -> str:
        return f"<{tag}>{escape_text(self.format(value, at), at)}</{tag}>"

    def attribute(self, value: object, at: Place, name: str, /) -> str:
        return f' {name}="{escape_attribute(self.format(value, at), at)}"'

    @cached_property
    def can_be_empty(self) -> bool:
        """Whether an empty text spells a value, as for a string and not for a number."""
        trial = Check(strict=False)
        self.parse("", trial)
        return not trial.faults

    def _remember(self, text: str, value: T) -> T:
        """Messages repeat their values. Keyed by text, equal values keep their own spelling."""
        if self._patterns and not self._matches(text):
            return value
        if len(self.known) >= _CACHE_SIZE:
            self.known.clear()
        self.known[text] = value
        return value

    def spellings(self, text: str) -> Iterable[str]:
        """Other texts for the value that `text` spells, the plainest first."""
        return ()

    def _matching(self, text: str) -> str:
        """The first spelling that the patterns allow, or else the text as it is."""
        if not self._patterns or not text or self._matches(text):
            return text
        return next(filter(self._matches, self.spellings(text)), text)

    @cached_property
    def _matches(self) -> Callable[[str], object]:
        searches = [search for _, search in self._searches]
        return searches[0] if len(searches) == 1 else lambda text: all(s(text) for s in searches)

    def _check_text(self, text: str, at: Place) -> None:
        check_count(len(text), self.facets.min_length, self.facets.max_length, "character", at)
        self._check_patterns(text, at)

    def _check_patterns(self, text: str, at: Place) -> None:
        for pattern, search in self._searches:
            if (found := search(text)) is TIMED_OUT:
                beyond_schema(
                    at, f"{self._shown(text)} is over the time limit of pattern {pattern}"
                )
            elif not found:
                beyond_schema(at, f"{self._shown(text)} does not match the pattern {pattern}")

    def _shown(self, text: str) -> str:
        return "the value" if self.facets.secret else quoted(text)

    @cached_property
    def _searches(self) -> list[tuple[str, Callable[[str], object]]]:
        return [(pattern, searcher(pattern, regex)) for pattern, regex in self._patterns.items()]

    def _refuse(self, at: Place, message: str) -> T:
        report(at, message)
        return cast(T, None)

    def _mistyped(self, value: object, expected: str, at: Place) -> T:
        wrong_type(value, expected, at, may_quote=not self.facets.secret)
        return cast(T, None)

    def _unwritable(self, value: object, at: Place) -> str:
        self._mistyped(value, self.expected, at)
        return ""
