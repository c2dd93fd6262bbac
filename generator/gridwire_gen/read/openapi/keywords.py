"""One schema's keywords, as datamodel-code-generator parses them for both versions of OpenAPI."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from datamodel_code_generator.parser.jsonschema import JsonSchemaObject
from pydantic import ValidationError

from ...errors import InputError, Position
from ..sources import Sources
from .document import Object

_SUBSCHEMAS = (
    *("items", "properties", "additionalProperties", "unevaluatedProperties"),
    *("allOf", "anyOf", "oneOf"),
)
# The parser takes these through floats, so their digits are read from the source.
_NUMBERS = ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf")
_ANNOTATIONS = (
    *("title", "description", "default", "deprecated", "externalDocs", "xml", "$comment"),
    *("$schema", "nullable", "readOnly", "writeOnly", "contentMediaType", "summary"),
    "contentSchema",
)
_OTHERS = (
    *("$ref", "type", "format", "enum", "const", "required", "discriminator", "contentEncoding"),
    *("pattern", "minLength", "maxLength", "minItems", "maxItems", "uniqueItems"),
    *("minProperties", "maxProperties"),
)
_SUPPORTED = frozenset((*_SUBSCHEMAS, *_NUMBERS, *_ANNOTATIONS, *_OTHERS))
_IMPLIED_TYPES = {
    "object": ("properties", "required", "additionalProperties", "minProperties", "maxProperties"),
    "array": ("items", "minItems", "maxItems", "uniqueItems"),
    "string": ("pattern", "minLength", "maxLength"),
    "number": _NUMBERS,
}


@dataclass(frozen=True)
class Origin:
    """Where a schema stands: the key and the name that a type made from it gets."""

    key: str
    words: tuple[str, ...]

    def below(self, word: str, step: str | None = None) -> Origin:
        return Origin(f"{self.key}/{step or word}", (*self.words, word))


@dataclass(frozen=True)
class Schema:
    """One schema object, without what its `$ref` or `allOf` add."""

    source: Object
    keywords: JsonSchemaObject
    place: Origin

    @classmethod
    def of(cls, node: Any, place: Origin, holder: Position, sources: Sources) -> Schema:
        if node is True:
            node = Object(holder)
        if not isinstance(node, Object):
            raise InputError(
                holder, "a schema that allows nothing, or a list of them, is not supported"
            )
        for keyword in node:
            # An unknown keyword too: JSON Schema would pass over a misspelled limit.
            if keyword not in _SUPPORTED and not keyword.startswith("x-"):
                sources.unsupported(keyword, node.position_of(keyword))
        own = {k: v for k, v in node.items() if k in (*_ANNOTATIONS, *_OTHERS)}
        try:
            return cls(node, JsonSchemaObject.model_validate(own), place)
        except ValidationError as error:
            first = error.errors()[0]
            keyword = str(first["loc"][0]) if first["loc"] else ""
            raise InputError(node.position_of(keyword), f"{keyword}: {first['msg']}") from None

    @property
    def target(self) -> str | None:
        """The component that it refers to."""
        reference: str | None = self.source.get("$ref")
        return reference and reference.rpartition("/")[2]

    def says_more_than(self, *keywords: str) -> bool:
        """Whether it limits values other than by these keywords, its `$ref` and its `allOf`."""
        passive = (*_ANNOTATIONS, "$ref", "allOf", *keywords)
        return any(key in _SUPPORTED and key not in passive for key in self.source)

    @property
    def doc(self) -> str:
        return documented(self.source, self.keywords.description or self.keywords.title)

    @property
    def types(self) -> list[str] | None:
        declared = self.keywords.type
        return [declared] if isinstance(declared, str) else declared

    @property
    def implied_types(self) -> list[str]:
        return [
            name for name, keys in _IMPLIED_TYPES.items() if any(k in self.source for k in keys)
        ]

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
    notice = "Deprecated." if node.get("deprecated") else None
    return "\n\n".join(text.strip() for text in (*paragraphs, notice) if text).strip()
