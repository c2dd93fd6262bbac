"""Reading a CSV file of cleared FTRs."""

import csv
from pathlib import Path

from . import Work


def gridwire_read(file: str) -> Work:
    from gridwire import ftr, read_table

    return lambda: read_table(file, ftr.ClearedFtr)


def csv_read(file: str) -> Work:
    """Texts alone: nothing is converted or checked."""

    def read() -> object:
        with Path(file).open(newline="") as lines:
            rows = csv.DictReader(lines)
            return [
                {"Path": {end: row.pop(end) for end in ("source", "sink")}} | row for row in rows
            ]

    return read
