"""A result as a table: the API's own where it has one, and otherwise by the result's shape."""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec

from ...errors import Error
from ...rows import results
from ...rows.dicts import as_rows
from ...rows.flattening import is_model
from ...rows.table import Row, Table, TooSparse, stacked
from .api import Api


def rows_of(api: Api, result: object) -> list[Row]:
    return as_rows(table_of(api, result, is_receipt=True), exact=True)


def table_of(
    api: Api, result: object, kind: type | None = None, *, is_receipt: bool = False
) -> Table:
    """A result as a table. `kind` is the items' model, which gives an empty table its columns."""
    parts = result if isinstance(result, list) else [result]
    if api.module.rows is not results.rows and all(is_model(type(part)) for part in parts):
        try:
            return _own_table(api, result, kind)
        except TooSparse:
            raise
        except Error:
            pass  # It refuses what it was not written for, such as a receipt.
        if len(parts) > 1:
            return stacked([table_of(api, [part]) for part in parts])
    return results.table_of(result, kind, is_receipt=is_receipt)


def _own_table(api: Api, result: object, kind: type | None) -> Table:
    name = f"{api.module.__name__}.handwritten.rows"
    own = find_spec(name) and getattr(import_module(name), "table_of", None)
    return own(result, kind) if own else Table.of_dicts(list(api.module.rows(result)))
