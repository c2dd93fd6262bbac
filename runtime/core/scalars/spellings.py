"""Other texts for the same value, for a pattern that refuses the usual one. Nothing is rounded.

The generator runs this file by itself, so it imports nothing of the package.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import product

_MOST_ZEROS = 20
_TIME = re.compile(r"(.*?:[0-9]{2}:[0-9]{2})(?:\.([0-9]+))?(.*)")


def of_number(text: str, *, fraction: bool = True, exponent: bool = False) -> Iterator[str]:
    """A number's other texts: with fewer or more zeros, a plus sign, or an exponent."""
    value = Decimal(text)
    if not value.is_finite():
        return
    plain = format(value.copy_abs(), "f")
    signs = ["-"] if value.is_signed() else ["", "+"]
    whole, _, decimals = plain.partition(".")
    fractions = list(_fractions(decimals)) if fraction else [""]
    wholes = [whole.zfill(len(whole) + zeros) for zeros in range(_MOST_ZEROS)]
    wholes += [""] if whole == "0" and decimals.strip("0") else []
    for sign, start, end in product(signs, wholes, fractions):
        yield sign + start + end
    if exponent:
        digits, power = "".join(map(str, value.as_tuple().digits)), value.adjusted() if value else 0
        powers = dict.fromkeys(format(power, form) for form in ("", "+", "+03", "+04"))
        for sign, end, letter, above in product(signs, _fractions(digits[1:]), "Ee", powers):
            yield f"{sign}{digits[0]}{end}{letter}{above}"


def of_time(text: str) -> Iterator[str]:
    """A time's other texts: with fewer or more zeros after the seconds, and UTC in either form."""
    found = _TIME.fullmatch(text)
    start, fractions = (found[1], _fractions(found[2] or "")) if found else (text[:10], iter([""]))
    offset = found[3] if found else text[10:]
    offsets = [offset, "Z", "+00:00"] if offset in ("Z", "+00:00", "-00:00") else [offset]
    for fraction, end in product(fractions, offsets):
        yield start + fraction + end


def of_time_loosely(text: str) -> Iterator[str]:
    """A date and time, also beyond RFC 3339: with a space, without its last zeros, or compact."""
    for standard in of_time(text):
        day, clock, offset = re.split(r"[Tt]([0-9:.]+)", standard)
        clocks = [clock, clock.removesuffix(":00"), clock.removesuffix(":00:00")]
        for short, end in product(clocks, [offset, offset.replace(":", "")]):
            yield f"{day}T{short}{end}"
            yield f"{day} {short}{end}"
            # Never without the T: a pattern of digits alone may mean seconds since 1970.
            yield f"{day.replace('-', '')}T{short.replace(':', '')}{end}"


def _fractions(decimals: str) -> Iterator[str]:
    """Each with its point, the shortest first."""
    needed = decimals.rstrip("0")
    for zeros in range(_MOST_ZEROS):
        yield f".{needed}{'0' * zeros}".removesuffix(".")
