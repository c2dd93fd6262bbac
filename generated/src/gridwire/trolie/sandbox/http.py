"""TROLIE over HTTP: the guide's paths, content codings, ETags and problem reports."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from types import SimpleNamespace
from typing import Any, TypeAlias

from ...core.codec.media_types import best_match
from ...core.http.wire import Headers, Response
from ...core.model import JsonModel
from ...core.sandbox.calls import Refusal, Reply
from ...core.sandbox.operator import Received
from ...core.sandbox.rest import Rest, RestCall, RestOperator, Routes, negotiate, respond, routes
from .. import _operations as operations
from .._codecs import MESSAGES
from ..handwritten.conventions import SPP_GUIDE_PATHS, codings, compressed
from ..handwritten.layout import LimitType, limit_type_in
from ..handwritten.recasting import recast
from ..handwritten.shapes import Slim
from ..handwritten.units import with_unit
from .units import LIMIT_TYPES, wrong_units

_AT_GUIDE_PATHS = {
    replace(op, path=SPP_GUIDE_PATHS[op.name]): op
    for op in operations.ALL
    if op.name in SPP_GUIDE_PATHS
}
_SPELLED_OUT_DEFAULT = re.compile(r";\s*(include-psr-header=true|inputs-used=false)")
_PROBLEM = "application/problem+json"
_LONGEST_DETAIL = 500


@dataclass(frozen=True, slots=True)
class ProviderCall:
    """A call as the business rules see it."""

    provider: str
    path: str
    arguments: Mapping[str, Any]
    body: Any
    wanted: type[JsonModel]
    """The model of the negotiated reply. It is the bare base class for a list, or for no body."""
    limit_type: LimitType | None
    """The limit type of the negotiated reply, if that is slim."""
    now: datetime
    lenient: bool


Handlers: TypeAlias = Mapping[Rest, Callable[[ProviderCall], Reply]]


class TrolieHttp(RestOperator):
    """What TROLIE and SPP's guide add to plain REST."""

    lenient: bool
    """Whether the window and completeness checks are off, and unknown resources and nulls taken."""

    def _route(self, request: Received) -> RestCall:
        accept = _SPELLED_OUT_DEFAULT.sub("", request.headers.get("Accept", ""))
        method = "GET" if request.method == "HEAD" else request.method
        headers = request.headers | {"Accept": accept}
        return super()._route(replace(request, method=method, headers=headers))

    def _routes(self, request: Received) -> Routes:
        """Where the guide's path has another meaning in TROLIE, the Accept header decides."""
        found = super()._routes(request)
        for method, (alias, values) in routes(_AT_GUIDE_PATHS, self._path_of(request)).items():
            offered = self._served(found[method][0].success_types) if method in found else []
            if not negotiate(request, offered):
                found[method] = _AT_GUIDE_PATHS[alias], values
        return found

    def _served(self, documented: Iterable[str]) -> list[str]:
        return [text for text in documented if limit_type_in(text) in (None, *LIMIT_TYPES)]

    def _read_body(self, call: RestCall, data: bytes, *, strict: bool = True) -> object:
        body = super()._read_body(call, data, strict=not self.lenient)
        if self.lenient:
            # What has only one meaning is taken, such as a null, but the bounds still hold.
            MESSAGES.encode(body)
        sent_as = call.request.headers.get("Content-Type", "")
        documented = best_match(sent_as, call.operation.request) or ""
        if not self._served([documented]):
            raise wrong_units()
        return with_unit(body, limit_type_in(documented)) if isinstance(body, Slim) else body

    def _for_rules(self, call: RestCall) -> ProviderCall:
        media_type = call.reply_type or ""
        bodies = (content.get(media_type) for content in call.operation.replies.values())
        return ProviderCall(
            provider=call.caller,
            path=call.request.path,
            arguments=call.arguments,
            body=call.body,
            wanted=next((body for body in bodies if isinstance(body, type)), JsonModel),
            limit_type=next((t for t in LIMIT_TYPES if t == limit_type_in(media_type)), None),
            now=call.request.time,
            lenient=self.lenient,
        )

    def _write(self, call: RestCall, reply: Reply) -> Response:
        """A success has an ETag, and is a 304 or compressed if the request asks for that."""
        response, asked = super()._write(call, reply), call.request.headers
        tag = reply.headers.get("ETag") or etag(response.body)["ETag"]
        headers = {"ETag": tag, "Vary": "Accept, Accept-Encoding"}
        known = {t.strip().removeprefix("W/") for t in asked.get("If-None-Match", "").split(",")}
        if call.request.method == "GET" and known & {tag, "*"}:
            return Response(304, Headers(headers))
        body = response.body
        if body and (coding := _preferred_coding(asked.get("Accept-Encoding", ""))):
            headers["Content-Encoding"], body = coding, compressed(body, coding)
        return Response(response.status, response.headers | headers, body)

    def _write_refusal(self, call: RestCall | None, refusal: Refusal) -> Response:
        status, headers = refusal.status, Headers(refusal.headers)
        if call is None:
            return Response(status, headers)
        if status == 415:
            taken = ", ".join(self._served(call.operation.request))
            headers |= {"Accept": taken, "Accept-Encoding": "br,gzip"}
        if refusal.code and str(status) not in call.operation.replies:
            status = 400  # LEP's own operations have fewer statuses (7.2).
        problem = (call.operation.content_for(status) or {}).get(_PROBLEM)
        if not isinstance(problem, type):
            return Response(status, headers)
        members = SimpleNamespace(
            status=refusal.status,
            type=f"/problems/{refusal.code}",
            title=refusal.code.replace("-", " ").capitalize(),
            detail=refusal.text[:_LONGEST_DETAIL],
            supported_values=[value for value in refusal.details if isinstance(value, str)] or None,
        )
        return respond(call.operation, Reply(status, recast(members, problem), headers), _PROBLEM)


def etag(*state: object) -> dict[str, str]:
    """The ETag of what a reply is made from. TROLIE wants one strong tag for all media types."""
    return {"ETag": f'"{hashlib.sha256(repr(state).encode()).hexdigest()[:32]}"'}


def _preferred_coding(accepted: str) -> str | None:
    entries = re.findall(r"([a-z*]+)\s*(?:;\s*q=([01](?:\.[0-9]*)?))?", accepted.lower())
    weights = {coding: float(weight or 1) for coding, weight in entries}
    ours = {coding: weights.get(coding, weights.get("*", 0)) for coding in codings()}
    best = max(ours, key=ours.__getitem__)
    return best if ours[best] else None
