"""Finds the types and members that a lock's entries mean in the schema as it is today."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from .. import ir
from ..ir import wire_paths
from .lock import Entry, Lock
from .twins import Traits, is_option

# A lock leaves out the namespace, and the sort of a component, unless they tell two things apart.
_QUALIFIER = re.compile(r"(?:(?<=^schema )[a-z]+ (?:of [a-z]+ )?)|\{[^{}]*\}| \(wrapper\)$")


class LockedTypes:
    def __init__(self, api: ir.Api, plain_names: Mapping[str, str], schema: Path) -> None:
        """`plain_names` has, by key, what each type would be called if it were alone."""
        self._api = api
        self._plain = plain_names
        self._schema = schema
        self._traits = Traits(api)
        starts = {name: t for group in wire_paths.starts(api) for name, t in group.items()}
        self._below: dict[ir.Type | None, dict[str, ir.Type]] = {None: starts}

    def names(self, lock: Lock) -> dict[str, str]:
        """By key."""
        places = self._todays_places(lock)
        found = {name: self._keys_at(places[name]) for name in sorted(places)}
        known = Counter(_namespace(keys[0]) for keys in found.values() if len(keys) == 1)
        locked: dict[str, str] = {}
        for name, keys in sorted(found.items(), key=lambda entry: len(entry[1])):
            if len(keys) > 1:
                free = [key for key in keys if key not in locked]
                keys = self._likeliest(free, lock.types[name], known)
            key = self._option_called(name, keys[0]) if keys else ""
            # If two types have become one, it keeps the name that it would get anyway.
            if key in self._plain and (key not in locked or name == self._plain[key]):
                locked[key] = name
        locked = self._with_unchanged(lock, locked)
        return locked | self._moved(lock, locked)

    def _todays_places(self, lock: Lock) -> dict[str, wire_paths.WirePath]:
        """By name. Twins may have changed places, and the names within each go with it."""
        places = {name: entry.at for name, entry in lock.types.items()}
        for depth in range(max(map(len, places.values()), default=0)):
            unions: dict[wire_paths.WirePath, dict[str, list[Entry]]] = {}
            for name, at in places.items():
                if depth < len(at) and is_option(self._api, at[depth]):
                    options = unions.setdefault(at[:depth], {})
                    options.setdefault(at[depth], []).append(lock.types[name])
            labels = {union: self._todays_labels(union, old) for union, old in unions.items()}
            for name, at in places.items():
                if depth < len(at) and at[depth] in unions.get(at[:depth], ()):
                    label = labels[at[:depth]].get(at[depth], "(gone)")
                    places[name] = (*at[:depth], label, *at[depth + 1 :])
        return places

    def _todays_labels(
        self, union: wire_paths.WirePath, options: Mapping[str, list[Entry]]
    ) -> dict[str, str]:
        """By locked label. The most alike pair off first, and only a tie goes by order."""
        pairs = sorted(
            (self._distance(entries, (*union, new)), old != new, old, new)
            for old, entries in options.items()
            for type_ in self._types_at(union)
            for new in self._steps(type_)
            if new.rstrip("'") == old.rstrip("'")
        )
        labels: dict[str, str] = {}
        for *_, old, new in pairs:
            if old not in labels and new not in labels.values():
                labels[old] = new
        # A label names the required members, so it changes when one becomes required or optional.
        free = {n for t in self._types_at(union) for n in self._steps(t)} - {*labels.values()}
        for old in sorted(label for label in options.keys() - labels if label.startswith("with ")):
            alike = [new for new in free if not self._distance(options[old], (*union, new))[1]]
            if len(alike) == 1:
                free.remove(labels.setdefault(old, alike[0]))
        return labels

    def _distance(self, entries: list[Entry], option: wire_paths.WirePath) -> tuple[int, int]:
        """How many traits and members would differ, if these entries were within that option."""
        traits = members = 0
        for entry in entries:
            key = next(iter(self._keys_at(option + entry.at[len(option) :])), None)
            traits += len(set(entry.traits).difference(self._traits.of(key) if key else ()))
            today = _wire_names(self._api.definitions[key]) if key else frozenset()
            members += len(today ^ entry.members.keys())
        return traits, members

    def _with_unchanged(self, lock: Lock, locked: Mapping[str, str]) -> dict[str, str]:
        """Where a type has split in two, the part that is as it was keeps the name."""

        def is_as_it_was(key: str, name: str) -> bool:
            members = _wire_names(self._api.definitions[key])
            return self._plain[key] == name and members == lock.types[name].members.keys()

        keys = {name: key for key, name in locked.items()}
        for key, name in self._plain.items():
            is_rival = name in keys and key not in locked
            if is_rival and is_as_it_was(key, name) and not is_as_it_was(keys[name], name):
                keys[name] = key
        return {key: name for name, key in keys.items()}

    def _keys_at(self, path: wire_paths.WirePath) -> list[str]:
        """Several, if a step has since got a namesake."""
        keys = (wire_paths.named_at(self._api, type_) for type_ in self._types_at(path) if type_)
        return list(dict.fromkeys(filter(None, keys)))

    def _types_at(self, path: wire_paths.WirePath) -> list[ir.Type | None]:
        types: list[ir.Type | None] = [None]
        for step in path:
            types = [below for type_ in types for below in self._follow(type_, step)]
        return types

    def _steps(self, type_: ir.Type | None) -> dict[str, ir.Type]:
        if type_ is not None and type_ not in self._below:
            self._below[type_] = wire_paths.steps(self._api, type_)
        return self._below[type_]

    def _follow(self, type_: ir.Type | None, step: str) -> list[ir.Type]:
        below = self._steps(type_)
        if step in below:
            return [below[step]]
        is_xml = self._api.syntax == "xml"
        return [below[name] for name in below if is_xml and _QUALIFIER.sub("", name) == step]

    def _likeliest(self, keys: list[str], entry: Entry, known: Counter[str]) -> list[str]:
        """The one namesake that was there before, or none if nothing shows which it is."""

        def likeness(key: str) -> tuple[int, bool, bool]:
            definition = self._api.definitions[key]
            differences = len(_wire_names(definition) ^ entry.members.keys())
            is_in_main_file = definition.position.file.resolve() == self._schema.resolve()
            return -differences, _namespace(key) in known, is_in_main_file

        best = max(map(likeness, keys), default=None)
        likeliest = [key for key in keys if likeness(key) == best]
        return likeliest if len(likeliest) == 1 else []

    def _option_called(self, name: str, key: str) -> str:
        """If a type has become one option of a new union, the name stays with the type."""
        target = self._api.definitions[key]
        options = ir.parts_of(target.type) if isinstance(target, ir.Alias) else ()
        keys = (wire_paths.named_at(self._api, option) or "" for option in options)
        return next((option for option in keys if self._plain.get(option) == name), key)

    def _moved(self, lock: Lock, locked: Mapping[str, str]) -> dict[str, str]:
        """A name whose place is gone goes to the one unnamed type with the very same members."""
        in_use = {locked.get(key, name) for key, name in self._plain.items()}
        unplaced: dict[frozenset[str], list[str]] = {}
        for name, entry in lock.types.items():
            # Every class around an element's bare value has the same one member.
            if name not in in_use and entry.members.keys() - {"(value)"}:
                unplaced.setdefault(frozenset(entry.members), []).append(name)
        unnamed: dict[frozenset[str], list[str]] = {}
        for key in self._plain.keys() - locked.keys() if unplaced else ():
            if self._plain[key] not in lock.types:
                unnamed.setdefault(_wire_names(self._api.definitions[key]), []).append(key)
        pairs = [(unnamed.get(members, []), names) for members, names in unplaced.items()]
        return {keys[0]: names[0] for keys, names in pairs if len(keys) == len(names) == 1}


def locked_members(definition: ir.Definition, entry: Entry | None) -> dict[str, str]:
    """Of fields that have become namesakes, the one in the record's namespace keeps the name."""
    locked = dict(entry.members) if entry else {}
    if locked and isinstance(definition, ir.Record):
        fields = wire_paths.member_ids(definition)
        for wire in fields:
            short = wire.replace(f"{{{_namespace(definition.key)}}}", "")
            if short in locked and short not in fields:
                locked[wire] = locked.pop(short)
    return locked


def _wire_names(definition: ir.Definition) -> frozenset[str]:
    if isinstance(definition, ir.Record):
        return frozenset(wire_paths.member_ids(definition))
    return frozenset(entry.value for entry in getattr(definition, "values", ()))


def _namespace(key: str) -> str:
    return key.partition("{")[2].rpartition("}")[0]
