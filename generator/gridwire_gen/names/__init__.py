"""Python's names for everything in the IR.

A locked name stays. Anything else gets the first of its candidates that nothing else in its
scope wants, so a newcomer never takes over a name and the order of a schema never matters.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from .. import ir
from ..errors import InputError
from ..inputs.config import ApiConfig
from ..ir import wire_paths
from ..ir.error_types import error_details
from .lock import Entry, Lock
from .spelling import constant, digest, pascal, snake

# What generated modules import or define beside the schema's own names.
_RESERVED_TYPES = (
    *("AsyncClient", "AttributeError", "ClassVar", "Client", "Decimal", "Iterable", "Iterator"),
    *("JsonModel", "JsonValue", "Literal", "Null", "OpenEnum", "SoapError", "SoapFault"),
    *("TypeAlias", "TypeVar", "XmlElement", "XmlMessage", "XmlModel"),
    *("ApiKeyAuth", "BasicAuth", "BearerAuth", "OAuth2ClientCredentials"),
)
_RESERVED_FIELDS = ("self", "extra", "soap_headers", "builtins", "dataclasses", "dt", "mro")
_RESERVED_METHODS = (
    *("close", "aclose", "record", "dry_run", "stream", "upload", "models", "overload"),
    *("list", "dict", "str", "int", "float", "bool", "bytes", "date", "datetime", "time"),
)
_RESERVED_ARGUMENTS = ("self", "body", "accept", "content_type", "models", "operations")


@dataclass(frozen=True)
class Names:
    types: Mapping[str, str]
    """By key: records, enumerations, and the unions that the schema names."""
    members: Mapping[str, Mapping[str, str]]
    """By key, then by field id or enumerated value."""
    errors: Mapping[str, str]
    """Exceptions, by the key of their detail."""
    methods: Mapping[str, str]
    """By operation name."""
    arguments: Mapping[str, Mapping[str, str]]
    """By operation name, then by `argument_id`."""
    lock: Lock
    """These names, for the next run."""


def argument_id(argument: ir.Parameter | ir.Branch) -> str:
    if isinstance(argument, ir.Parameter):
        return f"{argument.location} {argument.name}"
    return f"header {ir.local_name(argument.name)}"


def assign(api: ir.Api, config: ApiConfig, lock: Lock) -> Names:
    return _Namer(api, config, lock).names()


class _Namer:
    def __init__(self, api: ir.Api, config: ApiConfig, lock: Lock) -> None:
        self._api = api
        self._config = config
        self._lock = lock
        self._renamed: set[str] = set()

    def names(self) -> Names:
        api = self._api
        where = wire_paths.first_places(api)
        types = self._types(where)
        members, locked_types = {}, {}
        for key, name in types.items():
            definition = api.definitions[key]
            by_wire = self._members(definition, self._lock.types.get(name))
            ids = wire_paths.member_ids(definition) if isinstance(definition, ir.Record) else {}
            members[key] = {ids[w].id if ids else w: python for w, python in by_wire.items()}
            locked_types[name] = Entry(where[key], by_wire)
        methods, arguments, locked_methods = self._methods(), {}, {}
        for operation in api.operations:
            name = methods[operation.name]
            arguments[operation.name] = self._arguments(operation, self._lock.methods.get(name))
            locked_methods[name] = Entry(
                (wire_paths.operation_id(operation),), arguments[operation.name]
            )
        errors = self._errors(types)
        lock = Lock(locked_types, locked_methods)
        in_use = {*types.values(), *errors.values(), *methods.values()}
        in_use |= {n for scope in (*members.values(), *arguments.values()) for n in scope.values()}
        for old, new in self._config.names.items():
            if old not in self._renamed and new not in in_use:
                raise InputError(self._config.position_of("names"), f"nothing is called {old}")
        return Names(types, members, errors, methods, arguments, lock)

    def _choose(
        self,
        candidates: Mapping[str, Sequence[str]],
        locked: Mapping[str, str],
        reserved: Collection[str] = (),
    ) -> dict[str, str]:
        """One name for each thing in a scope."""
        chosen: dict[str, str] = {}
        for thing, name in sorted(locked.items()):
            name = self._preferred(name)
            if thing in candidates and name not in reserved and name not in chosen.values():
                chosen[thing] = name
        taken = {*chosen.values(), *reserved}
        for choice in range(3):
            wanted = {
                thing: self._preferred(names[min(choice, len(names) - 1)])
                for thing, names in candidates.items()
                if thing not in chosen
            }
            demand = Counter(wanted.values())
            chosen |= {
                t: name for t, name in wanted.items() if demand[name] == 1 and name not in taken
            }
            taken |= demand.keys()
        for thing in sorted(candidates.keys() - chosen.keys()):
            name = candidates[thing][-1]
            while name in taken:
                name += "_"
            taken.add(chosen.setdefault(thing, name))
        return {thing: chosen[thing] for thing in candidates}

    def _preferred(self, name: str) -> str:
        self._renamed.add(name)
        return self._config.names.get(name, name)

    def _types(self, where: Mapping[str, wire_paths.WirePath]) -> dict[str, str]:
        candidates = {}
        for key in sorted(where):
            name = pascal(*self._api.definitions[key].place)
            sort = "Element" if key.startswith("element ") else "Type"
            candidates[key] = [name, name.rstrip("_") + sort, f"{name}{digest(key).upper()}"]
        found = wire_paths.keys_at(self._api, [entry.at for entry in self._lock.types.values()])
        locked: dict[str, str] = {}
        for name, entry in sorted(self._lock.types.items()):
            key = found.get(entry.at, "")
            # If a type has become one option of a new union, the name stays with the type.
            target = self._api.definitions.get(key)
            options = ir.parts_of(target.type) if isinstance(target, ir.Alias) else ()
            keys = [wire_paths.named_at(self._api, option) or "" for option in options]
            key = next((k for k in keys if k in candidates and candidates[k][0] == name), key)
            # If two types have become one, it keeps the name that it would get anyway.
            if key in candidates and (key not in locked or name == candidates[key][0]):
                locked[key] = name
        return self._choose(candidates, locked | self._moved(candidates, locked), _RESERVED_TYPES)

    def _moved(
        self, candidates: Mapping[str, Sequence[str]], locked: Mapping[str, str]
    ) -> dict[str, str]:
        """A name whose place is gone goes to the one unnamed type with the very same members."""
        wanted = {names[0] for key, names in candidates.items() if key not in locked}
        homeless: dict[frozenset[str], list[str]] = {}
        for name, entry in self._lock.types.items():
            if name not in locked.values() and name not in wanted and entry.members:
                homeless.setdefault(frozenset(entry.members), []).append(name)
        unnamed: dict[frozenset[str], list[str]] = {}
        for key in candidates.keys() - locked.keys():
            if candidates[key][0] not in self._lock.types:
                members = self._members(self._api.definitions[key], None)
                unnamed.setdefault(frozenset(members), []).append(key)
        pairs = [(unnamed.get(members, []), names) for members, names in homeless.items()]
        return {keys[0]: names[0] for keys, names in pairs if len(keys) == len(names) == 1}

    def _members(self, definition: ir.Definition, locked: Entry | None) -> dict[str, str]:
        candidates: dict[str, Sequence[str]] = {}
        if isinstance(definition, ir.Record):
            for wire, field in wire_paths.member_ids(definition).items():
                name = _unreserved(snake(ir.local_name(field.name)), _RESERVED_FIELDS)
                stem = name.rstrip("_")
                candidates[wire] = [name, f"{stem}_{field.role}", f"{stem}_{digest(wire)}"]
        elif isinstance(definition, ir.Enumeration):
            for value in (entry.value for entry in definition.values):
                candidates[value] = [constant(value), f"{constant(value)}_{digest(value).upper()}"]
        return self._choose(candidates, locked.members if locked else {}, _RESERVED_FIELDS)

    def _methods(self) -> dict[str, str]:
        by_place = {entry.at[0]: name for name, entry in self._lock.methods.items()}
        candidates, locked = {}, {}
        for operation in self._api.operations:
            name = _unreserved(snake(operation.name), _RESERVED_METHODS)
            candidates[operation.name] = [name, f"{name}_{digest(operation.name)}"]
            if wire_paths.operation_id(operation) in by_place:
                locked[operation.name] = by_place[wire_paths.operation_id(operation)]
        return self._choose(candidates, locked, _RESERVED_METHODS)

    def _arguments(self, operation: ir.Operation, locked: Entry | None) -> dict[str, str]:
        arguments = (
            operation.parameters if isinstance(operation, ir.RestOperation) else operation.headers
        )
        reserved = [*_RESERVED_ARGUMENTS]
        if not isinstance(operation, ir.RestOperation):
            # The request's own fields are arguments too.
            record = self._api.record(self._api.part_types(operation.request)[0])
            reserved += [snake(ir.local_name(f.name)) for f in record.fields] if record else []
        candidates = {}
        for argument in arguments:
            wire = argument_id(argument)
            location, _, text = wire.partition(" ")
            name = _unreserved(snake(text), _RESERVED_ARGUMENTS)
            candidates[wire] = [name, f"{name.rstrip('_')}_{location}", f"{name}_{digest(wire)}"]
        return self._choose(candidates, locked.members if locked else {}, reserved)

    def _errors(self, types: Mapping[str, str]) -> dict[str, str]:
        candidates = {
            key: [f"{types[key]}Error", f"{types[key]}Refusal"] for key in error_details(self._api)
        }
        return self._choose(candidates, {}, [*types.values(), *_RESERVED_TYPES])


def _unreserved(name: str, reserved: Collection[str]) -> str:
    return f"{name}_" if name in reserved else name
