"""The help texts: for the APIs, for one API's methods, and for a method's options."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from ...scalars.base import Scalar
from ...scalars.compound import Either
from ...scalars.facets import Facets
from ...scalars.numbers import DecimalNumber, Float, Integer
from ...scalars.temporal import DateAndTime, Day, TimeOfDay
from ...scalars.text import Boolean, Enumerated, Text
from ..terminal import PACKAGE, printable
from .api import Api
from .options import Option
from .values import scalars_of

_PLACEHOLDERS: dict[type, str] = {
    Integer: "N",
    DecimalNumber: "NUMBER",
    Float: "NUMBER",
    Text: "TEXT",
    Boolean: "true|false",
    DateAndTime: "TIME",
    Day: "DATE",
    TimeOfDay: "HH:MM:SS",
}
_LIMITS = {
    "minimum": "at least {}",
    "maximum": "at most {}",
    "above": "above {}",
    "below": "below {}",
    "multiple_of": "a multiple of {}",
    "total_digits": "at most {} digits",
    "fraction_digits": "at most {} decimals",
    "min_length": "a length of at least {}",
    "max_length": "a length of at most {}",
    "currency": "in {}",
}
_CHOICES_SHOWN = 12
_OVERVIEW = """\
usage: {package} call API METHOD [--ARGUMENT VALUE ...] [OPTION ...]

Call an operator. The APIs are {apis}.

  {package} call API                lists its methods
  {package} call API METHOD --help  lists a method's arguments and the options

The address and the login come from {prefix}_URL, and {prefix}_USER and
{prefix}_PASSWORD or {prefix}_TOKEN. With --profile NAME, they come from
~/.config/{package}/profiles.toml.

exit codes:
  0  success
  1  no reply, or an unreadable one; nothing was changed
  2  invalid input, or not confirmed; nothing was changed
  3  the operator refused
  4  a partial result
  5  unknown outcome: find out before you send it again"""


def overview(apis: Sequence[str]) -> str:
    return _OVERVIEW.format(package=PACKAGE, prefix=PACKAGE.upper(), apis=", ".join(apis))


def method_list(api: Api) -> str:
    width = max(shutil.get_terminal_size().columns - 1, 40)
    lines = [f"usage: {PACKAGE} call {api.name} METHOD [--ARGUMENT VALUE ...] [OPTION ...]"]
    for heading, reads in [("reading:", True), ("asking before they send:", False)]:
        methods = {name: m for name, m in api.method_names.items() if m.is_read_only == reads}
        lines += ["", f"methods, {heading}"] if methods else []
        for name, method in methods.items():
            summary = api.in_command_words(method.summary)
            lines += [f"  {name}", *(f"      {line}" for line in textwrap.wrap(summary, width - 6))]
    return printable("\n".join(lines))


def placeholder(option: Option) -> str:
    if option.is_flag or option.takes_a_file:
        return "true|false" if option.is_flag else "FILE"
    kinds = (_PLACEHOLDERS.get(type(scalar), "CHOICE") for scalar in _scalars(option))
    value = "|".join(dict.fromkeys(kinds))
    return f"NAME={value}" if option.takes_a_map else value


def notes_on(option: Option) -> Iterator[str]:
    """The sentences that tell an option's choices, limits, default and examples."""
    member, scalars = option.member, _scalars(option)
    if choices := [str(choice) for scalar in scalars for choice in _choices(scalar)]:
        more = ", ..." if len(choices) > _CHOICES_SHOWN else ""
        yield f"One of {', '.join(map(repr, choices[:_CHOICES_SHOWN]))}{more}."
    elif len(scalars) == 1 and (limits := list(_limits(scalars[0].facets))):
        yield f"Limits: {', '.join(limits)}."
    if member.default and "Absent means" not in member.doc:
        yield f"Default: {member.default}."
    if member.examples:
        yield f"For example: {' or '.join(member.examples)}."
    if option.takes_inline_json:
        yield "A JSON object may stand in place of the file's name."
    if option.models and option.takes_a_file:
        yield f"A file with {' or '.join(model.__name__ for model in option.models)}."


def _scalars(option: Option) -> list[Scalar[Any]]:
    unions = (s.members if isinstance(s, Either) else [s] for s in scalars_of(option.item))
    return [scalar for union in unions for scalar in union]


def _choices(scalar: Scalar[Any]) -> Sequence[object]:
    return list(scalar.known) if isinstance(scalar, Enumerated) else scalar.facets.allowed


def _limits(facets: Facets) -> Iterator[str]:
    for name, phrase in _LIMITS.items():
        if (limit := getattr(facets, name)) != getattr(Facets(), name):
            yield phrase.format(limit)
    yield from (f"the pattern {pattern}" for pattern in facets.patterns)
