"""The parts of a workbook, within the limits."""

from __future__ import annotations

import io
import re
from collections import Counter
from itertools import pairwise
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from ..limits import LIMITS
from .grid import refusal, too_large

_ROW_OR_TEXT = re.compile(rb"<(?:\w+:)?(?:row|si)[\s>/]")
_BYTES_FOR_A_ROW_OR_TEXT = 48
_MOST_SETTINGS = 250_000
"""Excel allows about 65,000 styles, of a few elements each."""
_RANGES_FOR_A_SETTING = 8
_MOST_OPENINGS = 8


class Archive(ZipFile):
    """Weighs a part when openpyxl asks for it, so a picture or a pivot table costs nothing."""

    def __init__(self, name: str, data: bytes) -> None:
        super().__init__(io.BytesIO(data))
        self._name = name
        self._parts: dict[str, bytes] = {}
        self._openings = Counter[str]()
        self._settings = 0
        if sum(part.file_size for part in self.infolist()) > LIMITS.table_bytes:
            raise too_large(name, "unpacks to")
        if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in self.infolist()):
            raise refusal(name, "is compressed in a way that no workbook is")

    def open(self, name: Any, *_: Any, **__: Any) -> IO[bytes]:
        self._openings[name] += 1
        if self._openings[name] > _MOST_OPENINGS:
            raise refusal(self._name, "is damaged: several sheets share one part")
        if name not in self._parts:
            with super().open(name) as packed:  # No part outgrows the size that it states.
                self._parts[name] = packed.read(self.getinfo(name).file_size)
            self._weigh(self._parts[name])
        return io.BytesIO(self._parts[name])

    def _weigh(self, xml: bytes) -> None:
        """openpyxl takes rows and texts one by one, and makes objects of all else at once."""
        starts = [0, *(found.start() for found in _ROW_OR_TEXT.finditer(xml)), len(xml)]
        if len(starts) > (most := LIMITS.table_bytes // _BYTES_FOR_A_ROW_OR_TEXT):
            raise too_large(self._name, f"has more than {most:,} rows or texts, which would take")
        longest = max(pairwise(starts), key=lambda span: span[1] - span[0])
        elements = xml.count(b"<", *longest) - xml.count(b"</", *longest)
        self._settings += max(elements, xml.count(b" ", *longest) // _RANGES_FOR_A_SETTING)
        if self._settings > _MOST_SETTINGS:
            why = f"has more than the limit of {_MOST_SETTINGS:,} styles, names and other settings"
            raise refusal(self._name, f"{why}: copy the table into a new workbook")
