"""Compares the members of records, the parameters of operations and the values of enumerations."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from .. import ir
from ..project import NamedApi
from ..render.annotations import is_never_none
from . import content, limits
from .changes import Harm, Site
from .comparison import Comparison, site_of
from .pairing import Pairing, pair
from .unrecognised import unrecognised
from .value_sets import Inclusion, Values
from .values import compare_types

_WITHOUT_CONTENT = (ir.Role.MEMBER, ir.Role.ATTRIBUTE)


@dataclass(frozen=True)
class Member:
    """A field or a parameter, seen in one direction."""

    declared: ir.Field | ir.Parameter
    site: Site
    id: str
    """Unique in what holds it."""
    kind: str
    wire_name: str
    python_name: str
    required: bool

    def marks(self) -> list[Hashable]:
        return [self.id, (self.kind, ir.local_name(self.wire_name)), self.python_name]


def compare_definitions(found: Comparison, old_key: str, new_key: str, direction: Harm) -> None:
    old, new = found.old.api.definitions[old_key], found.new.api.definitions[new_key]
    site = replace(site_of(found.new, new_key, direction), origin=(old_key, new_key))
    if isinstance(old, ir.Enumeration) and isinstance(new, ir.Enumeration):
        _enumerations(found, site, old, new)
    if isinstance(old, ir.Record) and isinstance(new, ir.Record):
        before, after = _fields(found, found.old, old, site), _fields(found, found.new, new, site)
        holder = Values(found.old.api, ir.Ref(old_key))
        fields = compare_members(found, before, after, holder)
        found.tell_all(site, (*_openness(old, new), *_arrangement(old, new, fields)))
        if direction is Harm.RECEIVED and old_key in found.results and not fields.removed:
            was, now = ({field.id: field for field in record.fields} for record in (old, new))
            kept = [(was[a.id], now[b.id]) for a, b in fields.kept]
            found.tell_all(site, unrecognised(holder, kept, [now[m.id] for m in fields.added]))


def compare_members(
    found: Comparison, old: Sequence[Member], new: Sequence[Member], holder: Values | None = None
) -> Pairing[Member]:
    """`holder` is the old record, which may have had room for a member before it had a name."""
    members = pair(old, new, Member.marks)
    for member in members.removed:
        found.loss(member.declared.type)
        found.tell(member.site, f"{member.kind} removed", Harm.ALL)
    for member in members.added:
        need, harm = ("required", Harm.SENT) if member.required else ("optional", Harm.NONE)
        harm |= _as_undeclared(found, holder, member.declared) if holder else Harm.NONE
        found.tell(member.site, f"{need} {member.kind} added", harm)
    for before, after in members.kept:
        _member(found, after.site, before, after)
    return members


def _as_undeclared(found: Comparison, holder: Values, added: ir.Field | ir.Parameter) -> Harm:
    """To the old package, a new member of a JSON object is one of its `additionalProperties`."""
    assert isinstance(added, ir.Field)
    others, values = holder.typed_others, Values(found.new.api, added.type)
    if added.role is ir.Role.OTHER_MEMBERS:
        return Harm.REQUEST if holder.others else Harm.NONE
    if others is None:
        return Harm.NONE
    is_accepted = added.only_in != "reply" and Inclusion().is_within(others, values)
    is_read = added.only_in == "request" or Inclusion().is_within(values, others)
    return (Harm.NONE if is_accepted else Harm.REQUEST) | (Harm.NONE if is_read else Harm.REPLY)


def _member(found: Comparison, site: Site, old: Member, new: Member) -> None:
    if old.kind != new.kind:
        found.tell(site, f"changed from {old.kind} to {new.kind}", Harm.WIRE)
    found.wire_name(site, old.wire_name, new.wire_name)
    found.python_name(site, old.python_name, new.python_name)
    before, after = old.declared, new.declared
    is_list = isinstance(after, ir.Field) and is_never_none(after)
    if new.required and not old.required:
        found.tell(site, "became required", Harm.SENT)
    if old.required and not new.required:
        found.tell(site, "became optional", Harm.REPLY if is_list else Harm.RECEIVED)
    # In XML an empty element stands for its default, whether or not it is required.
    fills_empty = isinstance(after, ir.Field) and after.role not in _WITHOUT_CONTENT
    if fills_empty or not (old.required or new.required):
        harm = Harm.WIRE if fills_empty or before.default is not None else Harm.NONE
        found.default(site, before.default, after.default, harm)
    if isinstance(before, ir.Field) and isinstance(after, ir.Field):
        found.tell_all(site, _field_rules(before, after))
    if isinstance(before, ir.Parameter) and isinstance(after, ir.Parameter):
        was, now = _style(found.old, before), _style(found.new, after)
        if was != now and old.kind == new.kind:
            found.tell(site, f"style changed from {was} to {now}", Harm.REQUEST)
    old_type = before.type
    match old_type, after.type:
        case ir.ListOf(min_items=0 | 1) as items, ir.ListOf(min_items=0 | 1 as least) if is_list:
            # For a repeated element, `required` has already said this.
            old_type = replace(items, min_items=least)
    compare_types(found, site, old_type, after.type)


def _field_rules(old: ir.Field, new: ir.Field) -> Iterator[limits.Finding]:
    for alias in sorted(set(old.aliases) - set(new.aliases)):
        yield f"alias {alias} removed", Harm.NONE
    for alias in sorted(set(new.aliases) - set(old.aliases)):
        yield f"alias {alias} added", Harm.REPLY
    if old.forbidden != new.forbidden:
        yield ("is ruled out", Harm.REQUEST) if new.forbidden else ("is allowed", Harm.REPLY)
    if old.only_in != new.only_in:
        yield {
            "reply": ("became read-only", Harm.REQUEST),
            "request": ("became write-only", Harm.REPLY),
            None: ("may now go both ways", Harm.NONE),
        }[new.only_in]


def _style(side: NamedApi, parameter: ir.Parameter) -> str:
    is_single = isinstance(side.api.resolve(parameter.type), ir.Scalar)
    style = (
        f"exploded {parameter.style}" if parameter.explode and not is_single else parameter.style
    )
    return f"{style} as {parameter.media_type}" if parameter.media_type else style


def _fields(found: Comparison, side: NamedApi, record: ir.Record, holder: Site) -> list[Member]:
    message = "request" if holder.direction is Harm.SENT else "reply"
    members = []
    for field in record.fields:
        name = side.names.members[record.key][field.id]
        step = field.id.replace(field.name, ir.local_name(field.name))
        origin = found.origin(step, field.position)
        site = Site(f"{holder.where}/{step}", f"{holder.symbol}.{name}", holder.direction, origin)
        is_named = field.role in (ir.Role.MEMBER, ir.Role.ELEMENT, ir.Role.ATTRIBUTE)
        members.append(
            Member(
                field,
                site,
                field.id,
                kind=field.role.value if is_named else "content",
                wire_name=field.name if is_named else "",
                python_name=name,
                required=field.required or field.required_in == message,
            )
        )
    return members


def _openness(old: ir.Record, new: ir.Record) -> Iterator[limits.Finding]:
    if new.closed and not old.closed:
        yield "other members are no longer allowed", Harm.REQUEST
    if old.closed and not new.closed:
        yield "other members are now allowed", Harm.NONE
    if new.abstract != old.abstract:
        yield (
            ("became abstract", Harm.REQUEST)
            if new.abstract
            else ("is no longer abstract", Harm.NONE)
        )
    yield from limits.wildcard("attribute wildcard", old.any_attribute, new.any_attribute)


def _arrangement(
    old: ir.Record, new: ir.Record, fields: Pairing[Member]
) -> Iterator[limits.Finding]:
    """The order of a record's elements, and which may stand together."""
    before, after = _model(old), _model(new)
    kept, ids = {a.id: b.id for a, b in fields.kept}, content.members(after)
    was = content.precedence(content.renamed(before, kept))
    swapped = sorted(pair for pair in content.precedence(after) if pair[::-1] in was)
    if old.ordered and not new.ordered and was:
        yield "elements may now come in any order", Harm.NONE
    elif new.ordered and not old.ordered and was:
        yield "elements must now come in order", Harm.REQUEST
    elif swapped and new.ordered:
        first, second = map(ir.local_name, swapped[0])
        yield f"order changed: {first} now comes before {second}", Harm.REQUEST
    elif (old.content or new.content) and not swapped:
        # A member's own change may already have said that the model is stricter, or looser.
        told = {b.required for a, b in fields.kept if a.required != b.required and b.id in ids}
        told |= {True for member in fields.added if member.required and member.id in ids}
        findings = content.compare(before, after, kept)
        yield from ((text, harm) for text, harm in findings if bool(harm) not in told)


def _model(record: ir.Record) -> ir.Particle:
    elements = [f for f in record.fields if f.role in (ir.Role.ELEMENT, ir.Role.CHOICE)]
    terms = tuple(ir.Particle(field.id, least=int(field.required)) for field in elements)
    return record.content or ir.Particle(None, terms)


def _enumerations(found: Comparison, site: Site, old: ir.Enumeration, new: ir.Enumeration) -> None:
    def at(name: str) -> Site:
        return replace(site, symbol=f"{site.symbol}.{name}")

    before, after = found.old.names.members[old.key], found.new.names.members[new.key]
    values = pair(before.items(), after.items(), lambda value_and_name: value_and_name)
    for value, name in values.removed:
        found.tell(at(name), f"value {value} removed", Harm.REQUEST | Harm.PYTHON)
    for value, name in values.added:
        found.tell(at(name), f"value {value} added")
    for (old_value, old_name), (new_value, new_name) in values.kept:
        if old_value != new_value:
            found.tell(at(new_name), f"value {old_value} renamed to {new_value}", Harm.WIRE)
        found.python_name(at(new_name), old_name, new_name)
    if old.collapse != new.collapse:
        # Even where it is not allowed, it may come: as another option of a union.
        when = "now" if new.collapse else "no longer"
        found.tell(site, f"white space around a value is {when} allowed", Harm.REPLY)
