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
    """Prose for one line or table cell, in which no tag, link or image takes effect."""
    return re.sub(r"([<|\[])", r"\\\1", " ".join(text.replace("\\", "\\\\").split()))


def code_span(text: str) -> str:
    text = " ".join(text.split()).replace("|", "\\|")
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}" if "`" in text or not text else f"`{text}`"
