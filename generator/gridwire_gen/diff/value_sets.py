"""The values of a type, as a set: does one lie within another, and do two share none?

When in doubt, both answers are no.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from .. import ir
from . import limits
from .changes import Harm

_JSON_NODES: dict[str, str] = {
    **dict.fromkeys(("record", "map"), "object"),
    **dict.fromkeys(ir.NUMBERS, "number"),
    **{sort: sort for sort in ("list", "boolean", "anything")},
}


@dataclass(frozen=True, eq=False)
class Values:
    api: ir.Api
    type: ir.Type

    def of(self, type_: ir.Type) -> Values:
        return Values(self.api, type_)

    @cached_property
    def resolved(self) -> ir.Type:
        return self.api.resolve(self.type)

    @cached_property
    def options(self) -> list[Values]:
        """Without null."""
        if isinstance(self.resolved, ir.Union | ir.Nullable):
            return [leaf for part in ir.parts_of(self.resolved) for leaf in self.of(part).options]
        return [self]

    @cached_property
    def sort(self) -> str:
        if isinstance(self.resolved, ir.Scalar):
            return self.resolved.kind.replace("_", "-")
        if isinstance(self.resolved, ir.Ref):
            return "record" if self.record else "enumeration"
        sorts = {ir.ListOf: "list", ir.Words: "list", ir.MapOf: "map", ir.Anything: "anything"}
        return sorts.get(type(self.resolved), "choice")

    @cached_property
    def node(self) -> str:
        """What one option is on the wire, before its content is looked at."""
        return _JSON_NODES.get(self.sort, "text") if self.api.syntax == "json" else "text"

    @cached_property
    def record(self) -> ir.Record | None:
        return self.api.record(self.type)

    @cached_property
    def members(self) -> dict[str, ir.Field]:
        fields = self.record.fields if self.record else ()
        return {field.name: field for field in fields if field.role is ir.Role.MEMBER}

    @cached_property
    def required(self) -> set[str]:
        return {name for name, field in self.members.items() if field.required}

    @cached_property
    def typed_others(self) -> Values | None:
        """The members of an object that its schema gives a type, but no name."""
        fields = self.record.fields if self.record else ()
        maps = [self.resolved, *(f.type for f in fields if f.role is ir.Role.OTHER_MEMBERS)]
        return next((self.of(m.item) for m in maps if isinstance(m, ir.MapOf)), None)

    @cached_property
    def others(self) -> Values | None:
        """What an object allows under a name that it does not declare."""
        is_closed = self.record and self.record.closed
        return None if is_closed else self.typed_others or self.of(ir.Anything())

    def member(self, name: str) -> Values | None:
        return self.of(self.members[name].type) if name in self.members else self.others

    @cached_property
    def texts(self) -> set[str] | None:
        """Those of an enumeration."""
        target = isinstance(self.resolved, ir.Ref) and self.api.definitions[self.resolved.key]
        return {v.value for v in target.values} if isinstance(target, ir.Enumeration) else None

    @property
    def reads_an_empty_text(self) -> bool:
        """Tolerant reading does, whatever the limits of a text or a list of words."""
        return any(each.sort in ("text", "enumeration", "list") for each in self.options)

    def is_spelled_as(self, sort: str) -> bool:
        """Whether each value is, on the wire, also one of that sort. Listed numbers may be few."""
        is_exact = sort in ("decimal", "float") and self.sort in ir.NUMBERS
        is_exact &= limits.are_integers(getattr(self.resolved, "allowed", ()))
        if self.api.syntax == "xml":
            is_exact &= self.sort != "float"  # It may have an exponent.
            is_exact |= sort in ir.NUMBERS and limits.are_integers(self.texts or ())
        return is_exact or is_sort_within(self.sort, sort, self.api.syntax)

    def may_hold(self, text: str) -> bool:
        scalar = self.resolved
        if not isinstance(scalar, ir.Scalar) or scalar.kind is not ir.Kind.TEXT:
            return self.texts is None or text in self.texts
        return limits.holds(scalar, text)


def is_sort_within(sort: str, other: str, syntax: str) -> bool:
    """Whether every value of one sort is, on the wire, also a value of the other."""
    if other == "text":
        return sort not in ("record", "anything") and not (syntax == "json" and sort in _JSON_NODES)
    # A float would cost a decimal its digits.
    return other in (sort, "anything") or (sort == "integer" and other in ir.NUMBERS)


def may_misread(reader: Values, meant: Values) -> bool:
    """Whether one simple type may take a text of another for a different value of its sort."""
    sorts, kept = {reader.sort, meant.sort}, [_white_space_kept(each) for each in (reader, meant)]
    if meant.texts and sorts <= {"text", "enumeration"}:
        return kept[0] != kept[1] and bool(meant.texts & (reader.texts or set()))
    if reader.texts and meant.sort == "text" and reader.api.syntax == "xml":
        # An enumeration drops the white space around a value that it knows.
        spaced = (form.format(text) for text in reader.texts for form in (" {}", "{} "))
        return kept[1] > 0 and any(map(meant.may_hold, spaced))
    if sorts <= {"text", "enumeration"}:
        return kept[0] < kept[1]
    if limits.are_integers(getattr(meant.resolved, "allowed", ())) and sorts <= {*ir.NUMBERS}:
        return False
    return sorts in ({"hex", "base64"}, {"float", "decimal"}, {"float", "integer"}, {"list"})


def _white_space_kept(text: Values) -> int:
    is_collapsed = getattr(text.api.definition(text.resolved), "collapse", False)
    rule = getattr(text.resolved, "whitespace", "collapse" if is_collapsed else "preserve")
    return ("collapse", "replace", "preserve").index(rule)


def reads_option(old: Values, added: Values) -> bool:
    """Whether a type reads all that a new, simple option spells, if only as a text."""
    sorts = ["text" if option.texts else option.sort for option in old.options]
    simple = {*sorts} - {"record", "choice", "map", "list"}
    is_read = any(map(added.is_spelled_as, simple))
    is_read |= added.node != "object" and not added.record and Inclusion().is_within(added, old)
    is_clear = not any(may_misread(option, added) for option in old.options)
    return is_read and is_clear


class Inclusion:
    def __init__(self, *, with_undeclared: bool = False) -> None:
        """A sender keeps to the members that it declares. A validator also admits the others."""
        self._with_undeclared = with_undeclared
        self._assumed: set[tuple[int, ir.Type, ir.Type]] = set()

    def is_within(self, ours: Values | None, theirs: Values | None) -> bool:
        """None is the empty set."""
        if ours is None or theirs is None:
            return ours is None
        if isinstance(theirs.resolved, ir.Anything):
            return True
        if isinstance(ours.type, ir.Nullable) and not isinstance(theirs.type, ir.Nullable):
            return False
        return all(any(self._option(one, wide) for wide in theirs.options) for one in ours.options)

    def _option(self, ours: Values, theirs: Values) -> bool:
        match ours.resolved, theirs.resolved:
            case _, ir.Anything():
                return True
            case ir.Scalar() as one, ir.Scalar() as wide:
                findings = limits.scalar_limits(one, wide)
                is_kept = not any(harm & Harm.REQUEST for _, harm in findings)
                return is_kept and ours.is_spelled_as(theirs.sort)
            case _, ir.Scalar(ir.Kind.TEXT, format="") | ir.Ref() if (
                ours.texts and not theirs.record
            ):
                return all(map(theirs.may_hold, ours.texts))
            case _, ir.Words(item, 0 | 1, None, ()) if ours.texts:
                is_word = all(text.split() == [text] for text in ours.texts)
                return is_word and self.is_within(ours, theirs.of(item))
            case _, ir.Scalar() as wide if theirs.node == "text" and wide.kind in ir.NUMBERS:
                listed = ir.Scalar(ir.Kind.INTEGER, allowed=tuple(ours.texts or ()))
                listed = replace(listed, whitespace=wide.whitespace, format=wide.format)
                return limits.are_integers(listed.allowed) and self._option(ours.of(listed), theirs)
            case _, ir.Scalar() as wide:
                is_plain = replace(wide, whitespace="preserve") == ir.Scalar(ir.Kind.TEXT)
                return (
                    is_plain
                    and not wide.format
                    and is_sort_within(ours.sort, "text", ours.api.syntax)
                )
            case (ir.ListOf() | ir.MapOf()) as few, (ir.ListOf() | ir.MapOf()) as many:
                is_tighter = any(harm for _, harm in limits.counts(few, many))
                is_kept = type(few) is type(many) and not is_tighter
                return is_kept and self.is_within(ours.of(few.item), theirs.of(many.item))
        is_object = ours.node == theirs.node == "object" and theirs.record is not None
        return is_object and self._object(ours, theirs)

    def _object(self, ours: Values, theirs: Values) -> bool:
        # A recursive type is within another unless something else about it is not.
        question = (id(ours.api), ours.resolved, theirs.resolved)
        if question in self._assumed:
            return True
        self._assumed.add(question)
        others = ours.others if self._with_undeclared else ours.typed_others
        is_within = (
            theirs.required <= ours.required
            and all(self.is_within(ours.member(name), theirs.member(name)) for name in ours.members)
            and all(
                self.is_within(others, theirs.member(name))
                for name in theirs.members.keys() - ours.members.keys()
            )
            and self.is_within(others, theirs.others)
        )
        self._assumed.remove(question)
        return is_within


def are_disjoint(sent: Values | None, other: Values | None, depth: int = 3) -> bool:
    """Whether `other` refuses all that a sender of `sent` writes."""
    if sent is None or other is None:
        return True
    if all(isinstance(side.type, ir.Nullable) for side in (sent, other)):
        return False
    return all(_is_disjoint(a, b, depth) for a in sent.options for b in other.options)


def _is_disjoint(sent: Values, other: Values, depth: int) -> bool:
    if sent.node != other.node:
        return "anything" not in (sent.node, other.node)
    if sent.texts or other.texts:
        listing, rest = (sent, other) if sent.texts else (other, sent)
        return not any(map(rest.may_hold, listing.texts or ()))
    if sent.node != "object" or not depth:
        return False
    if sent.typed_others is None and other.required - sent.members.keys():
        return True
    always = sent.required | other.required
    return any(are_disjoint(sent.member(name), other.member(name), depth - 1) for name in always)
