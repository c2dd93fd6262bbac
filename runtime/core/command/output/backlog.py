"""Rows that wait on disk until all their columns are known."""

from __future__ import annotations

import pickle
import tempfile
from collections.abc import Iterator
from itertools import chain

from ...rows.table import Row, check_density

_IN_MEMORY = 2**20


class Backlog:
    def __init__(self) -> None:
        self.columns: dict[str, None] = {}
        """Of all rows so far, in the order in which they appeared."""
        self._count = self._values = 0
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115

    def add(self, rows: list[Row]) -> None:
        self.columns |= dict.fromkeys(chain.from_iterable(dict.fromkeys(map(tuple, rows))))
        self._count += len(rows)
        self._values += sum(map(len, rows))
        check_density(self._count, len(self.columns), self._values)
        self._file.write(pickle.dumps(rows))  # At once, since Ctrl-C keeps the rows so far.

    def take(self) -> Iterator[list[Row]]:
        end = self._file.tell()
        self._file.seek(0)
        while self._file.tell() < end:
            yield pickle.load(self._file)
        self._file.seek(0)
        self._count = self._values = 0

    def close(self) -> None:
        self._file.close()
