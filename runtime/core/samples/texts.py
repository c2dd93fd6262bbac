"""Texts that may spell a value of a simple type, the likeliest first. Its codec judges them."""

from __future__ import annotations

import base64
import math
import string
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from decimal import Context, Decimal
from fractions import Fraction
from random import Random
from typing import Any

from rstr.xeger import Xeger

from ..scalars.base import Scalar
from ..scalars.compound import Either, OrBlank, Words
from ..scalars.facets import Facets
from ..scalars.numbers import DecimalNumber, Float, Integer
from ..scalars.temporal import DateAndTime, Day, TimeOfDay
from ..scalars.text import Binary, Boolean, Enumerated

_TRIES = 12
_FIRST_MOMENT = datetime(2027, 1, 4, tzinfo=UTC)
_BY_FORMAT = {
    "anyURI": "https://example.com/{}",
    "duration": "PT{}H",
    "email": "user{}@example.com",
    "hostname": "host{}.example.com",
    "ipv4": "192.0.2.{}",
    "ipv6": "2001:db8::{}",
    "json-pointer": "/{}",
    "uri": "https://example.com/{}",
    "uri-reference": "/{}",
    "url": "https://example.com/{}",
    "uuid": "00000000-0000-4000-8000-{:012}",
}


class Texts:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._moment = _FIRST_MOMENT + timedelta(days=random.randrange(300))

    def of(self, scalar: Scalar[Any], name: str) -> Iterator[str]:
        """`name` is the member's, which a free text repeats so that a reader can find it."""
        facets = scalar.facets
        yield from (
            str(value).lower() if type(value) is bool else str(value)
            for value in self._shuffled(facets.allowed)
        )
        match scalar:
            case Enumerated():
                yield from self._shuffled([member.value for member in scalar.kind])
            case Boolean():
                yield from self._shuffled(["true", "false"])
            case OrBlank():
                yield from self.of(scalar.filled, name)
            case Either():
                yield from (text for each in scalar.members for text in self.of(each, name))
            case Words():
                count = max(facets.min_items, 1)
                yield from (" ".join([text] * count) for text in self.of(scalar.item, name))
            case Integer() | DecimalNumber() | Float():
                yield from self._numbers(facets, is_whole=isinstance(scalar, Integer))
            case DateAndTime() | Day() | TimeOfDay():
                yield from self._times(scalar)
            case Binary():
                data = name.encode().ljust(facets.min_bytes, b".")[: facets.max_bytes]
                yield data.hex() if scalar.encoding == "hex" else base64.b64encode(data).decode()
            case _:
                yield from self._free(facets, name)
        for regex in facets.patterns.values():
            yield from self._matching(regex, facets.min_length)

    def _shuffled(self, values: Any) -> list[Any]:
        return self._random.sample(values, len(values))

    def _free(self, facets: Facets, name: str) -> Iterator[str]:
        for number in self._random.sample(range(1, 100), _TRIES):
            if facets.format in _BY_FORMAT:
                yield _BY_FORMAT[facets.format].format(number)
                continue
            room = (
                None if facets.max_length is None else max(facets.max_length - len(str(number)), 0)
            )
            text = f"{name.replace('_', '')[:room]}{number}".ljust(facets.min_length, "x")
            yield text[: facets.max_length]

    def _numbers(self, facets: Facets, *, is_whole: bool) -> Iterator[str]:
        lows = [Fraction(str(b)) for b in (facets.minimum, facets.above) if _is_finite(b)]
        highs = [Fraction(str(b)) for b in (facets.maximum, facets.below) if _is_finite(b)]
        low = max(lows, default=min([Fraction(0), *(high - 100 for high in highs)]))
        high = min(highs, default=max(low, Fraction(0)) + 100)
        finest = 0 if is_whole else 6 if facets.fraction_digits is None else facets.fraction_digits
        steps = [Decimal(1).scaleb(-places) for places in range(finest + 1)]
        for step in [facets.multiple_of] if facets.multiple_of else steps:
            first, last = math.ceil(low / Fraction(step)), math.floor(high / Fraction(step))
            # Small and positive, where the bounds allow that.
            start = max(first, min(1, last))
            near = range(start, min(last, start + 98) + 1)
            for count in (*self._random.sample(near, min(len(near), _TRIES)), last - 1, first):
                yield f"{Context(prec=100).multiply(step, count).normalize(Context(prec=100)):f}"

    def _times(self, scalar: DateAndTime | Day | TimeOfDay) -> Iterator[str]:
        """Yields times, each later than those before it, so that an end follows its start."""
        step = timedelta(days=1) if isinstance(scalar, Day) else timedelta(hours=1)
        bounds = [b for b in scalar.facets.bounds.values() if isinstance(b, str)]
        for _ in range(_TRIES):
            self._moment += step
            yield from _spellings(scalar, self._moment)
        for bound in bounds:
            yield bound
            whole = f"2000-01-01T{bound}" if isinstance(scalar, TimeOfDay) else bound
            with suppress(ValueError, OverflowError):
                moment = datetime.fromisoformat(whole[:10] if isinstance(scalar, Day) else whole)
                for distance in (step, -step, timedelta(seconds=1), timedelta(seconds=-1)):
                    yield from _spellings(scalar, moment + distance)

    def _matching(self, regex: str, min_length: int) -> Iterator[str]:
        for repeats in (*[3] * _TRIES, *range(1, min_length + 9)):
            random = _Readable(self._random.random(), repeats)
            with suppress(IndexError, KeyError):  # A class that has no character, or a conditional.
                yield Xeger(random).xeger(regex)


class _Readable(Random):
    """Steers rstr to short texts of letters and digits, whatever order its sets come in."""

    def __init__(self, seed: float, repeats: int) -> None:
        super().__init__(seed)
        self._repeats = repeats

    def randint(self, a: int, b: int) -> int:
        return max(a, min(b, self._repeats))

    def choice(self, seq: Any) -> Any:
        if seq and isinstance(seq[0], str):
            every = set(seq)
            seq = sorted(every.intersection(string.ascii_letters + string.digits) or every)
        return super().choice(seq)


def _is_finite(bound: object) -> bool:
    return bound is not None and Decimal(str(bound)).is_finite()


def _spellings(scalar: DateAndTime | Day | TimeOfDay, moment: datetime) -> Iterator[str]:
    if isinstance(scalar, Day):
        yield moment.date().isoformat()
        return
    for each in (moment, moment.replace(tzinfo=None)):
        text = each.isoformat() if isinstance(scalar, DateAndTime) else each.timetz().isoformat()
        yield text.replace("+00:00", "Z")
