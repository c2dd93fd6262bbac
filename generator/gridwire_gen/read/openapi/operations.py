"""Paths, parameters, bodies and security."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, Literal

from ... import ir
from ...errors import InputError
from ...inputs.config import ApiConfig
from ..sources import Sources
from .document import Object
from .http_terms import logins, reply_headers
from .keywords import Origin, documented
from .parts import json_types
from .schemas import Schemas, aliases_of, default_of, doc_of

_METHODS = ("get", "put", "post", "delete", "options", "head", "patch", "trace")
# OpenAPI says to pass over parameters with these names: the client itself sets them.
_OWN_HEADERS = ("accept", "content-type", "authorization")
_DEFAULT_STYLES = {"path": "simple", "header": "simple", "query": "form", "cookie": "form"}
_SCHEMES: dict[str, Literal["api key", "basic", "bearer", "oauth2"]] = {
    "apiKey": "api key",
    "basic": "basic",
    "bearer": "bearer",
    "oauth2": "oauth2",
    "openIdConnect": "oauth2",
}


class Operations:
    def __init__(
        self, document: Object, schemas: Schemas, sources: Sources, config: ApiConfig
    ) -> None:
        self._document = document
        self._schemas = schemas
        self._sources = sources
        self._config = config

    def read_all(self) -> tuple[ir.RestOperation, ...]:
        if self._document.get("webhooks"):
            self._sources.unsupported("webhooks", self._document.position_of("webhooks"))
        operations: dict[str, ir.RestOperation] = {}
        for path, item in self._document.get("paths", {}).items():
            for method in (key for key in item if key in _METHODS and path.startswith("/")):
                operation = self._operation(path, method, item)
                if operations.setdefault(operation.name, operation) is not operation:
                    raise InputError(
                        operation.position, f"two operations are called {operation.name}"
                    )
        return tuple(operations.values())

    def security(self) -> tuple[Literal["api key", "basic", "bearer", "oauth2"], ...]:
        kinds = set()
        for scheme in self._schemes():
            name = scheme["scheme"].lower() if scheme["type"] == "http" else scheme["type"]
            if name in _SCHEMES:
                kinds.add(_SCHEMES[name])
            elif name != "mutualTLS":
                self._sources.unsupported(f"{name} authentication", scheme.position)
        return tuple(sorted(kinds))

    def api_keys(self) -> tuple[str, ...]:
        keys = (scheme for scheme in self._schemes() if scheme["type"] == "apiKey")
        return tuple(sorted({f"{key['in']} {key['name']}" for key in keys}))

    def _schemes(self) -> Iterator[Object]:
        return map(self._followed, self._document["components"].get("securitySchemes", {}).values())

    def _followed(self, node: Object) -> Object:
        while "$ref" in node:
            _, _, kind, name = node["$ref"].split("/")
            node = self._document["components"][kind][name]
        return node

    def _place(self, node: Object, otherwise: Origin) -> Origin:
        """A shared parameter, body or response names its inline types after itself."""
        if "$ref" not in node:
            return otherwise
        _, _, kind, name = node["$ref"].split("/")
        return Origin(f"{kind} {name}", (name,))

    def _operation(self, path: str, method: str, item: Object) -> ir.RestOperation:
        node: Object = item[method]
        name = node.get("operationId") or method + re.sub(r"\{(.*?)\}", r"by/\1", path).replace(
            "/", " "
        )
        place = Origin(f"operation {name}", (name,))
        for holder in (item, node):
            if holder.get("servers"):
                self._sources.unsupported("servers of one path", holder.position_of("servers"))
        if node.get("callbacks"):
            self._sources.unsupported("callbacks", node.position_of("callbacks"))
        declared = [*item.get("parameters", []), *node.get("parameters", [])]
        parameters = {
            (p.location, p.name): p for p in (self._parameter(d, place) for d in declared)
        }
        request = node.get("requestBody", Object(node.position))
        responses = {s: r for s, r in node.get("responses", {}).items() if not s.startswith("x-")}
        first_success = min((s for s in responses if s.startswith("2")), default="default")
        replies = []
        for status, response in responses.items():
            word = "response" if status == first_success else f"{status} response"
            described = reply_headers(self._document, response)
            replies.append(ir.Reply(status, self._bodies(response, place.below(word)), described))
        headers = [
            h for r in responses.values() for h in self._followed(r).get("headers", {}).items()
        ]
        bodies = self._bodies(request, place.below("request"))
        return ir.RestOperation(
            name=name,
            path=path,
            position=item.position_of(method),
            doc=documented(node, node.get("summary"), node.get("description")),
            method=method.upper(),
            parameters=tuple(
                p
                for p in parameters.values()
                if p.location != "header" or p.name.lower() not in _OWN_HEADERS
            ),
            request=bodies,
            request_required=bool(bodies) and self._followed(request).get("required", False),
            replies=tuple(replies),
            header_aliases=tuple(
                {a: n for n, h in headers for a in aliases_of(self._followed(h))}.items()
            ),
            extensions=tuple(
                (k, v) for k, v in node.items() if k.startswith("x-") and isinstance(v, str)
            ),
            logins=logins(self._document, node),
        )

    def _parameter(self, reference: Object, operation: Origin) -> ir.Parameter:
        node = self._followed(reference)
        place = self._place(
            reference, operation.below(node["name"], f"{node['in']} {node['name']}")
        )
        style = node.get("style", _DEFAULT_STYLES[node["in"]])
        schema_node: Any = node.get("schema", True)
        for media_type, content in node.get("content", {}).items():
            if not _is_json(media_type):
                self._sources.unsupported(f"parameter as {media_type}", node.position)
            schema_node, style = content.get("schema", True), "json"
        schema = self._schemas.parts.schema(schema_node, place, node.position)
        type_ = self._schemas.type_of([schema], place)
        return ir.Parameter(
            name=node["name"],
            location=node["in"],
            type=type_.item if isinstance(type_, ir.Nullable) else type_,
            required=node.get("required", False),
            style=style,
            explode=node.get("explode", style == "form"),
            position=node.position,
            doc=documented(
                node, reference.get("description") or node.get("description") or doc_of([schema])
            ),
            default=default_of(self._schemas.parts.of([schema])),
        )

    def _bodies(self, reference: Object, place: Origin) -> tuple[ir.Body, ...]:
        place = self._place(reference, place)
        content = self._followed(reference).get("content", {})
        inline = [
            node["schema"]
            for node in content.values()
            if "$ref" not in _schema_of(node) and "schema" in node
        ]
        is_one_schema = all(schema == inline[0] for schema in inline)
        bodies: list[ir.Body] = []
        for media_type, node in content.items():
            if "/" not in media_type or not (media_type.isascii() and media_type.isprintable()):
                raise InputError(
                    content.position_of(media_type), f"{media_type!r} is not a media type"
                )
            below = place if is_one_schema else place.below(media_type.partition("/")[2])
            if (type_ := self._body_type(media_type, node, below, content)) is not None:
                # A variant never takes the place of a key that the schema spells out.
                variants = [v for v in self._variants(media_type) if v not in content]
                bodies += [ir.Body(variant, type_) for variant in (media_type, *variants)]
        return tuple({body.media_type: body for body in bodies}.values())

    def _body_type(
        self, media_type: str, node: Object, place: Origin, content: Object
    ) -> ir.Type | Literal["text", "bytes"] | None:
        """None for a body that is declared only to say that it is empty, or is waived for JSON."""
        schema = self._schemas.parts.schema(node.get("schema", True), place, node.position)
        parts = self._schemas.parts.of([schema])
        types = json_types(parts)
        is_binary = any(part.keywords.format == "binary" for part in parts)
        if types == ["string"] and any(part.keywords.maxLength == 0 for part in parts):
            return None
        is_structured = types != ["string"] and any(p.says_more_than() for p in parts)
        if not is_binary and (_is_json(media_type) or ("*" in media_type and is_structured)):
            return self._schemas.type_of([schema], place)
        if is_structured:
            self._sources.unsupported(f"{media_type} body", node.position)
            return None if any(map(_is_json, content)) else "bytes"
        return "text" if not is_binary and (types or media_type.startswith("text/")) else "bytes"

    def _variants(self, media_type: str) -> Iterator[str]:
        """The media type with each value that api.toml allows for its parameters."""
        variants = [media_type]
        for name, values in self._config.media_type_parameters.items():
            pattern = re.compile(rf"(;\s*{re.escape(name)}=)[^;]*")
            splits = [(v, pattern.search(v)) for v in variants]
            variants += [
                v[: m.end(1)] + value + v[m.end() :] for v, m in splits if m for value in values
            ]
        return iter(dict.fromkeys(variants))


def _schema_of(node: Object) -> dict[str, Any]:
    schema = node.get("schema")
    return schema if isinstance(schema, dict) else {}


def _is_json(media_type: str) -> bool:
    return media_type.partition(";")[0].strip().lower().endswith(("/json", "+json"))
