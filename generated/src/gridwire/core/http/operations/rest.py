"""Operations of an OpenAPI document."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, TypeVar, cast

from ...codec.charsets import as_utf8, declared_encoding
from ...codec.media_types import best_match, charset_of, is_other_file_label, is_other_json_label
from ...codec.place import ABSENT, Check, Direction, Place, report, wrong_type
from ...errors import Fault, InvalidMessage, UsageError, invalid
from ...json import documents
from ...json.codecs import codec_of
from ...json.messages import JsonMessages
from ...json.streaming import JsonSplitter, JsonStreamable
from ...lazy import cached_property
from ...scalars.text import Binary, Text
from ...schema.members import Member
from ...schema.types import ANYTHING, OneOf, Type
from ...streams.items import Splitter
from ..checks import check_header
from ..wire import Headers, Redirect, Request, Response
from .forms import Field, in_charset, is_multipart, with_boundary, write_form
from .operation import Call, Operation, excerpt, unreadable, url_of
from .parameters import Parameter
from .patches import MERGE_PATCH, write_merge_patch
from .unrecognised import unrecognised_members

T_co = TypeVar("T_co", covariant=True)
Body: TypeAlias = Type | Literal["text", "bytes"]
Content: TypeAlias = Mapping[str, Body]
"""Bodies by media type."""

_TEXT = Text()
_RAW_BODIES: dict[Body, Type] = {"text": _TEXT, "bytes": Binary("base64")}
_IF_THE_SCHEMA_IS_WRONG = "If the schema is at fault, correct it under overlays in api.toml."
_PART_OF_A_RESULT = (206, 207, 226)
"""Statuses whose body must not pass for the whole."""


@dataclass(frozen=True, kw_only=True, eq=False)
class RestOperation(Operation[T_co]):
    messages: JsonMessages
    method: str
    parameters: tuple[Parameter, ...] = ()
    request: Content = field(default_factory=dict)
    request_required: bool = False
    form: str = ""
    """The media type in which the parameters of the location "form" are sent."""
    twins: tuple[str, ...] = ()
    """The media types that are a JSON reply in another format."""
    replies: Mapping[str, Content]
    """The documented replies, by status: "200", "4XX" or "default"."""
    outcomes: tuple[str, ...] = ()
    """The statuses from 300 to 399 that are results."""
    extensions: Mapping[str, str] = field(default_factory=dict)
    """The operation's `x-` members whose values are texts."""

    @property
    def arguments(self) -> list[Member]:
        needs_the_form = self.request_required and not self.request
        found: list[Member] = [
            p if p.location != "form" or needs_the_form else replace(p, required=False)
            for p in self.parameters
        ]
        if self.request:
            types = [cast(Type, _RAW_BODIES.get(body, body)) for body in self.request.values()]
            is_required = self.request_required and not self.form
            found.append(Member("body", "", OneOf(types), required=is_required))
        is_open = any("*" in each or is_multipart(each) for each in self.request)
        if is_open or len(self.request) > 1:
            media_type = Text(allowed=() if is_open else tuple(self.request))
            doc = "Needed if the body does not settle it."
            found.append(Member("content_type", "", media_type, required=False, doc=doc))
        if len(offered := self.success_types) > 1:
            doc = f"Decides the type of the result. The default is {offered[0]}."
            found.append(Member("accept", "", _TEXT, required=False, doc=doc))
        return found

    @cached_property
    def _successes(self) -> list[Content]:
        return [content for status, content in self.replies.items() if status.startswith("2")]

    @cached_property
    def success_types(self) -> list[str]:
        contents = self._successes or [self.replies.get("default", {})]
        return list(dict.fromkeys(t for content in contents for t in content))

    def build(
        self,
        arguments: Mapping[str, object],
        base_url: str,
        path: str,
        constant: Headers,
        *,
        strict: bool,
    ) -> Request:
        return Check(strict, "request").run(
            lambda at: self._build(arguments, base_url, path, constant, at)
        )

    def _build(
        self,
        arguments: Mapping[str, object],
        base_url: str,
        path: str,
        constant: Headers,
        at: Place,
    ) -> Request:
        headers = self._accept(arguments.get("accept"))
        given: dict[str, str] = {}
        joined: dict[str, list[str]] = {"query": [], "cookie": []}
        for parameter in (p for p in self.parameters if p.location != "form"):
            value, here = arguments.get(parameter.name), (at, parameter.name)
            if value is None:
                if parameter.required:
                    parameter.check_constant(constant, here)
            elif parameter.location == "path":
                path = path.replace(f"{{{parameter.wire_name}}}", parameter.write(value, here))
            elif parameter.location == "header":
                given[parameter.wire_name] = parameter.write(value, here)
            else:
                joined[parameter.location].append(parameter.write(value, here))
        if joined["cookie"]:
            headers["Cookie"] = "; ".join(joined["cookie"])
        media_type, body = self._body(arguments, at)
        if media_type:
            check_header(media_type, (at, "content_type"))
            headers["Content-Type"] = media_type
        url = _url(base_url, path, [pair for pair in joined["query"] if pair])
        return Request(
            self.method, url, Headers([*headers.items(), *constant.items(), *given.items()]), body
        )

    def _body(self, arguments: Mapping[str, object], at: Place) -> tuple[str, bytes]:
        """The request's media type and body. Both are empty if there is no body."""
        value, chosen = arguments.get("body"), arguments.get("content_type")
        form = [(p, arguments.get(p.name)) for p in self.parameters if p.location == "form"]
        fields: list[Field] = [(p, v, (at, p.name)) for p, v in form if v is not None]
        if fields and (value is not None or chosen is not None):
            raise UsageError(f"{self.method_name} takes the fields of a form or a body, not both")
        if fields or (self.request_required and not self.request):
            for parameter in (p for p, given in form if p.required and given is None):
                wrong_type(ABSENT, "a value", (at, parameter.name))
            return write_form(self.form, fields)
        if value is None and not self.request_required:
            return "", b""
        documented, media_type = self._content_type(value, chosen)
        described = self.request[documented]
        if documented.startswith(MERGE_PATCH) and not isinstance(described, str):
            patch = write_merge_patch(described, value, at)
            return media_type, in_charset(patch, charset_of(media_type), at)
        body = write_body(described, value, charset_of(media_type), at)
        return with_boundary(media_type, body), body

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
            says_more = "*" in documented or is_multipart(documented) or charset_of(str(chosen))
            return documented, str(chosen) if says_more else documented
        fitting = [t for t, body in self.request.items() if takes(body, value)]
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

    def _asked_for(self, arguments: Mapping[str, object]) -> str:
        offered, accept = self.success_types, arguments.get("accept")
        return self._documented("accept", accept, offered) if accept else next(iter(offered), "")

    def _without_unwanted_twins(self, content: Content, arguments: Mapping[str, object]) -> Content:
        """Drops the twins that no argument names, so that a gateway's text is not a result."""
        if not self.twins or self._asked_for(arguments) in self.twins:
            return content
        words = {value.lower() for value in arguments.values() if isinstance(value, str)}
        unwanted = [twin for twin in self.twins if not words & {twin, twin.rpartition("/")[2]}]
        return {name: body for name, body in content.items() if name not in unwanted}

    def splitter(
        self, arguments: Mapping[str, object], head: Response | None, *, strict: bool = False
    ) -> Splitter | None:
        wanted = self._asked_for(arguments)
        contents = [self._success_content(head) or {}] if head else list(self.replies.values())
        contents = [self._without_unwanted_twins(content, arguments) for content in contents]
        body: Body = next((content[wanted] for content in contents if wanted in content), "bytes")
        streamable = self._streamable(body)
        if streamable is None or (head and _type_of(head, contents[0], wanted) != wanted):
            return None
        return JsonSplitter(
            streamable, charset_of(head.media_type) if head else None, strict=strict
        )

    def request_streamable(self, arguments: Mapping[str, object]) -> JsonStreamable | None:
        if not self.request:
            return None
        documented, sent = self._content_type(arguments.get("body"), arguments.get("content_type"))
        if (charset_of(sent) or "utf-8").lower() not in ("utf-8", "utf8"):
            raise UsageError(f"an upload is written in UTF-8, so it cannot be sent as {sent}")
        return self._streamable(self.request[documented])

    def _streamable(self, body: Body) -> JsonStreamable | None:
        return None if isinstance(body, str) else self.messages.streamables.get(body)

    def content_for(self, status: int) -> Content | None:
        keys = [str(status), f"{status // 100}XX"]
        # Beside a documented success, "default" describes the errors.
        if status >= 300 or not self._successes:
            keys.append("default")
        return next((self.replies[key] for key in keys if key in self.replies), None)

    def _success_content(self, response: Response) -> Content | None:
        """An undocumented success, such as 200 for 202, has the bodies of the documented ones."""
        content = self.content_for(response.status)
        if content is not None or response.status in _PART_OF_A_RESULT:
            return content
        if not response.body.strip() and not all(self._successes):
            return {}
        return {t: body for c in reversed(self._successes) for t, body in c.items()} or None

    def read(self, call: Call[Any], response: Response) -> T_co:
        strict, arguments = call.strict_reply, call.arguments
        if not response.is_success:
            if str(response.status) in self.outcomes:
                if response.status == 304:
                    return cast(T_co, None)
                if location := response.headers.get("Location"):
                    return cast(T_co, Redirect(response.status, location))
            raise self.failures.error(self.name, response, self._error_detail(response))
        content = self.content_for(response.status) if strict else self._success_content(response)
        if content is None:
            raise unreadable(self.name, response, f"status {response.status} is not documented")
        if content and response.status in (204, 205):
            got = f"status {response.status}, which has no content"
            raise unreadable(self.name, response, f"expected a body, got {got}")
        try:
            if not content:
                if self.failures.when:
                    self.failures.raise_if_refusal(self, response, _plain_json(response))
                return cast(T_co, _undescribed(call, response))
            content = self._without_unwanted_twins(content, arguments)
            asked = None if strict else self._asked_for(arguments)
            result = _read_content(content, response, asked, strict=strict)
        except InvalidMessage as error:
            if self.failures.when:  # A refusal often lacks what the result requires.
                self.failures.raise_if_refusal(self, response, _plain_json(response))
            refusal = unreadable(self.name, response, error, error.partial)
            if any(fault.path for fault in error.faults):
                refusal.args = (f"{refusal}\n{_IF_THE_SCHEMA_IS_WRONG}",)
            raise refusal from error
        self.failures.raise_if_refusal(self, response, result)
        if why := unrecognised_members(result, response):
            raise unreadable(self.name, response, why, result)
        return cast(T_co, result)

    def _error_detail(self, response: Response) -> object:
        content = self.content_for(response.status) or {}
        try:
            detail = _read_content(content, response, "")
        except InvalidMessage:
            return None
        return None if unrecognised_members(detail, response) else detail


def _url(base_url: str, path: str, pairs: list[str]) -> str:
    """A path may have a query of its own, in which a query parameter takes its namesake's place."""
    path, _, own = path.partition("#")[0].partition("?")
    given = tuple(pair.partition("=")[0] + "=" for pair in pairs)
    kept = [p for p in own.split("&") if p and not p.startswith(given) and not p.endswith("}")]
    return url_of(base_url, path) + (f"?{'&'.join(kept + pairs)}" if kept or pairs else "")


def takes(body: Body, value: object) -> bool:
    if isinstance(body, str):
        return isinstance(value, str if body == "text" else bytes)
    return codec_of(body).takes(value)


def write_body(body: Body, value: object, charset: str | None, at: Place) -> bytes:
    if not isinstance(body, str):
        return in_charset(documents.write(body, value, at), charset, at)
    if not takes(body, value):
        report(at, f"expected the body as {body}, got {type(value).__name__}")
        return b""
    if isinstance(value, bytes):
        return value
    data = _TEXT.format(value, at).encode(errors="replace")
    return in_charset(data, charset or declared_encoding(data), at)


def _type_of(response: Response, content: Content, asked: str | None) -> str | None:
    """The documented media type of a reply. With `asked`, it may come under another label."""
    found = best_match(response.media_type, content)
    if found is not None or asked is None:
        return found
    meant = asked if asked in content else next(iter(content)) if len(content) == 1 else None
    if meant is None:
        return None
    if not isinstance(content[meant], str):
        return meant if is_other_json_label(response.media_type, meant) else None
    is_file = is_other_file_label(response.media_type, meant, response.body)
    return meant if is_file and not response.is_web_page else None


def _read_content(
    content: Content, response: Response, asked: str | None, *, strict: bool = False
) -> object:
    got = response.media_type or "no media type"
    expected = f"expected {' or '.join(content)}, got {got}"
    media_type = _type_of(response, content, asked)
    if media_type is None:
        raise invalid(f"{expected}: {excerpt(response)}")
    try:
        body = content[media_type]
        return read_body(body, response.body, response.media_type, "reply", strict=strict)
    except InvalidMessage as error:
        if best_match(response.media_type, content) or error.partial is not None:
            raise
        raise InvalidMessage(
            [Fault("", f"{expected}: {excerpt(response)}"), *error.faults]
        ) from None


def _plain_json(response: Response) -> object:
    try:
        return read_body(ANYTHING, response.body, response.media_type, "reply")
    except InvalidMessage:
        return None


def _undescribed(call: Call[Any], response: Response) -> bytes | None:
    """The body of a success that is documented without one."""
    if not response.body.strip():
        return None
    if response.is_web_page:
        raise invalid(f"expected no body, got a web page: {excerpt(response)}")
    if call.strict_reply:
        raise invalid(f"expected no body, got: {excerpt(response)}")
    call.warn("a body that the schema lacks; it is returned as bytes")
    return response.body


def read_body(
    body: Body, data: bytes, media_type: str, direction: Direction, *, strict: bool = False
) -> object:
    charset = charset_of(media_type)
    if not isinstance(body, str):
        return documents.decode(body, data, strict=strict, charset=charset, direction=direction)
    try:
        if body == "bytes":
            return data
        return as_utf8(data, charset or declared_encoding(data)).decode()
    except UnicodeDecodeError as error:
        raise invalid(f"the text is not valid UTF-8, and names no charset: {error}") from None
