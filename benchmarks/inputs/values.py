"""What all the messages are made with."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from random import Random
from string import ascii_uppercase
from typing import Any

import msgspec

Record = dict[str, Any]

UNKNOWN = "Remark"
"""The name of an element or member that no schema here has."""

to_json = msgspec.json.Encoder(decimal_format="number").encode


def json_array(items: Iterable[Record]) -> Iterator[bytes]:
    yield b"["
    for index, item in enumerate(items):
        yield (b"," if index else b"") + to_json(item)
    yield b"]"


def random_name(random: Random) -> str:
    return "".join(random.choices(ascii_uppercase, k=random.randint(4, 8)))


def rounded(value: float, places: int) -> Decimal:
    return Decimal(f"{value:z.{places}f}")


def utc_text(moment: datetime) -> str:
    return f"{moment:%Y-%m-%dT%H:%M:%SZ}"
