"""Compares the types at one site, as far down as the next record or enumeration."""

from __future__ import annotations

from dataclasses import replace

from .. import ir
from ..render.annotations import Annotations
from . import limits
from .changes import Harm, Site
from .comparison import Comparison, site_of
from .options import compare_options
from .value_sets import Inclusion, Values, is_sort_within

_CHOICES = (ir.Union, ir.Elements, ir.Derived)
_ANY = ir.Anything()
_COLLECTIONS = (ir.ListOf, ir.Words, ir.MapOf)


def compare_types(found: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    if isinstance(old, ir.Nullable) or isinstance(new, ir.Nullable):
        _nullable(found, site, old, new)
        return
    if not found.is_first_visit(site.where, site.symbol, site.direction, site.origin, old, new):
        return
    if isinstance(old, ir.Ref) and isinstance(new, ir.Ref):
        site = _named(found, site, old.key, new.key)
    old, new = found.old.api.resolve(old), found.new.api.resolve(new)
    if isinstance(old, ir.Scalar) and isinstance(new, ir.Scalar):
        _scalars(found, site, old, new)
    elif isinstance(old, _COLLECTIONS) and isinstance(new, _COLLECTIONS) and type(old) is type(new):
        found.tell_all(site, limits.counts(old, new))
        if isinstance(old.item, ir.Elements) and isinstance(new.item, ir.Elements):
            _options(found, site, old.item, new.item, is_list=True)
        else:
            has_own_words = isinstance(old.item, (ir.Ref, *_CHOICES))
            compare_types(found, site if has_own_words else site.inside("each"), old.item, new.item)
    elif found.old.api.syntax == "xml" and ir.ListOf in (type(old), type(new)):
        _repetition(found, site, old, new)
    elif (isinstance(old, _CHOICES) or isinstance(new, _CHOICES)) and _ANY not in (old, new):
        _options(found, site, old, new, is_list=False)
    elif Values(found.old.api, old).sort != Values(found.new.api, new).sort:
        _replaced(found, site, old, new)
    elif isinstance(old, ir.Ref) and isinstance(new, ir.Ref):
        found.pending.append((old.key, new.key, site.direction))
    elif isinstance(old, ir.Anything) and isinstance(new, ir.Anything):
        if old.nillable and not new.nillable:
            found.tell(site, "may no longer be nil", Harm.REQUEST)
        if new.nillable and not old.nillable:
            found.tell(site, "may now be nil")


def _named(found: Comparison, site: Site, old: str, new: str) -> Site:
    """Compare the Python names of two definitions, and return the site of what they hold."""
    before, after = found.old.names.types.get(old), found.new.names.types.get(new)
    is_same = old == new or not (
        old in found.new.api.definitions or new in found.old.api.definitions
    )
    if before and after and before != after:
        found.lost_names.discard(before)
        if before in found.new.names.types.values() or after in found.old.names.types.values():
            found.tell(site, f"Python type changed from {before} to {after}", Harm.PYTHON)
        else:
            found.python_name(site_of(found.new, new), before, after)
    place = found.new.api.definitions[new].place
    if is_same and len(place) == 1:
        return replace(site, origin=(old, new), shared_type=place[0], part="")
    return site


def _nullable(found: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    before, after = (t.spelling if isinstance(t, ir.Nullable) else None for t in (old, new))
    if found.old.api.syntax == "json" and _ANY in (
        found.old.api.resolve(old),
        found.new.api.resolve(new),
    ):
        before = after  # Null is one of anything.
    if before != after and before:
        found.tell(site, f"may no longer be {before}", Harm.REQUEST if after else Harm.SENT)
    if before != after and after:
        found.tell(site, f"may now be {after}", Harm.REPLY if before else Harm.RECEIVED)
    compare_types(found, site, *(t.item if isinstance(t, ir.Nullable) else t for t in (old, new)))


def _scalars(found: Comparison, site: Site, old: ir.Scalar, new: ir.Scalar) -> None:
    if old.kind is not new.kind:
        _replaced(found, site, old, new)
    found.tell_all(site, limits.scalar_limits(old, new))


def _repetition(found: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    if isinstance(new, ir.ListOf):
        too_few = Harm.REQUEST if new.min_items > 1 else Harm.NONE
        found.tell(site, "may now repeat", Harm.REPLY | Harm.PYTHON | too_few)
    else:
        found.tell(site, "may no longer repeat", Harm.REQUEST | Harm.PYTHON)
    compare_types(found, site, ir.item_of(old), ir.item_of(new))


def _options(found: Comparison, site: Site, old: ir.Type, new: ir.Type, *, is_list: bool) -> None:
    for part, before, after in compare_options(found, site, old, new, is_list=is_list):
        compare_types(found, part, before, after)


def _replaced(found: Comparison, site: Site, old: ir.Type, new: ir.Type) -> None:
    before, after = Values(found.old.api, old), Values(found.new.api, new)
    harm, syntax = found.loss(old), found.old.api.syntax
    # The limits of two scalars are changes of their own.
    if isinstance(old, ir.Scalar) and isinstance(new, ir.Scalar):
        is_accepted = is_sort_within(before.sort, after.sort, syntax)
    else:
        is_accepted = Inclusion().is_within(before, after)
    harm |= Harm.NONE if is_accepted else Harm.REQUEST
    # An enumeration reads any text.
    if not is_sort_within(after.sort, "text" if before.texts else before.sort, syntax):
        harm |= Harm.REPLY
    # A record may take over the name of an enumeration.
    is_class = isinstance(old, ir.Ref)
    if is_class or Annotations(found.old).of(old) != Annotations(found.new).of(new):
        harm |= Harm.PYTHON
    found.tell(site, f"type changed from {before.sort} to {after.sort}", harm)
