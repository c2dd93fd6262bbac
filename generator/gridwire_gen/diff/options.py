"""Values that are one of several things: unions, choices of elements, and `xsi:type`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from .. import ir
from ..ir import wire_paths
from ..project import NamedApi
from . import content, limits
from .ambiguity import Versions, ambiguities
from .changes import Finding, Harm, Site
from .comparison import Comparison
from .pairing import Keys, pair
from .value_sets import Inclusion, Values, reads_option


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
            frozenset(self.values.texts or ()) or None,
            self.side.names.types.get(wire_paths.named_at(api, self.type) or ""),
            api.resolve(self.type),
            self.label,
            frozenset(members) or None,
            self.values.sort in ir.NUMBERS or None,
            # An object without a name of its own may be the same one, with other members.
            bool(record and members and not self.tag and len(record.place) > 1) or None,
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
    by_tag = all(getattr(side, "mapping", True) for side in (old, new))
    options = pair(_options(diff.old, old, by_tag), _options(diff.new, new, by_tag), _Option.keys)
    unions = Values(diff.old.api, old), Values(diff.new.api, new)
    for option in options.removed:
        harm = Harm.BUILDERS if _is_still_taken(option, *unions) else Harm.SENT
        diff.add(site, f"{option.label} removed", harm, [option.type])
    is_tagged = diff.old.api.is_discriminated(old) and diff.new.api.is_discriminated(new)
    for option in options.added:
        # `decode` keeps an object with a new tag, though not in a class that it has for another.
        is_kept = is_tagged and option.name not in diff.old.names.types.values()
        is_kept |= not options.removed and _is_read_as_its_base(diff, old, option)
        harm = Harm.NOTICE if is_kept or reads_option(unions[0], option.values) else Harm.REPLY
        # It keeps an element that it does not know, unless a field is left without a value.
        diff.add(site, f"{option.label} added", Harm.NOTICE if is_list else harm | Harm.READERS)
    for before, after in options.kept:
        if before.tag and after.tag:
            kind = before.label.partition(" ")[0]
            diff.wire_names(site, before.tag, after.tag, kind, is_element=kind == "element")
        diff.defaults(site.inside(after.label), before.default, after.default, Harm.WIRE)
        is_named = isinstance(diff.new.api.resolve(after.type), ir.Ref)
        part = site if is_named else site.inside(after.label)
        if (before.values.texts or not is_named) and _is_still_taken(before, *unions):
            part = replace(part, direction=part.direction & ~Harm.REQUEST)
        yield part, before.type, after.type
    if isinstance(new, ir.Union):
        patterns = old.patterns if isinstance(old, ir.Union) else ()
        diff.add_all(site, limits.patterns(patterns, new.patterns))
    if isinstance(old, ir.Elements) and isinstance(new, ir.Elements):
        kept = {before.tag: after.tag for before, after in options.kept}
        diff.add_all(site, _element_rules(old, new, kept, is_list=is_list))
    if isinstance(old, ir.Union) or isinstance(new, ir.Union):
        versions = [Versions(b.name, a.values, b.values) for a, b in options.kept]
        versions += [Versions(option.name, option.values, None) for option in options.removed]
        versions += [Versions(option.name, None, option.values) for option in options.added]
        diff.add_all(site, ambiguities(*unions, versions))


def _is_still_taken(option: _Option, old: Values, new: Values) -> bool:
    """Whether all its values fit some option of a union that lets several fit.

    So must a `oneOf`, for a simple option that always lay within another to be of any use.
    """
    if not isinstance(new.type, ir.Union) or option.tag:
        return False
    others = (each for each in old.options if each.type != option.type and not each.record)
    is_shadowed = not option.values.record and any(
        Inclusion().is_within(option.values, other) for other in others
    )
    may_overlap = new.type.overlapping or new.api.syntax == "xml" or is_shadowed
    return may_overlap and Inclusion().is_within(option.values, new)


def _is_read_as_its_base(diff: Comparison, old: ir.Type, added: _Option) -> bool:
    """An unknown `xsi:type` is read as the declared type, which keeps the rest in `extra`."""
    family = _options(diff.old, old, by_tag=True) if added.label.startswith("xsi:type") else []
    base = next((each.values.record for each in family if not each.tag), None)
    if base is None or base.abstract or not added.values.record:
        return False
    known = {field.id for each in family for field in getattr(each.values.record, "fields", ())}
    missed = {f.id for f in added.values.record.fields} & known - {f.id for f in base.fields}
    is_recognised = any(field.required and field.role is ir.Role.ELEMENT for field in base.fields)
    return not missed and (is_recognised or base.key not in diff.results)


def _options(side: NamedApi, type_: ir.Type, by_tag: bool) -> list[_Option]:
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
        case ir.Union() if type_.mapping and by_tag:
            return [_Option(side, ref, f"tag {tag}", tag) for tag, ref in type_.mapping]
    union = type_ if isinstance(type_, ir.Union) else ir.Union((type_,))
    labelled = wire_paths.union_branches(side.api, union)
    return [_Option(side, branch, f"option {label}") for label, branch in labelled.items()]


def _element_rules(
    old: ir.Elements, new: ir.Elements, kept: dict[str, str], *, is_list: bool
) -> Iterator[Finding]:
    # As with an added element, what is new goes into `extra`, and may leave a field empty.
    if_wider = Harm.NOTICE if is_list else Harm.REPLY
    yield from limits.wildcard("wildcard", old.wildcard, new.wildcard, if_wider)
    if old.mixed and not new.mixed:
        yield "text between the elements is no longer allowed", Harm.SENT
    if new.mixed and not old.mixed:
        yield "text between the elements is now allowed", Harm.RECEIVED
    if old.content or new.content:
        wildcard = {ir.ANY_ELEMENT: ir.ANY_ELEMENT} if old.wildcard and new.wildcard else {}
        was, now = element_model(old), new.unordered or element_model(new)
        if old.unordered and new.unordered:
            was, now = content.by_name(old.unordered), content.by_name(new.unordered)
        yield from content.compare(was, now, kept | wildcard)


def element_model(elements: ir.Elements) -> ir.Particle:
    names = [branch.name for branch in elements.branches]
    names += [ir.ANY_ELEMENT] if elements.wildcard else []
    return elements.content or ir.Particle(None, tuple(map(ir.Particle, names)), True, 0, None)


def counted(elements: ir.Elements, least: int, most: int | None) -> ir.Elements:
    """A plain choice has its counts in the list around it. This moves them into its `content`."""
    model = elements.content or replace(element_model(elements), least=least, most=most)
    return replace(elements, content=model)
