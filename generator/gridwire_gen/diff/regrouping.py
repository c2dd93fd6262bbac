"""Compares a record's elements where they have moved between fields of their own and a list.

That changes much in Python and may change nothing on the wire, so here the fields are set aside.
"""

from __future__ import annotations

from dataclasses import replace

from .. import ir
from . import content, limits
from .changes import Harm, Site
from .comparison import Comparison
from .options import counted, element_model
from .unrecognised import NOTHING_KNOWN
from .values import compare_types


def children(record: ir.Record) -> list[ir.Field]:
    return [f for f in record.fields if f.role in (ir.Role.ELEMENT, ir.Role.CHOICE)]


def is_regrouped(old: ir.Record, new: ir.Record) -> bool:
    before, after = ({n: f.id for f in children(side) for n in _names(f)} for side in (old, new))
    return any(before[name] != after[name] for name in before.keys() & after.keys())


def compare_regrouped(diff: Comparison, site: Site, old: ir.Record, new: ir.Record) -> None:
    before, after = _contents(diff.old.api, old), _contents(diff.new.api, new)
    was, now = _model(old), _model(new)
    if not (old.ordered or new.ordered):
        was, now = content.by_name(was), content.by_name(now)
    elif not old.ordered:
        was = replace(was, is_choice=True, least=0, most=len(was.terms))
    # An element that was removed, or a required one that was added, shows here too.
    if not content.fits(was, now):
        text = f"content changed from {content.notation(was)} to {content.notation(now)}"
        diff.add(site, text, Harm.REQUEST)
    for field in (each for each in children(old) if not isinstance(each.type, ir.ListOf)):
        least, _ = content.occurrences(now, _names(field))
        _, most = content.occurrences(now, _names(field) - {ir.ANY_ELEMENT})
        name = ir.local_name(field.name)
        here = replace(site, where=f"{site.where}/{name}", origin=None)
        if most > 1:
            diff.add(here, "may now repeat", Harm.REPLY)
        if field.required and not least:
            diff.add(here, "may now be absent", Harm.REPLY)
    for name, (type_, default) in before.items():
        here = replace(site, where=f"{site.where}/{ir.local_name(name)}", origin=None)
        if name in after:
            diff.defaults(here, default, after[name][1], Harm.WIRE)
            compare_types(diff, here, type_, after[name][0])
        else:
            diff.add(here, "element removed", Harm.REPLY if after.keys() - before else Harm.NOTICE)
    choices = [_choices(old), _choices(new)]
    wildcards = [next((c.wildcard for c in side if c.wildcard), None) for side in choices]
    news = list(limits.wildcard("wildcard", wildcards[0], wildcards[1]))
    news += [
        (f"element {ir.local_name(name)} added", Harm.NOTICE)
        for name in after
        if name not in before
    ]
    if news and old.key in diff.results and not content.occurrences(now, before)[0]:
        news.append((NOTHING_KNOWN, Harm.REPLY))
    diff.add_all(site, news)
    was_mixed, is_mixed = (any(choice.mixed for choice in side) for side in choices)
    if was_mixed != is_mixed:
        # The old package keeps them in `extra`, so a list that it has too would lack them.
        shares_list = {f.id for f in children(old)} & {f.id for f in children(new)}
        if_added = Harm.REPLY if shares_list else Harm.NOTICE
        when, harm = ("now", if_added) if is_mixed else ("no longer", Harm.REQUEST)
        diff.add(site, f"text between the elements is {when} allowed", harm)


def _choices(record: ir.Record) -> list[ir.Elements]:
    items = (ir.item_of(field.type) for field in children(record))
    return [item for item in items if isinstance(item, ir.Elements)]


def _names(field: ir.Field) -> set[str]:
    return set(content.members(_term(field)))


def _contents(api: ir.Api, record: ir.Record) -> dict[str, tuple[ir.Type, str | None]]:
    """Each element's type and default, without the class that a list wraps a simple value in."""
    found = {
        f.name: (ir.item_of(f.type), f.default)
        for f in children(record)
        if f.role is ir.Role.ELEMENT
    }
    found |= {b.name: (b.record, b.default) for each in _choices(record) for b in each.branches}
    for name, (type_, default) in found.items():
        fields = inner.fields if (inner := api.record(type_)) else ()
        if [field.role for field in fields] in ([ir.Role.TEXT], [ir.Role.SELF]):
            found[name] = (
                fields[0].type,
                default if fields[0].default is None else fields[0].default,
            )
    return found


def _model(record: ir.Record) -> ir.Particle:
    """By element name. An `xs:all` comes as a sequence."""
    if among_texts := next((each.unordered for each in _choices(record)), None):
        return among_texts
    terms = {field.id: _term(field) for field in children(record)}

    def filled(term: ir.Particle) -> ir.Particle:
        if term.member:
            return replace(term, member=None, terms=(terms[term.member],))
        return replace(term, terms=tuple(map(filled, term.terms)))

    if record.content:
        return filled(record.content)
    each = (terms[f.id] if f.required else replace(terms[f.id], least=0) for f in children(record))
    return ir.Particle(None, tuple(each))


def _term(field: ir.Field) -> ir.Particle:
    item, many = ir.item_of(field.type), field.type
    least, most = (many.min_items, many.max_items) if isinstance(many, ir.ListOf) else (1, 1)
    if not isinstance(item, ir.Elements):
        return ir.Particle(field.name, least=least, most=most)
    return element_model(counted(item, least, most))
