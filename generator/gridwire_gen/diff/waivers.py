"""Compares what the IR leaves out. That it changed can be seen, but not what that breaks."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace

from .. import ir
from ..errors import Waiver
from ..ir.usage import message_types, reachable
from ..names import lock
from ..project import NamedApi
from .changes import Harm, Site
from .comparison import Comparison

_GLOBAL_ELEMENT = re.compile(r'/schema(?:\[\d+\])?/element\[@name="([^"]+)"\]')
_GROUP_STEP = re.compile(r"/(sequence|choice)(\[\d+\])?(?=/)")
"""An element is the same one, in whichever group it stands."""


def compare_waivers(diff: Comparison) -> list[str]:
    """Return the names of what is passed over, and the same on both sides."""
    old, new = _by_place(diff.old), _by_place(diff.new)
    is_edited = _schema_texts(diff.old) != _schema_texts(diff.new)
    unchanged = set()
    for place in {**new, **old}:
        before, after = ({waiver.content for waiver in side.get(place, ())} for side in (old, new))
        waiver = (new.get(place) or old[place])[0]
        # Without its content, any edit may have touched it.
        if before == after and not ("" in after and is_edited):
            unchanged.add(waiver.name)
            continue
        verb = "may have changed" if before == after else _verb(before, after)
        if waiver.leaves_out:
            harm = Harm.UNKNOWN if before else Harm.NONE
            diff.add(Site(waiver.name, ""), f"left out of the package, and {verb}", harm)
        else:
            where = waiver.position.pointer or str(waiver.position)
            diff.add(Site(where, ""), f"{waiver.name} is waived, and {verb}", Harm.UNKNOWN)
    return sorted(unchanged)


def compare_rules(diff: Comparison) -> None:
    """An XML Schema's keys and the like, which no type shows."""
    old, new = _rules_of(diff.old), _rules_of(diff.new)
    for name, where in {**new, **old}:
        before, after = old.get((name, where)), new.get((name, where))
        if before != after:
            # The old package holds a reply to such a rule only if it is told to be strict.
            element = _GLOBAL_ELEMENT.search(where)
            is_sent = not element or element[1] not in _only_in_replies(diff.new)
            harm = Harm.REQUEST if after and is_sent else Harm.NONE
            diff.add(Site(where, ""), f"{name} {_verb(before, after)}", harm)


def _only_in_replies(side: NamedApi) -> set[str]:
    """The global elements that an operation returns, and that nothing else may send or hold."""
    api = side.api
    replies = {o.reply.root for o in api.operations if isinstance(o, ir.SoapOperation) and o.reply}
    asking = (replace(o, reply=None) for o in api.operations if isinstance(o, ir.SoapOperation))
    others = [*message_types(*asking), *(root.record for root in api.roots if root not in replies)]
    sent = {api.definitions[key].place[0] for key in reachable(api, others)}
    return {ir.local_name(root.name) for root in replies} - sent


def _verb(before: object, after: object) -> str:
    return "changed" if before and after else "removed" if before else "added"


def _rules_of(side: NamedApi) -> dict[tuple[str, str], set[str]]:
    grouped = defaultdict(set)
    for rule in side.api.validation.rules if side.api.validation else ():
        grouped[rule.name, _GROUP_STEP.sub("", rule.position.pointer)].add(rule.content)
    return dict(grouped)


def _by_place(side: NamedApi) -> dict[tuple[str, str], list[Waiver]]:
    grouped = defaultdict(list)
    for waiver in side.waivers:
        grouped[waiver.name, "" if waiver.leaves_out else waiver.position.pointer].append(waiver)
    return dict(grouped)


def _schema_texts(side: NamedApi) -> list[str]:
    return sorted(t for path, t in side.files.items() if path not in ("api.toml", lock.FILE_NAME))
