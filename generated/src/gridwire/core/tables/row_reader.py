"""Turns cells into models, a column at a time."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import MISSING, fields
from functools import cache
from itertools import compress, repeat
from typing import Any, TypeAlias

from ..codec.place import Check, Place, Unreadable, quoted, report
from ..model import JsonModel, XmlElement
from ..scalars.base import Scalar
from ..scalars.compound import Words
from ..scalars.numbers import Integer
from ..schema.members import Member, Property
from .grid import Formatted, text_of
from .layout import Group, Slot, layout_of
from .numbers import check_unit
from .values import NOT_JSON, NUMBERS, Values, json_in

Columns: TypeAlias = Mapping[str, Sequence[object]]

_LONGEST_PYTHON_LIST = 100_000


class RowReader:
    """Faults are placed by the names of the members, as the schema's writers place theirs."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._known: defaultdict[object, dict[str, object]] = defaultdict(dict)
        """By type, the value of each text that was read, since columns repeat their texts."""

    def read(self, group: Group, columns: Columns, rows: Sequence[Place]) -> list[Any]:
        """A model for each of `rows`. Rows that are blank in the same columns are read together."""
        with_blanks = [name for name in columns if "" in columns[name]]
        if not with_blanks:
            return self._models(group, columns, rows)
        alike: defaultdict[tuple[bool, ...], list[int]] = defaultdict(list)
        blanks = ([cell == "" for cell in columns[name]] for name in with_blanks)
        for index, pattern in enumerate(zip(*blanks, strict=True)):
            alike[pattern].append(index)
        models: dict[int, object] = {}
        for pattern, indexes in alike.items():
            filled = columns.keys() - compress(with_blanks, pattern)
            own = {name: [columns[name][i] for i in indexes] for name in filled}
            read = self._models(group, own, [rows[index] for index in indexes])
            models.update(zip(indexes, read, strict=True))
        return [models[index] for index in range(len(rows))]

    def _models(self, group: Group, columns: Columns, rows: Sequence[Place]) -> list[Any]:
        """`columns` has no blank cell."""
        members: dict[str, list[Any]] = {}
        for slot in group.slots:
            name, given = slot.member.name, slot.columns & columns.keys()
            if not given and not slot.member.needs_a_value:
                continue
            places: list[Place] = [(row, name) for row in rows]
            if slot.column in given:
                members[name] = self._column(slot, columns[slot.column], places)
                for at in places if len(given) > 1 else ():
                    report(at, "is given both whole and in parts")
            elif slot.groups:
                members[name] = self._one_of(slot.groups, columns, places)
            else:
                members[name] = [_of_a_blank(group.model, slot.member, at) for at in places]
        members = dict.fromkeys(required_fields(group.model), [None] * len(rows)) | members
        if not members:
            return [group.model() for _ in rows]
        each = map(zip, repeat(list(members)), zip(*members.values(), strict=True))
        return [group.model(**arguments) for arguments in map(dict, each)]

    def _column(self, slot: Slot, cells: Sequence[object], places: Sequence[Place]) -> list[Any]:
        scalar = slot.member.item
        if slot.member.many or not isinstance(scalar, Scalar) or isinstance(scalar, Words):
            return [self._filled(slot, cell, at) for cell, at in zip(cells, places, strict=True)]
        known, is_plain, values = self._known[scalar], self._values.numbers.is_plain, []
        is_number, is_whole = isinstance(scalar, NUMBERS), isinstance(scalar, Integer)
        for cell, at in zip(cells, places, strict=True):
            if type(cell) is not str:
                value = self._scalar(scalar, cell, at)
                if isinstance(cell, Formatted):
                    check_unit(cell, slot.column, at)
            elif (value := known.get(cell)) is None:
                if is_number and is_plain(cell) and not (is_whole and "." in cell):
                    value = known[cell] = scalar.parse(cell, at)
                else:
                    value = known[cell] = self._values.read(cell, scalar, at)
            values.append(value)
        return values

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
            cells = {name: [value] for name, value in node.items() if value is not None}
            return self._one_of(groups, cells, [at], is_alone=True)[0]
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
        return self._values.read(cell, scalar, at)

    def _one_of(
        self,
        groups: tuple[Group, ...],
        columns: Columns,
        rows: Sequence[Place],
        *,
        is_alone: bool = False,
    ) -> list[Any]:
        """Reads the one model that has these columns. `is_alone` says that all are its own."""
        if len(groups) == 1 and not is_alone:
            return self._models(groups[0], columns, rows)
        given = {name for name in columns if is_alone or any(name in s.columns for s in groups)}
        fitting = [group for group in groups if given <= group.columns]
        if len(fitting) > 1:
            fitting = [s for s in fitting if given.issuperset(s.required_columns())] or fitting
        if len(fitting) == 1:
            return self._models(fitting[0], columns, rows)
        names = " or ".join(group.model.__name__ for group in fitting or groups)
        listed = quoted(", ".join(sorted(given)))
        why = f"{listed} {'could be' if fitting else 'does not make a'} {names}"
        for at in rows:
            report(at, why if given else "has no value")
        return [None] * len(rows)


def _of_a_blank(model: type, member: Member, at: Place) -> object:
    """The value of a member that needs one."""
    if member.many and issubclass(model, JsonModel):
        return []
    if member.scalar and _may_be_empty(member.scalar) and not member.many:
        return member.scalar.parse("", at)
    report(at, "has no value")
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
