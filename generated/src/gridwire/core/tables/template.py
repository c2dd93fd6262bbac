"""An empty table to fill in."""

from __future__ import annotations

import csv
from collections.abc import Collection, Sequence
from pathlib import Path

from ..cell_text import for_csv, for_workbook
from ..errors import UsageError
from ..scalars.text import Enumerated, Text
from .files import FilePath
from .layout import layout_of
from .workbooks import need_openpyxl

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_NARROWEST_COLUMN = 14


def columns_of(model: type) -> tuple[list[str], list[str]]:
    """The headings of a model, and those of them that hold texts."""
    layout = layout_of(model)
    return layout.columns, [p.column for p in layout.parts if isinstance(p.item, Text | Enumerated)]


def write_template(path: FilePath, columns: Sequence[str], texts: Collection[str]) -> None:
    """A workbook's columns of `texts` keep what is typed. A file that exists is left alone."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix == ".xlsx":
        _write_workbook(path, columns, texts)
    elif suffix in _DELIMITERS:
        with path.open("x", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=_DELIMITERS[suffix]).writerow(map(for_csv, columns))
    else:
        raise UsageError(f"a template is a .csv, .tsv or .xlsx file, not {path.name}")


def _write_workbook(path: Path, headings: Sequence[str], texts: Collection[str]) -> None:
    need_openpyxl()
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.freeze_panes = "A2"
    for index, heading in enumerate(headings, 1):
        cell = sheet.cell(1, index, for_workbook(heading))
        cell.data_type, cell.font = "s", Font(bold=True)
        column = sheet.column_dimensions[get_column_letter(index)]
        column.width = max(len(heading) + 2, _NARROWEST_COLUMN)
        if heading in texts:
            column.number_format = "@"  # Or Excel makes a date of JUN-27, and 7 of 007.
    with path.open("xb") as file:
        book.save(file)
