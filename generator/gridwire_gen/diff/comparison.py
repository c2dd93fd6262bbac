"""The state of comparing two versions of one API: what was found, and what is still to do."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import cached_property, partial

from .. import ir
from ..errors import Position
from ..ir.usage import reachable
from ..project import NamedApi
from .changes import Change, Finding, Harm, Site, changed
from .pairing import Keys, Pairing, T, pair
from .unrecognised import result_keys


class Comparison:
    def __init__(self, old: NamedApi, new: NamedApi) -> None:
        self.old = old
        self.new = new
        self.changes: dict[Hashable, Change] = {}
        """By cause, so that one edit of the schema is listed once, however far it reaches."""
        self.settled: set[Hashable] = set()
        """Changes whose direction is known, and which no later finding may add to."""
        self.pending: deque[tuple[str, str, Harm]] = deque()
        """Keys of old and new records or enumerations, with the direction in which they met."""
        self.results = result_keys(old.api)
        self.lost_names = class_names(old) - class_names(new)
        """Those that no change accounts for yet."""
        self._all_lost_names = frozenset(self.lost_names)
        self._visited: set[Hashable] = set()
        lines = Counter(
            (side is old, definition.position)
            for side in (old, new)
            for definition in side.api.definitions.values()
            if len(definition.place) == 1
        )
        self._shared_lines = {position for (_, position), count in lines.items() if count > 1}

    def add(
        self, site: Site, text: str, harm: Harm = Harm.NONE, drops: Iterable[ir.Type] = ()
    ) -> None:
        """`drops` are old types that go with the change. It names the classes lost with them."""
        lost = self._classes_in(drops) & self._all_lost_names
        unnamed = sorted(lost & self.lost_names)
        self.lost_names -= lost
        harm |= Harm.PYTHON if lost else Harm.NONE
        text = site.part + text
        cause = (site.origin or site.where, text)
        if cause not in self.settled:
            first = Change(self.new.config.name, text, Harm.NONE, (), (), site.shared_type)
            self.changes[cause] = self.changes.get(cause, first).also_at(site, harm, unnamed)

    def add_all(self, site: Site, findings: Iterable[Finding]) -> None:
        for text, harm in findings:
            self.add(site, text, harm)

    def pair(
        self, old: Iterable[T], new: Iterable[T], keys: Callable[[NamedApi, T], Keys]
    ) -> Pairing[T]:
        """For items whose keys depend on the version, as Python names do."""
        return pair(old, new, partial(keys, self.old), partial(keys, self.new))

    def is_first_visit(self, *visit: Hashable) -> bool:
        is_first = visit not in self._visited
        self._visited.add(visit)
        return is_first

    def origin(self, name: str, position: Position) -> Hashable:
        """A member is known by its line, even where inherited, unless the schema is minified."""
        return None if position in self._shared_lines else (name, position)

    def _classes_in(self, types: Iterable[ir.Type]) -> set[str]:
        names = self.old.names
        keys = reachable(self.old.api, types)
        return {named[key] for named in (names.types, names.errors) for key in keys if key in named}

    def wire_names(
        self, site: Site, old: str, new: str, what: str = "", *, is_element: bool = False
    ) -> None:
        """Compare two names on the wire. A new namespace is one change, wherever it shows."""
        if ir.local_name(old) != ir.local_name(new):
            text = f"{what} renamed from {ir.local_name(old)} to {ir.local_name(new)}"
            self.add(site, text.strip(), Harm.WIRE)
        before, after = ir.namespace_of(old), ir.namespace_of(new)
        if before != after:
            everywhere = replace(site, origin="namespace", shared_type="", part="")
            is_read = is_element and "" in (before, after) and self._reads_either_form
            harm = Harm.REQUEST | Harm.NOTICE if is_read else Harm.WIRE
            self.add_all(everywhere, changed("namespace", before, after, harm))

    @cached_property
    def _reads_either_form(self) -> bool:
        """A child is read with or without its parent's namespace, unless a wildcard takes it."""
        apis = (self.old.api, self.new.api)
        fields = [field for api in apis for record in api.records for field in record.fields]
        own = {ir.namespace_of(root.name) for api in apis for root in api.roots}
        own |= {ir.namespace_of(f.name) for f in fields if f.role is ir.Role.ELEMENT} - {""}
        wildcards = filter(None, (getattr(ir.item_of(f.type), "wildcard", None) for f in fields))
        return len(own) == 1 and all(w.only and {"", *own}.isdisjoint(w.only) for w in wildcards)

    def defaults(self, site: Site, old: str | None, new: str | None, harm: Harm) -> None:
        if old != new:
            shown = ("none" if text is None else text or "empty" for text in (old, new))
            self.add(site, "default changed from {} to {}".format(*shown), harm)

    def deprecation(self, site: Site, old_doc: str, new_doc: str) -> None:
        if ir.is_deprecated(old_doc) != ir.is_deprecated(new_doc):
            self.add(site, "deprecated" if ir.is_deprecated(new_doc) else "no longer deprecated")

    def python_names(self, site: Site, old: str, new: str) -> None:
        if old != new:
            self.add(site, f"renamed in Python from {old} to {new}", Harm.PYTHON)


def class_names(side: NamedApi) -> set[str]:
    return {*side.names.types.values(), *side.names.errors.values()}


def site_of(side: NamedApi, key: str, direction: Harm = Harm.ALL) -> Site:
    where = "/".join(side.api.definitions[key].place)
    return Site(where, side.names.types.get(key, ""), direction, origin=key)
