"""Values that are one of several things: unions, choices of elements, and `xsi:type`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .. import ir
from ..ir import wire_paths
from ..project import NamedApi
from . import content, limits
from .ambiguity import Versions, ambiguities
from .changes import Finding, Harm, Site, changed
from .comparison import Comparison
from .pairing import Keys, pair
from .value_sets import Values


@dataclass(frozen=True)
class _Option:
    side: NamedApi
    type: ir.Type
    label: str
    tag: str = ""
    """What names it on the wire, if anything does."""
    default: str | None = None

    def keys(self) -> Keys:
        api, record = self.side.api, self.values.record
        is_element = self.label.startswith("element ")
        members = wire_paths.member_ids(record) if record and not is_element else ()
        return [
            self.tag or None,
            ir.local_name(self.tag) or None,
            self.side.names.types.get(wire_paths.named_at(api, self.type) or ""),
            api.resolve(self.type),
            self.label,
            frozenset(members) or None,
        ]

    @property
    def values(self) -> Values:
        return Values(self.side.api, self.type)

    @property
    def name(self) -> str:
        record = self.values.record
        return self.side.names.types[record.key] if record else self.label


def compare_options(
    diff: Comparison, site: Site, old: ir.Type, new: ir.Type, *, is_list: bool
) -> Iterator[tuple[Site, ir.Type, ir.Type]]:
    """Report which options came and went, and yield those that stayed."""
    options = pair(_options(diff.old, old), _options(diff.new, new), _Option.keys)
    for option in options.removed:
        diff.add(site, f"{option.label} removed", Harm.SENT, [option.type])
    # `decode` keeps an object with a new tag, so only the code that takes the union must change.
    is_kept = diff.old.api.is_discriminated(old) and diff.new.api.is_discriminated(new)
    harm = Harm.READERS if is_kept else Harm.RECEIVED
    for option in options.added:
        # `decode` keeps an element that it does not know, unless a field is left without a value.
        diff.add(site, f"{option.label} added", Harm.NONE if is_list else harm)
    for before, after in options.kept:
        if before.tag and after.tag:
            diff.wire_names(site, before.tag, after.tag, before.label.partition(" ")[0])
        diff.defaults(site.inside(after.label), before.default, after.default, Harm.WIRE)
        is_named = isinstance(diff.new.api.resolve(after.type), ir.Ref)
        yield site if is_named else site.inside(after.label), before.type, after.type
    if isinstance(old, ir.Union) and isinstance(new, ir.Union):
        diff.add_all(site, _union_rules(old, new))
    if isinstance(old, ir.Elements) and isinstance(new, ir.Elements):
        diff.add_all(site, _element_rules(old, new, {a.tag: b.tag for a, b in options.kept}))
    if isinstance(old, ir.Union) or isinstance(new, ir.Union):
        versions = [Versions(b.name, a.values, b.values) for a, b in options.kept]
        versions += [Versions(option.name, option.values, None) for option in options.removed]
        versions += [Versions(option.name, None, option.values) for option in options.added]
        unions = Values(diff.old.api, old), Values(diff.new.api, new)
        diff.add_all(site, ambiguities(*unions, versions))


def _options(side: NamedApi, type_: ir.Type) -> list[_Option]:
    match type_:
        case ir.Elements(branches):
            return [
                _Option(side, b.record, f"element {ir.local_name(b.name)}", b.name, b.default)
                for b in branches
            ]
        case ir.Derived(declared, branches):
            return [
                (
                    _Option(side, b.record, "base type")
                    if b.name == declared
                    else _Option(side, b.record, f"xsi:type {ir.local_name(b.name)}", b.name)
                )
                for b in branches
            ]
        case ir.Union() if type_.mapping:
            return [_Option(side, ref, f"tag {tag}", tag) for tag, ref in type_.mapping]
    union = type_ if isinstance(type_, ir.Union) else ir.Union((type_,))
    labelled = wire_paths.union_branches(side.api, union)
    return [_Option(side, branch, f"option {label}") for label, branch in labelled.items()]


def _union_rules(old: ir.Union, new: ir.Union) -> Iterator[Finding]:
    # Without one, the old package may take another option than the tag names.
    harm = Harm.WIRE if new.discriminator else Harm.REPLY
    yield from changed("discriminator", old.discriminator, new.discriminator, harm)
    yield from limits.patterns(old.patterns, new.patterns)


def _element_rules(old: ir.Elements, new: ir.Elements, kept: dict[str, str]) -> Iterator[Finding]:
    yield from limits.wildcard("wildcard", old.wildcard, new.wildcard)
    if old.mixed and not new.mixed:
        yield "text between the elements is no longer allowed", Harm.SENT
    if new.mixed and not old.mixed:
        yield "text between the elements is now allowed", Harm.RECEIVED
    if old.content or new.content:
        wildcard = {ir.ANY_ELEMENT: ir.ANY_ELEMENT} if old.wildcard and new.wildcard else {}
        yield from content.compare(_model(old), _model(new), kept | wildcard)


def _model(elements: ir.Elements) -> ir.Particle:
    names = [branch.name for branch in elements.branches]
    names += [ir.ANY_ELEMENT] if elements.wildcard else []
    return elements.content or ir.Particle(None, tuple(map(ir.Particle, names)), True, 0, None)
