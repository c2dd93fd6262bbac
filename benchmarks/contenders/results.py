"""What users do with a decoded message: copy it, or make rows, a data frame or a workbook of it."""

import copy
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from . import Work

_MESSAGES = {"bob": "ActivationsReply", "trolie": "ForecastLimitsSnapshot"}


def decode(api: str, file: str) -> Work:
    module = import_module(f"gridwire.{api}")
    kind = module.QueryResponse if api == "ftr" else _MESSAGES[api]
    return partial(module.decode, Path(file).read_bytes(), kind)


def deepcopy(api: str, file: str) -> Work:
    return partial(copy.deepcopy, decode(api, file)())


def rows(api: str, file: str) -> Work:
    return partial(import_module(f"gridwire.{api}").rows, decode(api, file)())


def to_arrow(api: str, file: str) -> Work:
    return partial(import_module(f"gridwire.{api}").to_arrow, decode(api, file)())


def gridwire_workbook(file: str) -> Work:
    """What the command does with a reply, for `--output awards.xlsx`."""
    from gridwire.core.command.output.destination import Destination
    from gridwire.core.command.output.workbook import WorkbookWriter
    from gridwire.ftr.handwritten.rows import table_of

    reply = decode("ftr", file)()

    def write() -> None:
        destination = Destination(Path("gridwire.xlsx"))
        writer = WorkbookWriter(destination)
        writer.write(table_of(reply))
        writer.close()
        destination.close(is_whole=True)

    return write


def xlsxwriter_workbook(file: str) -> Work:
    """It gives no number its decimal places, and lets a text become a formula."""
    xlsxwriter = import_module("xlsxwriter")
    make_rows: Any = rows("ftr", file)

    def write() -> None:
        table = make_rows()
        with xlsxwriter.Workbook("xlsxwriter.xlsx", {"constant_memory": True}) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, table[0])
            for number, row in enumerate(table, 1):
                sheet.write_row(number, 0, row.values())

    return write
