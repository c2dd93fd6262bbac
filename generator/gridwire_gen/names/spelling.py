"""How a name on the wire is spelled in Python. Each result depends on that name alone."""

from __future__ import annotations

import hashlib
import keyword
import re
import unicodedata
from collections.abc import Container
from functools import lru_cache

LONGEST = 80

_WORD = re.compile(
    r"""
      [0-9]+(?:[A-Z]+(?![a-z]))?    # 24H
    | [A-Z]{2,}s(?![a-z])           # IDs
    | [A-Z]+(?![a-z])(?:[0-9]+(?![0-9]|[A-Z](?![a-z])))?
    | [A-Z]?[^\W_A-Z0-9]+(?:[0-9]+(?![0-9]|[A-Z](?![a-z])))?
    """,
    re.VERBOSE,
)
_SYMBOLS = {
    "<=": "LE", ">=": "GE", "!=": "NE", "<": "LT", ">": "GT", "=": "EQ", "!": "NOT",
    "+": "PLUS", "*": "STAR", "%": "PERCENT", "&": "AND", "#": "HASH", "@": "AT",
    "$": "DOLLAR", "€": "EURO", "£": "POUND", "°": "DEG", "?": "QUESTION", "~": "TILDE",
}  # fmt: skip
_SYMBOL = re.compile("|".join(map(re.escape, _SYMBOLS)) + r"|(?<!\w)-(?=\w)|-$")
_MARKS = {
    " ": "space", "_": "underscore", "-": "dash", ".": "dot", "/": "slash", "\\": "backslash",
    "(": "open", ")": "close",
}  # fmt: skip
_PIECE = re.compile(r"[^_]*_|[^_]+")
_CAPITALIZED = re.compile(r".[^A-Z]*")


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    decomposed = unicodedata.normalize("NFKD", text)
    # Unicode 3.2 is the one table that every version of Python agrees on.
    letters = "".join(
        c if unicodedata.ucd_3_2_0.category(c)[0] in "LN" and f"a{c}".isidentifier() else " "
        for c in decomposed
        if not unicodedata.combining(c)
    )
    return tuple(_WORD.findall(unicodedata.normalize("NFKC", letters)))


def snake(text: str) -> str:
    return _identifier("_".join(word.lower() for word in words(text)), "value", "_")


def pascal(*texts: str) -> str:
    spelled = [w if w[0].isdigit() else w.capitalize() for text in texts for w in words(text)]
    return _identifier("".join(spelled), "Type", "")


def constant(value: str) -> str:
    """An enumeration's member. Symbols become words, so that `P<C` is not `P=C`."""
    spoken = _SYMBOL.sub(lambda found: f" {_SYMBOLS.get(found[0], 'MINUS')} ", value)
    return _identifier("_".join(words(spoken)).upper() if value else "EMPTY", "VALUE", "_")


def variants(text: str) -> tuple[str, str, str]:
    """The text with words for what spelling drops: its case, its marks, and both in full."""
    marked = "".join(map(_spoken, unicodedata.normalize("NFKD", text)))
    parts = re.split(r"(\0.*?\0)", marked)
    cased = (p if "\0" in p else " ".join(f"{_case(w)} {w}" for w in words(p)) for p in parts)
    return f"{_case(text)} {text}", marked if len(parts) > 1 else f"plain {text}", "".join(cased)


def _spoken(character: str) -> str:
    """A mark's name stands between two NULs."""
    if character.isalnum():
        return character
    name = _MARKS.get(character) or _SYMBOLS.get(character)
    name = name or unicodedata.ucd_3_2_0.name(character, f"u{ord(character):x}")
    return "\0" + re.sub("COMBINING | ACCENT| SIGN", "", name).lower() + "\0"


def _case(text: str) -> str:
    if text.islower() or text.isupper():
        return "lower" if text.islower() else "upper"
    first = next((letter for letter in text if letter.islower() or letter.isupper()), "")
    return "title" if first.isupper() else "camel" if first else ""


def pieces_of(name: str) -> list[str]:
    """The words of a Python name, as they stand in it."""
    return (_PIECE if "_" in name.rstrip("_") else _CAPITALIZED).findall(name)


def shortened(name: str, longest: int = LONGEST, keep: Container[str] = ()) -> str:
    """A name without as many of the words in its middle as it takes, except those to `keep`."""
    if len(name) <= longest:
        return name
    pieces = pieces_of(name)
    while sum(map(len, pieces)) > longest:
        spare = [index for index in range(1, len(pieces) - 1) if pieces[index] not in keep]
        if not spare:
            break
        del pieces[spare[len(spare) // 2]]
    name = "".join(pieces)
    return name if len(name) <= longest else name[: longest - 20] + name[-20:]


def _identifier(name: str, filler: str, joint: str) -> str:
    name = unicodedata.normalize("NFKC", name)
    if not name.isidentifier():
        name = f"{filler}{joint}{name}".removesuffix("_")
    return f"{name}_" if keyword.iskeyword(name) else name


def digest(text: str) -> str:
    """Sets apart names that Python would spell alike."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:4]
