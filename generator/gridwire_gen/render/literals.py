"""The only way for a schema's text into generated files: as text, never as code."""

from __future__ import annotations

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal

from .. import ir

LINE_LENGTH = 100

# GitHub links addresses, @names and #numbers anywhere but in a code span.
_LINKED = re.compile(r"www\.|://|@|#\d", re.IGNORECASE)
_MARKUP = re.compile(r"[\\`*\[<&~$#]|(?<![^\W_])_|_(?![^\W_])|:(?=[\w+-]+:)")
_BLOCK_START = re.compile(r"^(?=[-+=>])|^\d+(?=[.)](?: |$))")
# Controls, and marks that hide text or turn it round. Listed, as Pythons differ in their Unicode.
_INVISIBLE = re.compile(
    r"[\0-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u206f\ud800-\udfff\ufeff"
    r"\U000e0000-\U000e007f]"
)


def string(text: str) -> str:
    if "\\" in text and re.fullmatch(r"[ !#-~]*", text) and not text.endswith("\\"):
        return f'r"{text}"'
    return '"' + _escaped(text).replace('"', '\\"') + '"'


def _escaped(text: str) -> str:
    if text.isascii() and text.isprintable():
        return text.replace("\\", "\\\\")
    return "".join(c if _is_plain(c) else c.encode("unicode_escape").decode() for c in text)


def _is_plain(character: str) -> bool:
    # By Unicode 3.2, the one table that every version of Python agrees on.
    category = unicodedata.ucd_3_2_0.category(character)
    return character == " " or (character != "\\" and category[0] not in "CZ")


def docstring(text: str, indent: int = 4) -> str:
    """Paragraphs are wrapped anew. A list or an indented block keeps its lines."""
    width = LINE_LENGTH - indent - len('""""""')
    lines: list[str] = []
    for paragraph in re.split(r"\n\s*\n", text.strip()):
        for item in re.split(r"\n(?=\s*[-*|] |\s{2,}\S)", paragraph):
            margin = " " * (len(item) - len(item.lstrip(" ")))
            body = _escaped(" ".join(item.split()))
            body = re.sub(r'"(?="")', r'\\"', body)
            lines += textwrap.wrap(
                body,
                width,
                initial_indent=margin,
                subsequent_indent=margin * 2,
                break_long_words=False,
                break_on_hyphens=False,
            )
        lines.append("")
    if len(lines) <= 2:
        return '"""' + re.sub(r'"$', '" ', "".join(lines)) + '"""'
    return textwrap.indent('"""' + "\n".join(lines) + '"""', " " * indent).lstrip()


def number(value: Decimal) -> str:
    return f'Decimal("{value:f}")' if value.is_finite() else f'Decimal("{value}")'


def scalar_literal(kind: ir.Kind, text: str) -> str:
    """A text, a boolean or a number on the wire, in Python."""
    match kind:
        case ir.Kind.TEXT | ir.Kind.QNAME:
            return string(text)
        case ir.Kind.BOOLEAN:
            return str({"true": True, "1": True, "false": False, "0": False}[text.strip()])
        case ir.Kind.INTEGER:
            return str(int(Decimal(text)))
        case ir.Kind.DECIMAL:
            return number(Decimal(text))
        case ir.Kind.FLOAT:
            value = float(Decimal(text))
            return repr(value) if math.isfinite(value) else f'float("{value}")'
    raise ValueError("no literal for this type")


def call(function: str, *arguments: str, **options: str | None) -> str:
    """Options that are None are left out."""
    given = [f"{name}={value}" for name, value in options.items() if value is not None]
    return f"{function}({', '.join([*arguments, *given])})"


def tuple_of(items: Iterable[str]) -> str | None:
    """None if there are none, for `call` to leave out."""
    listed = list(items)
    return f"({', '.join(listed)}{',' if len(listed) == 1 else ''})" if listed else None


def dict_of(items: Mapping[str, str]) -> str:
    return "{" + ", ".join(f"{string(key)}: {value}" for key, value in items.items()) + "}"


def strings(texts: Iterable[str]) -> str | None:
    return tuple_of(map(string, texts))


def optional(text: str | None, usual: str = "") -> str | None:
    """None if the runtime would assume it anyway, for `call` to leave out."""
    return None if text is None or text == usual else string(text)


def count(value: int | None, usual: int | None = None) -> str | None:
    return None if value == usual else str(value)


def flag(value: object) -> str | None:
    return "True" if value else None


def markdown(text: str) -> str:
    """Prose for one line, in which no markup takes effect."""
    words = [
        code_span(word) if _LINKED.search(word) else _MARKUP.sub(r"\\\g<0>", _visible(word))
        for word in re.split("([ <])", " ".join(text.split()))
    ]
    return _BLOCK_START.sub(r"\g<0>\\", "".join(words))


def code_span(text: str) -> str:
    """A pattern or a value, with each of its spaces."""
    text = _visible(text)
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    # A renderer takes one space off each end.
    margin = " " if text.strip(" ") and text != text.strip(" `") else ""
    return f"{fence}{margin}{text}{margin}{fence}" if text else ""


def code_block(code: str, language: str = "python") -> str:
    """Code in a fence that nothing within it can close."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
    return "\n".join([f"{fence}{language}", *map(_visible, code.split("\n")), fence])


def cell(markup: str) -> str:
    """In a table, `|` ends the cell even within a code span."""
    return markup.replace("|", "\\|")


def _visible(text: str) -> str:
    return _INVISIBLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
