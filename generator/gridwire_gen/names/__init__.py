"""Python's names for everything in the IR.

A locked name stays. Anything else gets the first of its candidates that nothing else in its
scope wants, so a newcomer never takes over a name and the order of a schema never matters.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import filterfalse

from .. import ir
from ..errors import InputError
from ..inputs.config import ApiConfig
from ..ir import wire_paths
from ..ir.access import LOGINS
from ..ir.usage import error_details
from . import candidates
from .lock import Entry, Lock
from .locked import LockedTypes, locked_members
from .spelling import LONGEST, pieces_of, shortened, snake
from .twins import Traits, is_option

# What generated modules import or define beside the schema's own names.
_RESERVED_TYPES = (
    *("AsyncClient", "AttributeError", "ClassVar", "Client", "Decimal", "Iterable", "Iterator"),
    *("JsonModel", "JsonValue", "Literal", "Null", "OpenEnum", "SoapError", "SoapFault"),
    *("TypeAlias", "TypeVar", "UnlistedObject", "XmlElement", "XmlMessage", "XmlModel"),
    *LOGINS,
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
    iterators: Mapping[str, str]
    """By the name of each operation that has pages or windows."""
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
        self._traits = Traits(api)
        self._renamed: set[str] = set()
        self._paged = sorted(o.name for o in api.rest_operations if o.paging)
        self._after_paths = candidates.after_paths(api.rest_operations)

    def names(self) -> Names:
        api = self._api
        where = wire_paths.first_places(api)
        types = self._types(sorted(where))
        members, locked_types = {}, {}
        for key, name in types.items():
            definition = api.definitions[key]
            by_wire = self._members(definition, name)
            ids = wire_paths.member_ids(definition) if isinstance(definition, ir.Record) else {}
            members[key] = {ids[w].id if ids else w: python for w, python in by_wire.items()}
            traits = self._traits.of(key) if is_option(api, where[key][-1]) else ()
            locked_types[name] = Entry(where[key], by_wire, traits)
        methods, arguments, locked_methods = self._methods(), {}, {}
        for operation in api.operations:
            name = methods[operation.name]
            arguments[operation.name] = self._arguments(operation, name)
            locked_methods[name] = Entry(
                (wire_paths.operation_id(operation),), arguments[operation.name]
            )
        taken = set(methods.values())
        iterators = {name: _take(f"iter_{methods[name]}", taken) for name in self._paged}
        errors = self._errors(types)
        lock = Lock(locked_types, locked_methods)
        in_use = {*types.values(), *errors.values(), *methods.values()}
        in_use |= {n for scope in (*members.values(), *arguments.values()) for n in scope.values()}
        for old, new in self._config.names.items():
            if old not in self._renamed and new not in in_use:
                raise InputError(self._config.position_of("names"), f"nothing is called {old}")
        return Names(types, members, errors, methods, iterators, arguments, lock)

    def _choose(
        self,
        options: Mapping[str, Iterator[str]],
        locked: Mapping[str, str],
        reserved: Collection[str] = (),
        avoided: Collection[str] = (),
        *,
        owner: str = "",
        longest: Callable[[str], int] = lambda thing: LONGEST,
    ) -> dict[str, str]:
        """One name for each thing in a scope. Only a locked name may be one that is `avoided`.

        `owner` is the class or method whose scope it is.
        """

        def preferred(names: Mapping[str, str]) -> dict[str, str]:
            return {t: self._preferred(n, owner) for t, n in _fitting(names, longest).items()}

        chosen: dict[str, str] = {}
        taken = set(reserved)
        for thing, name in sorted(locked.items()):
            name = self._preferred(name, owner)
            if thing in options and name not in taken:
                chosen[thing] = name
                taken.add(name)
        taken.update(avoided)
        plain = {thing: next(names) for thing, names in options.items()}
        wanted = {t: name for t, name in preferred(plain).items() if t not in chosen}
        last_wanted = dict(wanted)
        while wanted:
            demand = Counter(wanted.values())
            for thing, name in wanted.items():
                if demand[name] == 1 and name not in taken:
                    chosen.setdefault(thing, name)
            taken |= demand.keys()
            # Namesakes that have their names go along: a trait they share tells nothing apart.
            contested = {plain[thing] for thing in wanted if thing not in chosen}
            following = {t: next(options[t], "") for t in options if plain[t] in contested}
            wanted = preferred({thing: name for thing, name in following.items() if name})
            last_wanted |= wanted
        for thing in sorted(options.keys() - chosen.keys()):
            chosen[thing] = _take(last_wanted[thing], taken)
        return {thing: chosen[thing] for thing in options}

    def _preferred(self, name: str, owner: str = "") -> str:
        """As `[names]` in api.toml has it, for this one member or for all of its name."""
        self._renamed |= {name, f"{owner}.{name}"}
        return self._config.names.get(f"{owner}.{name}") or self._config.names.get(name, name)

    def _types(self, keys: list[str]) -> dict[str, str]:
        details, is_xml = error_details(self._api), self._api.syntax == "xml"
        definitions = {key: self._with_telling_place(self._api.definitions[key]) for key in keys}
        plain = {
            k: shortened(candidates.plain_name(d.place, is_xml)) for k, d in definitions.items()
        }
        namesakes: dict[str, list[ir.Definition]] = {}
        for key, name in plain.items():
            namesakes.setdefault(name, []).append(definitions[key])
        options = {
            key: candidates.for_type(definitions[key], is_xml, namesakes[plain[key]])
            for key in keys
        }
        locked = LockedTypes(self._api, plain, self._config.schema).names(self._lock)
        # An exception is named after its detail, and a new type must not take that name away.
        before = set(locked.values())
        exceptions = [
            next(
                filterfalse(before.__contains__, _exception_names(self._preferred(locked[key]))), ""
            )
            for key in details.keys() & locked.keys()
        ]
        return self._choose(
            options,
            locked,
            _RESERVED_TYPES,
            exceptions,
            longest=lambda key: LONGEST - len("Refusal") * (key in details),
        )

    def _with_telling_place(self, definition: ir.Definition) -> ir.Definition:
        """An operation's own types are named as its method is."""
        first, *rest = definition.place
        if definition.key.startswith("operation ") and first in self._after_paths:
            return replace(definition, place=(self._after_paths[first], *rest))
        return definition

    def _members(self, definition: ir.Definition, owner: str) -> dict[str, str]:
        options = {}
        if isinstance(definition, ir.Record):
            for wire, field in wire_paths.member_ids(definition).items():
                options[wire] = candidates.for_field(field, wire, _RESERVED_FIELDS)
        elif isinstance(definition, ir.Enumeration):
            for entry in definition.values:
                options[entry.value] = candidates.for_value(entry.value)
        locked = locked_members(definition, self._lock.types.get(owner))
        room = LONGEST - len("DEFAULT_") * isinstance(definition, ir.Record)
        return self._choose(options, locked, _RESERVED_FIELDS, owner=owner, longest=lambda _: room)

    def _methods(self) -> dict[str, str]:
        by_place = {entry.at[0]: name for name, entry in self._lock.methods.items()}
        options, locked = {}, {}
        for operation in self._api.operations:
            words = self._after_paths.get(operation.name, operation.name)
            options[operation.name] = candidates.for_method(words, _RESERVED_METHODS)
            if name := by_place.get(wire_paths.operation_id(operation)):
                locked[operation.name] = name
        # A new operation must not take the name of an iterator that is in use.
        iterators = [f"iter_{self._preferred(locked[n])}" for n in self._paged if n in locked]
        return self._choose(options, locked, _RESERVED_METHODS, iterators)

    def _arguments(self, operation: ir.Operation, owner: str) -> dict[str, str]:
        reserved, locked = [*_RESERVED_ARGUMENTS], self._lock.methods.get(owner)
        if isinstance(operation, ir.RestOperation):
            ids = [argument_id(parameter) for parameter in operation.parameters]
        else:
            ids = [argument_id(header) for header in operation.headers]
            # The request's own fields are arguments too.
            record = self._api.record(self._api.part_types(operation.request)[0])
            reserved += [snake(ir.local_name(f.name)) for f in record.fields] if record else []
        options = {wire: candidates.for_argument(wire, _RESERVED_ARGUMENTS) for wire in ids}
        return self._choose(options, locked.members if locked else {}, reserved, owner=owner)

    def _errors(self, types: Mapping[str, str]) -> dict[str, str]:
        taken = {*types.values(), *_RESERVED_TYPES}
        errors: dict[str, str] = {}
        for key in error_details(self._api):
            names = [self._preferred(name) for name in _exception_names(types[key])]
            errors[key] = _take(next(filterfalse(taken.__contains__, names), names[-1]), taken)
        return errors


def _fitting(names: Mapping[str, str], longest: Callable[[str], int]) -> dict[str, str]:
    """Shortened names. Those that would become the same keep the words that tell them apart."""
    short = {thing: shortened(name, longest(thing)) for thing, name in names.items()}
    alike: dict[str, set[str]] = {}
    for thing, name in short.items():
        alike.setdefault(name, set()).add(names[thing])
    shared = {
        name: set.intersection(*(set(pieces_of(each)) for each in whole))
        for name, whole in alike.items()
        if len(whole) > 1
    }
    for thing, name in short.items():
        if name in shared:
            telling = set(pieces_of(names[thing])) - shared[name]
            short[thing] = shortened(names[thing], longest(thing), telling)
    return short


def _take(name: str, taken: set[str]) -> str:
    """Add underscores until the name is free, and note it as taken."""
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def _exception_names(detail: str) -> tuple[str, str]:
    return f"{detail}Error", f"{detail}Refusal"
