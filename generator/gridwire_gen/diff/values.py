"""Compares the types at one site, as far down as the next record or enumeration."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from .. import ir
from ..project import NamedApi
from ..render.annotations import Annotations
from . import limits
from .changes import Harm, Site
from .comparison import Comparison, site_of
from .options import compare_options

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
        _tell_all(found, site, limits.counts(old, new))
        if isinstance(old.item, ir.Elements) and isinstance(new.item, ir.Elements):
            _options(found, site, old.item, new.item, is_list=True)
        else:
            has_own_words = isinstance(old.item, (ir.Ref, *_CHOICES))
            compare_types(found, site if has_own_words else site.inside("each"), old.item, new.item)
    elif found.old.api.syntax == "xml" and ir.ListOf in (type(old), type(new)):
        _repetition(found, site, old, new)
    elif (isinstance(old, _CHOICES) or isinstance(new, _CHOICES)) and _ANY not in (old, new):
        _options(found, site, old, new, is_list=False)
    elif _sort(found.old, old) != _sort(found.new, new):
        _replaced(found, site, old, new)
    elif isinstance(old, ir.Ref) and isinstance(new, ir.Ref):
        found.pending.append((old.key, new.key, site.direction))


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
    if before != after and before:
        found.tell(site, f"may no longer be {before}", Harm.REQUEST if after else Harm.SENT)
    if before != after and after:
        found.tell(site, f"may now be {after}", Harm.REPLY if before else Harm.RECEIVED)
    compare_types(found, site, *(t.item if isinstance(t, ir.Nullable) else t for t in (old, new)))


def _scalars(found: Comparison, site: Site, old: ir.Scalar, new: ir.Scalar) -> None:
    if old.kind is not new.kind:
        _replaced(found, site, old, new)
    _tell_all(found, site, limits.scalar_limits(old, new))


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
    before, after = _sort(found.old, old), _sort(found.new, new)
    harm = found.loss(old)
    if not _is_within(before, after, found.old.api.syntax):
        harm |= Harm.REQUEST
    # An enumeration reads any text.
    if not _is_within(after, "text" if before == "enumeration" else before, found.old.api.syntax):
        harm |= Harm.REPLY
    if Annotations(found.old).of(old) != Annotations(found.new).of(new):
        harm |= Harm.PYTHON
    found.tell(site, f"type changed from {before} to {after}", harm)


def _sort(side: NamedApi, type_: ir.Type) -> str:
    if isinstance(type_, ir.Scalar):
        return type_.kind.replace("_", "-")
    if isinstance(type_, ir.Ref):
        return "record" if side.api.record(type_) else "enumeration"
    sorts = {ir.ListOf: "list", ir.Words: "list", ir.MapOf: "map", ir.Anything: "anything"}
    return sorts.get(type(type_), "choice")


def _is_within(sort: str, other: str, syntax: str) -> bool:
    """Whether every value of one sort is, on the wire, also a value of the other."""
    if other == "text":
        not_texts = ["list", "map", "boolean", *ir.NUMBERS] if syntax == "json" else []
        return sort not in ("record", "anything", *not_texts)
    if sort in ir.NUMBERS and other in ir.NUMBERS:
        return ir.NUMBERS.index(ir.Kind(sort)) <= ir.NUMBERS.index(ir.Kind(other))
    return other == "anything"


def _tell_all(found: Comparison, site: Site, findings: Iterable[limits.Finding]) -> None:
    for text, harm in findings:
        found.tell(site, text, harm)
