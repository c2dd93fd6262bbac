"""What is known of a JSON object type besides its compiled reader and writer."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar, cast

from ..place import Place, beyond_schema, report, wrong_type
from .values import ANY_OBJECT

T = TypeVar("T")


class Record(Generic[T]):
    def __init__(
        self,
        model: type[T],
        load: Callable[[object, Place], T],
        dump: Callable[[object, Place], object],
        *,
        required: tuple[str, ...] = (),
        optional: tuple[str, ...] = (),
        aliases: Mapping[str, str] | None = None,
        closed: bool = False,
    ) -> None:
        """Members go by their names on the wire. `aliases` maps other names to those."""
        self.model = model
        self.load = load
        self.dump = dump
        self.required = frozenset(required)
        self.members = frozenset(required + optional)
        self.aliases = aliases or {}
        self._closed = closed

    def takes(self, value: object) -> bool:
        return isinstance(value, self.model)

    def not_an_object(self, data: object, at: Place) -> T:
        wrong_type(data, "an object", at)
        return cast(T, None)

    def rename_aliases(self, data: dict[str, Any]) -> None:
        """An alias beside its main name is left alone, and so ends up in `extra`."""
        for alias, name in self.aliases.items():
            if alias in data and name not in data:
                data[name] = data.pop(alias)

    def add(self, data: dict[str, object], members: Mapping[str, object], at: Place) -> None:
        """Add written members that have no field of their own."""
        for name, node in members.items():
            if name not in self.members:
                if name in data:
                    report((at, name), "is given twice, once in `extra`")
                elif self._closed:
                    beyond_schema((at, name), "is a member that the schema does not know")
            elif node is not None:
                report((at, name), "has a field of its own; set that")
            elif name not in data:
                # Reading keeps a null that the schema does not allow here.
                beyond_schema((at, name), "is null, which the schema does not allow")
            data.setdefault(name, node)

    def add_extra(self, data: dict[str, object], extra: object, at: Place) -> None:
        self.add(data, ANY_OBJECT.dump(extra, at), at)
