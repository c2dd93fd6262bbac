"""CSV and TSV files."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from ..cell_text import from_csv
from ..errors import InvalidMessage
from .grid import NO_BREAK_SPACE, ROWS_IN_A_SHEET, Grid, Line, refusal, too_many_rows

_DELIMITERS = ",;\t|"
_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_ROWS_TO_TELL = 100
_BYTE_ORDER_MARK = "\ufeff"
_END_OF_FILE = "\x1a"


def read_delimited(
    name: str, data: bytes, encoding: str | None, is_heading: Callable[[object], bool]
) -> Grid:
    """The delimiter is named by a first line `sep=;`, or else sets most headings apart."""
    text = _decoded(name, data, encoding).lstrip(_BYTE_ORDER_MARK).removesuffix(_END_OF_FILE)
    text = text.replace(NO_BREAK_SPACE, " ")

    def most_headings(delimiter: str) -> int:
        counts = [0]
        with suppress(InvalidMessage):
            for _, cells in islice(_lines(name, text, delimiter), _ROWS_TO_TELL):
                counts.append(sum(map(is_heading, cells)))
        return max(counts)

    if declared := _DECLARED_DELIMITER.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=most_headings)
    return Grid(name, list(_lines(name, text, delimiter)), delimiter)


def _decoded(name: str, data: bytes, encoding: str | None) -> str:
    """A byte-order mark, or the zero bytes of UTF-16, outrank `encoding`."""
    shown = json.detect_encoding(data)
    if shown != "utf-8":
        encoding = shown
    elif encoding is None:
        # With even one character in UTF-8, the file is damaged or mixed, and not Windows-1252.
        encoding = "cp1252" if data.decode("utf-8", "ignore").isascii() else "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        why = f"is not valid {encoding}; save the file as UTF-8, or set encoding"
        raise refusal(f"{name}, line {line}", why) from None
    if "\0" in text:
        raise refusal(name, "is neither text nor an .xlsx workbook")
    return text


def _lines(name: str, text: str, delimiter: str) -> Iterator[Line]:
    source = io.StringIO(text, newline="")
    # Strict, or a quote that is never closed would take in all the rows after it.
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    has_escapes = "'" in text or "_x" in text
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if number > ROWS_IN_A_SHEET:
                raise too_many_rows(name)
            cells = map(str.strip, row)
            line: list[object] = list(map(from_csv, cells) if has_escapes else cells)
            if any(line):
                yield number, line
    except csv.Error as error:
        why = f"is not valid CSV ({error}); look for a quotation mark that is not closed or doubled"
        raise refusal(f"{name}, row {number + 1}", why) from None
