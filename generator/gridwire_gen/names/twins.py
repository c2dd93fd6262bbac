"""Twins: options of a union whose places differ only by their order, as `with mw` and `with mw'`.

The lock keeps traits of every option, since any may get a twin later.
"""

from __future__ import annotations

from dataclasses import fields

from .. import ir
from .spelling import digest

_DEPTH = 5
"""How far down a shape looks. Types may hold themselves."""


def is_option(api: ir.Api, step: str) -> bool:
    return api.syntax == "json" and step.startswith(("with ", "as "))


class Traits:
    def __init__(self, api: ir.Api) -> None:
        self._api = api
        self._shapes: dict[tuple[ir.Type, int], str] = {}

    def of(self, key: str) -> tuple[str, str]:
        """The schema's word for a type, and a digest of its shape on the wire."""
        return self._api.definitions[key].place[-1], self._shape(ir.Ref(key), _DEPTH)

    def _shape(self, type_: ir.Type, depth: int) -> str:
        if depth and (type_, depth) not in self._shapes:
            facts = self._facts(self._api.resolve(type_), depth - 1)
            self._shapes[type_, depth] = digest(repr(sorted(facts)))
        return self._shapes.get((type_, depth), "")

    def _facts(self, type_: ir.Type, depth: int) -> list[str]:
        match self._api.definition(type_) or type_:
            case ir.Record(fields=members):
                return [f"{m.name} {m.required} {self._shape(m.type, depth)}" for m in members]
            case ir.Enumeration(values=values):
                return [entry.value for entry in values]
            case ir.Scalar():
                facets = ((facet, getattr(type_, facet.name)) for facet in fields(type_))
                return [f"{f.name} {value}" for f, value in facets if value != f.default]
        return [type(type_).__name__, *(self._shape(part, depth) for part in ir.parts_of(type_))]
