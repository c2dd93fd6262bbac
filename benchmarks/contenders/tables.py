"""Reading tables: cleared FTRs, and a forecast's limits."""

import csv
from importlib import import_module
from pathlib import Path
from typing import Any

from ..inputs import forecast
from . import Work

_NUMBERS = ("ID", "ClearedMW", "ClearedPrice")


def gridwire_csv(file: str) -> Work:
    from gridwire import ftr, read_table

    return lambda: read_table(file, ftr.ClearedFtr)


def polars_csv(file: str) -> Work:
    """Flat dicts, with floats for the decimals. Nothing is checked."""
    import polars

    return lambda: polars.read_csv(file).to_dicts()


def gridwire_workbook(file: str) -> Work:
    return gridwire_csv(_as_workbook(file))


def calamine_workbook(file: str) -> Work:
    """Bare cells, without their formats or formulas."""
    book, path = import_module("python_calamine").CalamineWorkbook, _as_workbook(file)
    return lambda: book.from_path(path).get_sheet_by_index(0).to_python()


def _as_workbook(file: str) -> str:
    """With shared strings, as Excel saves it."""
    path = f"{file}.xlsx"
    with Path(file).open(newline="") as lines, import_module("xlsxwriter").Workbook(path) as book:
        sheet, rows = book.add_worksheet(), csv.DictReader(lines)
        sheet.write_row(0, 0, rows.fieldnames)
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 0, [float(v) if k in _NUMBERS else v for k, v in row.items()])
    return path


def gridwire_forecast(file: str) -> Work:
    from gridwire import trolie

    return lambda: trolie.forecast_from_table(
        file, provider="PLAINS", durations=forecast.DURATIONS, zone="America/Chicago"
    )


def gridwire_forecast_decode(file: str) -> Work:
    """The same proposal, from its JSON."""
    from gridwire import trolie

    proposal: Any = gridwire_forecast(file)()
    data = trolie.encode(proposal)
    return lambda: trolie.decode(data, type(proposal))
