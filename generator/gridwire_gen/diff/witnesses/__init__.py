"""Looks for a message that shows each break on the wire.

The sender's package makes messages that vary where the change is. One is a witness if the sender's
schema accepts it, and the receiver objects to it for that change rather than for another.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from ...errors import InputError
from ...output.trial import imported
from ...project import NamedApi, Project
from ...render import render
from ..changes import ROLES, Change, Report, Witness
from .judging import Objection, objections_to_reply, objections_to_request
from .messages import Aim, Side

_TRIES = 300
_PACKAGE = "witnesses"
_WORD = re.compile(r"[\w-]+")


def with_witnesses(report: Report, old: NamedApi, new: NamedApi) -> Report:
    """If the packages cannot be made, every break is unproven."""
    if not any(change.wire_breaks for change in report.changes):
        return report
    # Neither hand-written code nor pydantic reads a message.
    sides = tuple(
        replace(side, config=replace(side.config, name=name, runtime="", pydantic=False))
        for name, side in (("old", old), ("new", new))
    )
    try:
        with imported(render(Project(_PACKAGE, "0.0.0", sides)), _PACKAGE) as package:
            return searched(report, *(Side(side, package.__name__) for side in sides))
    except InputError as error:
        unproven = tuple(replace(change, witnesses=()) for change in report.changes)
        caveat = f"no witness was sought for {new.config.name}: {error}"
        return replace(report, changes=unproven) + Report(caveat=caveat)


def searched(report: Report, old: Side, new: Side) -> Report:
    def witnesses(change: Change) -> Iterator[Witness]:
        for role in change.wire_breaks:
            rivals = [other for other in report.changes if other.harm & ROLES[role]]
            yield from islice(_witnesses(change, role, rivals, old, new), 1)

    changes = (replace(change, witnesses=tuple(witnesses(change))) for change in report.changes)
    return replace(report, changes=tuple(changes))


def _witnesses(
    change: Change, role: str, rivals: Sequence[Change], old: Side, new: Side
) -> Iterator[Witness]:
    sender = old if role == "request" else new
    judge = objections_to_request if role == "request" else objections_to_reply
    names = [_last_word(place) for place in change.places]
    hints = [*names, *re.findall(r"[^\s,:]\S*(?<![,:])", change.text)]
    # An object with room for any name may be mistaken for an option that declares that name.
    named = (getattr(old.models, word, None) for word in hints)
    hints += [name for model in named for name in old.property_names(model)]
    aims = [Aim(symbol, tuple(hints)) for symbol in change.symbols or [""]]
    tried = set()
    for seed in range(_TRIES):
        turn = aims[seed % len(aims)], seed // len(aims)
        # What was one option of a union may now be sent as another.
        earlier = (
            new.own_replies(old.messages(role, *turn)) if sender is new and not new.is_xml else ()
        )
        for message in chain(sender.messages(role, *turn), earlier):
            if (key := (message.head, message.body)) in tried:
                continue
            tried.add(key)
            for objection in judge(message, old, new):
                if _is_about(change, objection, rivals):
                    head = message.head if objection.is_of_head else ""
                    yield Witness(role, message.body.decode(), objection.text, head)


def _is_about(change: Change, objection: Objection, rivals: Sequence[Change]) -> bool:
    likeness, methods = _likeness(change, objection), _methods(change)
    is_member = any("." in name for name in change.symbols)
    if objection.is_of_head and methods:
        rivals = [rival for rival in rivals if methods & _methods(rival)]
    elif len(rivals) > 1 and not likeness[0] and (methods or (is_member and not likeness[1])):
        return False  # Nothing points to this change, and much else in the body may have changed.
    return all(likeness >= _likeness(rival, objection) for rival in rivals)


def _methods(change: Change) -> set[str]:
    return {name.partition("(")[0] for name in change.symbols if name.startswith("Client.")}


def _likeness(change: Change, objection: Objection) -> tuple[bool, int, int]:
    """Whether an objection names what changed, the words they share, and how late it names it."""
    said = _WORD.findall(objection.text)
    names = {_last_word(name) for name in (*change.places, *change.symbols)}
    depth = max((index for index, word in enumerate(said, 1) if word in names), default=0)
    return depth > 0, len({*said} & {*_WORD.findall(change.text)}), depth


def _last_word(name: str) -> str:
    """Of `Bid/@mw` or `Bid/mw/(value)`, that is `mw`."""
    return str(["", *_WORD.findall(re.sub(r"/\(.*?\)", "", name))][-1])
