"""The columns that a model has in a table, and the headings that mean each."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from ..codec.place import Place, Steps, named
from ..errors import UsageError
from ..lazy import cached_property
from ..model import JsonModel, XmlModel
from ..rows import column_names
from ..schema.members import Member, OtherProperties
from ..schema.names import local_name
from ..schema.records import record_of
from ..schema.types import models_of
from ..validity import checker_of, messages_of
from .grid import simplified

_MOST_LEVELS = 6


@dataclass(frozen=True, eq=False)
class Slot:
    """A member's place in a row: a column, or the columns of the model that it holds."""

    member: Member
    column: str
    """The column's name, as `rows` gives it."""
    paths: tuple[tuple[str, ...], ...]
    """The names that lead to it, in Python and on the wire."""
    models: tuple[type, ...]
    """The models that a value can be."""
    groups: tuple[Group, ...]
    """The slots of each of those models, if they stand in this row."""

    @cached_property
    def columns(self) -> frozenset[str]:
        return frozenset({self.column}.union(*(group.columns for group in self.groups)))


@dataclass(frozen=True, eq=False)
class Group:
    """The slots of one model's members."""

    model: type
    slots: tuple[Slot, ...]

    @cached_property
    def columns(self) -> frozenset[str]:
        return frozenset[str]().union(*(slot.columns for slot in self.slots))

    def all_slots(self) -> Iterator[Slot]:
        for slot in self.slots:
            yield slot
            for group in slot.groups:
                yield from group.all_slots()

    def required_columns(self) -> Iterator[str]:
        for slot in self.slots:
            if slot.member.needs_a_value and not slot.groups:
                yield slot.column
            elif slot.member.needs_a_value and len(slot.groups) == 1:
                yield from slot.groups[0].required_columns()


class Layout:
    def __init__(self, model: type) -> None:
        self._described = record_of(model).model
        self.group = Group(model, tuple(self._slots(self._described)))
        self.slots = list(self.group.all_slots())
        self.columns = list(dict.fromkeys(s.column for s in self.slots if not s.groups))
        """The columns to fill in. `rows` also has a blank one for a nested model that is absent."""
        self._by_steps: dict[Steps, str] = {slot.paths[0]: slot.column for slot in self.slots}
        self._meanings = ChainMap[str, dict[str, None]]({}, {}, {})
        by_column, by_path, by_end = self._meanings.maps
        for slot in self.slots:
            by_column.setdefault(simplified(slot.column), {})[slot.column] = None
            for path in slot.paths:
                for start in range(1 if slot.groups else len(path)):
                    key = simplified("".join(path[start:]))
                    (by_end if start else by_path).setdefault(key, {})[slot.column] = None

    def meanings(self, heading: str) -> list[str]:
        """The columns that a heading can mean. A whole name outranks the end of one."""
        if heading in self.group.columns:
            return [heading]
        return list(self._meanings.get(simplified(heading), ()))

    def nearest(self, heading: str) -> str | None:
        close = get_close_matches(simplified(heading), self._meanings, n=1, cutoff=0.7)
        return next(iter(self._meanings[close[0]])) if close else None

    @cached_property
    def check(self) -> Callable[[object, Place], object]:
        return checker_of(self._described)

    def column_at(self, steps: Steps) -> tuple[str, Steps]:
        """The column that a fault is in, and the steps to it inside the cell."""
        for length in range(len(steps), 0, -1):
            if column := self._by_steps.get(steps[:length]):
                return column, steps[length:]
        return "", steps

    def of_holders(self) -> list[str]:
        """What the messages that hold a list of this model say of all its entries."""
        return [
            member.name.rstrip("_")
            for record in messages_of(self._described).records.values()
            if any(m.many and m.item is self.group.model for m in record.members)
            for member in record.members
            if not member.many and not models_of(member.item)
        ]

    def _slots(
        self,
        model: type,
        prefix: str = "",
        taken: tuple[str, ...] = (),
        paths: tuple[tuple[str, ...], ...] = ((), ()),
        around: tuple[type, ...] = (),
    ) -> Iterator[Slot]:
        around = (*around, model)
        for name, column, longer in column_names(model, prefix, taken):
            if isinstance(member := record_of(model).by_name[name], OtherProperties):
                continue
            own = ((*paths[0], name), (*paths[1], local_name(member.wire_name) or name))
            models = tuple(models_of(member.item))
            # A model that holds its own kind would have no end of columns.
            is_flat = not member.many and len(around) < _MOST_LEVELS
            groups = tuple(
                Group(inner, tuple(self._slots(inner, f"{column}_", longer, own, around)))
                for inner in models
                if is_flat and inner not in around
            )
            yield Slot(member, column, own, models, groups)


_layout: Callable[[type], Layout] = cache(Layout)


def layout_of(model: type) -> Layout:
    if not isinstance(model, type) or not issubclass(model, XmlModel | JsonModel):
        raise UsageError(f"{named(model)} is not a model; give a class such as an API's bid")
    return _layout(model)
