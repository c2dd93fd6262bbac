"""What an API's pydantic models stand on, and their conversion from and to its messages."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import fields
from datetime import date, datetime, time
from functools import cache, partial
from operator import attrgetter
from typing import Annotated, Any, cast

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    InstanceOf,
    PlainSerializer,
    ValidationError,
)
from pydantic.json_schema import SkipJsonSchema

from ..codec.place import Check, Place, check_of, named, report
from ..errors import UsageError
from ..model import NULL, JsonModel, UnlistedObject, XmlModel, without_secrets
from ..scalars.base import Scalar
from ..scalars.temporal import DateAndTime, Day, TimeOfDay, TimeRules
from ..schema.members import Member, OtherProperties, Property
from ..schema.records import record_of
from ..schema.types import Nullable


class View(BaseModel):
    model_config = ConfigDict(
        validate_by_name=True,
        serialize_by_alias=True,
        regex_engine="python-re",
        val_json_bytes="base64",
        ser_json_bytes="base64",
        hide_input_in_errors=True,
        protected_namespaces=(),
        defer_build=True,
    )

    def __repr_args__(self) -> Iterable[tuple[str | None, Any]]:
        """Unknown members and links may hold secrets, as in a message."""
        return cast(dict[str, object], without_secrets(dict(super().__repr_args__()))).items()


def _parsed(scalar: Scalar[Any], value: object) -> object:
    return Check(strict=False).run(partial(scalar.parse, value)) if type(value) is str else value


def _formatted(scalar: Scalar[Any], value: object) -> str:
    return Check(strict=False).run(partial(scalar.format, value))


def _as_on_the_wire(scalar: Scalar[Any]) -> tuple[BeforeValidator, PlainSerializer]:
    """pydantic would drop a time's nanoseconds, and a date's offset."""
    written = PlainSerializer(partial(_formatted, scalar), str, when_used="json")
    return BeforeValidator(partial(_parsed, scalar)), written


_AS_IT_STANDS = TimeRules("xsd", is_wall_clock=True)
ExactDateTime = Annotated[datetime, *_as_on_the_wire(DateAndTime(_AS_IT_STANDS))]
ExactDate = Annotated[date, *_as_on_the_wire(Day(_AS_IT_STANDS))]
ExactTime = Annotated[time, *_as_on_the_wire(TimeOfDay(_AS_IT_STANDS))]

Unlisted = SkipJsonSchema[
    Annotated[InstanceOf[UnlistedObject], PlainSerializer(attrgetter("extra"))]
]
"""Only a message can bring one: input that fits no model must not pass for it."""


class Views:
    """The pydantic model of each of an API's models."""

    def __init__(self, views: Mapping[type, type[View]]) -> None:
        self._views = views
        self._models = {view: model for model, view in views.items()}

    def from_message(self, message: object) -> Any:
        if not isinstance(message, XmlModel | JsonModel | list | dict):
            raise UsageError(f"expected a message, got {named(type(message))}")
        return Check(strict=True).run(partial(self._viewed, message))

    def to_message(self, view: object) -> Any:
        if not isinstance(view, View | UnlistedObject | list | dict):
            raise UsageError(f"expected one of this API's pydantic models, got {named(type(view))}")
        return Check(strict=True).run(partial(self._plain, view))

    def _viewed(self, value: object, at: Place) -> object:
        if isinstance(value, list | tuple):
            return [self._viewed(item, (at, index)) for index, item in enumerate(value)]
        if isinstance(value, dict):
            return {name: self._viewed(item, (at, name)) for name, item in value.items()}
        if isinstance(value, XmlModel | JsonModel) and not isinstance(value, UnlistedObject):
            return self._view_of(value, at)
        return None if value is NULL else value

    def _view_of(self, message: XmlModel | JsonModel, at: Place) -> View | None:
        record, faults = record_of(type(message)), check_of(at).faults
        if record.model not in self._views:
            raise UsageError(f"{named(record.model)} is a model of another API")
        known, data = len(faults), dict[str, object]()
        for field in fields(message):
            value, member = getattr(message, field.name), record.by_name.get(field.name)
            if isinstance(member, OtherProperties) or (
                field.name == "extra" and type(value) is dict
            ):
                data |= cast(dict[str, object], self._viewed(value, at))
            elif member and (member.required or value is not None):
                data[_key(member)] = self._viewed(value, (at, member.name))
            elif value not in (None, ()) and field.name != "soap_headers":
                report((at, field.name), "holds what the pydantic model has no place for")
        try:
            return self._views[record.model].model_validate(data, by_name=False)
        except ValidationError as error:
            # A member that has a fault of its own is None by now, which is no further fault.
            for each in error.errors() if len(faults) == known else ():
                report((at, ".".join(map(str, each["loc"]))), each["msg"])
            return None

    def _plain(self, value: object, at: Place) -> object:
        if isinstance(value, list):
            return [self._plain(item, (at, index)) for index, item in enumerate(value)]
        if isinstance(value, dict):
            return {name: self._plain(item, (at, name)) for name, item in value.items()}
        return self._message_of(value, at) if isinstance(value, BaseModel) else value

    def _message_of(self, view: BaseModel, at: Place) -> object:
        model = next((self._models[b] for b in type(view).__mro__ if b in self._models), None)
        if model is None:
            raise UsageError(f"{named(type(view))} is not a pydantic model of this API")
        names, values = dict(_field_names(type(view))), dict[str, object]()
        unknown = self._plain(view.model_extra or {}, at)
        for member in record_of(model).members:
            if isinstance(member, OtherProperties):
                values[member.name], unknown = unknown, None
                continue
            name = names.pop(_key(member))
            value = self._plain(getattr(view, name), (at, member.name))
            if (
                value is None
                and name in view.model_fields_set
                and isinstance(member.type, Nullable)
            ):
                value = member.type.null
            if value is not None or member.required:
                values[member.name] = value
        for name in names.values():  # Those that a subclass adds.
            report((at, name), f"is not a member of {model.__name__}")
        return model(**values, extra=unknown) if unknown else model(**values)


def _key(member: Member) -> str:
    """A member's name in the JSON of its pydantic model."""
    return member.wire_name if isinstance(member, Property) else member.name


@cache
def _field_names(view: type[BaseModel]) -> Mapping[str, str]:
    """By key. pydantic keeps some names for itself, so a field's may differ from the message's."""
    return {field.alias or name: name for name, field in view.model_fields.items()}
