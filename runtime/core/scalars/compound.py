"""Simple types made of other simple types."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Generic, TypeVar, cast

from ..codec.place import Check, Place, check_count, quoted, report
from ..model import NULL
from .base import SPACE, Scalar, collapsed

T = TypeVar("T")
N = TypeVar("N")


class Either(Scalar[T]):
    """A union. As in XML Schema, the first member for which the text is valid has it."""

    def __init__(self, *members: Scalar[Any], **limits: Any) -> None:
        super().__init__(**limits)
        self.members = members
        self.expected = " or ".join(dict.fromkeys(member.expected for member in members))

    def takes(self, value: object) -> bool:
        return any(member.takes(value) for member in self.members)

    def parse(self, text: object, at: Place, /) -> T:
        if not isinstance(text, str):
            return super().parse(text, at)
        value = self._parse(text, at)
        if self._patterns and value is not None:
            # The member that has the text decides what becomes of its white space.
            self._check_patterns(value if isinstance(value, str) else collapsed(text), at)
        return value

    def _parse(self, text: str, at: Place) -> T:
        for strict in (True, False):
            for member in self.members:
                trial = Check(strict=strict)
                member.format(member.parse(text, trial), trial)
                if not trial.faults:
                    return cast(T, member.parse(text, at))
        return self._refuse(at, f"{quoted(text)} is not {self.expected}")

    def format(self, value: object, at: Place, /) -> str:
        candidates = [member for member in self.members if member.takes(value)]
        if not candidates:
            return self._unwritable(value, at)
        for member in candidates:
            trial = Check(strict=True)
            text = member.format(value, trial)
            if not trial.faults:
                text = self._respelled(text, member)
                break
        else:
            text = candidates[0].format(value, at)
        self._check_text(text, at)
        return text

    def _respelled(self, text: str, member: Scalar[Any]) -> str:
        if not self._patterns or not text or self._matches(text):
            return text
        fitting = filter(member._matches, filter(self._matches, member.spellings(text)))
        return next(fitting, text)


class Words(Scalar[list[T]]):
    """An `xs:list`: values with spaces between them."""

    expected = "a list"

    def __init__(self, item: Scalar[T], **limits: Any) -> None:
        super().__init__(**limits)
        self.item = item

    def takes(self, value: object) -> bool:
        return isinstance(value, list | tuple)

    def _parse(self, text: str, at: Place) -> list[T]:
        words = filter(None, collapsed(text).split(" "))
        return [self.item.parse(word, (at, index)) for index, word in enumerate(words)]

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, list | tuple):
            return self._unwritable(value, at)
        check_count(len(value), self.facets.min_items, self.facets.max_items, "item", at)
        words = [self.item.format(item, (at, index)) for index, item in enumerate(value)]
        for index, word in enumerate(words):
            if value[index] == "" or any(space in word for space in SPACE):
                report((at, index), f"{quoted(word)} would not be read back as one item")
        text = " ".join(words)
        text = self._matching(text) if all(words) else text
        self._check_text(text, at)
        return text

    def spellings(self, text: str) -> Iterable[str]:
        """Each item in its nth spelling, and then all items at each width."""
        item = self.item
        words = text.split(" ")
        others = {w: list(filter(item._matches, item.spellings(w))) or [w] for w in set(words)}
        for nth in zip(*(others[word] for word in words), strict=False):
            yield " ".join(nth)
        by_width = {w: {len(other): other for other in reversed(others[w])} for w in others}
        for width in sorted(by_width[words[0]]):
            yield " ".join(by_width[word].get(width, word) for word in words)


class OrBlank(Scalar[T | N], Generic[T, N]):
    """A type for which an empty text means "no value"."""

    def __init__(self, filled: Scalar[T], blank: N) -> None:
        super().__init__()
        self.filled = filled
        self.known = cast(dict[object, T | N], filled.known)
        self._blank = blank
        self.expected = filled.expected
        self.holds_names = filled.holds_names

    def takes(self, value: object) -> bool:
        return value is None or value is NULL or self.filled.takes(value)

    def _parse(self, text: str, at: Place) -> T | N:
        return self.filled.parse(text, at) if text.strip(SPACE) else self._blank

    def format(self, value: object, at: Place, /) -> str:
        return "" if value is None or value is NULL else self.filled.format(value, at)

    def element(self, value: object, at: Place, tag: str, /) -> str:
        is_blank = value is None or value is NULL
        return f"<{tag}></{tag}>" if is_blank else self.filled.element(value, at, tag)

    def attribute(self, value: object, at: Place, name: str, /) -> str:
        is_blank = value is None or value is NULL
        return f' {name}=""' if is_blank else self.filled.attribute(value, at, name)
