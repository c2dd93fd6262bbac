"""Text files: their characters, and the cells of those that are CSV or TSV."""

from __future__ import annotations

import csv
import io
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ..errors import InvalidMessage, UsageError
from .cell_text import from_csv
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
    text = text_in(name, data, encoding).replace(NO_BREAK_SPACE, " ")
    declared = _DECLARED_DELIMITER.match(text)
    source = io.StringIO(text[declared.end() :] if declared else text, newline="")
    has_escapes = "'" in text or "_x" in text

    def most_headings(delimiter: str) -> int:
        counts = [0]
        with suppress(InvalidMessage):
            for _, cells in islice(_lines(name, source, delimiter, has_escapes), _ROWS_TO_TELL):
                counts.append(sum(map(is_heading, cells)))
        return max(counts)

    delimiter = declared[1] if declared else max(_DELIMITERS, key=most_headings)
    return Grid(name, list(_lines(name, source, delimiter, has_escapes)), delimiter)


def text_in(name: str, data: bytes, encoding: str | None = None) -> str:
    """The text of a user's file, be it in UTF-8, Windows-1252 or UTF-16 with its mark."""
    from ftfy import guess_bytes  # Slow to import, and most programs read no such file.

    try:
        text, guessed = (data.decode(encoding), "") if encoding else guess_bytes(data)
    except UnicodeError:
        raise refusal(name, f"is not valid {encoding or 'UTF-16'}; save it as UTF-8") from None
    # Either reading would garble some of its names.
    if guessed and not guessed.startswith("utf") and not data.decode(errors="ignore").isascii():
        raise refusal(name, "is partly in UTF-8 and partly not; save all of it as UTF-8")
    if "\0" in text:
        raise refusal(name, "is not plain text; if it is meant to be, save it as UTF-8")
    return text.lstrip(_BYTE_ORDER_MARK).removesuffix(_END_OF_FILE)


def toml_in(name: str, data: bytes, version: int) -> dict[str, Any]:
    """The settings in a user's file, without the version of its format."""
    text = re.sub(r"\r\n?", "\n", text_in(name, data))
    try:
        document = tomllib.loads(text)
    except ValueError as error:
        raise UsageError(f"{name} is not TOML: {error}") from None
    if (stated := document.pop("version", version)) != version:
        raise UsageError(f"{name} has version {stated!r}, and this release reads {version}")
    return document


def _lines(name: str, source: io.StringIO, delimiter: str, has_escapes: bool) -> Iterator[Line]:
    source.seek(0)
    # Strict, or a quote that is never closed would take in all the rows after it.
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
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
