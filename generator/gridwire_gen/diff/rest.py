"""Compares the parameters, bodies and replies of two OpenAPI operations."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from .. import ir
from ..ir.usage import body_types
from ..names import argument_id
from ..project import NamedApi
from ..render.annotations import Annotations
from .access import logins
from .changes import Finding, Harm, Site, changed
from .comparison import Comparison
from .members import ComparedMember, compare_members
from .pairing import Keys, pair
from .values import compare_types

_JSON_AND_VENDORS = re.compile(r"application/json application/(?!problem\+)[\w.-]+\+json")
_LIMITS = ("min", "max", "exclusive", "multipleOf", "pattern", "enum", "unique")


def compare_rest(
    diff: Comparison, site: Site, old: ir.RestOperation, new: ir.RestOperation
) -> None:
    sent = replace(site, direction=Harm.SENT)
    before, after = _parameters(diff, diff.old, old, sent), _parameters(diff, diff.new, new, sent)
    compare_members(diff, before, after)
    _request(diff, replace(sent, where=f"{site.where} request"), old, new)
    _replies(diff, replace(site, direction=Harm.RECEIVED), old, new)
    for alias, name in sorted(set(old.header_aliases) ^ set(new.header_aliases)):
        is_added = (alias, name) in new.header_aliases
        text = f"alias {alias} of header {name} {'added' if is_added else 'removed'}"
        diff.add(site.grouped_by("headers"), text, Harm.REPLY if is_added else Harm.NONE)
    diff.add_all(site.grouped_by("logins"), logins(old.logins, new.logins))
    diff.add_all(site.grouped_by("pages"), _paging(old.paging, new.paging))
    if old.paging and new.paging:
        iterators = diff.old.names.iterators[old.name], diff.new.names.iterators[new.name]
        diff.python_names(site, *iterators)


def _paging(old: ir.Paging | None, new: ir.Paging | None) -> Iterator[Finding]:
    if old and new:
        was, now = dict(old.settings), dict(new.settings)
        for key in sorted({*was, *now}):
            # These decide what the iterator takes and yields.
            is_visible = key in ("items", "columns", "page", "offset", "cursor", "start", "end")
            harm = Harm.PYTHON if is_visible else Harm.NONE if key == "stable" else Harm.REQUEST
            yield from changed(
                f"{key} of its pages", _shown(was.get(key)), _shown(now.get(key)), harm
            )
    elif old or new:
        yield ("iterator removed", Harm.PYTHON) if old else ("iterator added", Harm.NONE)


def _shown(setting: object) -> str:
    return (
        ".".join(setting) if isinstance(setting, tuple) else "" if setting is None else str(setting)
    )


def _parameters(
    diff: Comparison, side: NamedApi, operation: ir.RestOperation, holder: Site
) -> list[ComparedMember]:
    in_path = re.findall(r"\{(.*?)\}", operation.path)
    members = []
    for parameter in operation.parameters:
        name, location = parameter.name, parameter.location
        argument = side.names.arguments[operation.name][argument_id(parameter)]
        site = replace(
            holder,
            where=f"{holder.where} {location} {name}",
            symbol=f"{holder.symbol}({argument})",
            origin=diff.origin(argument_id(parameter), parameter.position),
            is_text=parameter.style != "json",
        )
        if location == "path" and name in in_path:
            wire = f"number {in_path.index(name) + 1}"
        else:
            wire = name.lower() if location == "header" else name
        kind = f"{location} parameter"
        members.append(
            ComparedMember(
                parameter, site, f"{kind} {wire}", kind, wire, argument, parameter.required
            )
        )
    return members


def _request(diff: Comparison, site: Site, old: ir.RestOperation, new: ir.RestOperation) -> None:
    if old.request and new.request:
        if new.request_required and not old.request_required:
            diff.add(site, "body became required", Harm.SENT)
        if old.request_required and not new.request_required:
            diff.add(site, "body became optional")
        _bodies(diff, site, old.request, new.request, if_removed=Harm.SENT)
    elif old.request:
        diff.add(site, "body removed", Harm.SENT, body_types(old.request))
    elif new.request_required:
        diff.add(site, "required body added", Harm.SENT)
    elif new.request:
        diff.add(site, "optional body added")


def _replies(diff: Comparison, site: Site, old: ir.RestOperation, new: ir.RestOperation) -> None:
    def keys(reply: ir.Reply) -> Keys:
        return [reply.status, "success" if reply.status.startswith("2") else None]

    was, now = _results(diff.old, old), _results(diff.new, new)
    replies, listed = pair(old.replies, new.replies, keys), site.grouped_by("replies")
    for reply in replies.removed:
        harm = Harm.REPLY if reply in old.successes else Harm.NONE
        diff.add(listed, f"reply {reply.status} removed", harm, body_types(reply.bodies))
    for reply in replies.added:
        harm = Harm.REPLY if reply in new.successes else Harm.NONE
        harm |= Harm.READERS if harm and not now <= was else Harm.NONE
        diff.add(listed, f"reply {reply.status} added", harm)
    for before, after in replies.kept:
        here = replace(site, where=f"{site.where} reply {after.status}")
        # The old package reads an undocumented success as the documented one, unless it is a part.
        is_read = len(old.successes) == 1 and after.status not in ("206", "207", "226")
        harm = Harm.NOTICE if is_read else Harm.REPLY
        diff.add_all(here, changed("status", before.status, after.status, harm))
        diff.add_all(here.grouped_by("headers"), _headers(before.headers, after.headers))
        # Callers name a result's media type in `accept`.
        harm = Harm.RECEIVED if after in new.successes else Harm.REPLY
        if before.bodies and after.bodies:
            _bodies(diff, here, before.bodies, after.bodies, if_removed=harm)
        elif before.bodies:
            diff.add(here.grouped_by("bodies"), "body removed", harm, body_types(before.bodies))
        elif after.bodies:
            diff.add(here.grouped_by("bodies"), "body added")
    _default_result(diff, site, old, new)


def _headers(old: Sequence[ir.ReplyHeader], new: Sequence[ir.ReplyHeader]) -> Iterator[Finding]:
    headers = pair(old, new, lambda header: [header.name.lower()])
    for header in headers.removed:
        yield f"header {header.name} removed", Harm.REPLY
    for header in headers.added:
        yield f"header {header.name} added", Harm.NONE
    for before, after in headers.kept:
        if before.required != after.required:
            need, harm = ("required", Harm.NONE) if after.required else ("optional", Harm.REPLY)
            yield f"header {after.name} became {need}", harm
        was, now = dict(before.keywords), dict(after.keywords)
        for keyword in sorted(was | now):
            # As in a body, a limit breaks no reply.
            is_limit = keyword.rpartition(" ")[2].startswith(_LIMITS) or keyword not in was
            what, harm = f"header {after.name}: {keyword}", Harm.NONE if is_limit else Harm.REPLY
            yield from changed(what, was.get(keyword), now.get(keyword), harm)


def _default_result(
    diff: Comparison, site: Site, old: ir.RestOperation, new: ir.RestOperation
) -> None:
    """A call without `accept` asks for the first media type, so that one order does count."""
    before, after = (
        [b for r in o.successes for b in r.bodies if not b.is_twin] for o in (old, new)
    )
    if before and after and before[0].media_type != after[0].media_type:
        was, now = _annotation(diff.old, before[0]), _annotation(diff.new, after[0])
        if was != now:
            text = f"default media type changed from {before[0].media_type} ({was})"
            diff.add(site, f"{text} to {after[0].media_type} ({now})", Harm.READERS)


def _bodies(
    diff: Comparison, site: Site, old: Sequence[ir.Body], new: Sequence[ir.Body], if_removed: Harm
) -> None:
    bodies = diff.pair(old, new, lambda side, body: [body.media_type, _annotation(side, body)])
    listed = site.grouped_by("bodies")
    if bodies.removed:
        diff.add(
            listed, f"{_named(bodies.removed)} removed", if_removed, body_types(bodies.removed)
        )
    if bodies.added:
        diff.add(listed, f"{_named(bodies.added)} added")
    for before, after in bodies.kept:
        # Plain JSON is read under a vendor's label, and the other way round.
        labels = sorted([before.media_type, after.media_type], key=lambda label: "+" in label)
        is_read = len(old) == 1 and _JSON_AND_VENDORS.fullmatch(" ".join(labels))
        harm = Harm.REQUEST | Harm.NOTICE if is_read else Harm.WIRE
        diff.add_all(listed, changed("media type", before.media_type, after.media_type, harm))
        if not isinstance(before.type, str) and not isinstance(after.type, str):
            compare_types(diff, site, before.type, after.type)
        elif before.type != after.type:
            was, now = _annotation(diff.old, before), _annotation(diff.new, after)
            diff.add(listed, f"body changed from {was} to {now}", Harm.ALL, body_types([before]))


def _named(bodies: Sequence[ir.Body]) -> str:
    return f"media type{'s' * (len(bodies) > 1)} {', '.join(b.media_type for b in bodies)}"


def _annotation(side: NamedApi, body: ir.Body) -> str:
    return body.type if isinstance(body.type, str) else Annotations(side).of(body.type)


def _results(side: NamedApi, operation: ir.RestOperation) -> set[str]:
    """What the method can return."""
    per_reply = ([_annotation(side, b) for b in reply.bodies] for reply in operation.successes)
    others = ["Redirect"] * bool(operation.redirects) + ["None"] * operation.may_be_unchanged
    return {*others, *(result for results in per_reply for result in results or ["None"])}
