"""Operations of an OpenAPI document."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, TypeVar, cast

from ...charsets import as_utf8
from ...errors import InvalidMessage, UsageError, invalid
from ...json import documents
from ...json.messages import JsonMessages
from ...json.source import Codec
from ...media_types import best_match, charset_of
from ...place import ABSENT, Check, Direction, Place, report, wrong_type
from ...scalars.text import Text
from ...streams.items import Splitter
from ...streams.json import JsonSplitter, JsonStreamable
from ..wire import Headers, Request, Response
from .operation import Operation, excerpt, unreadable, url_of
from .parameters import Parameter, check_header

T_co = TypeVar("T_co", covariant=True)
Body: TypeAlias = Codec | Literal["text", "bytes"]
Content: TypeAlias = Mapping[str, Body]
"""Bodies by media type."""

_TEXT = Text()


@dataclass(frozen=True, kw_only=True, eq=False)
class RestOperation(Operation[T_co]):
    messages: JsonMessages
    method: str
    parameters: tuple[Parameter, ...] = ()
    request: Content = field(default_factory=dict)
    request_required: bool = False
    replies: Mapping[str, Content]
    """By status: "200", "4XX" or "default"."""
    extensions: Mapping[str, str] = field(default_factory=dict)
    """The operation's `x-` members whose values are texts."""

    @property
    def success_types(self) -> list[str]:
        statuses = [status for status in self.replies if status.startswith("2")] or ["default"]
        return list(dict.fromkeys(t for s in statuses for t in self.replies.get(s, ())))

    def build(
        self, arguments: Mapping[str, object], base_url: str, path: str, *, strict: bool
    ) -> Request:
        return Check(strict, "request").run(lambda at: self._build(arguments, base_url, path, at))

    def _build(
        self, arguments: Mapping[str, object], base_url: str, path: str, at: Place
    ) -> Request:
        headers = self._accept(arguments.get("accept"))
        joined: dict[str, list[str]] = {"query": [], "cookie": []}
        for parameter in self.parameters:
            value, here = arguments.get(parameter.argument), (at, parameter.argument)
            if value is None:
                if parameter.required:
                    wrong_type(ABSENT, "a value", here)
            elif parameter.location == "path":
                path = path.replace(f"{{{parameter.name}}}", parameter.write(value, here))
            elif parameter.location == "header":
                headers[parameter.name] = parameter.write(value, here)
            else:
                joined[parameter.location].append(parameter.write(value, here))
        if joined["cookie"]:
            headers["Cookie"] = "; ".join(joined["cookie"])
        body, value = b"", arguments.get("body")
        if value is not None or self.request_required:
            documented, media_type = self._content_type(value, arguments.get("content_type"))
            check_header(media_type, (at, "content_type"))
            headers["Content-Type"] = media_type
            body = _write_body(self.request[documented], value, at)
        query = "&".join(filter(None, joined["query"]))
        url = url_of(base_url, path) + (f"?{query}" if query else "")
        return Request(self.method, url, Headers(headers), body)

    def _accept(self, chosen: object) -> dict[str, str]:
        offered = self.success_types
        wanted = offered[:1] if chosen is None else [self._documented("accept", chosen, offered)]
        # A wildcard, or an error type that is also a success type, would let the server choose.
        errors = [t for content in self.replies.values() for t in content if t not in offered]
        accepted = dict.fromkeys(wanted + [t for t in errors if "*" not in t])
        return {"Accept": ", ".join(accepted)} if accepted else {}

    def _content_type(self, value: object, chosen: object) -> tuple[str, str]:
        """The documented media type for a body, and the one to send."""
        if chosen is not None:
            documented = self._documented("content_type", chosen, list(self.request))
            return documented, str(chosen) if "*" in documented else documented
        fitting = [t for t, body in self.request.items() if _takes(body, value)]
        fitting = fitting or list(self.request)[:1]
        # Types that differ by a parameter may differ in what the numbers mean: never guess.
        if "*" in fitting[0] or (len(fitting) > 1 and any(";" in t for t in fitting)):
            raise UsageError(f"{self.method_name} needs a content_type: {' or '.join(fitting)}")
        return fitting[0], fitting[0]

    def _documented(self, argument: str, chosen: object, offered: list[str]) -> str:
        match = best_match(chosen, offered) if isinstance(chosen, str) else None
        if match is None:
            options = " or ".join(offered)
            raise UsageError(f"{self.method_name} has no {argument} {chosen!r}; it has {options}")
        return match

    def splitter(self, arguments: Mapping[str, object], head: Response | None) -> Splitter | None:
        offered = self.success_types
        accept = arguments.get("accept")
        wanted = self._documented("accept", accept, offered) if accept else next(iter(offered), "")
        contents = [self.content_for(head.status) or {}] if head else self.replies.values()
        body = next((content[wanted] for content in contents if wanted in content), "bytes")
        streamable = None if isinstance(body, str) else self.messages.streamables.get(body)
        if streamable is None or (head and best_match(head.media_type, offered) != wanted):
            return None
        return JsonSplitter(streamable, charset_of(head.media_type) if head else None)

    def request_streamable(self, arguments: Mapping[str, object]) -> JsonStreamable:
        if self.request:
            documented, _ = self._content_type(arguments.get("body"), arguments.get("content_type"))
            body = self.request[documented]
            if not isinstance(body, str) and body in self.messages.streamables:
                return self.messages.streamables[body]
        raise UsageError(f"{self.method_name} takes no JSON list to upload")

    def content_for(self, status: int) -> Content | None:
        for key in (str(status), f"{status // 100}XX", "default"):
            if key in self.replies:
                # Beside a documented success, "default" describes the errors.
                has_success = any(known.startswith("2") for known in self.replies)
                return (
                    None if key == "default" and status < 300 and has_success else self.replies[key]
                )
        return None

    def read(self, response: Response) -> T_co:
        content = self.content_for(response.status)
        if not response.is_success:
            try:
                detail = _read_content(content, response) if content else None
            except InvalidMessage:
                detail = None
            raise self.failures.error(self.name, response, detail)
        if content is None:
            raise unreadable(self.name, response, f"status {response.status} is not documented")
        try:
            if not content and response.body.strip() and "html" in response.media_type:
                raise invalid(f"expected no body, got a web page: {excerpt(response)}")
            return cast(T_co, _read_content(content, response) if content else None)
        except InvalidMessage as error:
            raise unreadable(self.name, response, error) from error


def _takes(body: Body, value: object) -> bool:
    if isinstance(body, str):
        return isinstance(value, str if body == "text" else bytes)
    return body.takes(value)


def _write_body(body: Body, value: object, at: Place) -> bytes:
    if not isinstance(body, str):
        return documents.write(body, value, at)
    if not _takes(body, value):
        report(at, f"expected the body as {body}, got {type(value).__name__}")
        return b""
    return value if isinstance(value, bytes) else _TEXT.format(value, at).encode(errors="replace")


def _read_content(content: Content, response: Response) -> object:
    media_type = best_match(response.media_type, content)
    if media_type is None:
        got = response.media_type or "no media type"
        raise invalid(f"expected {' or '.join(content)}, got {got}: {excerpt(response)}")
    return read_body(content[media_type], response.body, response.media_type, "reply")


def read_body(
    body: Body, data: bytes, media_type: str, direction: Direction, *, strict: bool = False
) -> object:
    charset = charset_of(media_type)
    if not isinstance(body, str):
        return documents.decode(body, data, strict=strict, charset=charset, direction=direction)
    try:
        return data if body == "bytes" else as_utf8(data, charset).decode()
    except UnicodeDecodeError as error:
        raise invalid(f"the text is not valid UTF-8, and names no charset: {error}") from None
