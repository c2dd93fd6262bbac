"""One schema's keywords, as datamodel-code-generator parses them for all versions of OpenAPI."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from datamodel_code_generator.parser.jsonschema import JsonSchemaObject
from pydantic import ValidationError

from ...ir import DEPRECATED
from .document import Object
from .references import name_in
from .vocabulary import LIMITS, MARKS, NUMBERS, SUBSCHEMAS

EXAMPLES = "x-gridwire-examples"
"""Where a checked document has the examples of a simple value."""

# The parser takes numbers through floats, so their digits are read from the source.
_PARSED = LIMITS - {*SUBSCHEMAS, *NUMBERS, "$ref"} | {*MARKS, "title", "description"}
_IMPLIED_TYPES = {
    "object": (
        *("properties", "required", "additionalProperties", "unevaluatedProperties"),
        *("minProperties", "maxProperties"),
    ),
    "array": ("items", "minItems", "maxItems", "uniqueItems"),
    "string": ("pattern", "minLength", "maxLength"),
    "number": NUMBERS,
}


@dataclass(frozen=True)
class Place:
    """Where a schema stands: the key and the name that a type made from it gets."""

    key: str
    words: tuple[str, ...]

    def below(self, word: str, step: str | None = None) -> Place:
        return Place(f"{self.key}/{step or word}", (*self.words, word))


@dataclass(frozen=True)
class Schema:
    """One schema object, without what its `$ref` or `allOf` add."""

    source: Object
    keywords: JsonSchemaObject
    place: Place

    @classmethod
    def of(cls, node: Object, place: Place) -> Schema:
        own = {key: value for key, value in node.items() if key in _PARSED}
        try:
            return cls(node, JsonSchemaObject.model_validate(own), place)
        except ValidationError as error:
            first = error.errors()[0]
            keyword = str(first["loc"][0]) if first["loc"] else ""
            raise node.error(keyword, f"{keyword}: {first['msg']}") from None

    @property
    def target(self) -> str | None:
        """The component that it refers to."""
        reference: str | None = self.source.get("$ref")
        return reference and name_in(reference)

    @property
    def properties(self) -> Object:
        return self.source.get("properties") or Object(self.source.position)

    def has(self, *keywords: str) -> bool:
        """Whether it has any of these."""
        return any(keyword in self.source for keyword in keywords)

    def says_more_than(self, *keywords: str) -> bool:
        """Whether it limits values other than by these keywords, its `$ref` and its `allOf`."""
        passive = ("$ref", "allOf", *keywords)
        return any(key in LIMITS and key not in passive for key in self.source)

    @property
    def doc(self) -> str:
        return documented(self.source, self.keywords.description or self.keywords.title)

    @property
    def types(self) -> list[str] | None:
        declared = self.keywords.type
        return [declared] if isinstance(declared, str) else declared

    @property
    def implied_types(self) -> list[str]:
        return [name for name, keywords in _IMPLIED_TYPES.items() if self.has(*keywords)]

    @property
    def values(self) -> list[Any] | None:
        return [self.source["const"]] if "const" in self.source else self.source.get("enum")

    def number(self, keyword: str) -> Decimal | None:
        """A bound in 3.1's form: in 3.0, `exclusiveMinimum: true` changes what `minimum` means."""
        inclusive = keyword.removeprefix("exclusive").lower()
        if self.source.get(f"exclusive{inclusive.capitalize()}") is True:
            value = None if keyword == inclusive else self.source.get(inclusive)
        else:
            value = self.source.get(keyword)
        return None if value is None or isinstance(value, bool) else Decimal(value)


def wire_text(value: object) -> str | None:
    """A JSON scalar as text."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Decimal):
        return format(value, "f")
    return str(value) if isinstance(value, int | str) else None


def documented(node: Object, *paragraphs: str | None) -> str:
    notice = DEPRECATED if node.get("deprecated") else None
    return "\n\n".join(text.strip() for text in (*paragraphs, notice) if text).strip()
