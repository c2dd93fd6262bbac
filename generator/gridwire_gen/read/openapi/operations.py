"""Operations, with their parameters and replies."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ... import ir
from ...inputs.config import ApiConfig
from .access import logins
from .bodies import Bodies
from .document import Object
from .endpoints import Endpoint
from .flaws import Flaws
from .keywords import EXAMPLES, Place, documented
from .media_types import is_json, is_media_type
from .parts import default_of, doc_of, examples_of
from .references import followed, name_in, referred
from .schemas import Schemas, aliases_of, as_argument
from .swagger import STYLE

# OpenAPI says to pass over parameters with these names: the client itself sets them.
_OWN_HEADERS = ("accept", "content-type", "authorization")
_DEFAULT_STYLES = {"path": "simple", "header": "simple", "query": "form", "cookie": "form"}
_WORDING = ("title", "description", "example", "examples", "deprecated", "externalDocs", "$comment")


class Operations:
    def __init__(self, document: Object, schemas: Schemas, flaws: Flaws, config: ApiConfig) -> None:
        self._document = document
        self._schemas = schemas
        self._flaws = flaws
        self._brackets = config.brackets
        self._bodies = Bodies(schemas, flaws, config)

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
            self._flaws.unsupported(construct, holder, key)

    def _followed(self, node: Object) -> Object:
        target: Object = followed(self._document, node)
        return target

    def _place(self, node: Object, otherwise: Place) -> Place:
        """A shared parameter, body or response names its inline types after itself."""
        if "$ref" not in node:
            return otherwise
        kind, name = node["$ref"].split("/")[2], name_in(node["$ref"])
        return Place(f"{kind} {name}", (name,))

    def _content(self, reference: Object) -> Object:
        content: Object = self._followed(reference).get("content", Object(reference.position))
        return content

    def _operation(self, endpoint: Endpoint) -> ir.RestOperation:
        node: Object = endpoint.item[endpoint.method]
        place = Place(f"operation {endpoint.name}", (endpoint.name,))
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
        replies = tuple(self._replies(responses, place, endpoint.method))
        aliases = {
            alias: name
            for response in responses.values()
            for name, header in self._followed(response).get("headers", {}).items()
            for alias in aliases_of(self._followed(header))
        }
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
            header_aliases=tuple(aliases.items()),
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

    def _replies(
        self, responses: dict[str, Object], operation: Place, method: str
    ) -> Iterator[ir.Reply]:
        successes = [status for status in responses if status.startswith("2")] or ["default"]
        for status, response in responses.items():
            word = "response" if status == min(successes) else f"{status} response"
            place = self._place(response, operation.below(word))
            # HTTP gives these no body, whatever the document says.
            is_empty = status in ("204", "205") or (method == "head" and status in successes)
            content = Object(response.position) if is_empty else self._content(response)
            bodies = self._bodies.of(content, place, with_twins=status in successes)
            yield ir.Reply(status, bodies, tuple(self._reply_headers(response)))
        if successes[0] not in responses and not any(s.startswith("3") for s in responses):
            # Only errors are documented, or nothing.
            yield ir.Reply("2XX", ())

    def _reply_headers(self, response: Object) -> Iterator[ir.ReplyHeader]:
        """No code is made of them, but the upgrade report compares them."""
        for name, reference in self._followed(response).get("headers", {}).items():
            header = self._followed(reference)
            holder = next(iter(header.get("content", {}).values()), header)
            keywords = tuple(sorted(dict(self._keywords(holder.get("schema"))).items()))
            yield ir.ReplyHeader(name, header.get("required", False), keywords)

    def _keywords(self, schema: Any, seen: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
        for keyword, value in schema.items() if isinstance(schema, dict) else ():
            if keyword == "$ref":
                if value not in seen and (target := referred(self._document, schema)) is not schema:
                    yield from self._keywords(target, (*seen, value))
            elif keyword == "allOf":
                yield from (entry for part in value for entry in self._keywords(part, seen))
            elif keyword == "items":
                yield from ((f"items {k}", v) for k, v in self._keywords(value, seen))
            elif keyword not in _WORDING and not keyword.startswith("x-"):
                yield keyword, json.dumps(value, default=float, sort_keys=True)

    def _parameter(self, reference: Object, operation: Place) -> ir.Parameter:
        node = self._followed(reference)
        place = self._place(
            reference, operation.below(node["name"], f"{node['in']} {node['name']}")
        )
        style = node.get(STYLE) or node.get("style", _DEFAULT_STYLES[node["in"]])
        if node["in"] == "query" and node["name"] in self._brackets:
            style = "deepObject"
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
            explode=node.get("explode", style in ("form", "cookie")),
            allow_reserved=node.get("allowReserved", False),
            position=node.position,
            doc=documented(
                node, reference.get("description") or node.get("description") or doc_of([schema])
            ),
            default=default_of(parts := self._schemas.parts.of([schema])),
            examples=tuple(node.get(EXAMPLES, ())) or examples_of(parts),
        )
