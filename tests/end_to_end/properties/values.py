"""Models from the package's own maker, at the schema's limits or just beyond.

The maker asks the codecs what fits, so an outside validator has to judge each of them.
"""

import dataclasses
import importlib
import random
from contextlib import suppress
from decimal import Decimal

HINTS = [" a  b ", "<a>&amp;]]>", "\"'\\", "a\tb\r\nc", "null", "{[:,", "é€😀", "1.50", "1E+22"]
HINTS += ["2026-11-01T01:30:00-05:00", "2024-02-29T23:59:59.000120+05:45", "9999-12-31"]
TRIES = 30


class NoValue(Exception):
    """None of the candidates fits this type."""


def valid(subject, kind, seed):
    """One that strict writing accepts."""
    edges = importlib.import_module(f"{subject.package.__name__}.core.samples.edges")
    type_ = (
        subject.model(kind.type.key) if subject.is_xml else subject.messages.type_called(kind.name)
    )
    for attempt in range(TRIES):
        with suppress(subject.package.InvalidMessage):
            value = edges.edge_of(type_, f"{seed} {attempt}", hints=HINTS)
            subject.encode(value, kind.name, strict=True)
            return value
    raise NoValue


def nudged(subject, kind, seed):
    """A valid one in which a text, a number or a list has moved a little, perhaps past a limit."""
    value, dice = valid(subject, kind, seed), random.Random(seed)
    options = [
        (model, field.name, other)
        for _, model in subject.package.core.model.walk(value)
        if dataclasses.is_dataclass(model) and hasattr(model, "extra")
        for field in dataclasses.fields(model)
        for other in _neighbours(getattr(model, field.name))
    ]
    if not options:
        raise NoValue
    setattr(*dice.choice(options))
    return value


def _neighbours(value):
    if hasattr(value, "unlisted"):
        return [value.unlisted("Unlisted")]
    if type(value) in (int, float, Decimal) and abs(value) < 10**20:
        return [
            value - 1,
            value + 1,
            *([value + Decimal("0.001")] if type(value) is Decimal else []),
        ]
    if type(value) in (str, bytes, list) and value:
        return [
            value[:-1] or value,
            value + value[-1:],
            *([value + "!"] if type(value) is str else []),
        ]
    return []
