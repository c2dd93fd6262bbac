"""What the caller says where a file cannot."""

from __future__ import annotations

import io
from collections.abc import Collection
from dataclasses import dataclass
from datetime import tzinfo
from typing import Literal, TypeAlias, get_args
from zoneinfo import ZoneInfo

from ..errors import UsageError
from ..lazy import cached_property

DecimalMark: TypeAlias = Literal[".", ","]
DateOrder: TypeAlias = Literal["dmy", "mdy"]
Hidden: TypeAlias = Literal["read", "skip"]
Stale: TypeAlias = Literal["read"]

_CHOICES = {
    "decimal": get_args(DecimalMark),
    "date_order": get_args(DateOrder),
    "hidden_rows": get_args(Hidden),
    "hidden_columns": get_args(Hidden),
    "stale_formulas": get_args(Stale),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """As `read_table` describes them."""

    sheet: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    zone: tzinfo | str | None = None
    encoding: str | None = None
    ignore: Collection[str] = ()
    hidden_rows: Hidden | None = None
    hidden_columns: Hidden | None = None
    stale_formulas: Stale | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise UsageError(f"{name} is {' or '.join(map(repr, choices))}, not {value!r}")
        if not isinstance(self.sheet, str | None):
            raise UsageError(f"sheet is a sheet's name, not {self.sheet!r}")
        if isinstance(self.ignore, str):
            raise UsageError(f"ignore is a list of headings, such as [{self.ignore!r}]")
        try:
            io.TextIOWrapper(io.BytesIO(), self.encoding or "utf-8")
        except (LookupError, TypeError, ValueError):
            raise UsageError(f"{self.encoding!r} is not an encoding such as 'cp1250'") from None
        _ = self.time_zone

    @cached_property
    def time_zone(self) -> tzinfo | None:
        try:
            return self.zone if isinstance(self.zone, tzinfo | None) else ZoneInfo(self.zone)
        except (KeyError, ValueError, TypeError, OSError):
            example = "'America/Chicago'"
            raise UsageError(f"{self.zone!r} is not a time zone such as {example}") from None
