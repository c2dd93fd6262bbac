"""`wrapped` in api.toml: each result comes inside one member that is named after its schema."""

from __future__ import annotations

from collections.abc import Iterable

from .document import Object
from .endpoints import Endpoint
from .media_types import is_json
from .references import followed, is_reference, name_in


def wrap_replies(document: Object, endpoints: Iterable[Endpoint]) -> None:
    for endpoint in endpoints:
        responses = endpoint.item[endpoint.method].get("responses", {})
        for status in [s for s in responses if s.startswith("2")] or responses.keys() & {"default"}:
            content = followed(document, responses[status]).get("content", {})
            for media_type, holder in content.items():
                schema = holder.get("schema")
                if (is_json(media_type) or "*" in media_type) and is_reference(schema):
                    name = name_in(schema["$ref"])
                    members = Object(schema.position, [(name, schema)])
                    wrapper = {"type": "object", "required": [name], "properties": members}
                    holder["schema"] = Object(schema.position, wrapper.items())
