"""Bounds, lengths, digits, patterns and counts.

A tighter limit breaks requests. A looser one breaks nothing: `decode` accepts values beyond the
schema's limits.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from .. import ir
from .changes import Finding, Harm

_Collection: TypeAlias = ir.ListOf | ir.Words | ir.MapOf
_Bound: TypeAlias = tuple[str, str]
"""The name of a bound, and its value."""

_OPEN_FORMATS = ("", "password", "double")
"""Those that refuse no value of their kind."""
_PROCESSING = ("skip", "lax", "strict")
_WORDS = {"minimum": "at least", "above": "above", "maximum": "at most", "below": "below"}


def scalar_limits(old: ir.Scalar, new: ir.Scalar) -> Iterator[Finding]:
    """No limit is tighter for a few listed texts that all meet it."""
    are_texts = old.kind is new.kind is ir.Kind.TEXT
    are_texts &= (old.format, old.whitespace) == (new.format, new.whitespace)
    all_fit = are_texts and old.allowed and all(holds(new, text) for text in old.allowed)
    return ((text, Harm.NONE if all_fit else harm) for text, harm in _limits(old, new))


def holds(scalar: ir.Scalar, text: str) -> bool:
    return (
        len(text) >= scalar.min_length
        and (scalar.max_length is None or len(text) <= scalar.max_length)
        and all(re.search(pattern.regex, text) for pattern in scalar.patterns)
        and text in (scalar.allowed or (text,))
    )


def _limits(old: ir.Scalar, new: ir.Scalar) -> Iterator[Finding]:
    yield from _bound("minimum", "above", 1, old, new)
    yield from _bound("maximum", "below", -1, old, new)
    yield from _least("minimum length", old.min_length, new.min_length)
    yield from _most("maximum length", old.max_length, new.max_length)
    yield from _least("minimum bytes", old.min_bytes, new.min_bytes)
    yield from _most("maximum bytes", old.max_bytes, new.max_bytes)
    # Other limits of the old type may already have kept its values short enough.
    digits = max(map(len, old.allowed)) if are_integers(old.allowed) else old.total_digits
    digits = digits if old.kind in ir.NUMBERS else None
    yield from _most("total digits", old.total_digits, new.total_digits, digits)
    yield from _most("fraction digits", old.fraction_digits, new.fraction_digits, digits)
    if old.multiple_of != new.multiple_of:
        before, after = old.multiple_of, new.multiple_of
        steps = _listed_numbers(old) or ([before] if before else [])
        fits = not after or bool(steps and all(Fraction(n) % Fraction(after) == 0 for n in steps))
        yield _limit("multiple of", before, after, is_tighter=not fits)
    if set(old.allowed) != set(new.allowed):
        fits = not new.allowed or bool(old.allowed and set(old.allowed) <= set(new.allowed))
        listed = (", ".join(scalar.allowed) or None for scalar in (old, new))
        yield _limit("allowed values", *listed, is_tighter=not fits)
    if old.whitespace != new.whitespace and old.kind is new.kind:
        # Either way an old text may mean another. The old package drops what now has a meaning.
        keeps_more = old.whitespace == "collapse" or new.whitespace == "preserve"
        text = f"white space changed from {old.whitespace} to {new.whitespace}"
        yield text, Harm.WIRE if keeps_more else Harm.REQUEST
    # `.*` refuses only a line break, and none is left by then.
    idle = {".*"} if new.whitespace != "preserve" else set()
    yield from patterns(*([p for p in s.patterns if p.source not in idle] for s in (old, new)))
    yield from _format(old, new)


def _format(old: ir.Scalar, new: ir.Scalar) -> Iterator[Finding]:
    """No codec checks it, but a server may, and callers parse a text by it."""
    is_text = new.kind is ir.Kind.TEXT
    if old.format != new.format and (old.kind is new.kind or (is_text and new.format)):
        is_relative_uri = new.format == "anyURI" and old.kind in ir.NUMBERS
        is_tighter = new.format not in _OPEN_FORMATS and not is_relative_uri
        shown = (old.format or None, new.format or None)
        text, harm = _limit("format", *shown, is_tighter=is_tighter)
        is_other_text = is_text and is_tighter and old.format not in _OPEN_FORMATS
        yield text, harm | (Harm.REPLY if is_other_text else Harm.NONE)


def counts(old: _Collection, new: _Collection) -> Iterator[Finding]:
    yield from _least("minimum count", old.min_items, new.min_items)
    yield from _most("maximum count", old.max_items, new.max_items)
    if isinstance(old, ir.ListOf) and isinstance(new, ir.ListOf) and old.unique != new.unique:
        text = "items must be unique" if new.unique else "items may repeat"
        yield text, Harm.REQUEST if new.unique else Harm.NONE
    if isinstance(old, ir.Words) and isinstance(new, ir.Words):
        yield from patterns(old.patterns, new.patterns)


def patterns(old: Sequence[ir.Pattern], new: Sequence[ir.Pattern]) -> Iterator[Finding]:
    """A pattern that is new in any way counts as tighter."""
    before, after = ({p.regex: p.source for p in side if not _admits_all(p)} for side in (old, new))
    if before.keys() != after.keys():
        shown = (" and ".join(side.values()) if side else None for side in (before, after))
        yield _limit("pattern", *shown, is_tighter=not after.keys() <= before.keys())


def _admits_all(pattern: ir.Pattern) -> bool:
    """A search that needs no character and no anchor succeeds in any text."""
    is_anchored = re.search(r"(?<!\[)\^|\$|\\[AZbB]|\(\?<?[=!]", pattern.regex)
    return not is_anchored and bool(re.search(pattern.regex, ""))


def wildcard(
    what: str, old: ir.Wildcard | None, new: ir.Wildcard | None, if_wider: Harm = Harm.NOTICE
) -> Iterator[Finding]:
    named = {n for side in (old, new) if side for n in (*(side.only or ()), *side.but)}
    before, after = (
        {n for n in (*named, None) if side and n not in side.but and n in (side.only or (n,))}
        for side in (old, new)
    )
    if before != after:
        text, harm = _limit(what, _admitted(old), _admitted(new), is_tighter=not before <= after)
        yield text, harm | (if_wider if after - before else Harm.NONE)
    if old and new and old.processing != new.processing:
        was, now = (sorted(side.processing, key=_PROCESSING.index) for side in (old, new))
        is_tighter = _PROCESSING.index(now[-1]) > _PROCESSING.index(was[0])
        yield _limit(f"{what}'s processing", ", ".join(was), ", ".join(now), is_tighter=is_tighter)


def _admitted(wildcard: ir.Wildcard | None) -> str | None:
    if wildcard is None:
        return None
    listed = ", ".join(name or "no namespace" for name in wildcard.only or wildcard.but)
    return listed if wildcard.only else f"any but {listed}" if listed else "any"


def _least(what: str, old: int, new: int) -> Iterator[Finding]:
    if old != new:
        yield _limit(what, old, new, is_tighter=new > old)


def _most(what: str, old: int | None, new: int | None, *implied: int | None) -> Iterator[Finding]:
    if old != new:
        is_tighter = new is not None and all(n is None or new < n for n in (old, *implied))
        yield _limit(what, old, new, is_tighter=is_tighter)


def _bound(
    inclusive: str, exclusive: str, sign: int, old: ir.Scalar, new: ir.Scalar
) -> Iterator[Finding]:
    """`sign` points from the bound to the values that it allows."""

    def strictness(scalar: ir.Scalar, bound: _Bound | None) -> tuple[Decimal, bool]:
        if bound is None:
            return Decimal("-Infinity"), False
        value, is_open = _magnitude(scalar.kind, bound[1]), bound[0] == exclusive
        value = value if sign > 0 else value.copy_negate()
        if scalar.kind is ir.Kind.INTEGER and is_open and value == value.to_integral_value():
            return Decimal(int(value) + 1), False
        return value, is_open

    def strictest(scalar: ir.Scalar) -> _Bound | None:
        values = {name: getattr(scalar, name) for name in _WORDS} | dict(scalar.time_bounds)
        bounds = [(n, str(values[n])) for n in (inclusive, exclusive) if values[n] is not None]
        return max(bounds, key=lambda bound: strictness(scalar, bound), default=None)

    before, after = strictest(old), strictest(new)
    was, now = strictness(old, before), strictness(new, after)
    if was != now:
        shown = (bound and f"{_WORDS[bound[0]]} {bound[1]}" for bound in (before, after))
        listed = (n if sign > 0 else n.copy_negate() for n in _listed_numbers(old))
        widest = Decimal("-" + ("9" * (old.total_digits or 0) or "Infinity"))
        outermost = (min(listed, default=widest), False)
        yield _limit(inclusive, *shown, is_tighter=now > max(was, outermost))


def are_integers(texts: Collection[str]) -> bool:
    """Whether there are any, and each is plainly written and exact in every numeric type."""
    return bool(texts) and all(re.fullmatch("0|-?[1-9][0-9]{0,6}", text) for text in texts)


def _listed_numbers(scalar: ir.Scalar) -> list[Decimal]:
    """Empty unless the schema lists them. A limit that all of them meet refuses nothing."""
    numbers = [Decimal(text) for text in scalar.allowed] if scalar.kind in ir.NUMBERS else []
    return numbers if all(number.is_finite() for number in numbers) else []


def _magnitude(kind: ir.Kind, text: str) -> Decimal:
    if kind not in ir.TIMES:
        return Decimal(text)
    from elementpath.datatypes import Date10, DateTime10, Time  # slow to import

    readers = {ir.Kind.DATE: Date10.fromstring, ir.Kind.TIME: Time.fromstring}
    since_year_one = readers.get(kind, DateTime10.fromstring)(text).todelta()
    return Decimal(since_year_one // timedelta(microseconds=1))


def _limit(what: str, *values: object, is_tighter: bool) -> Finding:
    old, new = values
    if old is None or new is None:
        text = f"{what} added: {new}" if old is None else f"{what} removed (was {old})"
    else:
        text = f"{what} changed from {old} to {new}"
    return text, Harm.REQUEST if is_tighter else Harm.NONE
