"""The fields of a URL-encoded or multipart form. Each is a parameter that travels in the body."""

from __future__ import annotations

from collections.abc import Sequence

from ... import ir
from .document import Object
from .keywords import Origin, Schema
from .media_types import MULTIPART, essence, is_json
from .parts import Parts, json_types
from .schemas import Schemas, as_argument, default_of, doc_of


def form_fields(
    schemas: Schemas, schema: Schema, content: Object, media_type: str
) -> list[ir.Parameter]:
    """None at all if the schema is not an object with one fixed set of members."""
    parts = schemas.parts.of([schema])
    members = schemas.members(parts)
    required = {name for part in parts for name in part.keywords.required}
    is_open = any(
        part.source.keys() & {"oneOf", "anyOf"}
        or isinstance(part.source.get("additionalProperties"), Object)
        for part in parts
    )
    if is_open or not required <= members.keys():
        return []
    return [
        _field(
            schemas,
            name,
            found,
            schema.place,
            content.get("encoding", {}).get(name, {}),
            required=name in required,
            is_multipart=essence(media_type) == MULTIPART,
        )
        for name, found in members.items()
        if not any(part.keywords.readOnly for part in schemas.parts.of(found))
    ]


def _field(
    schemas: Schemas,
    name: str,
    found: Sequence[Schema],
    holder: Origin,
    encoding: Object,
    *,
    required: bool,
    is_multipart: bool,
) -> ir.Parameter:
    type_ = schemas.member_type(name, found, holder)
    parts = schemas.parts.of(found)
    items = schemas.parts.of([i for part in parts for i in schemas.parts.below(part, "items")])
    values = items if json_types(parts) == ["array"] else parts
    media_type = encoding.get("contentType") or next(
        (p.source["contentMediaType"] for p in values if "contentMediaType" in p.source), ""
    )
    style = encoding.get("style", "form")
    explode = encoding.get("explode", style == "form")
    if is_multipart and _is_file(schemas.parts, values, media_type):
        file = ir.Scalar(ir.Kind.TEXT, format="binary")
        style, explode = "file", values is items
        type_ = ir.ListOf(file) if explode else file
    elif not encoding.keys() & {"style", "explode"} and (
        is_json(media_type) or {"object", "array"} & {*json_types(values)}
    ):
        style = "json"
    return ir.Parameter(
        name=name,
        location="form",
        type=as_argument(type_),
        required=required,
        style=style,
        explode=explode,
        position=found[-1].source.position,
        doc=doc_of(schemas.parts.of(found, follow=False)),
        default=default_of(parts),
        # With a choice of types, the caller names one for each file.
        media_type="" if {",", "*"} & {*media_type} else media_type,
    )


def _is_file(reader: Parts, parts: Sequence[Schema], media_type: str) -> bool:
    options = [o for part in parts for o in reader.of(reader.below(part, "anyOf"))]
    parts = [*parts, *options]
    if any(part.keywords.format == "binary" for part in parts):
        return True
    # OpenAPI 3.1 describes a file by its media type, or by saying nothing.
    is_marked = any("contentMediaType" in part.source for part in parts)
    is_encoded = any("contentEncoding" in part.source for part in parts)
    is_bare = not any(part.says_more_than() for part in parts)
    return (is_marked or is_bare) and not is_encoded and not is_json(media_type)
