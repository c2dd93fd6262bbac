"""The fields of a URL-encoded or multipart form. Each is a parameter that travels in the body."""

from __future__ import annotations

from collections.abc import Sequence

from ... import ir
from .document import Object
from .flaws import Flaws
from .keywords import Schema
from .media_types import MULTIPART, essence, is_json
from .parts import Parts, default_of, doc_of, is_binary, json_types, required_names
from .schemas import Schemas, as_argument
from .swagger import STYLE
from .vocabulary import CHOICES


def form_fields(
    schemas: Schemas, flaws: Flaws, schema: Schema, content: Object, media_type: str
) -> list[ir.Parameter]:
    """None at all if the schema is not an object with one fixed set of members."""
    parts = schemas.parts.of([schema])
    members = schemas.members(parts)
    required = set(required_names(parts))
    is_open = any(
        part.has(*CHOICES) or isinstance(part.source.get("additionalProperties"), Object)
        for part in parts
    )
    if is_open or not required <= members.keys():
        return []
    is_multipart = essence(media_type) == MULTIPART

    def field(name: str, found: Sequence[Schema]) -> ir.Parameter:
        type_: ir.Type | None = None
        own = schemas.parts.of(found)
        items = schemas.parts.of([i for part in own for i in schemas.parts.below(part, "items")])
        values = items if json_types(own) == ["array"] else own
        encoding = content.get("encoding", {}).get(name, {})
        part_type = encoding.get("contentType") or next(
            (p.source["contentMediaType"] for p in values if p.has("contentMediaType")), ""
        )
        style = encoding.get(STYLE) or encoding.get("style", "form")
        explode = encoding.get("explode", style == "form")
        if is_multipart and _is_file(schemas.parts, values, part_type):
            file = ir.Scalar(ir.Kind.TEXT, format="binary")
            style, explode = "file", values is items
            type_ = ir.ListOf(file) if explode else file
        elif encoding.keys() & {"style", "explode"}:
            part_type = ""  # OpenAPI says that a style outranks it.
        elif is_json(part_type) or {"object", "array"} & {*json_types(values)}:
            if _may_be_json(part_type):
                style = "json"
            else:
                flaws.problems.unsupported(f"{essence(part_type)} field", found[-1].source.position)
                text = ir.Scalar(ir.Kind.TEXT)
                type_ = ir.ListOf(text) if values is items else text
        return ir.Parameter(
            name=name,
            location="form",
            type=as_argument(type_ or schemas.member_type(name, found, schema.place)),
            required=name in required,
            style=style,
            explode=explode,
            position=found[-1].source.position,
            doc=doc_of(schemas.parts.of(found, follow=False)),
            default=default_of(own),
            # With a choice of types, the caller names one for each file.
            media_type="" if {",", "*"} & {*part_type} else part_type,
        )

    return [
        field(name, found)
        for name, found in members.items()
        if not any(part.keywords.readOnly for part in schemas.parts.of(found))
    ]


def _may_be_json(media_types: str) -> bool:
    saying_no_format = ("", "*/*", "application/*", "application/octet-stream", "text/plain")
    return any(is_json(t) or essence(t) in saying_no_format for t in media_types.split(","))


def _is_file(reader: Parts, parts: Sequence[Schema], media_type: str) -> bool:
    options = [o for part in parts for o in reader.of(reader.below(part, "anyOf"))]
    parts = [*parts, *options]
    if is_binary(parts):
        return True
    # OpenAPI 3.1 describes a file by its media type, or by saying nothing.
    is_marked = any("contentMediaType" in part.source for part in parts)
    is_encoded = any("contentEncoding" in part.source for part in parts)
    is_bare = not any(part.says_more_than() for part in parts)
    return (is_marked or is_bare) and not is_encoded and not is_json(media_type)
