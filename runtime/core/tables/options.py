"""What the caller says where a file cannot."""

from __future__ import annotations

import io
import os
from collections.abc import Collection
from dataclasses import dataclass, fields
from datetime import tzinfo
from typing import Literal, TypeAlias, get_args
from zoneinfo import ZoneInfo

from ..errors import UsageError
from .layout_file import LayoutFile

FilePath: TypeAlias = str | os.PathLike[str]
DecimalMark: TypeAlias = Literal[".", ","]
DateOrder: TypeAlias = Literal["dmy", "mdy"]
Hidden: TypeAlias = Literal["read", "skip"]
Stale: TypeAlias = Literal["read"]
Totals: TypeAlias = Literal["read", "skip"]
RepeatedHour: TypeAlias = Literal["row_order"]

_CHOICES = {
    "decimal": get_args(DecimalMark),
    "date_order": get_args(DateOrder),
    "hidden_rows": get_args(Hidden),
    "hidden_columns": get_args(Hidden),
    "stale_formulas": get_args(Stale),
    "totals": get_args(Totals),
    "repeated_hour": get_args(RepeatedHour),
}


@dataclass(kw_only=True)
class Options:
    """The options of `read_table`. Those that are not given come from the layout file."""

    layout: FilePath | None = None
    sheet: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    zone: tzinfo | str | None = None
    encoding: str | None = None
    ignore: Collection[str] = ()
    hidden_rows: Hidden | None = None
    hidden_columns: Hidden | None = None
    stale_formulas: Stale | None = None
    totals: Totals | None = None
    repeated_hour: RepeatedHour | None = None

    def __post_init__(self) -> None:
        self._check()
        self.layout_file = LayoutFile(self.layout)
        known = [field.name for field in fields(self) if field.name != "layout"]
        for name, value in self.layout_file.options.items():
            if name not in known:
                raise UsageError(f"{self.layout}: {name} is not one of {', '.join(known)}")
            try:
                Options(**{name: value})
            except UsageError as error:
                raise UsageError(f"{self.layout}: {error}") from None
            if name == "ignore":
                self.ignore = [*self.ignore, *value]
            elif getattr(self, name) is None:
                setattr(self, name, value)

    def _check(self) -> None:
        if not isinstance(self.layout, str | os.PathLike | None):
            raise UsageError(f"layout is a file's path, not {self.layout!r}")
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise UsageError(f"{name} is {' or '.join(map(repr, choices))}, not {value!r}")
        if not isinstance(self.sheet, str | None):
            raise UsageError(f"sheet is a sheet's name, not {self.sheet!r}")
        is_a_list = isinstance(self.ignore, Collection) and not isinstance(self.ignore, str)
        if not is_a_list or not all(isinstance(heading, str) for heading in self.ignore):
            raise UsageError(f"ignore is a list of headings, such as [{str(self.ignore)!r}]")
        try:
            io.TextIOWrapper(io.BytesIO(), self.encoding or "utf-8")
        except (LookupError, TypeError, ValueError):
            raise UsageError(f"{self.encoding!r} is not an encoding such as 'cp1250'") from None
        _ = self.time_zone

    @property
    def time_zone(self) -> tzinfo | None:
        try:
            return self.zone if isinstance(self.zone, tzinfo | None) else ZoneInfo(self.zone)
        except (KeyError, ValueError, TypeError, OSError):
            example = "'America/Chicago'"
            raise UsageError(f"{self.zone!r} is not a time zone such as {example}") from None
