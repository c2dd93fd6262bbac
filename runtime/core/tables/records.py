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
from .layout import Part, Shape, layout_of
from .values import NOT_JSON, Values, json_in, text_of

_LONGEST_PYTHON_LIST = 100_000


class RowReader:
    """Faults are placed by the names of the members, as the schema's writers place theirs."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._known: dict[tuple[object, str], object] = {}
        """Columns repeat their texts."""

    def read(self, shape: Shape, cells: Mapping[str, object], at: Place) -> Any:
        """`cells` has those that are not blank, by column."""
        members = {}
        for part in shape.parts:
            place, cell = (at, part.member.name), cells.get(part.column)
            if cell is not None:
                value = self._filled(part, cell, place)
                if part.shapes and len(part.columns & cells.keys()) > 1:
                    report(place, "is given both whole and in parts")
            elif part.shapes and (part.member.needs_a_value or not part.columns.isdisjoint(cells)):
                value = self._one_of(part.shapes, cells, place)
            elif not part.member.needs_a_value:
                continue
            elif part.member.many and issubclass(shape.model, JsonModel):
                value = []
            elif (scalar := part.member.scalar) and _may_be_empty(scalar) and not part.member.many:
                value = scalar.parse("", place)
            else:
                value = None
                report(place, "has no value")
            members[part.member.name] = value
        return shape.model(**required_fields(shape.model) | members)

    def _filled(self, part: Part, cell: object, at: Place) -> object:
        if isinstance(cell, Unreadable):
            report(at, cell.why)
            return None
        if not part.member.many:
            return self._item(part, cell, at)
        items = _list_in(cell) if isinstance(cell, str) else cell
        if not isinstance(items, list):
            report(at, f'{quoted(text_of(cell))} is not a JSON list, such as ["a", "b"]')
            return None
        return [
            None if item is None else self._item(part, item, (at, index))
            for index, item in enumerate(items)
        ]

    def _item(self, part: Part, cell: object, at: Place) -> object:
        if isinstance(part.member.item, Scalar):
            return self._scalar(part.member.item, cell, at)
        node = json_in(cell) if isinstance(cell, str) else cell
        if part.models and isinstance(node, dict):
            shapes = tuple(layout_of(model).shape for model in part.models)
            cells = {name: value for name, value in node.items() if value is not None}
            return self._one_of(shapes, cells, at, is_alone=True)
        if isinstance(part.member, Property) and not isinstance(part.member.item, type):
            return self._values.read(cell, part.member.item, at)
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
        shapes: tuple[Shape, ...],
        cells: Mapping[str, object],
        at: Place,
        *,
        is_alone: bool = False,
    ) -> object:
        """The one model that has these columns. `is_alone` says that all the cells are its own."""
        if len(shapes) == 1 and not is_alone:
            return self.read(shapes[0], cells, at)
        given = {name for name in cells if is_alone or any(name in s.columns for s in shapes)}
        fitting = [shape for shape in shapes if given <= shape.columns]
        if len(fitting) > 1:
            fitting = [s for s in fitting if given.issuperset(s.required_columns())] or fitting
        if len(fitting) == 1:
            return self.read(fitting[0], cells, at)
        names = " or ".join(shape.model.__name__ for shape in fitting or shapes)
        if not given:
            report(at, "has no value")
            return None
        listed = quoted(", ".join(sorted(given)))
        report(at, f"{listed} {'could be' if fitting else 'does not make a'} {names}")
        return None


@cache
def required_fields(model: type) -> dict[str, None]:
    """Those that the constructor needs, each with a placeholder."""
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
