"""Compares the members of records, the parameters of operations and the values of enumerations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .. import ir
from ..project import NamedApi
from ..render.annotations import is_never_none
from . import content, limits
from .changes import Finding, Harm, Site
from .comparison import Comparison, site_of
from .pairing import Keys, Pairing, pair
from .regrouping import children, compare_regrouped, is_regrouped
from .unrecognised import unrecognised
from .value_sets import Inclusion, Values
from .values import compare_types

_WITHOUT_CONTENT = (ir.Role.MEMBER, ir.Role.ATTRIBUTE)


@dataclass(frozen=True)
class ComparedMember:
    """A field or a parameter, seen in one direction."""

    declared: ir.Field | ir.Parameter
    site: Site
    id: str
    """Unique in what holds it."""
    kind: str
    wire_name: str
    python_name: str
    required: bool

    def keys(self) -> Keys:
        kind = getattr(self.declared, "role", self.kind)
        return [self.id, (kind, ir.local_name(self.wire_name)), self.python_name]


def compare_definitions(diff: Comparison, old_key: str, new_key: str, direction: Harm) -> None:
    old, new = diff.old.api.definitions[old_key], diff.new.api.definitions[new_key]
    site = site_of(diff.new, new_key, direction).grouped_by((old_key, new_key))
    diff.deprecation(site, old.doc, new.doc)
    if isinstance(old, ir.Enumeration) and isinstance(new, ir.Enumeration):
        _enumerations(diff, site, old, new)
    if isinstance(old, ir.Record) and isinstance(new, ir.Record):
        if (_wrapped(old) is None) != (_wrapped(new) is None):
            text = f"is {'now' if _wrapped(new) else 'no longer'} held in a class around it"
            diff.add(site, text, Harm.PYTHON)
            held = (_wrapped(old) or ir.Ref(old_key)), (_wrapped(new) or ir.Ref(new_key))
            compare_types(diff, site, *held)
            return
        before, after = _fields(diff, diff.old, old, site), _fields(diff, diff.new, new, site)
        diff.add_all(site, _openness(old, new))
        if is_regrouped(old, new):
            _regrouped(diff, site, old, new, before, after)
            return
        holders = Values(diff.old.api, ir.Ref(old_key)), Values(diff.new.api, ir.Ref(new_key))
        fields = compare_members(diff, before, after, holders)
        diff.add_all(site, _arrangement(old, new, fields))
        if direction is Harm.RECEIVED and old_key in diff.results:
            was, now = ({field.id: field for field in record.fields} for record in (old, new))
            kept = [(was[a.id], now[b.id]) for a, b in fields.kept]
            diff.add_all(site, unrecognised(holders[0], kept, [now[m.id] for m in fields.added]))


def _wrapped(record: ir.Record) -> ir.Type | None:
    """What a class holds that stands for an element alone, such as a nillable one in a list."""
    return next((field.type for field in record.fields if field.role is ir.Role.SELF), None)


def _regrouped(
    diff: Comparison, site: Site, old: ir.Record, new: ir.Record, *sides: Sequence[ComparedMember]
) -> None:
    elements = (*children(old), *children(new))
    before, after = ([m for m in side if m.declared not in elements] for side in sides)
    compare_members(diff, before, after)
    before, after = ([m for m in side if m.declared in elements] for side in sides)
    text = f"elements regrouped, and now in {', '.join(member.python_name for member in after)}"
    for member in before:
        diff.add(member.site.grouped_by(site.origin), text, Harm.PYTHON, [member.declared.type])
    compare_regrouped(diff, site, old, new)


def compare_members(
    diff: Comparison,
    old: Sequence[ComparedMember],
    new: Sequence[ComparedMember],
    holders: Sequence[Values] = (),
) -> Pairing[ComparedMember]:
    """`holders` are the old and the new record, which may have room for members without a name."""
    members = pair(old, new, ComparedMember.keys)
    has_room = bool(holders and holders[1].typed_others)
    sorts_added = {_sort(diff.new, each.declared) for each in members.added} - {"anything"}
    for member in members.removed:
        # Beside a like one that was added, it may have been renamed, and its value is then missed.
        is_renamed = _sort(diff.old, member.declared) in sorts_added
        is_text = getattr(member.declared, "role", None) is ir.Role.TEXT
        is_missed = is_renamed or is_text or (holders and _may_return(member, holders[1]))
        harm = Harm.PYTHON | (Harm.REPLY if is_missed else _if_absent(member))
        harm |= Harm.NONE if _is_others(member) and holders[1].others else Harm.REQUEST
        site = _on_the_wire(member, may_return=has_room)
        diff.add(site, f"{member.kind} removed", harm, [member.declared.type])
    for member in members.added:
        need, harm = ("required", Harm.SENT) if member.required else ("optional", Harm.NONE)
        harm |= _as_undeclared(diff, holders[0], member.declared) if holders else Harm.NONE
        diff.add(member.site, f"{need} {member.kind} added", harm)
    for before, after in members.kept:
        may_return = has_room and before.wire_name != after.wire_name
        _member(diff, _on_the_wire(before, after, may_return=may_return), before, after)
    return members


def _sort(side: NamedApi, member: ir.Field | ir.Parameter) -> str:
    """Simple values are all of one sort, since a new name often comes with a new type."""
    item = ir.non_null(ir.item_of(ir.non_null(member.type)))
    sort = Values(side.api, item).options[0].sort
    return sort if sort in ("record", "map", "choice", "anything") else "simple"


def _on_the_wire(*versions: ComparedMember, may_return: bool) -> Site:
    """A member that goes only the other way, in each version, breaks nothing on the wire.

    It does if its old name `may_return` as an additional property.
    """
    site = versions[-1].site
    other_way = "reply" if site.direction & Harm.SENT else "request"
    is_away = all(getattr(member.declared, "only_in", None) == other_way for member in versions)
    if is_away and not may_return:
        return replace(site, direction=site.direction & Harm.PYTHON)
    return site


def _if_absent(old: ComparedMember) -> Harm:
    """The old package does without an optional member, a list of elements, or a nillable one."""
    field = old.declared
    is_needed = old.required and not (isinstance(field, ir.Field) and is_never_none(field))
    may_be_nil = isinstance(field.type, ir.Nullable) and field.type.spelling == "nil"
    return Harm.REPLY if is_needed and not may_be_nil else Harm.NOTICE


def _may_return(removed: ComparedMember, new: Values) -> bool:
    """Whether what it held may still come, with a type that the old package does not expect."""
    return bool(new.others if _is_others(removed) else new.typed_others)


def _is_others(member: ComparedMember) -> bool:
    return getattr(member.declared, "role", None) is ir.Role.OTHER_MEMBERS


def _as_undeclared(diff: Comparison, holder: Values, added: ir.Field | ir.Parameter) -> Harm:
    """To the old package, a new member of a JSON object is one of its `additionalProperties`."""
    assert isinstance(added, ir.Field)
    others, values = holder.typed_others, Values(diff.new.api, added.type)
    if added.role is ir.Role.OTHER_MEMBERS:
        return Harm.REQUEST if holder.others else Harm.NONE
    if others is None:
        return Harm.NONE
    is_accepted = added.only_in != "reply" and Inclusion().is_within(others, values)
    is_read = added.only_in == "request" or Inclusion().is_within(values, others)
    return (Harm.NONE if is_accepted else Harm.REQUEST) | (Harm.NONE if is_read else Harm.REPLY)


def _member(diff: Comparison, site: Site, old: ComparedMember, new: ComparedMember) -> None:
    if old.kind != new.kind:
        diff.add(site, f"changed from {old.kind} to {new.kind}", Harm.WIRE)
    diff.wire_names(site, old.wire_name, new.wire_name, is_element=new.kind == "element")
    diff.python_names(site, old.python_name, new.python_name)
    before, after = old.declared, new.declared
    diff.deprecation(site, before.doc, after.doc)
    is_list = isinstance(after, ir.Field) and is_never_none(after)
    if new.required and not old.required:
        diff.add(site, "became required", Harm.SENT)
    if old.required and not new.required:
        diff.add(
            site, "became optional", _if_absent(old) | (Harm.NONE if is_list else Harm.READERS)
        )
    # In XML an empty element stands for its default, whether or not it is required.
    fills_empty = isinstance(after, ir.Field) and after.role not in _WITHOUT_CONTENT
    if fills_empty or not (old.required or new.required):
        harm = Harm.WIRE if fills_empty or before.default is not None else Harm.NONE
        if fills_empty and before.default is None and _is_never_empty(diff.old.api, before.type):
            harm = Harm.REPLY  # No old request has such an element empty.
        if fills_empty and after.default is None and _is_never_empty(diff.new.api, after.type):
            harm = Harm.REQUEST  # Nor has any new reply.
        if before.default or after.default or not fills_empty:
            diff.defaults(site, before.default, after.default, harm)
    if isinstance(before, ir.Field) and isinstance(after, ir.Field):
        diff.add_all(site, _field_rules(before, after, _if_absent(old)))
    if isinstance(before, ir.Parameter) and isinstance(after, ir.Parameter):
        was, now = _style(diff.old, before), _style(diff.new, after)
        if was != now and old.kind == new.kind:
            diff.add(site, f"style changed from {was} to {now}", Harm.REQUEST)
    if _has_no_room_for_attributes(diff, before) and diff.new.api.record(ir.non_null(after.type)):
        diff.add(site, "may now have attributes or elements", Harm.REPLY)
    old_type = before.type
    match old_type, after.type:
        case ir.ListOf(min_items=0 | 1) as items, ir.ListOf(min_items=0 | 1 as least) if is_list:
            # For a repeated element, `required` has already said this.
            old_type = replace(items, min_items=least)
        case _, ir.Nullable(spelling="nil") if _keeps_nil_in_extra(diff, old):
            diff.add(site, "may now be nil", Harm.NOTICE | Harm.READERS)
            old_type = ir.Nullable(old_type, "nil")
        case _, ir.Nullable(spelling="null") if _reads_null_as_absent(diff, old):
            diff.add(site, "may now be null", Harm.NOTICE | Harm.READERS)
            old_type = ir.Nullable(old_type, "null")
    compare_types(diff, site, old_type, after.type)


def _has_no_room_for_attributes(diff: Comparison, old: ir.Field | ir.Parameter) -> bool:
    """That is so for the class of a nillable simple element in a list."""
    is_whole = getattr(old, "role", None) is ir.Role.SELF
    return is_whole and _sort(diff.old, old) == "simple"


def _keeps_nil_in_extra(diff: Comparison, old: ComparedMember) -> bool:
    """An optional element is then absent, and an element's own text is empty."""
    values = Values(diff.old.api, old.declared.type)
    if values.record or not isinstance(values.type, ir.Scalar | ir.Words | ir.Union | ir.Ref):
        return False
    if getattr(old.declared, "role", None) is ir.Role.TEXT:
        return values.reads_an_empty_text
    # A result that holds nothing else is refused.
    return not (old.required or _is_in_a_result(diff, old.declared))


def _reads_null_as_absent(diff: Comparison, old: ComparedMember) -> bool:
    """Where there is a default, an absent member means something else than null."""
    had_null = isinstance(diff.old.api.resolve(old.declared.type), ir.Nullable | ir.Anything)
    is_optional = old.kind == ir.Role.MEMBER.value and not old.required
    return is_optional and not had_null and old.declared.default is None


def _is_in_a_result(diff: Comparison, field: ir.Field | ir.Parameter) -> bool:
    return any(field in each.fields for each in diff.old.api.records if each.key in diff.results)


def _is_never_empty(api: ir.Api, type_: ir.Type) -> bool:
    each = Values(api, ir.non_null(item := ir.item_of(type_)))
    needs_text = each.sort in (*ir.NUMBERS, "boolean", "date-time", *ir.TIMES)
    needs_text |= getattr(each.resolved, "format", "") == "duration"
    return (needs_text or not each.may_hold("")) and getattr(item, "spelling", "") != "empty"


def _field_rules(old: ir.Field, new: ir.Field, if_absent: Harm) -> Iterator[Finding]:
    for alias in sorted(set(old.aliases) - set(new.aliases)):
        yield f"alias {alias} removed", Harm.NONE
    for alias in sorted(set(new.aliases) - set(old.aliases)):
        yield f"alias {alias} added", Harm.REPLY
    if old.forbidden != new.forbidden:
        yield ("is ruled out", Harm.REQUEST) if new.forbidden else ("is allowed", Harm.REPLY)
    if old.only_in != new.only_in:
        yield {
            "reply": ("became read-only", Harm.REQUEST),
            "request": ("became write-only", if_absent),
            None: ("may now go both ways", Harm.NONE),
        }[new.only_in]


def _style(side: NamedApi, parameter: ir.Parameter) -> str:
    is_single = isinstance(side.api.resolve(parameter.type), ir.Scalar)
    style = ("exploded " if parameter.explode and not is_single else "") + parameter.style
    style += " with allowReserved" * parameter.allow_reserved
    return f"{style} as {parameter.media_type}" if parameter.media_type else style


def _fields(
    diff: Comparison, side: NamedApi, record: ir.Record, holder: Site
) -> list[ComparedMember]:
    message = "request" if holder.direction & Harm.SENT else "reply"
    members = []
    for field in record.fields:
        name = side.names.members[record.key][field.id]
        step = field.id.replace(field.name, ir.local_name(field.name))
        origin = diff.origin(step, field.position)
        site = Site(f"{holder.where}/{step}", f"{holder.symbol}.{name}", holder.direction, origin)
        is_named = field.role in (ir.Role.MEMBER, ir.Role.ELEMENT, ir.Role.ATTRIBUTE)
        kind, wire_name = (field.role.value, field.name) if is_named else ("content", "")
        required = field.required or field.required_in == message
        members.append(ComparedMember(field, site, field.id, kind, wire_name, name, required))
    return members


def _openness(old: ir.Record, new: ir.Record) -> Iterator[Finding]:
    if new.closed and not old.closed:
        yield "other members are no longer allowed", Harm.REQUEST
    if old.closed and not new.closed:
        yield "other members are now allowed", Harm.NONE
    if new.abstract and not old.abstract:
        yield "became abstract", Harm.REQUEST
    if old.abstract and not new.abstract:
        yield "is no longer abstract", Harm.NONE
    yield from limits.wildcard("attribute wildcard", old.any_attribute, new.any_attribute)


def _arrangement(
    old: ir.Record, new: ir.Record, fields: Pairing[ComparedMember]
) -> Iterator[Finding]:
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
        reported = {b.required for a, b in fields.kept if a.required != b.required and b.id in ids}
        reported |= {True for member in fields.added if member.required and member.id in ids}
        findings = content.compare(before, after, kept)
        yield from ((text, harm) for text, harm in findings if bool(harm) not in reported)


def _model(record: ir.Record) -> ir.Particle:
    terms = tuple(ir.Particle(field.id, least=int(field.required)) for field in children(record))
    return record.content or ir.Particle(None, terms)


def _enumerations(diff: Comparison, site: Site, old: ir.Enumeration, new: ir.Enumeration) -> None:
    def at(name: str) -> Site:
        return replace(site, symbol=f"{site.symbol}.{name}")

    before, after = diff.old.names.members[old.key], diff.new.names.members[new.key]
    values = pair(before.items(), after.items(), lambda value_and_name: value_and_name)
    for value, name in values.removed:
        diff.add(at(name), f"value {value} removed", Harm.REQUEST | Harm.PYTHON)
    for value, name in values.added:
        diff.add(at(name), f"value {value} added", Harm.NOTICE)
    for (old_value, old_name), (new_value, new_name) in values.kept:
        if old_value != new_value:
            diff.add(at(new_name), f"value {old_value} renamed to {new_value}", Harm.WIRE)
        diff.python_names(at(new_name), old_name, new_name)
    if old.collapse != new.collapse:
        when, harm = ("now", Harm.NOTICE) if new.collapse else ("no longer", Harm.REQUEST)
        diff.add(site, f"white space around a value is {when} allowed", harm)
