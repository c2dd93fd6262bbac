"""Integers, decimals and floats. Nothing is rounded, and no decimal passes through a float."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import TypeVar

import msgspec

from ..place import Place, beyond_schema, check_count, quoted, report
from .base import SPACE, Scalar
from .text import not_one_of

N = TypeVar("N", int, Decimal, float)

MAX_DIGITS = 1000
"""Written in full, 1e999999999 would fill the memory."""

_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")
_FLOAT = re.compile(_DECIMAL.pattern + r"(?:[eE][+-]?[0-9]+)?")
_NOT_FINITE = {"INF": math.inf, "+INF": math.inf, "-INF": -math.inf, "NaN": math.nan}
_TOO_LONG = f"has more than {MAX_DIGITS} digits when written in full"
_LARGEST_INTEGER = 10**MAX_DIGITS
_LARGEST_EXACT_FLOAT = 2.0**53


class _SpelledInt(int):
    """A number whose pattern makes its spelling matter, such as 007."""

    text: str


class _SpelledDecimal(Decimal):
    text: str

    def __reduce__(self) -> tuple[type[_SpelledDecimal], tuple[str], dict[str, str]]:  # type: ignore[override]
        return type(self), (str(self),), {"text": self.text}


def plain_text(value: Decimal, at: Place) -> str:
    """A decimal with all its digits and no exponent."""
    text = str(value)
    if not value.is_finite():
        report(at, f"{text} is not a finite number")
    elif len(text) > MAX_DIGITS or abs(value.adjusted()) > MAX_DIGITS:
        report(at, _TOO_LONG)
    else:
        return format(value, "f") if "E" in text or "e" in text else text
    return ""


class _Number(Scalar[N]):
    def __init__(
        self,
        *,
        minimum: N | None = None,
        maximum: N | None = None,
        above: N | None = None,
        below: N | None = None,
        multiple_of: Decimal | None = None,
        total_digits: int | None = None,
        fraction_digits: int | None = None,
        allowed: tuple[N, ...] = (),
        patterns: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(patterns=patterns)
        self._minimum: N | None = minimum
        self._maximum: N | None = maximum
        self._above: N | None = above
        self._below: N | None = below
        self._multiple_of = multiple_of
        self._total_digits = total_digits
        self._fraction_digits = fraction_digits
        self._allowed: tuple[N, ...] = allowed

    def _check(self, value: N, text: str, at: Place) -> None:
        # Negated comparisons, so that NaN is within no bound.
        if self._minimum is not None and not value >= self._minimum:
            beyond_schema(at, f"{text} is below the minimum of {self._minimum}")
        if self._maximum is not None and not value <= self._maximum:
            beyond_schema(at, f"{text} is above the maximum of {self._maximum}")
        if self._above is not None and not value > self._above:
            beyond_schema(at, f"{text} must be above {self._above}")
        if self._below is not None and not value < self._below:
            beyond_schema(at, f"{text} must be below {self._below}")
        if self._allowed and value not in self._allowed:
            beyond_schema(at, not_one_of(text, self._allowed))
        if self._multiple_of is not None and not _is_multiple(Decimal(text), self._multiple_of):
            beyond_schema(at, f"{text} is not a multiple of {self._multiple_of}")
        if self._total_digits is not None or self._fraction_digits is not None:
            self._check_digits(text, at)
        if self._limits_text:
            self._check_text(text, at)

    def _check_digits(self, text: str, at: Place) -> None:
        whole, _, fraction = text.lstrip("+-0").partition(".")
        decimals = len(fraction.rstrip("0"))
        if self._fraction_digits is not None and decimals > self._fraction_digits:
            check_count(decimals, 0, self._fraction_digits, "decimal", at, subject=text)
        if self._total_digits is not None and len(whole) + decimals > self._total_digits:
            check_count(len(whole) + decimals, 0, self._total_digits, "digit", at, subject=text)


def _is_multiple(value: Decimal, step: Decimal) -> bool:
    if not value.is_finite():
        return False
    # In integers: Decimal's own % rounds to the caller's context.
    top, bottom = value.as_integer_ratio()
    step_top, step_bottom = step.as_integer_ratio()
    return (top * step_bottom) % (bottom * step_top) == 0


class Integer(_Number[int]):
    expected = "an int"

    def takes(self, value: object) -> bool:
        return isinstance(value, int) and not isinstance(value, bool)

    def _parse(self, text: str, at: Place) -> int:
        digits = text.strip(SPACE)
        if not _INTEGER.fullmatch(digits):
            return self._refuse(at, f"{quoted(text)} is not a whole number")
        if len(digits) > MAX_DIGITS:
            return self._refuse(at, _TOO_LONG)
        value = int(digits)
        if self._patterns and str(value) != digits:
            value = _SpelledInt(digits)
            value.text = digits
        return self._remember(text, value)

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, int) or isinstance(value, bool):
            return self._unwritable(value, at)
        if abs(value) >= _LARGEST_INTEGER:
            report(at, _TOO_LONG)
            return ""
        text = value.text if self._patterns and type(value) is _SpelledInt else str(int(value))
        self._check(value, text, at)
        return text

    def load(self, data: object, at: Place, /) -> int:
        if type(data) is int:
            return data
        if type(data) is not Decimal:
            return self._mistyped(data, "a whole number", at)
        whole, _, fraction = plain_text(data, at).partition(".")
        if fraction.strip("0"):
            return self._refuse(at, f"{data} is not a whole number")
        return int(whole or 0)

    def dump(self, value: object, at: Place, /) -> object:
        return int(self.format(value, at) or 0)


class Exact(_Number[Decimal]):
    expected = "a Decimal"

    def takes(self, value: object) -> bool:
        return isinstance(value, Decimal | int) and not isinstance(value, bool)

    def _parse(self, text: str, at: Place) -> Decimal:
        digits = text.strip(SPACE)
        if not _DECIMAL.fullmatch(digits):
            return self._refuse(at, f"{quoted(text)} is not a decimal number such as -1234.5")
        if len(digits) > MAX_DIGITS:
            return self._refuse(at, _TOO_LONG)
        value = Decimal(digits)
        if self._patterns and format(value, "f") != digits:
            value = _SpelledDecimal(digits)
            value.text = digits
        return self._remember(text, value)

    def format(self, value: object, at: Place, /) -> str:
        if type(value) is int:
            value = Decimal(value)
        if not isinstance(value, Decimal):
            return self._unwritable(value, at)
        if self._patterns and type(value) is _SpelledDecimal:
            text = value.text
        else:
            text = plain_text(value, at)
        if text:
            self._check(value, text, at)
        return text

    def load(self, data: object, at: Place, /) -> Decimal:
        if type(data) is Decimal:
            if -MAX_DIGITS <= data.adjusted() <= MAX_DIGITS:
                return data
            return self._refuse(at, _TOO_LONG)
        return Decimal(data) if type(data) is int else self._mistyped(data, "a number", at)

    def dump(self, value: object, at: Place, /) -> object:
        return msgspec.Raw(self.format(value, at))


class Float(_Number[float]):
    expected = "a float"

    def takes(self, value: object) -> bool:
        return isinstance(value, float | int) and not isinstance(value, bool)

    def _parse(self, text: str, at: Place) -> float:
        digits = text.strip(SPACE)
        if digits in _NOT_FINITE:
            return _NOT_FINITE[digits]
        if not _FLOAT.fullmatch(digits):
            return self._refuse(at, f"{quoted(text)} is not a number such as -1234.5")
        return self._fitting(digits, at)

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, float | int) or isinstance(value, bool):
            return self._unwritable(value, at)
        if isinstance(value, int):
            value = self._fitting(Decimal(value), at) or 0.0
        if math.isfinite(value):
            text = float.__repr__(value)
        else:
            text = "NaN" if math.isnan(value) else "INF" if value > 0 else "-INF"
        self._check(value, text, at)
        return text

    def load(self, data: object, at: Place, /) -> float:
        if type(data) is int and -_LARGEST_EXACT_FLOAT <= data <= _LARGEST_EXACT_FLOAT:
            return float(data)
        if type(data) is Decimal or type(data) is int:
            return self._fitting(Decimal(data), at)
        return self._mistyped(data, "a number", at)

    def dump(self, value: object, at: Place, /) -> object:
        text = self.format(value, at)
        if text in _NOT_FINITE:
            report(at, f"JSON has no way to write {text}")
        # 170, not 170.0: some servers read these members as integers.
        return msgspec.Raw(text if text == "-0.0" else text.removesuffix(".0"))

    def _fitting(self, number: str | Decimal, at: Place) -> float:
        value = float(number)
        if math.isinf(value):
            return self._refuse(at, f"{quoted(str(number))} is too large for a float")
        return value
