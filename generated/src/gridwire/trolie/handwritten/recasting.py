"""Moving values between models that share members.

One schema has a single class for what another splits in several alike: the published bundle has
one header for real time and one for seasons. So a member's class is taken from its owner.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import fields
from functools import cache
from typing import Any, TypeVar, cast, get_args, get_type_hints

from ...extend import JsonModel

M = TypeVar("M", bound=JsonModel)


def recast(original: object, model: type[M], /, **changes: object) -> M:
    """A `model` with the members that it shares with `original`."""
    shared = {f.name: getattr(original, f.name) for f in fields(model) if hasattr(original, f.name)}
    members = {name: as_declared(value, model, name) for name, value in (shared | changes).items()}
    return cast("Callable[..., M]", model)(**members)


def filled_from(original: object, made: M) -> M:
    """`made`, with each optional member that it or its header lacks and `original` has.

    Unlike `recast`, this leaves the constructor where a type checker can see it.
    """
    for name in (member.name for member in fields(made)):
        if getattr(made, name) is None:
            setattr(made, name, as_declared(getattr(original, name, None), type(made), name))
        elif name in ("proposal_header", "snapshot_header"):
            filled_from(getattr(original, name), getattr(made, name))
    return made


def as_declared(value: object, owner: type, member: str) -> Any:
    """A model, or a list of models, in the class that `owner` declares for `member`."""
    declared = member_models(owner).get(member)
    if declared is None:
        return value
    if isinstance(value, list):
        return [as_declared(item, owner, member) for item in value]
    is_other_model = isinstance(value, JsonModel) and not isinstance(value, declared)
    return recast(value, declared) if is_other_model else value


def _member_models(owner: type) -> dict[str, type[JsonModel]]:
    found = {name: list(_models_in(hint)) for name, hint in get_type_hints(owner).items()}
    return {name: models[0] for name, models in found.items() if len(models) == 1}


member_models: Callable[[type], dict[str, type[JsonModel]]] = cache(_member_models)
"""The model that each member holds, alone or in a list. Unions of models are left out."""


def _models_in(hint: object) -> Iterator[type[JsonModel]]:
    if isinstance(hint, type) and issubclass(hint, JsonModel):
        yield hint
    for part in get_args(hint):
        yield from _models_in(part)
