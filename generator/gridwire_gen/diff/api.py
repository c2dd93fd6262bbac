"""Compares two versions of an API.

Operations come first, because they show whether a type is sent or received. What they do not reach
counts as both.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator

from .. import ir
from ..ir.usage import message_types, reachable
from ..project import NamedApi
from .access import access_to_api
from .changes import Change, Finding, Harm, Report, Site, changed
from .comparison import Comparison, class_names, site_of
from .lost_names import compare_names
from .members import compare_definitions
from .operations import compare_elements, compare_operations
from .pairing import Keys
from .values import compare_types
from .waivers import compare_rules, compare_waivers

_BOTH_WAYS = (Harm.SENT, Harm.RECEIVED)
_WHOLE = Site("the whole API", "")


def compare_all(
    old: Collection[str], new: Collection[str], compare: Callable[[str], Report]
) -> Report:
    """`compare` is called with the name of each API that both sides have."""
    report = Report()
    for name in sorted({*old, *new}):
        if name in old and name in new:
            report += compare(name)
        else:
            text, harm = ("API added", Harm.NONE) if name in new else ("API removed", Harm.PYTHON)
            report += Report((Change(name, text, harm, (_WHOLE.where,), (name,)),))
    return report


def compare_api(old: NamedApi, new: NamedApi) -> Report:
    diff = Comparison(old, new)
    if old.api.syntax != new.api.syntax:
        diff.add(_WHOLE, f"syntax changed from {old.api.syntax} to {new.api.syntax}", Harm.ALL)
        return Report(tuple(diff.changes.values()))
    diff.add_all(_WHOLE, _settings(old, new))
    for step in (compare_operations, _other_roots, _unused_types):
        step(diff)
        while diff.pending:
            if diff.is_first_visit(*(visit := diff.pending.popleft())):
                compare_definitions(diff, *visit)
    compare_names(diff)
    compare_rules(diff)
    passed_over = tuple(f"{new.config.name} {name}" for name in compare_waivers(diff))
    changes = sorted(
        diff.changes.values(), key=lambda c: (not c.harm, c.shared_type or c.places[0])
    )
    return Report(tuple(changes), _wording(old) != _wording(new), passed_over=passed_over)


def _settings(old: NamedApi, new: NamedApi) -> Iterator[Finding]:
    was, now = old.config, new.config
    yield from changed("SOAP version", old.api.soap_version, new.api.soap_version, Harm.WIRE)
    yield from changed("time zone", was.zone, now.zone, Harm.WIRE)
    for name in sorted({*was.member_zones, *now.member_zones}):
        before, after = was.member_zones.get(name), now.member_zones.get(name)
        yield from changed(f"time zone of {name}", before, after, Harm.WIRE)
    for name in sorted({*was.currencies, *now.currencies}):
        before, after = was.currencies.get(name), now.currencies.get(name)
        yield from changed(
            f"currency of {name}", before, after, Harm.PYTHON if before else Harm.NONE
        )
    for name in sorted({*was.aliases, *now.aliases}):
        before, after = (", ".join(side.aliases.get(name, ())) for side in (was, now))
        yield from changed(f"aliases of {name}", before, after, Harm.NONE)
    if was.replies.lone_items != now.replies.lone_items:
        text = f"lone items are {'now' if now.replies.lone_items else 'no longer'} read as lists"
        yield text, Harm.NONE if now.replies.lone_items else Harm.RECEIVED
    before, after = (", ".join(side.replies.table) or None for side in (was, now))
    yield from changed("members that make a table", before, after, Harm.PYTHON)
    yield from changed("way of writing times", was.write_times, now.write_times, Harm.REQUEST)
    for name in sorted({*was.refused_when, *now.refused_when}):
        before, after = (", ".join(sorted(s.refused_when.get(name, ()))) for s in (was, now))
        yield from changed(f"refusing values of {name}", before, after, Harm.READERS)
    if len(now.payloads) > len(was.payloads):
        yield "more payloads are read as models, no longer as XmlElement", Harm.READERS
    harm = Harm.PYTHON if was.runtime else Harm.NONE
    yield from changed("runtime", was.runtime, now.runtime, harm)
    if was.pydantic != now.pydantic:
        text = f"pydantic models {'added' if now.pydantic else 'removed'}"
        yield text, Harm.NONE if now.pydantic else Harm.PYTHON
    yield from changed("rate", was.rate, now.rate, Harm.NONE)
    for name in sorted({*was.headers, *now.headers}):
        before, after = was.headers.get(name), now.headers.get(name)
        harm = Harm.REQUEST if before else Harm.NONE
        yield from changed(f"constant header {name}", before, after, harm)
    yield from access_to_api(old.api, new.api)


def _other_roots(diff: Comparison) -> None:
    """A global element that no operation uses may travel either way."""

    def keys(side: NamedApi, root: ir.Branch) -> Keys:
        return [root.name, ir.local_name(root.name), side.names.types[root.record.key]]

    def site(side: NamedApi, root: ir.Branch, direction: Harm = Harm.ALL) -> Site:
        return Site(ir.local_name(root.name), side.names.types[root.record.key], direction)

    was_used, is_used = _elements_in_operations(diff.old), _elements_in_operations(diff.new)
    roots = diff.pair(diff.old.api.roots, diff.new.api.roots, keys)
    for root in roots.removed:
        if root.name not in was_used:
            # Beside one that was added, it may have been renamed.
            harm = Harm.SENT | Harm.READERS | (Harm.REPLY if roots.added else Harm.NOTICE)
            diff.add(site(diff.old, root), "message removed", harm, [root.record])
    for root in roots.added:
        if root.name not in is_used:
            diff.add(site(diff.new, root), "message added")
    for before, after in roots.kept:
        for direction in () if before.name in was_used else _BOTH_WAYS:
            compare_elements(diff, site(diff.new, after, direction), before, after)


def _elements_in_operations(side: NamedApi) -> set[str]:
    keys = reachable(side.api, message_types(*side.api.operations))
    names = {root.name for root in side.api.roots if root.record.key in keys}
    records = filter(None, (side.api.record(ir.Ref(key)) for key in keys))
    return names | {
        f.name for record in records for f in record.fields if f.role is ir.Role.ELEMENT
    }


def _unused_types(diff: Comparison) -> None:
    """Such a type counts as going both ways, unless another has shown where its members go."""
    diff.settled.update(diff.changes)
    before, after = _unused(diff.old), _unused(diff.new)
    keys = {name: key for key, name in diff.new.names.types.items()}
    for key in diff.old.api.definitions:
        partner = keys.get(diff.old.names.types.get(key, ""), key)
        if partner in diff.new.api.definitions and (key in before or partner in after):
            for direction in _BOTH_WAYS:
                site = site_of(diff.new, partner, direction).grouped_by(None)
                compare_types(diff, site, ir.Ref(key), ir.Ref(partner))
    known = class_names(diff.old)
    for key in after:
        if (name := diff.new.names.types.get(key)) and name not in known:
            diff.add(site_of(diff.new, key), "type added")


def _unused(side: NamedApi) -> list[str]:
    """The keys of the named types that no message holds."""
    api = side.api
    used = reachable(api, [*message_types(*api.operations), *(root.record for root in api.roots)])
    # A simple type has no class. Only where there are no operations is it a message of its own.
    candidates = side.names.types if api.operations or api.roots else api.definitions
    return [k for k in candidates if k not in used and len(api.definitions[k].place) == 1]


def _wording(side: NamedApi) -> object:
    """What reaches the package, but is neither on the wire nor a name in Python."""
    api, config = side.api, side.config
    described: list[object] = [*api.definitions.values(), *api.operations]
    for part in ("fields", "values", "parameters"):
        described += [member for thing in described for member in getattr(thing, part, ())]
    return (
        {" ".join(getattr(thing, "doc", "").split()) for thing in described} - {""},
        {extension for o in api.operations for extension in getattr(o, "extensions", ())},
        {operation.if_unknown for operation in config.operations.values()} - {""},
        (set(config.read_only), set(config.safe), config.brackets),
        (config.title, config.error_members),
        {name.lower() if name.startswith("header ") else name for name in config.secrets},
    )
