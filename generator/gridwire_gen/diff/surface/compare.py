"""Compares two surfaces. griffe's own comparison needs both sources, and passes over types."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator

from ..changes import Change, Harm, Report
from . import Surface, bases
from .signatures import Signature, Types

HEADING = "Python names and signatures"


def compare_surfaces(
    old: Surface, new: Surface, from_schemas: Collection[str] = (), reported: Collection[str] = ()
) -> Report:
    """`from_schemas` are names whose types the report on the schemas has judged.

    That report knows which classes callers only read. Here they need only keep their names.
    For those in `reported`, it has listed the lost names too.
    """
    places: dict[tuple[str, Harm], list[str]] = defaultdict(list)
    for name in sorted({*old, *new}):
        holder = name.rpartition(".")[0]
        if old.get(name) == new.get(name) or (holder in old) != (holder in new):
            continue
        if name in reported or holder in reported:
            continue
        is_judged = name in from_schemas or holder in from_schemas
        if name not in new:
            places["removed", Harm.PYTHON].append(name)
        elif name not in old:
            places["added", Harm.NONE] += [] if is_judged else [name]
        else:
            types = Types(new, module=name.partition(".")[0])
            reasons = list(_breaks(old[name], new[name], types, names_only=is_judged))
            for reason in dict.fromkeys(reasons):
                places[reason, Harm.PYTHON].append(name)
            if not reasons and not is_judged:
                places["changed, and old code still fits", Harm.NONE].append(name)
    changes = [
        Change(HEADING, text, harm, tuple(group), ())
        for (text, harm), names in places.items()
        for group in (_by_last_word(names) if harm else [names])
        if group
    ]
    return Report(tuple(sorted(changes, key=lambda change: not change.harm)))


def _by_last_word(names: list[str]) -> list[list[str]]:
    """A change to a base class shows in each of its subclasses."""
    groups = defaultdict(list)
    for name in names:
        groups[name.rpartition(".")[2]].append(name)
    return list(groups.values())


def _breaks(old: str, new: str, types: Types, *, names_only: bool) -> Iterator[str]:
    (was, before), (now, after) = _sort_and_rest(old), _sort_and_rest(new)
    if was != now:
        yield f"changed from {was} to {now}"
    elif was == "class":
        for base in sorted(bases(old) - bases(new)):
            yield f"no longer derives from {base}"
    elif was == "function":
        overloads = [Signature(line) for line in new.split("\n")]
        for signature in map(Signature, old.split("\n")):
            trials = (signature.breaks(other, types, names_only=names_only) for other in overloads)
            yield from min(map(list, trials), key=len)
    elif not names_only:
        # An attribute is read, so it must not widen. A type's name may be used either way.
        is_narrowed = was == "type" and not types.is_within(before, after)
        if is_narrowed or not types.is_within(after, before):
            yield f"type changed from {before} to {after}"


def _sort_and_rest(entry: str) -> tuple[str, str]:
    if entry.startswith(("def(", "async def(")):
        return "function", entry
    sort, _, rest = entry.partition(": ")
    return sort.partition("(")[0], rest
