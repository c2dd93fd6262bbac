"""A package's public names and signatures, and what a change to them breaks.

A surface is plain text by dotted name, so that a release can store it:

    "api.Refusal"       class(Error, Exception)
    "api.Client.close"  def(self) -> None       (a line for each overload)
    "api.Path.sink"     attribute: str
    "JsonValue"         type: bool | int | ...
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

Surface: TypeAlias = Mapping[str, str]


def bases(entry: str) -> set[str]:
    """The ancestors in a class's entry."""
    return set(entry.removeprefix("class(").removesuffix(")").split(", ")) - {""}
