"""Compares the types at one site, as far down as the next record or enumeration."""

from __future__ import annotations

from dataclasses import replace

from .. import ir
from ..render.annotations import Annotations
from . import limits
from .changes import Harm, Site
from .comparison import Comparison, site_of
from .options import compare_options, counted
from .value_sets import Inclusion, Values, is_sort_within, may_misread

_CHOICES = (ir.Union, ir.Elements, ir.Derived)
_ANY = ir.Anything()
_COLLECTIONS = (ir.ListOf, ir.Words, ir.MapOf)


def compare_types(diff: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    if diff.old.api.syntax == "xml" and isinstance(old, ir.ListOf) != isinstance(new, ir.ListOf):
        _repetition(diff, site, old, new)
        return
    if isinstance(old, ir.Nullable) or isinstance(new, ir.Nullable):
        _nullable(diff, site, old, new)
        return
    if not diff.is_first_visit(site.where, site.symbol, site.direction, site.origin, old, new):
        return
    if isinstance(old, ir.Ref) and isinstance(new, ir.Ref):
        site = _named(diff, site, old.key, new.key)
    old, new = diff.old.api.resolve(old), diff.new.api.resolve(new)
    if isinstance(old, ir.Scalar) and isinstance(new, ir.Scalar):
        if old.kind is not new.kind:
            _replaced(diff, site, old, new)
        diff.add_all(site, limits.scalar_limits(old, new))
    elif isinstance(old, _COLLECTIONS) and isinstance(new, _COLLECTIONS) and type(old) is type(new):
        diff.add_all(site, limits.counts(old, new))
        if isinstance(old.item, ir.Elements) and isinstance(new.item, ir.Elements):
            was, now = old.item, new.item
            if was.content or now.content:
                was = counted(was, old.min_items, old.max_items)
                now = counted(now, new.min_items, new.max_items)
            _options(diff, site, was, now, is_list=True)
        else:
            has_own_words = isinstance(old.item, (ir.Ref, *_CHOICES))
            compare = _words if isinstance(old, ir.Words) else compare_types
            compare(diff, site if has_own_words else site.inside("each"), old.item, new.item)
    elif _has_text_alone(diff.old.api, old) != _has_text_alone(diff.new.api, new) and (
        _text_of(diff.old.api, old) or _text_of(diff.new.api, new)
    ):
        _around_text(diff, site, old, new)
    elif (isinstance(old, _CHOICES) or isinstance(new, _CHOICES)) and _ANY not in (old, new):
        _options(diff, site, old, new, is_list=False)
    elif Values(diff.old.api, old).sort != Values(diff.new.api, new).sort:
        _replaced(diff, site, old, new)
    elif isinstance(old, ir.Ref) and isinstance(new, ir.Ref):
        diff.pending.append((old.key, new.key, site.direction))
    elif isinstance(old, ir.Anything) and isinstance(new, ir.Anything):
        if old.nillable and not new.nillable:
            diff.add(site, "may no longer be nil", Harm.REQUEST)
        if new.nillable and not old.nillable:
            diff.add(site, "may now be nil")


def _named(diff: Comparison, site: Site, old: str, new: str) -> Site:
    """Compare the Python names of two definitions, and return the site of what they hold."""
    before, after = diff.old.names.types.get(old), diff.new.names.types.get(new)
    is_same = old == new or not (old in diff.new.api.definitions or new in diff.old.api.definitions)
    if before and after and before != after:
        diff.lost_names.discard(before)
        if before in diff.new.names.types.values() or after in diff.old.names.types.values():
            diff.add(site, f"Python type changed from {before} to {after}", Harm.PYTHON)
        else:
            diff.python_names(site_of(diff.new, new), before, after)
    place = diff.new.api.definitions[new].place
    if is_same and len(place) == 1:
        return replace(site, origin=(old, new), shared_type=place[0], part="")
    return site


def _words(diff: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    """An item of an `xs:list` is never empty, and has no white space."""
    texts, now = Values(diff.old.api, old).texts, Values(diff.new.api, new).texts
    if texts and now and texts - {""} <= now:
        site = replace(site, direction=site.direction & ~Harm.REQUEST)
    if isinstance(old, ir.Scalar) and isinstance(new, ir.Scalar):
        old = replace(old, whitespace="collapse", min_length=max(old.min_length, 1))
        new = replace(new, whitespace="collapse", min_length=max(new.min_length, 1))
    compare_types(diff, site, old, new)


def _nullable(diff: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    before, after = (t.spelling if isinstance(t, ir.Nullable) else None for t in (old, new))
    has_anything = _ANY in (diff.old.api.resolve(old), diff.new.api.resolve(new))
    if has_anything and diff.old.api.syntax == "json":
        before = after  # Null is one of anything.
    if before == "nil" and isinstance(new, ir.Anything) and new.nillable:
        before = None
    if before != after and before:
        # An empty text may now be a value, which the old package reads as none.
        texts = [o for o in Values(diff.new.api, new).options if o.sort in ("text", "enumeration")]
        is_misread = before == "empty" and any(each.may_hold("") for each in texts)
        harm = (Harm.REQUEST if after else Harm.SENT) | (Harm.REPLY if is_misread else Harm.NONE)
        if before == "empty" and any(map(_takes_any_text, texts)):
            harm &= ~Harm.REQUEST
        diff.add(site, f"may no longer be {before}", harm)
    if before != after and after:
        harm = Harm.NOTICE if after == "nil" and _may_be_hollow(diff, old) else Harm.REPLY
        diff.add(site, f"may now be {after}", harm if before else harm | Harm.READERS)
    compare_types(diff, site, *(t.item if isinstance(t, ir.Nullable) else t for t in (old, new)))


def _takes_any_text(option: Values) -> bool:
    return option.resolved == ir.Scalar(ir.Kind.TEXT) and not getattr(option.resolved, "format", "")


def _may_be_hollow(diff: Comparison, old: ir.Type) -> bool:
    """Whether the old package reads a nil element as a model, with the `xsi:nil` in `extra`."""
    if not (record := diff.old.api.record(old)) or record.key in diff.results:
        return False
    needed = [f for f in record.fields if f.required and not isinstance(f.type, ir.ListOf)]
    if text := _text_of(diff.old.api, old):
        return Values(diff.old.api, text.type).reads_an_empty_text
    return all(field.role is ir.Role.ATTRIBUTE for field in needed)


def _repetition(diff: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    if isinstance(new, ir.ListOf):
        too_few = Harm.REQUEST if new.min_items > 1 else Harm.NONE
        # What a wildcard has no room for is kept in `extra`.
        harm = Harm.NOTICE if isinstance(old, ir.Elements) and not old.branches else Harm.REPLY
        diff.add(site, "may now repeat", harm | Harm.PYTHON | too_few)
    else:
        diff.add(site, "may no longer repeat", Harm.REQUEST | Harm.PYTHON)
    compare_types(diff, site, ir.item_of(old), ir.item_of(new))


def _options(diff: Comparison, site: Site, old: ir.Type, new: ir.Type, *, is_list: bool) -> None:
    for part, before, after in compare_options(diff, site, old, new, is_list=is_list):
        compare_types(diff, part, before, after)


def _has_text_alone(api: ir.Api, type_: ir.Type) -> bool:
    is_element = isinstance(type_, ir.Elements | ir.Derived)
    return not is_element and Values(api, type_).sort not in ("record", "anything")


def _text_of(api: ir.Api, type_: ir.Type) -> ir.Field | None:
    fields = record.fields if (record := api.record(type_)) else ()
    return next((field for field in fields if field.role is ir.Role.TEXT), None)


def _around_text(diff: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    """On one side an element's text stands alone, and on the other in a record with attributes."""
    was, now = _text_of(diff.old.api, old), _text_of(diff.new.api, new)
    record = diff.old.api.record(old) or diff.new.api.record(new)
    assert record
    attributes = [field for field in record.fields if field.role is ir.Role.ATTRIBUTE]
    is_needed = any(field.required for field in attributes)
    is_refused = bool(attributes or record.any_attribute) if was else is_needed
    harm = Harm.PYTHON | (Harm.REPLY if was and is_needed else Harm.NOTICE)
    sorts = Values(diff.old.api, old).sort, Values(diff.new.api, new).sort
    text = "type changed from {} to {}".format(*sorts)
    diff.add(site, text, harm | (Harm.REQUEST if is_refused else Harm.NONE), [old])
    diff.defaults(site, was.default if was else None, now.default if now else None, Harm.WIRE)
    compare_types(diff, site.inside("text"), was.type if was else old, now.type if now else new)


def _replaced(diff: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    before, after = Values(diff.old.api, old), Values(diff.new.api, new)
    harm, syntax = Harm.NONE, diff.old.api.syntax
    # The limits of two scalars are changes of their own.
    if isinstance(old, ir.Scalar) and isinstance(new, ir.Scalar):
        is_accepted = before.is_spelled_as(after.sort)
        is_accepted |= site.is_text and is_sort_within(before.sort, after.sort, "xml")
        # JSON has no INF or NaN, and any number in it may have an exponent.
        is_accepted |= syntax == "json" and (before.sort, after.sort) == ("float", "decimal")
    else:
        # An `xsi:type` must name a type that the schema still has.
        is_accepted = Inclusion().is_within(before, after) and not isinstance(old, ir.Derived)
    harm |= Harm.NONE if is_accepted else Harm.REQUEST
    # An enumeration reads any text.
    is_read = after.is_spelled_as("text" if before.texts else before.sort)
    is_read &= not (before.texts and may_misread(before, after))
    if isinstance(old, ir.Words) and before.of(old.item).sort in ("text", "enumeration"):
        # A list of texts reads any text, and loses only its white space.
        is_read = all(text.split() == [text] for text in after.texts or [""])
        is_read |= after.sort in (*ir.NUMBERS, *ir.TIMES, "date-time", "boolean")
        is_read |= getattr(new, "whitespace", "") == "collapse"
    harm |= Harm.NONE if is_read else Harm.REPLY
    # A record may take over the name of an enumeration.
    is_class = isinstance(old, ir.Ref)
    if is_class or Annotations(diff.old).of(old) != Annotations(diff.new).of(new):
        harm |= Harm.PYTHON
    diff.add(site, f"type changed from {before.sort} to {after.sort}", harm, [old])
