"""Simple types made of other simple types."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Generic, TypeVar, cast

from ..model import NULL
from ..place import Check, Place, check_count, quoted, report
from .base import SPACE, Scalar
from .text import Text

T = TypeVar("T")
N = TypeVar("N")

_WORDS = Text(whitespace="collapse")


class Either(Scalar[T]):
    """A union. As in XML Schema, the first member for which the text is valid has it."""

    def __init__(self, *members: Scalar[Any], patterns: Mapping[str, str] | None = None) -> None:
        super().__init__(patterns=patterns)
        self._members = members
        self.expected = " or ".join(dict.fromkeys(member.expected for member in members))

    def takes(self, value: object) -> bool:
        return any(member.takes(value) for member in self._members)

    def _parse(self, text: str, at: Place) -> T:
        for strict in (True, False):
            for member in self._members:
                trial = Check(strict=strict)
                member.format(member.parse(text, trial), trial)
                if not trial.faults:
                    return cast(T, member.parse(text, at))
        return self._refuse(at, f"{quoted(text)} is not {self.expected}")

    def format(self, value: object, at: Place, /) -> str:
        candidates = [member for member in self._members if member.takes(value)]
        if not candidates:
            return self._unwritable(value, at)
        for member in candidates:
            trial = Check(strict=True)
            text = member.format(value, trial)
            if not trial.faults:
                break
        else:
            text = candidates[0].format(value, at)
        self._check_text(text, at)
        return text


class Words(Scalar[list[T]]):
    """An `xs:list`: values with spaces between them."""

    expected = "a list"

    def __init__(
        self,
        item: Scalar[T],
        *,
        min_items: int = 0,
        max_items: int | None = None,
        patterns: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(patterns=patterns)
        self._item = item
        self._min_items = min_items
        self._max_items = max_items

    def takes(self, value: object) -> bool:
        return isinstance(value, list | tuple)

    def _parse(self, text: str, at: Place) -> list[T]:
        words = filter(None, _WORDS.parse(text, at).split(" "))
        return [self._item.parse(word, (at, index)) for index, word in enumerate(words)]

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, list | tuple):
            return self._unwritable(value, at)
        check_count(len(value), self._min_items, self._max_items, "item", at)
        words = [self._item.format(item, (at, index)) for index, item in enumerate(value)]
        for index, word in enumerate(words):
            if value[index] == "" or any(space in word for space in SPACE):
                report((at, index), f"{quoted(word)} would not be read back as one item")
        text = " ".join(words)
        self._check_text(text, at)
        return text


class OrBlank(Scalar[T | N], Generic[T, N]):
    """A type for which an empty text means "no value"."""

    def __init__(self, filled: Scalar[T], blank: N) -> None:
        super().__init__()
        self.filled = filled
        self.known = cast(dict[object, T | N], filled.known)
        self._blank = blank
        self.expected = filled.expected

    def takes(self, value: object) -> bool:
        return value is None or value is NULL or self.filled.takes(value)

    def _parse(self, text: str, at: Place) -> T | N:
        return self.filled.parse(text, at) if text.strip(SPACE) else self._blank

    def format(self, value: object, at: Place, /) -> str:
        return "" if value is None or value is NULL else self.filled.format(value, at)
