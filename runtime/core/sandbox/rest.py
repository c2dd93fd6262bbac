"""The server's side of generated OpenAPI operations: routing, arguments, bodies, negotiation."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import unquote

from ..http.operations.rest import RestOperation
from ..http.wire import Headers, Response
from ..json import documents
from ..media_types import MediaType, best_match
from ..place import ABSENT, Check, Place, report, wrong_type
from ..scalars.base import Scalar
from .operator import Received


def match_path(template: str, path: str) -> dict[str, str] | None:
    """The decoded values of a template's `{parameters}`, if the path fits it."""
    pieces = re.split(r"\{(.*?)\}", template)
    found = re.fullmatch("([^/]+)".join(map(re.escape, pieces[::2])), path)
    return dict(zip(pieces[1::2], map(unquote, found.groups()), strict=True)) if found else None


def routes(
    operations: Iterable[RestOperation[Any]], path: str
) -> dict[str, tuple[RestOperation[Any], dict[str, str]]]:
    """The operations at a path under the base URL, by method. A literal path beats a template."""
    matches = [(operation, match_path(operation.path, path)) for operation in operations]
    fitting = [(operation, values) for operation, values in matches if values is not None]
    fewest = min((len(values) for _, values in fitting), default=0)
    return {op.method: (op, values) for op, values in fitting if len(values) == fewest}


def read_arguments(
    operation: RestOperation[Any], request: Received, path_values: Mapping[str, str]
) -> dict[str, Any]:
    """Each parameter by its argument's name, or None. Raises `InvalidMessage` with those names."""
    given = {
        "path": list(path_values.items()),
        "query": request.parameters,
        "header": [
            (p.name, request.headers[p.name])
            for p in operation.parameters
            if p.name in request.headers
        ],
    }

    def read(at: Place) -> dict[str, Any]:
        arguments: dict[str, Any] = {}
        for parameter in operation.parameters:
            codec, here = parameter.type, (at, parameter.argument)
            assert isinstance(codec, Scalar), "the sandbox reads simple parameters only"
            texts = [text for name, text in given[parameter.location] if name == parameter.name]
            value = arguments[parameter.argument] = codec.parse(texts[0], here) if texts else None
            if len(texts) > 1:
                report(here, "is given twice")
            elif value is not None:
                codec.format(value, here)
            elif parameter.required and not texts:
                wrong_type(ABSENT, "a value", here)
        return arguments

    return Check(strict=True, direction="request").run(read)


def negotiate(accept: str, offered: list[str]) -> str | None:
    """The offered media type that an Accept header prefers."""
    ranked = []
    for entry in (accept.strip() or "*/*").split(","):
        weight = re.search(r";\s*q=([01](?:\.[0-9]{0,3})?)", entry)
        wanted = MediaType.of(entry)
        match = best_match(entry, offered)
        match = match or next((t for t in offered if wanted.covers(MediaType.of(t))), None)
        if match and (quality := float(weight[1]) if weight else 1.0):
            ranked.append((quality, "*" not in wanted.essence, match))
    return max(ranked, key=lambda rank: rank[:2])[2] if ranked else None


def respond(
    operation: RestOperation[Any],
    status: int,
    value: object,
    media_type: str | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    """A reply with a body, held to the schema. The media type defaults to the status's first."""
    content = operation.content_for(status) or {}
    media_type = media_type or next(iter(content))
    codec = content[media_type]
    assert not isinstance(codec, str), "the sandbox writes JSON only"
    body = Check(strict=True, direction="reply").run(lambda at: documents.write(codec, value, at))
    return Response(status, Headers({"Content-Type": media_type, **(headers or {})}), body)
