"""A result as rows: the API's own where it has them, and otherwise by the result's shape."""

from __future__ import annotations

from dataclasses import fields

from ...errors import Error
from ...model import JsonModel, XmlModel
from ...rows import Row, TooSparse, columns, exactly, plain
from .api import Api


def rows_of(api: Api, result: object) -> list[Row]:
    if result is None:
        return []
    parts = result if isinstance(result, list) else [result]
    with exactly():
        if hasattr(api.module, "rows") and all(isinstance(p, XmlModel | JsonModel) for p in parts):
            try:
                return list(api.module.rows(result))
            except TooSparse:
                raise
            except Error:
                pass  # It refuses what it was not written for, such as a receipt.
            if isinstance(result, list) and len(parts) > 1:
                return [row for part in parts for row in rows_of(api, [part])]
        if isinstance(result, XmlModel | JsonModel):
            return _entries(result, api.long_list(type(result)) or _only_list(result))
        return [_row(part, "value") for part in parts]


def _only_list(model: XmlModel | JsonModel) -> str | None:
    lists = [m.name for m in fields(model) if isinstance(getattr(model, m.name), list)]
    lists = [name for name in lists if getattr(model, name)] or lists
    return lists[0] if len(lists) == 1 else None


def _entries(model: XmlModel | JsonModel, name: str | None) -> list[Row]:
    """A row for each item of the list, which repeats the rest of the message."""
    if name is None:
        return [columns(model)]
    own = columns(model, skip=[name])
    rows = [_row(item, name) for item in getattr(model, name) or []]
    rows = [_joined(own, name, row) for row in rows]
    return rows or [own] * any(value is not None for value in own.values())


def _joined(own: Row, name: str, item: Row) -> Row:
    """A column of the item that the message has too is `name_key`, or failing that `name.key`."""
    row = own.copy()
    for key, value in item.items():
        if key in own:
            longer = f"{name}_{key}"
            key = f"{name}.{key}" if longer in own or longer in item else longer
        row[key] = value
    return row


def _row(value: object, name: str) -> Row:
    if isinstance(value, XmlModel | JsonModel):
        return columns(value)
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return {name: plain(value)}
