"""Warns once of each place where an operation's replies hold what the schema does not know."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any, cast

from ...codec.place import quoted
from ...logger import LOGGER
from ...model import (
    JsonModel,
    OpenEnum,
    UnlistedObject,
    XmlAttribute,
    XmlElement,
    XmlModel,
    member_names,
)
from ...scalars.numbers import DecimalNumber, Float, Integer
from ...scalars.temporal import DateAndTime
from ...scalars.text import Text
from ...schema.records import record_of
from ..operations.unrecognised import name_of

_NEVER_UNKNOWN = (Text, Integer, DecimalNumber, Float, DateAndTime)
_MOST_WARNINGS = 1000
"""The most warnings for one operation: a type that holds its own kind has no end of places."""
_MOST_IN_ONE_PLACE = 5
"""The most findings that are named for one place: a reply may use ids as its members' names."""


class UnknownsLog:
    def __init__(self) -> None:
        self._warned: dict[str, dict[str, object]] = {}
        self._seen: dict[tuple[str, str], set[str]] = {}

    def note(self, operation: str, results: list[Any], path: str = "") -> None:
        """Warns of the unknowns in `results`, which all stand at `path` in the result."""
        for place, finding in _findings(results, path):
            if len(self._warned.get(operation, ())) >= _MOST_WARNINGS:
                return
            seen = self._seen.setdefault((operation, place), set())
            if len(seen) < _MOST_IN_ONE_PLACE:
                seen.add(finding)
            more = f"more in {place} that the schema does not know; `unknowns` lists it all"
            self.warn(operation, finding if finding in seen else more)

    def warn(self, operation: str, finding: str) -> None:
        warned, mark = self._warned.setdefault(operation, {}), object()
        # With setdefault, only one of several threads is the first.
        if len(warned) < _MOST_WARNINGS and warned.setdefault(finding, mark) is mark:
            LOGGER.warning("the reply to %s has %s", operation, finding)


def _findings(values: list[Any], path: str) -> Iterator[tuple[str, str]]:
    """Each unknown and its place. It takes a place's values all at once, which is far quicker."""
    kinds, place = dict.fromkeys(map(type, values)), path or "the result"
    for kind in kinds:
        if not issubclass(kind, (XmlModel, JsonModel, OpenEnum, list, dict)):
            continue
        alike: list[Any] = (
            values if len(kinds) == 1 else [value for value in values if type(value) is kind]
        )
        if issubclass(kind, (list, dict)):
            items: Iterable[Any] = alike if issubclass(kind, list) else map(dict.values, alike)
            yield from _findings(list(chain.from_iterable(items)), f"{path}[]")
        elif issubclass(kind, OpenEnum):
            if not all(value.is_listed for value in set(alike)):
                yield place, f"a value that the schema does not list, in {place}"
        elif kind is UnlistedObject:
            yield place, f"an object of a kind that the schema does not list, in {place}"
        else:
            extras = chain.from_iterable(filter(None, map(attrgetter("extra"), alike)))
            for extra in dict.fromkeys(map(_described, filter(_was_read, extras))):
                if not getattr(record_of(kind), "open", False):
                    yield place, f"{extra} in {place}; it is kept in `extra`"
            for name in _names_to_search(cast(type, kind)):
                below = f"{path}.{name}" if path else name
                yield from _findings(list(map(attrgetter(name), alike)), below)


@cache
def _names_to_search(model: type) -> list[str]:
    """The members that can hold something unknown, which a text, a number or a time cannot."""
    plain = {m.name for m in record_of(model).members if isinstance(m.item, _NEVER_UNKNOWN)}
    return [name for name in member_names(model) if name not in plain]


def _was_read(extra: object) -> bool:
    """Whether an extra came from the reply. A workflow keeps its own in a subclass."""
    return type(extra) is XmlElement or not isinstance(extra, XmlElement)


def _described(extra: object) -> str:
    """Describes an unknown by its name alone: its value may be a bid, or a secret."""
    if isinstance(extra, str):
        return f"the unknown member {quoted(extra)}"
    if isinstance(extra, XmlElement):
        return f"the unknown element {quoted(name_of(extra))}"
    if isinstance(extra, XmlAttribute):
        return f"the unknown attribute {quoted(extra.name.rpartition('}')[2])}"
    return "unexpected text"
