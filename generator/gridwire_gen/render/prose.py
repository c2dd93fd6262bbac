"""What docstrings and the reference say about a field beyond its type."""

from __future__ import annotations

from .. import ir
from .literals import code_span


def described(api: ir.Api, member: ir.Field | ir.Parameter) -> str:
    """Its own description, or else that of its simple type, and the schema's default."""
    notes = [member.doc or _doc_of(api, member.type)]
    if member.default is not None and not member.required:
        notes.append(f"Absent means {member.default or 'empty'}.")
    if isinstance(member, ir.Field) and member.required_in:
        notes.append(f"Required in a {member.required_in}.")
    return " ".join(filter(None, notes))


def _doc_of(api: ir.Api, type_: ir.Type) -> str:
    if isinstance(type_, ir.Nullable):
        return _doc_of(api, type_.item)
    target = api.definition(type_)
    if isinstance(target, ir.Alias):
        return target.doc or _doc_of(api, target.type)
    return first_paragraph(target.doc) if target else ""


def first_paragraph(text: str) -> str:
    return " ".join(text.strip().split("\n\n")[0].split())


def limits(api: ir.Api, type_: ir.Type) -> list[str]:
    """The schema's limits on a type, a phrase of Markdown each."""
    match resolved := api.resolve(type_):
        case ir.Scalar():
            return _scalar_limits(resolved)
        case ir.ListOf() | ir.Words() | ir.MapOf():
            own = _range(resolved.min_items or None, resolved.max_items, " items")
            own += ["unique"] if getattr(resolved, "unique", False) else []
            each = limits(api, resolved.item)
            return own + ([f"each {', '.join(each)}"] if each else [])
        case ir.Nullable(item):
            return limits(api, item)
    return []


def _scalar_limits(scalar: ir.Scalar) -> list[str]:
    phrases = _range(scalar.minimum, scalar.maximum, "")
    for template, value in (
        ("above {}", scalar.above),
        ("below {}", scalar.below),
        ("a multiple of {}", scalar.multiple_of),
        ("digits: at most {}", scalar.total_digits),
        ("decimals: at most {}", scalar.fraction_digits),
        ("one of {}", ", ".join(map(code_span, scalar.allowed)) or None),
        *(("pattern {}", code_span(pattern.source)) for pattern in scalar.patterns),
    ):
        phrases += [] if value is None else [template.format(value)]
    phrases += [f"{name} {bound}" for name, bound in scalar.time_bounds]
    phrases += _range(scalar.min_length or None, scalar.max_length, " characters")
    return phrases + _range(scalar.min_bytes or None, scalar.max_bytes, " bytes")


def _range(least: object, most: object, unit: str) -> list[str]:
    if least is None:
        return [] if most is None else [f"at most {most}{unit}"]
    if most is None:
        return [f"at least {least}{unit}"]
    return [f"{least}{unit}" if least == most else f"{least} to {most}{unit}"]
