"""What writers hand to msgspec: besides plain nodes, structs for objects and bytes for batches."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

import msgspec
from msgspec import UNSET

from ..codec.place import Place, check_of

BATCH = 32
"""How many items of an array are packed together."""


def object_maker(names: Sequence[str]) -> Callable[..., object]:
    """Makes a struct class that takes a node or `UNSET` for each name. A dict is far slower."""
    fields = {f"member_{index}": name for index, name in enumerate(names)}
    try:
        return msgspec.defstruct("Object", list(fields), rename=fields, gc=False)
    except ValueError:  # It takes no name that JSON would escape.
        return lambda *nodes: _present(names, nodes)


def members_of(node: object) -> dict[str, Any] | None:
    """A written object as a dict. None if the node is no object."""
    if isinstance(node, msgspec.Struct):
        return _present(node.__struct_encode_fields__, msgspec.structs.astuple(node))
    return node if isinstance(node, dict) else None


def _present(names: Sequence[str], nodes: Sequence[object]) -> dict[str, object]:
    return {name: node for name, node in zip(names, nodes, strict=True) if node is not UNSET}


def pack(nodes: list[object], at: Place) -> None:
    """Turn the last batch of objects or arrays into bytes, so that their parts do not pile up."""
    if isinstance(nodes[-1], msgspec.Struct | dict | list) and not check_of(at).faults:
        text = msgspec.json.encode(nodes[-BATCH:])
        nodes[-BATCH:] = [msgspec.Raw(memoryview(text)[1:-1])]


def as_read(node: object, fraction: Callable[[str], object] = Decimal) -> Any:
    """A written node as a reader would get it. None if a fault left a gap in it."""
    try:
        return _decoder(float_hook=fraction).decode(msgspec.json.encode(node))
    except (msgspec.DecodeError, UnicodeError, TypeError):
        return None


_decoder = cache(msgspec.json.Decoder)
