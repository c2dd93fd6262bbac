"""What msgspec lets pass: deep nesting, long integers, and two members of one name.

Each has a quick test on the bytes. The slow reading that names the fault runs only on suspicion.
"""

from __future__ import annotations

import json
from itertools import accumulate
from typing import NoReturn

import msgspec

from ..errors import invalid
from ..limits import LIMITS, too_deep
from ..place import quoted
from ..scalars.numbers import bounded_decimal

_STEPS = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_NO_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_ENCODER = msgspec.json.Encoder()


def check_nesting(data: bytes, outer: int = 0) -> None:
    """`outer` counts the levels around `data`, which need not be complete."""
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = data.translate(None, _NO_STRUCTURE).replace(b'""', b"")
    brackets = b"".join(marks.split(b'"')[::2])
    if max(accumulate(map(_STEPS.__getitem__, brackets), initial=outer)) > LIMITS.nesting:
        raise too_deep()


def check_parsed(data: bytes, parsed: object) -> None:
    """Refuse `data` if it has a number that is too long, or a member that `parsed` lacks."""
    if _has_long_number(data) or _may_repeat(data, parsed):
        explain(data)


def _has_long_number(data: bytes) -> bool:
    # A look at one byte in 32 settles nearly every message.
    return all(
        b"0" * ((LIMITS.digits + 1) // stride) in data[::stride].translate(_AS_ZEROS)
        for stride in (32, 1)
    )


def _may_repeat(data: bytes, parsed: object) -> bool:
    """A member that was overwritten is a colon less, unless an escaped one makes up for it."""
    return b"\\u003" in data or data.count(b":") != _ENCODER.encode(parsed).count(b":")


def explain(data: bytes) -> None:
    """A second, slower reading, which knows lines and sees every member and digit."""
    try:
        json.loads(
            data.decode(),
            parse_int=bounded_decimal,
            parse_float=bounded_decimal,
            parse_constant=_refuse_constant,
            object_pairs_hook=_refuse_repeats,
        )
    except UnicodeDecodeError as error:
        raise invalid(f"the message is not valid UTF-8, and names no charset: {error}") from None
    except json.JSONDecodeError as error:
        is_comment = error.doc.startswith(("//", "/*", "#"), error.pos)
        cause = "JSON has no comments" if is_comment else error.msg
        place = f"line {error.lineno}, column {error.colno}"
        raise invalid(f"the message is not valid JSON: {cause} ({place})") from None


def _refuse_constant(name: str) -> NoReturn:
    raise invalid(f"the message is not valid JSON: {name} is not a number that JSON has")


def _refuse_repeats(members: list[tuple[str, object]]) -> None:
    seen: set[str] = set()
    for name, _ in members:
        if name in seen:
            among = ", ".join(quoted(other) for other, _ in members[:4])
            raise invalid(f"the object that begins {among} has the member {quoted(name)} twice")
        seen.add(name)
