"""Compares the parameters, bodies and replies of two OpenAPI operations."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from .. import ir
from ..names import argument_id
from ..project import NamedApi
from ..render.annotations import Annotations
from .access import logins
from .changes import Harm, Site
from .comparison import Comparison
from .limits import Finding
from .members import Member, compare_members
from .pairing import pair
from .values import compare_types

_LIMITS = ("min", "max", "exclusive", "multipleOf", "pattern", "enum", "unique")


def compare_rest(
    found: Comparison, site: Site, old: ir.RestOperation, new: ir.RestOperation
) -> None:
    sent = replace(site, direction=Harm.SENT)
    compare_members(
        found, _parameters(found, found.old, old, sent), _parameters(found, found.new, new, sent)
    )
    _request(found, replace(sent, where=f"{site.where} request"), old, new)
    _replies(found, replace(site, direction=Harm.RECEIVED), old, new)
    for alias, name in sorted(set(old.header_aliases) ^ set(new.header_aliases)):
        is_added = (alias, name) in new.header_aliases
        text = f"alias {alias} of header {name} {'added' if is_added else 'removed'}"
        found.tell(replace(site, origin="headers"), text, Harm.REPLY if is_added else Harm.NONE)
    found.tell_all(replace(site, origin="logins"), logins(old.logins, new.logins))


def _parameters(
    found: Comparison, side: NamedApi, operation: ir.RestOperation, holder: Site
) -> list[Member]:
    in_path = re.findall(r"\{(.*?)\}", operation.path)
    members = []
    for parameter in operation.parameters:
        name, location = parameter.name, parameter.location
        argument = side.names.arguments[operation.name][argument_id(parameter)]
        site = replace(
            holder,
            where=f"{holder.where} {location} {name}",
            symbol=f"{holder.symbol}({argument})",
            origin=found.origin(argument_id(parameter), parameter.position),
        )
        if location == "path" and name in in_path:
            wire = f"number {in_path.index(name) + 1}"
        else:
            wire = name.lower() if location == "header" else name
        kind = f"{location} parameter"
        members.append(
            Member(parameter, site, f"{kind} {wire}", kind, wire, argument, parameter.required)
        )
    return members


def _request(found: Comparison, site: Site, old: ir.RestOperation, new: ir.RestOperation) -> None:
    if old.request and new.request:
        if new.request_required and not old.request_required:
            found.tell(site, "body became required", Harm.SENT)
        if old.request_required and not new.request_required:
            found.tell(site, "body became optional")
        _bodies(found, site, old.request, new.request, if_removed=Harm.SENT)
    elif old.request:
        found.tell(site, "body removed", Harm.SENT | found.loss(*_types(old.request)))
    elif new.request_required:
        found.tell(site, "required body added", Harm.SENT)
    elif new.request:
        found.tell(site, "optional body added")


def _replies(found: Comparison, site: Site, old: ir.RestOperation, new: ir.RestOperation) -> None:
    def marks(reply: ir.Reply) -> list[Hashable]:
        return [reply.status, "success" if reply.status.startswith("2") else None]

    was, now = _results(found.old, old), _results(found.new, new)
    replies, listed = pair(old.replies, new.replies, marks), replace(site, origin="replies")
    for reply in replies.removed:
        harm = Harm.REPLY if reply in old.successes else Harm.NONE
        found.tell(
            listed, f"reply {reply.status} removed", harm | found.loss(*_types(reply.bodies))
        )
    for reply in replies.added:
        harm = Harm.REPLY if reply in new.successes else Harm.NONE
        harm |= Harm.READERS if harm and not now <= was else Harm.NONE
        found.tell(listed, f"reply {reply.status} added", harm)
    for before, after in replies.kept:
        here = replace(site, where=f"{site.where} reply {after.status}")
        if before.status != after.status:
            found.tell(here, f"status changed from {before.status} to {after.status}", Harm.REPLY)
        is_success = after in new.successes
        found.tell_all(replace(here, origin="headers"), _headers(before.headers, after.headers))
        if before.bodies and after.bodies:
            # Callers name a result's media type in `accept`.
            harm = Harm.RECEIVED if is_success else Harm.REPLY
            _bodies(found, here, before.bodies, after.bodies, if_removed=harm)
        elif before.bodies:
            harm = Harm.RECEIVED if is_success else Harm.REPLY
            harm |= found.loss(*_types(before.bodies))
            found.tell(replace(here, origin="bodies"), "body removed", harm)
        elif after.bodies:
            found.tell(replace(here, origin="bodies"), "body added")
    _default_result(found, site, old, new)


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
        for keyword in sorted(key for key in was | now if was.get(key) != now.get(key)):
            # As in a body, a limit breaks no reply.
            is_limit = keyword.split()[-1].startswith(_LIMITS) or keyword not in was
            text = (
                f"{keyword} changed from {was.get(keyword, 'none')} to {now.get(keyword, 'none')}"
            )
            yield f"header {after.name}: {text}", Harm.NONE if is_limit else Harm.REPLY


def _default_result(
    found: Comparison, site: Site, old: ir.RestOperation, new: ir.RestOperation
) -> None:
    """A call without `accept` asks for the first media type, so that one order does count."""
    before, after = (
        [b for r in o.successes for b in r.bodies if not b.is_twin] for o in (old, new)
    )
    if before and after and before[0].media_type != after[0].media_type:
        was, now = _annotation(found.old, before[0]), _annotation(found.new, after[0])
        if was != now:
            text = f"default media type changed from {before[0].media_type} ({was})"
            found.tell(site, f"{text} to {after[0].media_type} ({now})", Harm.READERS)


def _bodies(
    found: Comparison,
    site: Site,
    old: Sequence[ir.Body],
    new: Sequence[ir.Body],
    *,
    if_removed: Harm,
) -> None:
    bodies = pair(
        [(found.old, body) for body in old],
        [(found.new, body) for body in new],
        lambda entry: [entry[1].media_type, _annotation(*entry)],
    )
    listed = replace(site, origin="bodies")
    if removed := [body for _, body in bodies.removed]:
        found.tell(listed, f"{_named(removed)} removed", if_removed | found.loss(*_types(removed)))
    if added := [body for _, body in bodies.added]:
        found.tell(listed, f"{_named(added)} added")
    for (_, before), (_, after) in bodies.kept:
        if before.media_type != after.media_type:
            text = f"media type changed from {before.media_type} to {after.media_type}"
            found.tell(listed, text, Harm.WIRE)
        if not isinstance(before.type, str) and not isinstance(after.type, str):
            compare_types(found, site, before.type, after.type)
        elif before.type != after.type:
            was, now = _annotation(found.old, before), _annotation(found.new, after)
            found.loss(*_types([before]))
            found.tell(listed, f"body changed from {was} to {now}", Harm.ALL)


def _named(bodies: Sequence[ir.Body]) -> str:
    return f"media type{'s' * (len(bodies) > 1)} {', '.join(b.media_type for b in bodies)}"


def _types(bodies: Sequence[ir.Body]) -> list[ir.Type]:
    return [body.type for body in bodies if not isinstance(body.type, str)]


def _annotation(side: NamedApi, body: ir.Body) -> str:
    return body.type if isinstance(body.type, str) else Annotations(side).of(body.type)


def _results(side: NamedApi, operation: ir.RestOperation) -> set[str]:
    """What the method can return."""
    per_reply = ([_annotation(side, b) for b in reply.bodies] for reply in operation.successes)
    return {result for results in per_reply for result in results or ["None"]}
