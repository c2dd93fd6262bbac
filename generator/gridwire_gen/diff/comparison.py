"""The state of comparing two versions of one API: what was found, and what is still to do."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Hashable, Iterable
from dataclasses import replace

from .. import ir
from ..errors import Position
from ..project import NamedApi
from .changes import Change, Harm, Site
from .unrecognised import result_keys


class Comparison:
    def __init__(self, old: NamedApi, new: NamedApi) -> None:
        self.old = old
        self.new = new
        self.changes: dict[Hashable, Change] = {}
        """By cause, so that one edit of the schema is told once however many places it reaches."""
        self.settled: set[Hashable] = set()
        """Changes whose direction is known, and which no later finding may add to."""
        self.pending: deque[tuple[str, str, Harm]] = deque()
        """Keys of old and new records or enumerations, with the direction in which they met."""
        self.results = result_keys(old.api)
        self.lost_names = python_names(old) - python_names(new)
        """Those that no change accounts for yet."""
        self._all_lost_names = frozenset(self.lost_names)
        self._visited: set[Hashable] = set()
        lines = Counter(
            (side is old, definition.position)
            for side in (old, new)
            for definition in side.api.definitions.values()
            if len(definition.place) == 1
        )
        self._crowded = {position for (_, position), count in lines.items() if count > 1}

    def tell(self, site: Site, text: str, harm: Harm = Harm.NONE) -> None:
        text = site.part + text
        cause = (site.origin or site.where, text)
        if cause not in self.settled:
            first = Change(self.new.config.name, text, Harm.NONE, (), (), site.shared_type)
            self.changes[cause] = self.changes.get(cause, first).also_at(site, harm)

    def tell_all(self, site: Site, findings: Iterable[tuple[str, Harm]]) -> None:
        for text, harm in findings:
            self.tell(site, text, harm)

    def is_first_visit(self, *visit: Hashable) -> bool:
        is_first = visit not in self._visited
        self._visited.add(visit)
        return is_first

    def origin(self, name: str, position: Position) -> Hashable:
        """An inherited member keeps its line. In a minified schema a line tells nothing."""
        return None if position in self._crowded else (name, position)

    def loss(self, *types: ir.Type) -> Harm:
        """Whether Python loses a class when these old types go."""
        names = self.old.names
        keys = reachable(self.old.api, types)
        lost = {by_key.get(key) for by_key in (names.types, names.errors) for key in keys}
        self.lost_names -= lost
        return Harm.PYTHON if lost & self._all_lost_names else Harm.NONE

    def wire_name(self, site: Site, old: str, new: str, what: str = "") -> None:
        """Compare two names on the wire. A new namespace is one change, wherever it shows."""
        if ir.local_name(old) != ir.local_name(new):
            text = f"{what} renamed from {ir.local_name(old)} to {ir.local_name(new)}"
            self.tell(site, text.strip(), Harm.WIRE)
        before, after = (ir.namespace_of(name) or "none" for name in (old, new))
        if before != after:
            everywhere = replace(site, origin="namespace", shared_type="", part="")
            self.tell(everywhere, f"namespace changed from {before} to {after}", Harm.WIRE)

    def default(self, site: Site, old: str | None, new: str | None, harm: Harm) -> None:
        if old != new:
            shown = ("none" if text is None else text or "empty" for text in (old, new))
            self.tell(site, "default changed from {} to {}".format(*shown), harm)

    def python_name(self, site: Site, old: str, new: str) -> None:
        if old != new:
            self.tell(site, f"renamed in Python from {old} to {new}", Harm.PYTHON)


def python_names(side: NamedApi) -> set[str]:
    return {*side.names.types.values(), *side.names.errors.values()}


def reachable(api: ir.Api, types: Iterable[ir.Type]) -> set[str]:
    """The keys of all definitions that values of these types can hold."""
    found: set[str] = set()
    wanted = [key for type_ in types for key in ir.references(type_)]
    while wanted:
        if (key := wanted.pop()) not in found:
            found.add(key)
            wanted += [k for t in ir.types_in(api.definitions[key]) for k in ir.references(t)]
    return found


def site_of(side: NamedApi, key: str, direction: Harm = Harm.ALL) -> Site:
    where = "/".join(side.api.definitions[key].place)
    return Site(where, side.names.types.get(key, ""), direction, origin=key)
