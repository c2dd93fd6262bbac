"""The server's side of generated OpenAPI operations: routing, arguments, bodies, negotiation."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, TypeAlias
from urllib.parse import unquote

from ..codec.media_types import MediaType, best_match
from ..codec.place import ABSENT, Check, Place, report, wrong_type
from ..http.operations.rest import RestOperation, read_body
from ..http.wire import Headers, Response
from ..json import documents
from ..scalars.base import Scalar
from .calls import ReceivedCall, Refusal, Reply, SchemaOperator
from .operator import Received

Rest: TypeAlias = RestOperation[Any]
RestCall: TypeAlias = ReceivedCall[Rest]
Routes: TypeAlias = dict[str, tuple[Rest, dict[str, str]]]
"""The operation at one address and the values in its path, by HTTP method."""


class RestOperator(SchemaOperator[Rest]):
    """An operator for an OpenAPI document. By default, its errors are plain text."""

    def _routes(self, request: Received) -> Routes:
        return routes(self._operations, self._path_of(request))

    def _route(self, request: Received) -> RestCall:
        found = self._routes(request)
        if request.method not in found:
            raise Refusal(405, headers={"Allow": ", ".join(found)}) if found else Refusal(404)
        operation, path_values = found[request.method]
        return ReceivedCall(operation, request, path_values)

    def _served(self, documented: Iterable[str]) -> list[str]:
        """Those of the schema's media types that this operator uses."""
        return list(documented)

    def _read(self, call: RestCall) -> None:
        operation, request = call.operation, call.request
        offered = self._served(operation.success_types)
        call.reply_type = negotiate(request, offered)
        if operation.success_types and call.reply_type is None:
            raise Refusal(406, "not-acceptable", f"Accept one of {', '.join(offered)}")
        call.arguments = read_arguments(call)
        if operation.request and (request.body or operation.request_required):
            call.body = self._read_body(call, request.body)

    def _read_body(self, call: RestCall, data: bytes, *, strict: bool = True) -> object:
        content, sent_as = call.operation.request, call.request.headers.get("Content-Type", "")
        documented = best_match(sent_as, content)
        if documented is None:
            taken = ", ".join(self._served(content))
            raise Refusal(415, "unsupported-media-type", f"Send {taken}", headers={"Accept": taken})
        return read_body(content[documented], data, sent_as, "request", strict=strict)

    def _write(self, call: RestCall, reply: Reply) -> Response:
        if reply.value is None and not call.operation.content_for(reply.status):
            return Response(reply.status, Headers(reply.headers))
        return respond(call.operation, reply, call.reply_type)


def match_path(template: str, path: str) -> dict[str, str] | None:
    """The decoded values of a template's `{parameters}`, if the path fits it."""
    pieces = re.split(r"\{(.*?)\}", template)
    found = re.fullmatch("([^/]+)".join(map(re.escape, pieces[::2])), path)
    return dict(zip(pieces[1::2], map(unquote, found.groups()), strict=True)) if found else None


def routes(operations: Iterable[Rest], path: str) -> Routes:
    """The operations at a path under the base URL, by method. A literal path beats a template."""
    matches = [(operation, match_path(operation.path, path)) for operation in operations]
    fitting = [(operation, values) for operation, values in matches if values is not None]
    fewest = min((len(values) for _, values in fitting), default=0)
    return {op.method: (op, values) for op, values in fitting if len(values) == fewest}


def read_arguments(call: RestCall) -> dict[str, Any]:
    """Each parameter by its argument's name, or None. Raises `InvalidMessage` with those names."""
    operation, request = call.operation, call.request
    given = {
        "path": list(call.path_values.items()),
        "query": request.parameters,
        "header": [
            (p.wire_name, request.headers[p.wire_name])
            for p in operation.parameters
            if p.wire_name in request.headers
        ],
    }

    def read(at: Place) -> dict[str, Any]:
        arguments: dict[str, Any] = {}
        for parameter in operation.parameters:
            codec, here = parameter.type, (at, parameter.name)
            assert isinstance(codec, Scalar), "the sandbox reads simple parameters only"
            texts = [
                text for name, text in given[parameter.location] if name == parameter.wire_name
            ]
            value = arguments[parameter.name] = codec.parse(texts[0], here) if texts else None
            if len(texts) > 1:
                report(here, "is given twice")
            elif value is not None:
                codec.format(value, here)
            elif parameter.required and not texts:
                wrong_type(ABSENT, "a value", here)
        return arguments

    return Check(strict=True, direction="request").run(read)


def negotiate(request: Received, offered: list[str]) -> str | None:
    """The offered media type that the request's Accept header prefers."""
    ranked = []
    for entry in (request.headers.get("Accept", "").strip() or "*/*").split(","):
        weight = re.search(r";\s*q=([01](?:\.[0-9]{0,3})?)", entry)
        wanted = MediaType.of(entry)
        match = best_match(entry, offered)
        match = match or next((t for t in offered if wanted.covers(MediaType.of(t))), None)
        if match and (quality := float(weight[1]) if weight else 1.0):
            ranked.append((quality, "*" not in wanted.essence, match))
    return max(ranked, key=lambda rank: rank[:2])[2] if ranked else None


def respond(operation: Rest, reply: Reply, media_type: str | None = None) -> Response:
    """A reply with a body, held to the schema. The media type defaults to the status's first."""
    content = operation.content_for(reply.status) or {}
    media_type = media_type or next(iter(content))
    codec = content[media_type]
    assert not isinstance(codec, str), "the sandbox writes JSON only"
    body = Check(strict=True, direction="reply").run(
        lambda at: documents.write(codec, reply.value, at)
    )
    return Response(reply.status, Headers({"Content-Type": media_type, **reply.headers}), body)
