"""Paths, parameters, bodies and security."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal

from ... import ir
from ...inputs.config import ApiConfig
from .bodies import Bodies, Side
from .document import Object, followed, name_in
from .endpoints import Endpoint
from .flaws import Flaws, meaning_of
from .http_terms import logins, reply_headers
from .keywords import Origin, documented
from .media_types import is_json, is_media_type
from .schemas import Schemas, aliases_of, as_argument, default_of, doc_of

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
    def __init__(self, document: Object, schemas: Schemas, flaws: Flaws, config: ApiConfig) -> None:
        self._document = document
        self._schemas = schemas
        self._flaws = flaws
        self._bodies = Bodies(document, schemas, flaws.problems, config)

    def read_all(self, endpoints: Sequence[Endpoint]) -> tuple[ir.RestOperation, ...]:
        """Those that have no flaw."""
        self._pass_over("webhooks", self._document, "webhooks")
        for item in self._document.get("paths", {}).values():
            if isinstance(item, Object):
                self._pass_over("additionalOperations", item, "additionalOperations")
        operations = []
        for endpoint in endpoints:
            if not endpoint.flaws(self._flaws):
                with self._flaws.blaming(endpoint.item, endpoint.method):
                    operations.append(self._operation(endpoint))
        return tuple(operations)

    def _pass_over(self, construct: str, holder: Object, key: str) -> None:
        if holder.get(key):
            content = meaning_of(self._document, holder, key)
            self._flaws.problems.unsupported(construct, holder.position_of(key), content)

    def security(self) -> tuple[Literal["api key", "basic", "bearer", "oauth2"], ...]:
        kinds = set()
        for scheme in self._schemes():
            name = scheme["scheme"].lower() if scheme["type"] == "http" else scheme["type"]
            if name in _SCHEMES:
                kinds.add(_SCHEMES[name])
            elif name != "mutualTLS":
                self._pass_over(f"{name} authentication", scheme, "scheme")
        return tuple(sorted(kinds))

    def api_keys(self) -> tuple[str, ...]:
        keys = (scheme for scheme in self._schemes() if scheme["type"] == "apiKey")
        return tuple(sorted({f"{key['in']} {key['name']}" for key in keys}))

    def _schemes(self) -> Iterator[Object]:
        schemes = self._document["components"].get("securitySchemes", {}).values()
        return (scheme for scheme in map(self._followed, schemes) if "type" in scheme)

    def _followed(self, node: Object) -> Object:
        target: Object = followed(self._document, node)
        return target

    def _place(self, node: Object, otherwise: Origin) -> Origin:
        """A shared parameter, body or response names its inline types after itself."""
        if "$ref" not in node:
            return otherwise
        kind, name = node["$ref"].split("/")[2], name_in(node["$ref"])
        return Origin(f"{kind} {name}", (name,))

    def _content(self, reference: Object) -> Object:
        content: Object = self._followed(reference).get("content", Object(reference.position))
        return content

    def _operation(self, endpoint: Endpoint) -> ir.RestOperation:
        node: Object = endpoint.item[endpoint.method]
        place = Origin(f"operation {endpoint.name}", (endpoint.name,))
        for holder in (endpoint.item, node):
            if holder.get("servers") != self._document.get("servers"):
                self._pass_over("servers of one path", holder, "servers")
        self._pass_over("callbacks", node, "callbacks")
        declared = [self._parameter(p, place) for p in endpoint.parameters(self._document)]
        parameters = [
            replace(p, required=False) if p.location == "query" and endpoint.fixes(p.name) else p
            for p in declared
            if p.location != "header" or p.name.lower() not in _OWN_HEADERS
        ]
        responses = {s: r for s, r in node.get("responses", {}).items() if not s.startswith("x-")}
        replies = tuple(self._replies(responses, place))
        headers = [
            h for r in responses.values() for h in self._followed(r).get("headers", {}).items()
        ]
        request = node.get("requestBody", Object(node.position))
        bodies, fields = self._bodies.of_request(
            self._content(request), self._place(request, place.below("request"))
        )
        if "requestBody" not in node and endpoint.method in ("post", "put", "patch"):
            bodies = self._implied_bodies(endpoint)
        return ir.RestOperation(
            name=endpoint.name,
            path=endpoint.path,
            position=endpoint.item.position_of(endpoint.method),
            doc=documented(node, node.get("summary"), node.get("description")),
            method=endpoint.method.upper(),
            parameters=(*parameters, *fields),
            request=bodies,
            request_required=bool(bodies) and self._followed(request).get("required", False),
            replies=replies,
            header_aliases=tuple(
                {a: n for n, h in headers for a in aliases_of(self._followed(h))}.items()
            ),
            extensions=tuple(
                (k, v) for k, v in node.items() if k.startswith("x-") and isinstance(v, str)
            ),
            logins=logins(self._document, node),
        )

    def _implied_bodies(self, endpoint: Endpoint) -> tuple[ir.Body, ...]:
        """API gateways export an upload as a Content-Type parameter, with no request body."""
        for node in map(self._followed, endpoint.parameters(self._document)):
            if (node["in"], node["name"].lower()) == ("header", "content-type"):
                schema = self._followed(node.get("schema", node))
                listed = schema.get("enum", []) if isinstance(schema, Object) else []
                names = [name for name in map(str, listed) if is_media_type(name)]
                return tuple(ir.Body(name, "bytes") for name in dict.fromkeys(names or ["*/*"]))
        return ()

    def _replies(self, responses: dict[str, Object], operation: Origin) -> Iterator[ir.Reply]:
        successes = [status for status in responses if status.startswith("2")] or ["default"]
        for status, response in responses.items():
            word = "response" if status == min(successes) else f"{status} response"
            place = self._place(response, operation.below(word))
            side: Side = "success" if status in successes else "failure"
            bodies = self._bodies.of(self._content(response), place, side)
            yield ir.Reply(status, bodies, reply_headers(self._document, response))
        if successes[0] not in responses and not any(s.startswith("3") for s in responses):
            # Only errors are documented, or nothing.
            yield ir.Reply("2XX", ())

    def _parameter(self, reference: Object, operation: Origin) -> ir.Parameter:
        node = self._followed(reference)
        place = self._place(
            reference, operation.below(node["name"], f"{node['in']} {node['name']}")
        )
        style = node.get("style", _DEFAULT_STYLES[node["in"]]).replace("cookie", "form")
        schema_node: Any = node.get("schema", True)
        for media_type, content in node.get("content", {}).items():
            if not is_json(media_type):
                self._pass_over(f"parameter as {media_type}", node, "content")
            schema_node, style = content.get("schema", True), "json"
        schema = self._schemas.parts.schema(schema_node, place, node.position)
        type_ = self._schemas.type_of([schema], place)
        return ir.Parameter(
            name=node["name"],
            location=node["in"],
            type=as_argument(type_),
            required=node.get("required", False),
            style=style,
            explode=node.get("explode", style == "form"),
            position=node.position,
            doc=documented(
                node, reference.get("description") or node.get("description") or doc_of([schema])
            ),
            default=default_of(self._schemas.parts.of([schema])),
        )
