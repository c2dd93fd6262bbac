"""Builds replies in whichever of the guide's shapes the WSDL has."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from functools import cache
from types import GenericAlias, UnionType
from typing import Any, TypeVar, get_args, get_type_hints

from ...core.errors import invalid
from ...core.model import XmlModel
from .. import models
from ..handwritten.time import as_moment

M = TypeVar("M", bound=XmlModel)


def retrieve_reply(found: Sequence[models.DispatchInstruction]) -> models.RetrieveDispatchResponse:
    groups = _containers(models.DispatchInstructions, models.DispatchInstruction, found)
    return _containers(models.RetrieveDispatchResponse, models.DispatchInstructions, groups)[0]


def login_reply(token: str, roles: Mapping[str, models.AccessRole]) -> models.LoginResponse:
    grants = [
        models.AccessPermission(participant_name=participant, role=role)
        for participant, role in roles.items()
    ]
    groups = _containers(models.AccessPermissions, models.AccessPermission, grants)
    return _containers(models.LoginResponse, models.AccessPermissions, groups, auth_token=token)[0]


def delivery_date(moment: datetime) -> date:
    """The day of a moment: as its midnight, if the WSDL takes only a date with a time."""
    takes_dates = date in _options(_hints_of(models.DispatchInstruction)["delivery_date"])
    return moment.date() if takes_dates else as_moment(moment.date())


def _containers(kind: type[M], item: type, items: Sequence[XmlModel], **others: Any) -> list[M]:
    """One model with all the items if it has a list for them, and else one model for each."""
    model: type = kind
    for name, hint in _hints_of(model).items():
        if hint == GenericAlias(list, item):
            return [model(**others, **{name: list(items)})]
        if item in _options(hint):
            return [model(**others, **{name: one}) for one in items] or [model(**others)]
    raise invalid(f"the sandbox needs a {item.__name__} in {kind.__name__}")


def _options(hint: object) -> tuple[object, ...]:
    return get_args(hint) if isinstance(hint, UnionType) else (hint,)


_hints_of = cache(get_type_hints)
