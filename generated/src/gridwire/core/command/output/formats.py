"""Chooses the format of the results."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path
from typing import Protocol

from ...errors import UsageError
from ...rows.results import need_pyarrow
from ...rows.table import Table
from ...tables.workbooks import needs_extra
from ..terminal import say
from .destination import Destination
from .text_formats import CsvWriter, JsonWriter

FORMATS = ("table", "csv", "json", "raw")
DELIMITERS = {".csv": ",", ".tsv": "\t"}
_BINARY = {".xlsx": "a workbook", ".parquet": "Parquet"}
_BY_SUFFIX = {".csv": "csv", ".tsv": "csv", ".json": "json", ".xml": "raw", **_BINARY}


class Writer(Protocol):
    def write(self, table: Table) -> None: ...

    def close(self) -> None: ...


def has_rich() -> bool:
    return find_spec("rich") is not None


def need_xlsxwriter() -> None:
    if find_spec("xlsxwriter") is None:
        raise UsageError(needs_extra("a workbook"))


def writer_for(asked: str | None, destination: Destination, *, is_live: bool) -> Writer | None:
    """The writer of a format, or None for the raw reply. A live writer shows each row at once."""
    suffix = destination.path.suffix.lower() if destination.path else ""
    if asked and asked != "raw" and (binary := _BINARY.get(suffix)):
        raise UsageError(f"{destination.path} would hold {asked}, not {binary}: drop --format")
    chosen = asked or _default(destination, suffix)
    if is_live and chosen not in FORMATS:
        raise UsageError(f"{chosen} is saved only at the end: watch into CSV or JSON")
    if destination.log and destination.log.exists():
        _check_log(destination.log, chosen)
    match chosen:
        case "csv":
            return CsvWriter(destination, is_live=is_live, delimiter=DELIMITERS.get(suffix, ","))
        case "json":
            return JsonWriter(destination, is_live=is_live)
        case "table":
            if not has_rich():
                raise UsageError(needs_extra("--format table"))
            from .table import TableWriter

            return TableWriter(
                lambda text: destination.show(text.encode()),
                is_terminal=destination.is_terminal,
                is_live=is_live,
            )
        case "a workbook":
            need_xlsxwriter()
            from .workbook import WorkbookWriter

            return WorkbookWriter(destination)
        case "Parquet":
            need_pyarrow("Parquet")
            from .parquet import ParquetWriter

            return ParquetWriter(destination)
    return None


def _check_log(log: Path, chosen: str) -> None:
    """Lines that are added to a JSON array, or to another format, would spoil the file."""
    with log.open("rb") as file:
        first = file.read(1)
    starts = {"json": b"{", "raw": b"{[<"}.get(chosen)
    if first and (first not in starts if starts else first in b"{[<"):
        raise UsageError(
            f"a watcher appends, and {log} is not a watcher's {chosen}: name a new file"
        )


def _default(destination: Destination, suffix: str) -> str:
    if destination.path is not None:
        if suffix not in _BY_SUFFIX:
            known = ", ".join(_BY_SUFFIX)
            raise UsageError(f"{destination.path} needs --format, or a name that ends in {known}")
        return _BY_SUFFIX[suffix]
    if destination.is_terminal and not has_rich():
        say(f"This is CSV, because {needs_extra('a table')}")
    return "table" if destination.is_terminal and has_rich() else "csv"
