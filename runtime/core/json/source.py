"""Builds the Python source of a type's reader or writer, which is compiled on first use.

The source deals with a usual value in place, and calls the value's codec for any other. So an
oddity costs one call, and the codecs alone say what is wrong. A schema's text enters the source
only by `repr`. For a member `mw` of the type `Integer(minimum=0, maximum=999)`, `load` and `dump`
give these expressions, which records.py puts into the functions of the object around it:

    (node if type(node) is int else load_5(node, (at, 'mw')))
    (value if type(value) is int and 0.0 <= value <= 999.0 else dump_6(value, (at, 'mw')))
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal
from functools import cache
from typing import Any, Protocol, TypeAlias

from ..codec.compiling import compiled
from ..codec.place import Place
from ..scalars.base import Scalar
from ..scalars.numbers import DecimalNumber, Float, Integer
from ..scalars.temporal import DateAndTime
from ..scalars.text import Binary, Boolean, Text

Function: TypeAlias = Callable[[Any, Place], Any]

_REMEMBERED = 8192
_LONGEST_REMEMBERED = 100
_LONGEST_CODE = 32
"""Texts this short repeat. Sharing them saves much of a large message's memory."""
_CODES: dict[str, str] = {}
_NOT_REMEMBERED = (Integer, DecimalNumber, Float, Boolean, Binary)


class Codec(Protocol):
    def takes(self, value: object) -> bool:
        """Whether `value` is of this codec's Python type."""

    def load(self, node: Any, at: Place, /) -> Any:
        """The value of a parsed JSON node, which is left as it is."""

    def dump(self, value: Any, at: Place, /) -> Any:
        """The value as a node that msgspec writes unchanged."""


class Inlined(ABC):
    """A codec that writes its own expressions into the source of the type that holds it."""

    @abstractmethod
    def load_expression(self, source: Source, at: str) -> str:
        """An expression that reads the variable `node`. `at` is an expression for its place."""

    @abstractmethod
    def dump_expression(self, source: Source, at: str) -> str:
        """An expression that turns the variable `value` into a node."""


class Source:
    """One function under construction, with the globals that it uses."""

    def __init__(self, /, **names: object) -> None:
        self._globals: dict[str, Any] = {
            "Decimal": Decimal,
            "isfinite": math.isfinite,
            "inf": math.inf,
        }
        self._globals |= {"datetime": datetime, "UTC": UTC, **names}

    def name(self, stem: str, value: object) -> str:
        name = f"{stem}_{len(self._globals)}"
        self._globals[name] = value
        return name

    def compiled(self, title: str, lines: list[str]) -> Function:
        function = compiled("function", lines, self._globals, label=title)
        self._globals = function.__globals__
        return function

    def load(self, codec: Codec, at: str) -> str:
        if isinstance(codec, Inlined):
            return codec.load_expression(self, at)
        call = f"{self._deferred(codec, 'load')}(node, {at})"
        match codec:
            case Float():
                return (
                    "(number if type(node) is Decimal and isfinite(number := float(node))"
                    f" else float(node) if type(node) is int and -{10**9} < node < {10**9}"
                    f" else {call})"
                )
            case Integer() | DecimalNumber() | Boolean():
                kind = {Integer: "int", DecimalNumber: "Decimal", Boolean: "bool"}[type(codec)]
                return f"(node if type(node) is {kind} else {call})"
            case Text() if codec.facets.secret:
                return call
            case Text():
                known, share = self.name("known", _CODES.get), self.name("share", _shared)
                return f"(({known}(node) or {share}(node)) if type(node) is str else {call})"
            case Scalar():
                return (
                    f"(type(node) is str and {self.name('known', codec.known.get)}(node) or {call})"
                )
        return call

    def dump(self, codec: Codec, at: str) -> str:
        if isinstance(codec, Inlined):
            return codec.dump_expression(self, at)
        call = f"{self._deferred(codec, 'dump')}(value, {at})"
        if isinstance(codec, Integer | Float) and (bounds := codec.plain_range()):
            return _dumped_number(codec, *bounds, otherwise=call)
        if not isinstance(codec, Scalar) or isinstance(codec, _NOT_REMEMBERED):
            return call
        if isinstance(codec, Text) and (codec.facets.secret or not codec.facets.patterns):
            return call
        if isinstance(codec, Text):
            texts = _valid_texts_of(codec)
            valid, learn = self.name("valid", texts.known), self.name("learn", texts.learn)
            is_valid = f"type(value) is str and (value in {valid} or {learn}(value))"
            return f"(value if {is_valid} else {call})"
        memo = _memo_of(codec)
        known, dump = self.name("known", memo.written.get), self.name("dump", memo.dump)
        remembered = f"(hit[0] if (hit := {known}(id(value))) else {dump}(value, {at}))"
        if isinstance(codec, DateAndTime) and codec.writes_utc_plainly:
            # msgspec spells these as we do.
            is_utc = "type(value) is datetime and value.tzinfo is UTC and not value.microsecond"
            return f"(value if {is_utc} else {remembered})"
        return remembered

    def _deferred(self, codec: Codec, method: str) -> str:
        """Names a codec's method, to be looked up at its first call: a type may hold itself."""

        def first_call(argument: object, at: Place) -> object:
            function = self._globals[name] = getattr(codec, method)
            return function(argument, at)

        name = self.name(method, first_call)
        return name


def _dumped_number(codec: Integer | Float, low: float, high: float, *, otherwise: str) -> str:
    # Beyond 1e15 and within 1e-4 a float has an exponent, which msgspec spells in its own way.
    within = f"{max(low, -1e15)!r} <= value <= {min(high, 1e15)!r}"
    whole = f"(value if type(value) is int and {within} else {otherwise})"
    if isinstance(codec, Integer):
        return whole
    is_usual = f"type(value) is float and {within}"
    if low < 1e-4:
        is_usual += " and not -1e-4 < value < 1e-4"
    return f"((int(value) if value.is_integer() else value) if {is_usual} else {whole})"


def _shared(text: str) -> str:
    if len(text) <= _LONGEST_CODE:
        if len(_CODES) >= _REMEMBERED:
            _CODES.clear()
        _CODES[text] = text
    return text


class _Memo:
    """Remembers how valid values were written, by identity: equal times may differ in offset."""

    def __init__(self, scalar: Scalar[Any]) -> None:
        self._scalar = scalar
        self.written: dict[int, tuple[str, object]] = {}
        """Each text with its value, which is held so that no other gets its id."""

    def dump(self, value: object, at: Place) -> object:
        text = self._scalar.valid_text(value)
        if text is None:
            return self._scalar.dump(value, at)
        written = self.written
        if len(written) >= _REMEMBERED:
            written.clear()
        if len(text) <= _LONGEST_REMEMBERED:
            written[id(value)] = text, value
        return text


class _ValidTexts:
    """The texts that are known to match their patterns."""

    def __init__(self, scalar: Text) -> None:
        self._valid_text = scalar.valid_text
        self.known: set[str] = set()

    def learn(self, text: str) -> bool:
        """Whether it is valid."""
        if self._valid_text(text) is None:
            return False
        if len(self.known) >= _REMEMBERED:
            self.known.clear()
        if len(text) <= _LONGEST_REMEMBERED:
            self.known.add(text)
        return True


_memo_of = cache(_Memo)
_valid_texts_of = cache(_ValidTexts)
