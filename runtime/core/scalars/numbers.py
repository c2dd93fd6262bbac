"""Integers, decimals and floats. Nothing is rounded, and no decimal passes through a float."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import TypeVar

import msgspec

from ..codec.place import Place, beyond_schema, check_count, quoted, report
from ..errors import InvalidMessage, invalid
from ..lazy import cached_property
from ..limits import LIMITS, too_many_digits
from . import spellings
from .base import SPACE, Scalar
from .numpy_numbers import from_numpy
from .text import not_one_of

N = TypeVar("N", int, Decimal, float)

_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")
_FLOAT = re.compile(_DECIMAL.pattern + r"(?:[eE][+-]?[0-9]+)?")
_JSON_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")
_NOT_FINITE = {"INF": math.inf, "+INF": math.inf, "-INF": -math.inf, "NaN": math.nan}
_MOST_WITHOUT_EXPONENT = 6
"""Decimals up to which `str` never gives an exponent."""
_LARGEST_EXACT_FLOAT = 2.0**53


class _SpelledInt(int):
    """A number whose pattern makes its spelling matter, such as 007."""

    text: str


class _SpelledDecimal(Decimal):
    text: str

    def __reduce__(self) -> tuple[type[_SpelledDecimal], tuple[str], dict[str, str]]:  # type: ignore[override]
        return type(self), (str(self),), {"text": self.text}


class _SpelledFloat(float):
    text: str


def plain_text(value: Decimal, at: Place) -> str:
    """A decimal with all its digits and no exponent."""
    text = str(value)
    if text[-1].isdigit() and len(text) < 40 and not ("E" in text or "e" in text or "N" in text):
        return text
    if not value.is_finite():
        report(at, f"{text} is not a finite number")
    elif _digits_in_full(value) > LIMITS.digits:
        report(at, too_many_digits())
    else:
        return format(value, "f")
    return ""


def _digits_in_full(value: Decimal) -> int:
    return max(value.adjusted(), 0) + 1 + max(-int(value.as_tuple().exponent), 0)


def bounded_decimal(text: str) -> Decimal:
    """A JSON number."""
    if len(text) < LIMITS.digits and "e" not in text and "E" not in text:
        return Decimal(text)
    exponent = text.lower().partition("e")[2].lstrip("+-0")
    if len(exponent) > 9 or _digits_in_full(Decimal(text)) > LIMITS.digits:
        raise invalid(f"the number {quoted(text)} {too_many_digits()}")
    return Decimal(text)


class _Number(Scalar[N]):
    @cached_property
    def _has_others(self) -> bool:
        """Whether it has limits other than bounds and counts of digits."""
        return bool(self.facets.multiple_of or self.facets.allowed or self._patterns)

    def plain_range(self) -> tuple[float, float] | None:
        """Two values between which every number is valid, if the schema has bounds alone."""
        facets = self.facets
        if self._has_others or (facets.total_digits, facets.fraction_digits) != (None, None):
            return None
        above = None if facets.above is None else math.nextafter(facets.above, math.inf)
        below = None if facets.below is None else math.nextafter(facets.below, -math.inf)
        low = max((float(b) for b in (facets.minimum, above) if b is not None), default=-math.inf)
        high = min((float(b) for b in (facets.maximum, below) if b is not None), default=math.inf)
        return low, high

    def element(self, value: object, at: Place, tag: str, /) -> str:
        return f"<{tag}>{self.format(value, at)}</{tag}>"

    def _quoted(self, data: object, expected: str, at: Place) -> N:
        """A JSON node that is no number. A text that spells one has only one meaning."""
        if type(data) is not str or not _JSON_NUMBER.fullmatch(data):
            return self._mistyped(data, expected, at)
        try:
            number = bounded_decimal(data)
        except InvalidMessage:
            return self._refuse(at, too_many_digits())
        beyond_schema(at, f"{self._shown(data)} is a number in quotes")
        return self.load(number, at)

    def _check(self, value: N, text: str, at: Place) -> None:
        facets = self.facets
        shown = "the value" if facets.secret else text
        # Negated comparisons, so that NaN is within no bound.
        if facets.minimum is not None and not value >= facets.minimum:
            beyond_schema(at, f"{shown} is below the minimum of {facets.minimum}")
        if facets.maximum is not None and not value <= facets.maximum:
            beyond_schema(at, f"{shown} is above the maximum of {facets.maximum}")
        if facets.above is not None and not value > facets.above:
            beyond_schema(at, f"{shown} must be above {facets.above}")
        if facets.below is not None and not value < facets.below:
            beyond_schema(at, f"{shown} must be below {facets.below}")
        if facets.allowed and value not in facets.allowed:
            beyond_schema(at, not_one_of(shown, facets.allowed))
        if facets.multiple_of is not None and not _is_multiple(Decimal(text), facets.multiple_of):
            beyond_schema(at, f"{shown} is not a multiple of {facets.multiple_of}")
        # Only a text that is long enough can have too many digits.
        if (facets.total_digits is not None and len(text) > facets.total_digits) or (
            facets.fraction_digits is not None and "." in text[: -1 - facets.fraction_digits]
        ):
            self._check_digits(text, at)
        if self._limits_text:
            self._check_text(text, at)

    def _check_digits(self, text: str, at: Place) -> None:
        facets = self.facets
        shown = "the value" if facets.secret else text
        whole, _, fraction = text.lstrip("+-0").partition(".")
        decimals = len(fraction.rstrip("0"))
        if facets.fraction_digits is not None and decimals > facets.fraction_digits:
            check_count(decimals, 0, facets.fraction_digits, "decimal", at, subject=shown)
        if facets.total_digits is not None and len(whole) + decimals > facets.total_digits:
            check_count(len(whole) + decimals, 0, facets.total_digits, "digit", at, subject=shown)


def _is_number(value: object, *kinds: type) -> bool:
    value = from_numpy(value)
    return isinstance(value, kinds) and not isinstance(value, bool)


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
        return _is_number(value, int)

    def spellings(self, text: str) -> Iterable[str]:
        return spellings.of_number(text, fraction=False)

    @cached_property
    def surely_valid(self) -> tuple[int, int]:
        """Two bounds between which lie most valid values, and no invalid one."""
        low, high = self.plain_range() or (0, 0)
        return int(min(max(low, -1e15), 1e15)), int(max(min(high, 1e15), -1e15))

    def element(self, value: object, at: Place, tag: str, /) -> str:
        low, high = self.surely_valid
        if type(value) is int and low < value < high:
            return f"<{tag}>{value}</{tag}>"
        return super().element(value, at, tag)

    def parse(self, text: object, at: Place, /) -> int:
        if type(text) is str and text.isdigit() and text.isascii() and not self._patterns:
            # Hours and counts repeat. Longer numbers are mostly identifiers, which do not.
            if len(text) < 5:
                return self._remember(text, int(text))
            if len(text) < 19:
                return int(text)
        return super().parse(text, at)

    def _parse(self, text: str, at: Place) -> int:
        digits = text.strip(SPACE)
        if not _INTEGER.fullmatch(digits):
            return self._refuse(at, f"{self._shown(text)} is not a whole number")
        if len(digits.lstrip("+-")) > LIMITS.digits:
            return self._refuse(at, too_many_digits())
        # By way of Decimal if it is long, since int() has a limit of its own.
        value = int(digits if len(digits) < 600 else Decimal(digits))
        if self._patterns and str(value) != digits:
            value = _SpelledInt(digits)
            value.text = digits
        return value

    def format(self, value: object, at: Place, /) -> str:
        value = from_numpy(value)
        if not isinstance(value, int) or isinstance(value, bool):
            return self._unwritable(value, at)
        if type(value) is _SpelledInt and self._patterns:
            text = value.text
        elif -_LARGEST_EXACT_FLOAT < value < _LARGEST_EXACT_FLOAT:
            text = int.__repr__(value)
        else:
            text = plain_text(Decimal(value), at)
        if text := self._matching(text):
            self._check(value, text, at)
        return text

    def load(self, data: object, at: Place, /) -> int:
        if type(data) is int:
            return data
        if type(data) is not Decimal:
            return self._quoted(data, "a whole number", at)
        whole, _, fraction = plain_text(data, at).partition(".")
        if fraction.strip("0"):
            return self._refuse(at, f"{data} is not a whole number")
        return int(data) if whole else 0

    def dump(self, value: object, at: Place, /) -> object:
        return msgspec.Raw(self.format(value, at))


class DecimalNumber(_Number[Decimal]):
    expected = "a Decimal"

    def takes(self, value: object) -> bool:
        return _is_number(value, int, Decimal)

    def spellings(self, text: str) -> Iterable[str]:
        return spellings.of_number(text)

    @cached_property
    def fixed_point(self) -> tuple[Decimal, Decimal, Decimal] | None:
        """A quantum and two bounds. A value with just those decimals is valid between them."""
        decimals, digits = self.facets.fraction_digits, min(self.facets.total_digits or 20, 30)
        if decimals is None or decimals > min(digits, _MOST_WITHOUT_EXPONENT) or self._has_others:
            return None
        _, low, high = self._surely_valid
        size = Decimal(f"1e{digits - decimals}")
        return Decimal(f"1e-{decimals}"), max(low, size.copy_negate()), min(high, size)

    @cached_property
    def _surely_valid(self) -> tuple[Callable[[str], object], Decimal, Decimal]:
        """A spelling and two bounds that most valid values meet, and no invalid one."""
        decimals = 8 if self.facets.fraction_digits is None else self.facets.fraction_digits
        whole = (self.facets.total_digits or 20) - decimals
        fraction = rf"(?:\.[0-9]{{1,{decimals}}})?" if decimals else ""
        spelling = "(?!)" if self._has_others or whole < 1 else rf"-?[0-9]{{1,{whole}}}{fraction}"
        lows = (self.facets.minimum, self.facets.above, Decimal("-Infinity"))
        highs = (self.facets.maximum, self.facets.below, Decimal("Infinity"))
        low, high = max(b for b in lows if b is not None), min(b for b in highs if b is not None)
        return re.compile(spelling).fullmatch, low, high

    def element(self, value: object, at: Place, tag: str, /) -> str:
        if type(value) is Decimal:
            (is_short, low, high), text = self._surely_valid, str(value)
            if is_short(text) and low < value < high and len(text) < LIMITS.digits:
                return f"<{tag}>{text}</{tag}>"
        return super().element(value, at, tag)

    def parse(self, text: object, at: Place, /) -> Decimal:
        if type(text) is str and len(text) < 19 and text.isascii() and not self._patterns:
            digits = text.removeprefix("-").replace(".", "", 1)
            if digits.isdigit():
                # Only short ones repeat often enough.
                return self._remember(text, Decimal(text)) if len(digits) < 5 else Decimal(text)
        return super().parse(text, at)

    def _parse(self, text: str, at: Place) -> Decimal:
        digits = text.strip(SPACE)
        if not _FLOAT.fullmatch(digits):
            return self._refuse(at, f"{self._shown(text)} is not a decimal number such as -1234.5")
        try:
            value = bounded_decimal(digits)
        except InvalidMessage:
            return self._refuse(at, too_many_digits())
        if not _DECIMAL.fullmatch(digits):
            beyond_schema(at, f"{self._shown(text)} has an exponent, which a decimal cannot have")
        elif self._patterns and format(value, "f") != digits:
            value = _SpelledDecimal(digits)
            value.text = digits
        return value

    def format(self, value: object, at: Place, /) -> str:
        value = from_numpy(value)
        if type(value) is int:
            value = Decimal(value)
        if not isinstance(value, Decimal):
            return self._unwritable(value, at)
        if self._patterns and type(value) is _SpelledDecimal:
            text = value.text
        else:
            text = plain_text(value, at)
        if text := self._matching(text):
            self._check(value, text, at)
        return text

    def load(self, data: object, at: Place, /) -> Decimal:
        if type(data) is Decimal:
            return data
        return Decimal(data) if type(data) is int else self._quoted(data, "a number", at)

    def dump(self, value: object, at: Place, /) -> object:
        return msgspec.Raw(self.format(value, at))


class Float(_Number[float]):
    expected = "a float"

    def takes(self, value: object) -> bool:
        return _is_number(value, int, float)

    def spellings(self, text: str) -> Iterable[str]:
        return spellings.of_number(text, exponent=True)

    def _parse(self, text: str, at: Place) -> float:
        digits = text.strip(SPACE)
        if digits in _NOT_FINITE:
            return _NOT_FINITE[digits]
        if not _FLOAT.fullmatch(digits):
            return self._refuse(at, f"{self._shown(text)} is not a number such as -1234.5")
        value = self._fitting(digits, at)
        if self._patterns and value is not None:
            value = _SpelledFloat(value)
            value.text = digits
        return value

    def format(self, value: object, at: Place, /) -> str:
        value = from_numpy(value)
        if not isinstance(value, float | int) or isinstance(value, bool):
            return self._unwritable(value, at)
        if isinstance(value, int):
            whole, value = value, self._fitting(Decimal(value), at) or 0.0
            # By its shortest spelling, which is what the reader gets.
            if value and Decimal(repr(value)) != whole:
                report(at, f"{whole} has more digits than a float can hold")
        if type(value) is _SpelledFloat and self._patterns and self._matches(value.text):
            text = value.text
        elif math.isfinite(value):
            text = self._matching(float.__repr__(value))
        else:
            text = "NaN" if math.isnan(value) else "INF" if value > 0 else "-INF"
        self._check(value, text, at)
        return text

    def load(self, data: object, at: Place, /) -> float:
        if type(data) is int and -_LARGEST_EXACT_FLOAT <= data <= _LARGEST_EXACT_FLOAT:
            return float(data)
        if type(data) is Decimal or type(data) is int:
            return self._fitting(Decimal(data), at)
        return self._quoted(data, "a number", at)

    def dump(self, value: object, at: Place, /) -> object:
        text = self.format(value, at)
        if text in _NOT_FINITE:
            report(at, f"JSON has no way to write {text}")
        # 170, not 170.0: some servers read these members as integers.
        return msgspec.Raw(text if text == "-0.0" else text.removesuffix(".0"))

    def _fitting(self, number: str | Decimal, at: Place) -> float:
        value = float(number)
        if math.isinf(value):
            return self._refuse(at, f"{self._shown(str(number))} is too large for a float")
        return value
