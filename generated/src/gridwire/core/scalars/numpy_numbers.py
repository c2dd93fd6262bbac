"""NumPy's numbers as Python's. NumPy itself is never imported."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import Any


def from_numpy(value: Any) -> object:
    """A NumPy number or boolean as Python's own. Anything else is returned as it is.

    A float has the digits that it prints: `float32(150.1)` is 150.1, not 150.10000610351562.
    One with more digits than Python's float holds is returned as it is, and so refused.
    """
    if type(value).__module__ != "numpy" or getattr(value, "shape", None) != ():
        return value
    if value.dtype.kind in "biu" or value.dtype == "float64":
        return value.item()
    if value.dtype.kind != "f":
        return value
    text = str(value)
    number = float(text)
    # Print options can shorten the text.
    is_exact = value.dtype.type(text) == value and Decimal(repr(number)) == Decimal(text)
    return number if is_exact or math.isnan(number) else value
