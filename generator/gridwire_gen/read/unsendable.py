"""Finds the arguments that a client has no way to write."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from .. import ir
from .problems import Problems

_REMEDY = "in api.toml, list it under brackets, or give it a JSON `content` with an overlay"
_DATED = (ir.Kind.DATE, ir.Kind.DATE_TIME)
_TIMES = [f"2026-01-01T00:00:00{offset}" for offset in ("Z", "", "-05:00", "+01:00")]


def report_unsendable(
    api: ir.Api, problems: Problems, spell: Callable[[str], Iterator[str]]
) -> None:
    """`spell` is the runtime's own list of the spellings of a date and time."""
    for parameter in (p for operation in api.rest_operations for p in operation.parameters):
        if parameter.style not in ("json", "file", "deepObject"):
            for what in _too_deep(api, parameter):
                cause = f"{what} can never be sent: the style {parameter.style} cannot nest values"
                problems.warn(parameter.position, cause, _REMEDY)
        if (parameter.location, parameter.style) == ("header", "tabDelimited"):
            cause = f"{parameter.name} can never have two items: a header takes no tab"
            problems.warn(parameter.position, cause)
        value = api.innermost(parameter.type)
        if isinstance(value, ir.Scalar) and value.kind in _DATED and value.patterns:
            spelled = (text for time in _TIMES for text in spell(time))
            texts = ["2026-01-01"] if value.kind is ir.Kind.DATE else spelled
            if not any(all(re.search(p.regex, text) for p in value.patterns) for text in texts):
                cause = (
                    f"{parameter.name} may never be sent: no spelling of a time fits its pattern"
                )
                problems.warn(parameter.position, cause, "remove its format with an overlay")


def _too_deep(api: ir.Api, parameter: ir.Parameter) -> Iterator[str]:
    outer = _filled(api, parameter.type)
    is_repeatable = parameter.explode and parameter.style in ("form", "cookie")
    parts = {f"{parameter.name}.{f.name}": f.type for f in _fields(api, outer)}
    if isinstance(outer, ir.ListOf | ir.MapOf):
        parts = {parameter.name: outer.item}
    for name, type_ in parts.items():
        part = _filled(api, type_)
        if isinstance(part, ir.ListOf) and is_repeatable and not isinstance(outer, ir.ListOf):
            part = _filled(api, part.item)
        if isinstance(part, ir.ListOf | ir.MapOf) or api.record(part):
            yield name


def _fields(api: ir.Api, type_: ir.Type) -> tuple[ir.Field, ...]:
    record = api.record(type_)
    return tuple(f for f in record.fields if f.role is not ir.Role.OTHER_MEMBERS) if record else ()


def _filled(api: ir.Api, type_: ir.Type) -> ir.Type:
    resolved = api.resolve(type_)
    return api.resolve(resolved.item) if isinstance(resolved, ir.Nullable) else resolved
