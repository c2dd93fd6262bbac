"""Slim messages that remember what their numbers are, since their bodies do not say."""

from __future__ import annotations

from dataclasses import field, fields, make_dataclass
from functools import cache
from typing import Any, TypeVar, cast

from ... import UsageError
from ...extend import KnowsItsMediaType
from .layout import limit_type_in
from .shapes import Slim

S = TypeVar("S", bound=Slim)


def with_unit(slim: S, limit_type: str | None) -> S:
    """The same message, whose `limit_type` goes with every copy of it."""
    result: S = _restored(_model_of(slim), limit_type, _members(slim))
    return result


def unit_of(slim: Slim, given: str | None) -> str | None:
    """The limit type that is given or remembered. Raises if the two differ."""
    remembered: str | None = getattr(slim, "limit_type", None)
    if given and remembered and given != remembered:
        raise UsageError(
            f"the numbers of this {type(slim).__name__} are {remembered}, not {given}; "
            "they are never converted"
        )
    return given or remembered


class _WithUnit(KnowsItsMediaType):
    __slots__ = ()
    limit_type: str | None

    def check_media_type(self, media_type: str) -> None:
        unit_of(cast(Slim, self), limit_type_in(media_type))

    def __eq__(self, other: object) -> bool:
        """Equal to the plain model, as which it is decoded again, but not to another unit."""
        if not isinstance(other, _model_of(self)):
            return NotImplemented
        unit = getattr(other, "limit_type", self.limit_type)
        return unit == self.limit_type and _members(self) == _members(other)

    def __reduce__(self) -> tuple[object, ...]:
        return _restored, (_model_of(self), self.limit_type, _members(self))


def _restored(model: type, limit_type: str | None, members: dict[str, object]) -> Any:
    """Pickles name this function."""
    return _class_with_unit(model)(**members, limit_type=limit_type)


@cache
def _class_with_unit(model: type) -> type:
    """A field, because `dataclasses.replace` copies nothing else."""
    unit = [("limit_type", str | None, field(default=None))]
    bases = (_WithUnit, model)
    return make_dataclass(
        model.__name__,
        unit,
        bases=bases,
        namespace={"__module__": __name__},
        eq=False,
        repr=False,
        slots=True,
        kw_only=True,
    )


def _model_of(slim: object) -> Any:
    return type(slim).__bases__[-1] if isinstance(slim, _WithUnit) else type(slim)


def _members(slim: object) -> dict[str, object]:
    return {member.name: getattr(slim, member.name) for member in fields(_model_of(slim))}
