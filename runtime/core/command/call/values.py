"""An argument's simple values. A typed word is read as a table's cell is, with less assumed."""

from __future__ import annotations

import re
from typing import Any

from ...codec.place import Check, Place, quoted, report
from ...json.codecs import codec_of
from ...scalars.base import Scalar
from ...scalars.compound import Either, OrBlank, Words
from ...scalars.temporal import Day
from ...scalars.text import Binary, Text
from ...schema.types import ListOf, MapOf, OneOf, Type, options_of
from ...tables.numbers import Numbers
from ...tables.options import Options
from ...tables.values import Values, is_text_as_typed
from ..output.cells import is_number

_TYPED = Values(Options(), Numbers("."), assumes_the_apis_zone=False)
_BETWEEN_DIGITS = re.compile(r"[0-9][,\s]+[0-9]")


def forms_of(type_: Type) -> list[Type]:
    """The types that a value can be, if it is neither null nor blank."""
    return [form.filled if isinstance(form, OrBlank) else form for form in options_of(type_)]


def scalars_of(type_: Type) -> list[Scalar[Any]]:
    """The forms of a value that one word can spell. Bytes come from a file."""
    return [
        form
        for form in forms_of(type_)
        if isinstance(form, Scalar) and not isinstance(form, Binary | Words)
    ]


def is_one_word(type_: Type) -> bool:
    has_several = any(isinstance(form, ListOf | MapOf | Words) for form in forms_of(type_))
    return bool(scalars_of(type_)) and not has_several


def typed_value(text: str, type_: Type, at: Place) -> object:
    """The value of a word from the command line, from a list in a file, or from JSON."""
    trial = Check(strict=False)
    value = cell_value(_TYPED, text, type_, trial)
    if is_number(value) and _BETWEEN_DIGITS.search(text):  # 100,200 may be meant as a list.
        report(at, f"{quoted(text)} is not a number such as -1200.5")
        return None
    for fault in trial.faults:
        # The settings that a table has are of no use here.
        message = fault.message.replace("set date_order to 'dmy' or 'mdy'", "write one of those")
        report(at, message.replace("or give the table's zone", "such as -05:00 or Z"))
    return value


def cell_value(values: Values, cell: object, type_: Type, at: Place) -> object:
    """The value of a cell, within the schema's limits. None for a cell that is reported."""
    union, trial = _union_of(scalars_of(type_)), Check(strict=False)
    if isinstance(union, OneOf) and not is_text_as_typed(cell, at):
        return None
    value = values.read(cell, union, trial)
    if not trial.faults:
        trial.strict = True
        write = union.format if isinstance(union, Scalar) else codec_of(union).dump
        write(value, trial)
    for fault in trial.faults:
        report(at, fault.message)
    return None if trial.faults else value


def _union_of(scalars: list[Scalar[Any]]) -> Type:
    if len(scalars) == 1:
        return scalars[0]
    if any(isinstance(scalar, Text) for scalar in scalars):
        return OneOf(scalars, overlapping=True)  # As in JSON, 7 is a number and 007 is a text.
    # A date would take a time at midnight, so it is tried last.
    return Either(*sorted(scalars, key=lambda scalar: isinstance(scalar, Day)))
