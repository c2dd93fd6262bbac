"""Rows as a Parquet file."""

from __future__ import annotations

import errno
from contextlib import closing

import pyarrow as pa
from pyarrow import parquet

from ...rows.arrow import arrow_table
from ...rows.table import Table, stacked
from .backlog import Backlog
from .destination import Destination

_ROWS_IN_A_BATCH = 20_000


class ParquetWriter:
    """Writes Parquet after the last row, since any row may bring a column or a decimal place."""

    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._backlog = Backlog()
        self._batch: list[Table] = []
        self._types: dict[str, pa.DataType] = {}
        self._filled: set[str] = set()

    def write(self, table: Table) -> None:
        self._batch.append(table)
        if sum(each.length for each in self._batch) >= _ROWS_IN_A_BATCH:
            self._end_batch()

    def close(self) -> None:
        self._end_batch()
        schema = pa.schema(self._types)
        with closing(self._backlog), parquet.ParquetWriter(self._destination.file, schema) as file:
            for length, columns in self._backlog.take():
                arrays = [columns.get(name, pa.nulls(length)) for name in schema.names]
                try:
                    file.write_table(pa.table(arrays, names=schema.names).cast(schema))
                except pa.ArrowException as error:
                    why = f"a column has no one type ({error}): write CSV or JSON"
                    raise OSError(errno.EINVAL, why) from None

    def _end_batch(self) -> None:
        batch, self._batch = arrow_table(stacked(self._batch)), []
        filled = {}
        for name, array in zip(batch.column_names, batch.columns, strict=True):
            self._types.setdefault(name, array.type)
            if array.null_count < len(array):
                known = self._types[name] if name in self._filled else array.type
                self._types[name], filled[name] = _wider(known, array.type), array
        self._filled.update(filled)
        self._backlog.add(batch.num_rows, filled)


def _wider(one: pa.DataType, other: pa.DataType) -> pa.DataType:
    schemas = [pa.schema({"": one}), pa.schema({"": other})]
    try:
        return pa.unify_schemas(schemas, promote_options="permissive").types[0]
    except pa.ArrowException:
        return pa.string()
