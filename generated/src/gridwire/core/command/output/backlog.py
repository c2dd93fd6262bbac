"""Rows that wait on disk until all their columns are known."""

from __future__ import annotations

import pickle
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat
from typing import Any

from ...rows.table import check_density

_IN_MEMORY = 2**20


class Backlog:
    def __init__(self) -> None:
        self.columns: dict[str, None] = {}
        """The columns of all rows so far, in the order in which they appeared."""
        self._count = self._values = 0
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115

    def add(self, length: int, columns: Mapping[str, Any]) -> None:
        self.columns |= dict.fromkeys(columns)
        self._count += length
        self._values += length * len(columns)
        check_density(self._count, len(self.columns), self._values)
        if length:  # At once, since Ctrl-C keeps the rows so far.
            self._file.write(pickle.dumps((length, columns)))

    def take(self) -> Iterator[tuple[int, Mapping[str, Any]]]:
        end = self._file.tell()
        self._file.seek(0)
        while self._file.tell() < end:
            yield pickle.load(self._file)
        self._file.seek(0)
        self._count = self._values = 0

    def take_rows(self, names: Sequence[str], blank: object) -> Iterator[Iterator[Sequence[Any]]]:
        """Yields the rows in the batches that they came in, each with a cell for each name."""
        for length, columns in self.take():
            cells = [columns.get(name) or repeat(blank, length) for name in names]
            yield zip(*cells, strict=True) if names else repeat((), length)

    def close(self) -> None:
        self._file.close()
