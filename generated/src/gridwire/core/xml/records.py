"""The reader and the writer of each complex type. Each is compiled when it is first used."""

from __future__ import annotations

from typing import Any

from ..place import Place
from .elements import Reader, Schema, Writer
from .members import Record
from .parsing import Node
from .reader import compile_reader
from .writer import compile_writer


class RecordCodec:
    def __init__(self, record: Record, schema: Schema, *, is_deep: bool) -> None:
        self._is_deep = is_deep
        self._record = record
        self._schema = schema
        self.read: Reader = self._first_read
        self.write: Writer = self._first_write

    def _first_read(self, node: Node, at: Place) -> Any:
        self.read = compile_reader(self._record, self._schema, is_deep=self._is_deep)
        return self.read(node, at)

    def _first_write(self, value: object, at: Place, tag: str) -> str:
        self.write = compile_writer(self._record, self._schema)
        return self.write(value, at, tag)
