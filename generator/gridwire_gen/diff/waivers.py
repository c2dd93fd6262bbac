"""What the generator passes over cannot be judged, but it can be seen to change."""

from __future__ import annotations

from collections import defaultdict

from ..errors import Waiver
from ..names import lock
from ..project import NamedApi
from .changes import Harm, Site
from .comparison import Comparison


def compare_waivers(found: Comparison) -> list[str]:
    """Return the names of what is passed over, and the same on both sides."""
    old, new = _by_place(found.old), _by_place(found.new)
    is_edited = _schema_texts(found.old) != _schema_texts(found.new)
    unchanged = set()
    for place in {**new, **old}:
        before, after = ({waiver.content for waiver in side.get(place, ())} for side in (old, new))
        waiver = (new.get(place) or old[place])[0]
        # Without its content, any edit may have touched it.
        if before == after and not ("" in after and is_edited):
            unchanged.add(waiver.name)
            continue
        verb = "changed" if before and after else "removed" if before else "added"
        verb = "may have changed" if before == after else verb
        if waiver.leaves_out:
            harm = Harm.UNKNOWN if before else Harm.NONE
            found.tell(Site(waiver.name, ""), f"left out of the package, and {verb}", harm)
        else:
            where = waiver.position.pointer or str(waiver.position)
            found.tell(Site(where, ""), f"{waiver.name} is waived, and {verb}", Harm.UNKNOWN)
    return sorted(unchanged)


def compare_rules(found: Comparison) -> None:
    """An XML Schema's keys and the like, which no type shows."""
    old, new = _rules_of(found.old), _rules_of(found.new)
    for name, where in {**new, **old}:
        before, after = old.get((name, where)), new.get((name, where))
        if before != after:
            verb = "changed" if before and after else "removed" if before else "added"
            # The old package holds a reply to such a rule only if it is told to be strict.
            harm = Harm.REQUEST if after else Harm.NONE
            found.tell(Site(where, ""), f"{name} {verb}", harm)


def _rules_of(side: NamedApi) -> dict[tuple[str, str], set[str]]:
    found = defaultdict(set)
    for rule in side.api.validation.rules if side.api.validation else ():
        found[rule.name, rule.position.pointer].add(rule.content)
    return dict(found)


def _by_place(side: NamedApi) -> dict[tuple[str, str], list[Waiver]]:
    found = defaultdict(list)
    for waiver in side.waivers:
        found[waiver.name, "" if waiver.leaves_out else waiver.position.pointer].append(waiver)
    return dict(found)


def _schema_texts(side: NamedApi) -> list[str]:
    return sorted(t for path, t in side.files.items() if path not in ("api.toml", lock.FILE_NAME))
