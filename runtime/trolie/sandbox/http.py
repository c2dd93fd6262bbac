"""Routes, media types, content codings and ETags."""

from __future__ import annotations

import gzip
import hashlib
import io
import re
import zlib
from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from typing import Any

from ...core.http.operations.rest import RestOperation, read_body
from ...core.http.wire import Headers, Response
from ...core.media_types import best_match
from ...core.model import JsonModel
from ...core.sandbox.operator import Received
from ...core.sandbox.rest import negotiate, respond, routes
from .. import _operations as operations
from .._codecs import MESSAGES
from ..handwritten.compression import codings, compressed
from ..handwritten.conventions import SPP_GUIDE_PATHS
from ..handwritten.layout import LimitType, limit_type_in
from ..handwritten.recasting import recast
from ..handwritten.shapes import Slim
from ..handwritten.units import with_unit
from .exchange import Refusal
from .units import LIMIT_TYPES, wrong_units

Rest = RestOperation[Any]

_AT_GUIDE_PATHS = {
    replace(op, path=SPP_GUIDE_PATHS[op.name]): op
    for op in operations.ALL
    if op.name in SPP_GUIDE_PATHS
}
_SPELLED_OUT_DEFAULT = re.compile(r";\s*(include-psr-header=true|inputs-used=false)")
_PROBLEM = "application/problem+json"
_LONGEST_DETAIL = 500


def route(request: Received, path: str) -> tuple[Rest, dict[str, str]]:
    """Where the guide's path has another meaning in TROLIE, the Accept header decides."""
    method = "GET" if request.method == "HEAD" else request.method
    found = routes(operations.ALL, path)
    for verb, (alias, values) in routes(_AT_GUIDE_PATHS, path).items():
        if verb not in found or not _acceptable(found[verb][0], request):
            found[verb] = _AT_GUIDE_PATHS[alias], values
    if method not in found:
        raise Refusal(405, headers={"Allow": ", ".join(found)}) if found else Refusal(404)
    return found[method]


def reply_type(operation: Rest, request: Received) -> str | None:
    media_type = _acceptable(operation, request)
    if operation.success_types and media_type is None:
        offered = ", ".join(_in_our_units(operation.success_types))
        raise Refusal(406, "not-acceptable", f"Accept one of {offered}")
    return media_type


def model_of(operation: Rest, media_type: str | None) -> type[JsonModel]:
    bodies = (content.get(media_type or "") for content in operation.replies.values())
    return next((body for body in bodies if isinstance(body, type)), JsonModel)


def limit_type_of(media_type: str | None) -> LimitType | None:
    return next((name for name in LIMIT_TYPES if name == limit_type_in(media_type or "")), None)


def _acceptable(operation: Rest, request: Received) -> str | None:
    accept = _SPELLED_OUT_DEFAULT.sub("", request.headers.get("Accept", ""))
    return negotiate(accept, _in_our_units(operation.success_types))


def _in_our_units(media_types: Iterable[str]) -> list[str]:
    return [text for text in media_types if limit_type_in(text) in (None, *LIMIT_TYPES)]


def body_of(operation: Rest, request: Received, max_bytes: int, *, lenient: bool) -> object:
    if not operation.request or not (request.body or operation.request_required):
        return None
    content_type = request.headers.get("Content-Type", "")
    coding = request.headers.get("Content-Encoding", "identity").lower()
    documented = best_match(content_type, operation.request)
    if documented is None or coding not in ("identity", *codings()):
        taken = ", ".join(_in_our_units(operation.request))
        detail = f"Send {taken}: plain, or with the Content-Encoding br or gzip."
        headers = {"Accept": taken, "Accept-Encoding": "br,gzip"}
        raise Refusal(415, "unsupported-media-type", detail, headers=headers)
    data = _decompressed(request.body, coding, max_bytes + 1)
    if len(data) > max_bytes:
        raise Refusal(413, "too-large", f"A body may hold {max_bytes} bytes.")
    schema = operation.request[documented]
    body = read_body(schema, data, content_type, "request", strict=not lenient)
    if lenient:
        # What has only one meaning is taken, such as a null, but the bounds still hold.
        MESSAGES.encode(body)
    if not _in_our_units([documented]):
        raise wrong_units()
    return with_unit(body, limit_type_in(documented)) if isinstance(body, Slim) else body


def _decompressed(data: bytes, coding: str, enough: int) -> bytes:
    """Stops once it has `enough` bytes: a small body can unfold into gigabytes."""
    malformed = Refusal(400, "malformed", f"The body is not valid {coding}.")
    if coding == "gzip":
        try:
            return gzip.GzipFile(fileobj=io.BytesIO(data)).read(enough)
        except (OSError, EOFError, zlib.error):
            raise malformed from None
    if coding == "br":
        brotli = import_module("brotli")
        reader = brotli.Decompressor()
        try:
            data = reader.process(data, output_buffer_limit=enough)
        except brotli.error:
            raise malformed from None
        if len(data) < enough and not reader.is_finished():
            raise malformed
    return data


def refused(operation: Rest | None, refusal: Refusal) -> Response:
    status = refusal.status
    if operation is not None and refusal.detail and str(status) not in operation.replies:
        status = 400  # LEP's own operations have fewer statuses (7.2).
    content = (operation.content_for(status) if operation else None) or {}
    problem = content.get(_PROBLEM)
    if operation is None or not isinstance(problem, type):
        return Response(status, Headers(refusal.headers))
    value: JsonModel = recast(
        refusal,
        problem,
        type=f"/problems/{refusal.kind}",
        title=refusal.kind.replace("-", " ").capitalize(),
        detail=refusal.detail[:_LONGEST_DETAIL],
    )
    return respond(operation, status, value, _PROBLEM, refusal.headers)


def delivered(response: Response, request: Received, state: object = None) -> Response:
    """A success with its ETag, and as a 304 or compressed if the request asks for that."""
    # TROLIE wants one strong tag for all media types.
    digest = hashlib.sha256(repr(state).encode() if state else response.body).hexdigest()
    tag = f'"{digest[:32]}"'
    headers = {"ETag": tag, "Vary": "Accept, Accept-Encoding"}
    known = {
        t.strip().removeprefix("W/") for t in request.headers.get("If-None-Match", "").split(",")
    }
    if request.method in ("GET", "HEAD") and known & {tag, "*"}:
        return Response(304, Headers(headers))
    body = response.body
    if body and (coding := _preferred_coding(request.headers.get("Accept-Encoding", ""))):
        headers["Content-Encoding"], body = coding, compressed(body, coding)
    return Response(response.status, response.headers | headers, body)


def _preferred_coding(accepted: str) -> str | None:
    entries = re.findall(r"([a-z*]+)\s*(?:;\s*q=([01](?:\.[0-9]*)?))?", accepted.lower())
    weights = {coding: float(weight or 1) for coding, weight in entries}
    ours = {coding: weights.get(coding, weights.get("*", 0)) for coding in codings()}
    best = max(ours, key=ours.__getitem__)
    return best if ours[best] else None
