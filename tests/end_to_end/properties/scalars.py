"""Values of simple types, at and beyond their limits. Nothing here asks the package."""

import functools
import math
import re
import string
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal, InvalidOperation
from fractions import Fraction

import hypothesis
from hypothesis import strategies

from gridwire_gen.ir import NUMBERS, TIMES, Kind

TEXTS = ["", "a", "0", " a  b ", "<a>&amp;]]>", "\"'\\", "a\tb\r\nc", "é€😀", "null", "{[:,", "!"]
MAGNITUDES = ["0", "1", "7", "0.1", "0.25", "1.50", "99.9", "0.00001", "1234567.891", "1E+22"]
ZONES = [UTC, *(timezone(timedelta(minutes=m)) for m in (-300, -240, 60, 345, 840))]
MOMENTS = [(2026, 11, 1, 1, 30), (2024, 2, 29, 23, 59, 59), (2031, 1, 1, 0, 0, 0, 120)]
NUMBER_TYPES = {Kind.INTEGER: int, Kind.DECIMAL: Decimal, Kind.FLOAT: float}


@functools.cache
def values_of(scalar):
    """The valid values, and the invalid ones."""
    valid, invalid = [], []
    for value, text in _candidates(scalar):
        if _is_valid(scalar, value, text):
            valid.append(value)
        elif text.isascii():  # jsonschema's \w is Python's, which takes more than it should.
            invalid.append(value)
    # What a pattern or a length makes of a time depends on how the API spells it. And the writer
    # spells any value but a text so that it matches, if it can.
    is_unsure = scalar.kind in TIMES or (scalar.patterns and scalar.kind is not Kind.TEXT)
    return valid, [] if is_unsure else invalid


def _candidates(scalar):
    """Each as a value, and as text."""
    if scalar.kind in NUMBERS:
        numbers = map(NUMBER_TYPES[scalar.kind], _numbers(scalar))
        return [(number, format(Decimal(str(number)), "f")) for number in numbers]
    if scalar.kind in TIMES:
        return [(value, value.isoformat()) for value in _times(scalar.kind)]
    if scalar.kind is Kind.BOOLEAN:
        return [(True, "true"), (False, "false")]
    if scalar.kind is Kind.QNAME:
        return [("{urn:p}x", ""), ("{urn:q}y.1", "")]
    if scalar.kind is not Kind.TEXT:
        return [(b"\xff" * n, "") for n in _around(scalar.min_bytes, scalar.max_bytes)]
    texts = [*TEXTS, *scalar.allowed, *_matches(scalar)]
    texts += ["x" * n for n in _around(scalar.min_length, scalar.max_length)]
    return [(text, text) for text in texts if _is_normalized(text, scalar.whitespace)]


def _around(least, most):
    return [n for n in (least - 1, least, least + 2, most, most and most + 1) if n and 0 < n < 9999]


def _numbers(scalar):
    numbers = [
        Decimal(sign + text) for text in MAGNITUDES for sign in ("", "-")[: 1 + (text != "0")]
    ]
    step = Decimal(1).scaleb(-(scalar.fraction_digits or 0))
    for bound in (scalar.minimum, scalar.maximum, scalar.above, scalar.below, scalar.multiple_of):
        numbers += [] if bound is None else [bound - step, bound, bound + step]
    for text in (*scalar.allowed, *_matches(scalar)):
        try:
            numbers.append(Decimal(text))
        except InvalidOperation:
            continue
    # libxml2 compares a fixed value by its spelling.
    fixed = {Decimal(text): Decimal(text) for text in scalar.allowed}
    return [fixed.get(number, number) for number in numbers]


def _times(kind):
    moments = [datetime(*parts, tzinfo=zone) for parts in MOMENTS for zone in ZONES]
    if kind is Kind.DATE:
        return [date.min, date.max, *(moment.date() for moment in moments[:: len(ZONES)])]
    return moments if kind is Kind.DATE_TIME else [moment.timetz() for moment in moments]


def _matches(scalar):
    texts = [text for pattern in scalar.patterns for text in _matching(pattern.regex)]
    # libxml2 holds a year, or a part of a duration, in a machine word.
    return [text for text in texts if not re.match("-?(P.*[0-9]{9}|[0-9]{18})", text)]


@functools.cache
def _matching(regex):
    found = []

    @hypothesis.settings(
        max_examples=12,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategies.from_regex(regex, alphabet=string.printable[:95] + "éÉ"))
    def collect(text):
        found.append(text)

    collect()
    return found


def _is_normalized(text, whitespace):
    if whitespace == "collapse":
        return text == " ".join(text.split())
    return whitespace == "preserve" or not re.search("[\t\r\n]", text)


def _is_valid(scalar, value, text):
    if not all(re.search(pattern.regex, text) for pattern in scalar.patterns):
        return False
    if scalar.kind in NUMBERS:
        return _is_valid_number(scalar, Decimal(text))
    if isinstance(value, bytes):
        return _is_within(len(value), scalar.min_bytes, scalar.max_bytes)
    if isinstance(value, date | time) and not all(
        (type(value).fromisoformat(bound) < value) == (name in ("minimum", "above"))
        for name, bound in scalar.time_bounds
    ):
        return False
    is_listed = text in scalar.allowed or not scalar.allowed
    return is_listed and _is_within(len(text), scalar.min_length, scalar.max_length)


def _is_valid_number(scalar, number):
    whole, _, fraction = format(abs(number), "f").partition(".")
    decimals = len(fraction.rstrip("0"))
    return (
        _is_within(number, scalar.minimum, scalar.maximum)
        and _is_within(number, scalar.above, scalar.below)
        and number not in (scalar.above, scalar.below)
        and _is_within(decimals, 0, scalar.fraction_digits)
        and _is_within(len(whole.lstrip("0")) + decimals, 0, scalar.total_digits)
        and not (scalar.multiple_of and Fraction(number) % Fraction(scalar.multiple_of))
        and (not scalar.allowed or number in map(Decimal, scalar.allowed))
    )


def _is_within(number, least, most):
    return (-math.inf if least is None else least) <= number <= (math.inf if most is None else most)
