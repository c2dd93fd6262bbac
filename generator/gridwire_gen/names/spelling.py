"""How a name on the wire is spelled in Python. Each result depends on that name alone."""

from __future__ import annotations

import hashlib
import keyword
import re
import unicodedata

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


def words(text: str) -> list[str]:
    decomposed = unicodedata.normalize("NFKD", text)
    # Unicode 3.2 is the one table that every version of Python agrees on.
    letters = "".join(
        c if unicodedata.ucd_3_2_0.category(c)[0] in "LN" and f"a{c}".isidentifier() else " "
        for c in decomposed
        if not unicodedata.combining(c)
    )
    return _WORD.findall(unicodedata.normalize("NFKC", letters))


def snake(text: str) -> str:
    return _identifier("_".join(word.lower() for word in words(text)), "value", "_")


def pascal(*texts: str) -> str:
    spelled = [w if w[0].isdigit() else w.capitalize() for text in texts for w in words(text)]
    return _identifier("".join(spelled), "Type", "")


def constant(value: str) -> str:
    """An enumeration's member. Symbols become words, so that `P<C` is not `P=C`."""
    spoken = _SYMBOL.sub(lambda found: f" {_SYMBOLS.get(found[0], 'MINUS')} ", value)
    return _identifier("_".join(words(spoken)).upper() if value else "EMPTY", "VALUE", "_")


def _identifier(name: str, filler: str, joint: str) -> str:
    name = unicodedata.normalize("NFKC", name)
    if not name.isidentifier():
        name = f"{filler}{joint}{name}".removesuffix("_")
    return f"{name}_" if keyword.iskeyword(name) else name


def digest(text: str) -> str:
    """Sets apart names that Python would spell alike."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:4]
