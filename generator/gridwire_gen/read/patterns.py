"""Regular expressions, from the schemas' dialects into Python's."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence

from .. import ir
from ..errors import InputError, Position

_REMEDY = "correct or remove it"

_ECMA_TOKEN = re.compile(r"\\[pP]\{\w+\}|\\k<\w+>|\(\?<(?![=!])|\[\^?\]|\[\^?|\\.|.", re.DOTALL)
_ECMA_SPACE = r"\t-\r \xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff"
_ECMA_OUTSIDE_CLASS = {
    "$": r"\Z",
    ".": r"[^\n\r\u2028\u2029]",
    "(?<": "(?P<",
    "[]": "(?!)",
    "[^]": r"[\s\S]",
    r"\s": f"[{_ECMA_SPACE}]",
    r"\S": f"[^{_ECMA_SPACE}]",
}
_ECMA_INSIDE_CLASS = {
    r"\s": _ECMA_SPACE,
    "[": r"\[",
    "[^": r"\[^",
    "&": r"\&",
    "|": r"\|",
    "~": r"\~",
}
# Python's \w and \s are other sets than XSD's; elementpath translates them only in a class.
_XSD_SHORTHAND = re.compile(r"\[(?:\\.|[^\]\\])*\]+|(\\[wWsS])|\\.", re.DOTALL)


def from_xsd(sources: Sequence[str], position: Position) -> ir.Pattern:
    """The patterns of one restriction, of which a value must match one."""
    source = "|".join(sources)
    bracketed = _XSD_SHORTHAND.sub(lambda m: f"[{m[1]}]" if m[1] else m[0], source)
    return _checked(source, _translated_xsd(bracketed, position), position)


def _translated_xsd(source: str, position: Position) -> str:
    from elementpath.regex import RegexError, translate_pattern  # slow to import

    try:
        return translate_pattern(
            source, back_references=False, lazy_quantifiers=False, anchors=False
        )
    except RegexError as error:
        raise InputError(position, f"the pattern {source} is not valid: {error}", _REMEDY) from None


def from_ecma(source: str, position: Position) -> ir.Pattern:
    parts = ["(?a)"]
    in_class = False
    for token in _ECMA_TOKEN.findall(source):
        if token.startswith((r"\p{", r"\P{")):
            members = _translated_xsd(f"[{token}]", position).partition("[")[2].rpartition("]")[0]
            parts.append(members if in_class else f"[{members}]")
        elif in_class:
            in_class = token == r"\]" or not token.endswith("]")
            parts.append(_ECMA_INSIDE_CLASS.get(token, "\\" + token if token[0] == "[" else token))
        elif token.startswith(r"\k<"):
            parts.append(f"(?P={token[3:-1]})")
        else:
            in_class = token in ("[", "[^")
            parts.append(_ECMA_OUTSIDE_CLASS.get(token, token))
    return _checked(source, "".join(parts), position)


def _checked(source: str, regex: str, position: Position) -> ir.Pattern:
    try:
        with warnings.catch_warnings(action="ignore"):
            re.compile(regex)
    except (re.error, OverflowError) as error:
        raise InputError(
            position, f"the pattern {source} cannot be used: {error}", _REMEDY
        ) from None
    return ir.Pattern(source, regex)


def meets(text: str, limits: ir.Scalar) -> bool:
    """Whether a text has the length and the patterns that `limits` asks for."""
    most = len(text) if limits.max_length is None else limits.max_length
    is_right_length = limits.min_length <= len(text) <= most
    return is_right_length and all(re.search(pattern.regex, text) for pattern in limits.patterns)


def escape_xsd(text: str) -> str:
    return re.sub(r"[\\|.?*+(){}\[\]]", r"\\\g<0>", text)
