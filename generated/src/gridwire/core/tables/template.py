"""An empty table to fill in."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from pathlib import Path

from ..cell_text import for_csv, for_workbook
from ..errors import UsageError
from ..scalars.text import Enumerated, Text
from .files import FilePath
from .layout import layout_of
from .workbooks import need_openpyxl

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_NARROWEST_COLUMN = 14


def write_template(path: FilePath, columns: type | Sequence[str]) -> None:
    """The headings of a model, or the given ones. A file that exists is left alone."""
    texts: set[str] = set()
    if isinstance(columns, type):
        layout = layout_of(columns)
        texts = {part.column for part in layout.parts if isinstance(part.item, Text | Enumerated)}
        columns = layout.columns
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix == ".xlsx":
        _write_workbook(path, columns, texts)
    elif suffix in _DELIMITERS:
        with path.open("x", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=_DELIMITERS[suffix]).writerow(map(for_csv, columns))
    else:
        raise UsageError(f"a template is a .csv, .tsv or .xlsx file, not {path.name}")


def _write_workbook(path: Path, headings: Sequence[str], texts: set[str]) -> None:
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
