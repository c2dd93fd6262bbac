"""From the cells of one row to a model."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import MISSING, fields
from functools import cache
from typing import Any

from ..codec.place import Check, Place, Unreadable, quoted, report
from ..model import JsonModel, XmlElement
from ..scalars.base import Scalar
from ..scalars.compound import Words
from ..schema.members import Property
from .layout import Group, Slot, layout_of
from .values import NOT_JSON, Values, json_in, text_of

_LONGEST_PYTHON_LIST = 100_000


class RowReader:
    """Faults are placed by the names of the members, as the schema's writers place theirs."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._known: dict[tuple[object, str], object] = {}
        """The value of each text that was read, since columns repeat their texts."""

    def read(self, group: Group, cells: Mapping[str, object], at: Place) -> Any:
        """`cells` has the cells that are not blank, by column."""
        members = {}
        for slot in group.slots:
            place, cell = (at, slot.member.name), cells.get(slot.column)
            if cell is not None:
                value = self._filled(slot, cell, place)
                if slot.groups and len(slot.columns & cells.keys()) > 1:
                    report(place, "is given both whole and in parts")
            elif slot.groups and (slot.member.needs_a_value or not slot.columns.isdisjoint(cells)):
                value = self._one_of(slot.groups, cells, place)
            elif not slot.member.needs_a_value:
                continue
            elif slot.member.many and issubclass(group.model, JsonModel):
                value = []
            elif (scalar := slot.member.scalar) and _may_be_empty(scalar) and not slot.member.many:
                value = scalar.parse("", place)
            else:
                value = None
                report(place, "has no value")
            members[slot.member.name] = value
        return group.model(**required_fields(group.model) | members)

    def _filled(self, slot: Slot, cell: object, at: Place) -> object:
        if isinstance(cell, Unreadable):
            report(at, cell.why)
            return None
        if not slot.member.many:
            return self._item(slot, cell, at)
        items = _list_in(cell) if isinstance(cell, str) else cell
        if not isinstance(items, list):
            report(at, f'{quoted(text_of(cell))} is not a JSON list, such as ["a", "b"]')
            return None
        return [
            None if item is None else self._item(slot, item, (at, index))
            for index, item in enumerate(items)
        ]

    def _item(self, slot: Slot, cell: object, at: Place) -> object:
        if isinstance(slot.member.item, Scalar):
            return self._scalar(slot.member.item, cell, at)
        node = json_in(cell) if isinstance(cell, str) else cell
        if slot.models and isinstance(node, dict):
            groups = tuple(layout_of(model).group for model in slot.models)
            cells = {name: value for name, value in node.items() if value is not None}
            return self._one_of(groups, cells, at, is_alone=True)
        if isinstance(slot.member, Property) and not isinstance(slot.member.item, type):
            return self._values.read(cell, slot.member.item, at)
        if isinstance(cell, str) and cell.startswith("<"):
            return XmlElement(cell)
        report(at, f"{quoted(text_of(cell))} is not a JSON object of this member's columns")
        return None

    def _scalar(self, scalar: Scalar[Any], cell: object, at: Place) -> object:
        if isinstance(scalar, Words):
            words = _list_in(cell) if isinstance(cell, str) else cell
            words = words if isinstance(words, list) else text_of(cell).split()
            return [self._scalar(scalar.item, word, (at, i)) for i, word in enumerate(words)]
        if isinstance(cell, list | dict):
            report(at, "holds a list or an object where one value belongs")
            return None
        if type(cell) is not str:
            return self._values.read(cell, scalar, at)
        value = self._known.get((scalar, cell))
        if value is None:
            value = self._known[scalar, cell] = self._values.read(cell, scalar, at)
        return value

    def _one_of(
        self,
        groups: tuple[Group, ...],
        cells: Mapping[str, object],
        at: Place,
        *,
        is_alone: bool = False,
    ) -> object:
        """The one model that has these columns. `is_alone` says that all the cells are its own."""
        if len(groups) == 1 and not is_alone:
            return self.read(groups[0], cells, at)
        given = {name for name in cells if is_alone or any(name in s.columns for s in groups)}
        fitting = [group for group in groups if given <= group.columns]
        if len(fitting) > 1:
            fitting = [s for s in fitting if given.issuperset(s.required_columns())] or fitting
        if len(fitting) == 1:
            return self.read(fitting[0], cells, at)
        names = " or ".join(group.model.__name__ for group in fitting or groups)
        if not given:
            report(at, "has no value")
            return None
        listed = quoted(", ".join(sorted(given)))
        report(at, f"{listed} {'could be' if fitting else 'does not make a'} {names}")
        return None


@cache
def required_fields(model: type) -> dict[str, None]:
    """The fields that the constructor needs, each with a placeholder."""
    return {f.name: None for f in fields(model) if f.default is f.default_factory is MISSING}


@cache
def _may_be_empty(item: Scalar[Any]) -> bool:
    trial = Check(strict=True)
    item.format(item.parse("", trial), trial)
    return not trial.faults


def _list_in(text: str) -> object:
    """JSON, or a list of texts as the csv module and pandas write one."""
    node = json_in(text)
    if node is NOT_JSON and text.startswith("['") and len(text) < _LONGEST_PYTHON_LIST:
        with suppress(ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            items = ast.literal_eval(text)
            return items if all(isinstance(item, str) for item in items) else None
    return node
