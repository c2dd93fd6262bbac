"""The server's side of generated OpenAPI operations: routing, arguments, bodies, negotiation."""

from __future__ import annotations

import gzip
import io
import re
import zlib
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any, TypeAlias
from urllib.parse import parse_qsl, unquote, urlsplit

from ..codec.media_types import MediaType, best_match, charset_of
from ..codec.place import Check
from ..errors import UsageError
from ..http.operations.operation import Paging
from ..http.operations.patches import MERGE_PATCH, read_merge_patch
from ..http.operations.rest import Body, RestOperation, read_body, takes, write_body
from ..http.wire import Headers, Response
from ..samples.messages import sample_of
from .arguments import has_form, read_arguments
from .calls import ReceivedCall, Refusal, Reply, SchemaOperator
from .operator import Example, Received
from .pages import linked_recordings, page_of

Rest: TypeAlias = RestOperation[Any]
RestCall: TypeAlias = ReceivedCall[Rest]
Routes: TypeAlias = dict[str, tuple[Rest, dict[str, str]]]
"""The operation at one address and the values in its path, by HTTP method."""


class RestOperator(SchemaOperator[Rest]):
    """An operator for an OpenAPI document. By default, its errors are plain text."""

    max_body_bytes: int = 256 * 2**20
    """A request that is larger, once decompressed, gets 413."""

    def _routes(self, request: Received) -> Routes:
        """A path may have a query of its own, which then tells operations apart."""
        sent = set(request.parameters)
        asked = [o for o in self._operations if _fixed_query(o) <= sent]
        return routes(sorted(asked, key=lambda o: len(_fixed_query(o))), self._path_of(request))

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
        takes_a_body = (operation.request or operation.form) and not has_form(call)
        if takes_a_body and (request.body or operation.request_required):
            coding = request.headers.get("Content-Encoding", "identity").lower()
            data = _decompressed(request.body, coding, self.max_body_bytes + 1)
            if len(data) > self.max_body_bytes:
                raise Refusal(413, "too-large", f"A body may hold {self.max_body_bytes} bytes.")
            call.body = self._read_body(call, data)

    def _read_body(self, call: RestCall, data: bytes, *, strict: bool = True) -> object:
        content, sent_as = call.operation.request, call.request.headers.get("Content-Type", "")
        documented = best_match(sent_as, content)
        if documented is None:
            taken = ", ".join(filter(None, [*self._served(content), call.operation.form]))
            raise Refusal(415, "unsupported-media-type", f"Send {taken}", headers={"Accept": taken})
        body = content[documented]
        if strict and documented.startswith(MERGE_PATCH) and not isinstance(body, str):
            return read_merge_patch(body, data, charset_of(sent_as))
        return read_body(body, data, sent_as, "request", strict=strict)

    def _recordings_of(self, call: RestCall) -> list[Example]:
        same, paging = super()._recordings_of(call), call.operation.paging
        if paging and paging.next and not paging.cursor:
            own = [e for e in self._setting.examples if e.operation == call.operation.name]
            return linked_recordings(same, own, paging.next)
        return same

    def _is_same_request(self, call: RestCall, url: str, body: bytes) -> bool:
        """Whatever the page, since the sandbox cuts its own."""
        paging, recorded = call.operation.paging or Paging(), urlsplit(url)
        moving = paging.page, paging.offset, paging.cursor, paging.size
        names = {p.wire_name for p in call.operation.parameters if p.name not in moving}
        differing = set(parse_qsl(recorded.query, True)) ^ set(call.request.parameters)
        is_here = recorded.path.endswith(self._path_of(call.request))
        return is_here and names.isdisjoint(dict(differing)) and body == call.request.body

    def _answer_from(self, call: RestCall, examples: Sequence[Response]) -> Response:
        first = super()._answer_from(call, examples)
        body = (call.operation.content_for(first.status) or {}).get(call.reply_type or "", "")
        if call.operation.paging is None or isinstance(body, str):
            return first
        return page_of(call, self.url, body, examples or [first], is_sample=not examples)

    def _sample(self, call: RestCall, seed: int) -> Response:
        operation, media_type = call.operation, call.reply_type
        for status in (status for status in _statuses(operation) if status < 400):
            content = operation.content_for(status) or {}
            if media_type is None:
                return Response(status, Headers({"Location": self.url} if status > 299 else {}))
            if media_type in content:
                value = _sample_body(content[media_type], seed)
                return respond(operation, Reply(status, value), media_type)
        return Response(200)

    def _encoded(self, operation: Rest, value: object, status: int | None) -> Response:
        for each in [status] if status else _statuses(operation):
            content = operation.content_for(each) or {}
            if value is None and (status or not content):
                return Response(each)
            for media_type in (name for name, body in content.items() if takes(body, value)):
                return respond(operation, Reply(each, value), media_type)
        with_status = f" with status {status}" if status else ""
        kind = type(value).__name__
        raise UsageError(f"{operation.method_name} has no reply{with_status} that is a {kind}")

    def _write(self, call: RestCall, reply: Reply) -> Response:
        if isinstance(reply.value, bytes):
            return Response(reply.status, Headers(reply.headers), reply.value)
        if reply.value is None and not call.operation.content_for(reply.status):
            return Response(reply.status, Headers(reply.headers))
        return respond(call.operation, reply, call.reply_type)


def _statuses(operation: Rest) -> list[int]:
    """One for each documented reply, successes first. "default" may stand for either kind."""
    texts = (key.replace("XX", "00") for key in operation.replies if key != "default")
    others = [200, 400, 500] if "default" in operation.replies else []
    return sorted(s for s in {*map(int, texts), *others} if operation.content_for(s) is not None)


def _sample_body(body: Body, seed: int) -> object:
    if isinstance(body, str):
        return "sample" if body == "text" else b"sample"
    return sample_of(body, seed, "reply")


def _fixed_query(operation: Rest) -> set[tuple[str, str]]:
    pairs = parse_qsl(operation.path.partition("#")[0].partition("?")[2], keep_blank_values=True)
    named = {parameter.wire_name for parameter in operation.parameters}
    return {(name, value) for name, value in pairs if name not in named and "{" not in value}


def match_path(template: str, path: str) -> dict[str, str] | None:
    """The decoded values of a template's `{parameters}`, if the path fits it."""
    pieces = re.split(r"\{(.*?)\}", re.split("[?#]", template)[0])
    found = re.fullmatch("([^/]+)".join(map(re.escape, pieces[::2])), path)
    return dict(zip(pieces[1::2], map(unquote, found.groups()), strict=True)) if found else None


def routes(operations: Iterable[Rest], path: str) -> Routes:
    """The operations at a path under the base URL, by method. A literal path beats a template."""
    matches = [(operation, match_path(operation.path, path)) for operation in operations]
    fitting = [(operation, values) for operation, values in matches if values is not None]
    fewest = min((len(values) for _, values in fitting), default=0)
    return {op.method: (op, values) for op, values in fitting if len(values) == fewest}


def _decompressed(data: bytes, coding: str, enough: int) -> bytes:
    """Up to `enough` bytes of a body, since a small one can unfold into gigabytes."""
    if coding not in ("identity", "br", "gzip"):
        raise Refusal(415, "unsupported-media-type", "Send it plain, or encoded with br or gzip.")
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
    described, charset = content[media_type], charset_of(media_type)
    body = Check(strict=True, direction="reply").run(
        lambda at: write_body(described, reply.value, charset, at)
    )
    if "*" in media_type:
        subtype = {"text": "plain", "bytes": "octet-stream"}.get(str(described), "json")
        media_type = f"{media_type.partition('/')[0].replace('*', 'application')}/{subtype}"
    return Response(reply.status, Headers({"Content-Type": media_type, **reply.headers}), body)
