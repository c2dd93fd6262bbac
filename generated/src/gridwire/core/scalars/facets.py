"""What a schema says of a simple type beyond its kind."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal


@dataclass(frozen=True, slots=True, kw_only=True)
class Facets:
    min_length: int = 0
    max_length: int | None = None
    patterns: Mapping[str, str] = field(default_factory=dict)
    """Each pattern in the schema's dialect, and the same in Python's."""
    allowed: tuple[Any, ...] = ()
    """The only values, if the schema lists them without an enumeration."""
    whitespace: Literal["preserve", "replace", "collapse"] = "preserve"

    # A number's bounds are numbers of its kind, and a time's are as on the wire.
    minimum: Any = None
    maximum: Any = None
    above: Any = None
    below: Any = None
    multiple_of: Decimal | None = None
    total_digits: int | None = None
    fraction_digits: int | None = None

    min_bytes: int = 0
    max_bytes: int | None = None
    min_items: int = 0
    max_items: int | None = None

    format: str = ""
    """The schema's format, such as "uuid". No codec checks it."""
    currency: str | None = None
    """The currency of an amount of money, such as "USD"."""
    secret: bool = False

    @property
    def bounds(self) -> dict[str, Any]:
        every = {name: getattr(self, name) for name in ("minimum", "maximum", "above", "below")}
        return {name: bound for name, bound in every.items() if bound is not None}
