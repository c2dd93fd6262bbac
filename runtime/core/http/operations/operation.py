"""What all operations share: how one is called and paged, and how a reply becomes an error."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Generic, TypeAlias, TypeVar

from ...codec.charsets import as_utf8
from ...codec.media_types import charset_of
from ...errors import (
    AuthenticationError,
    Fault,
    InvalidMessage,
    RateLimited,
    Refused,
    ReplyError,
    UnreadableReply,
)
from ...model import JsonModel, XmlElement, XmlModel, walk
from ...schema.members import Member
from ...schema.names import local_name
from ...schema.records import record_of
from ...streams.items import Splitter
from ..wire import Headers, Request, Response, StreamedResponse, retry_after

WirePath: TypeAlias = tuple[str, ...]
"""The members that lead to a value in a reply, by their names on the wire, or ("header Name",)."""

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
E = TypeVar("E", bound=ReplyError)

RATE_LIMITS = (429, 509)
_LONGEST_EXCERPT = 500


@dataclass(frozen=True, kw_only=True)
class Paging:
    """How an operation's result is cut into pages and windows, as `[[pages]]` in api.toml has it.

    Texts name the method's arguments. At most one of `page`, `offset` and `next` is set.
    """

    page: str = ""
    first_page: int = 1
    offset: str = ""
    cursor: str = ""
    size: str = ""
    items: WirePath = ()
    """Empty if the reply is the list itself."""
    columns: WirePath = ()
    """The names of the columns, if each item is a row of bare values."""
    total: WirePath = ()
    total_pages: WirePath = ()
    next: WirePath = ()
    """The value for `cursor` or, without one, the next page's URL."""
    stable: bool = False
    """Whether items keep their places while the pages are read, so that none is read twice."""
    start: str = ""
    end: str = ""
    end_included: bool = False
    longest_days: int = 0
    longest_hours: int = 0
    zone: str = ""
    """Whose calendar the days are counted by. Without one, a day has 24 hours."""


@dataclass(frozen=True, kw_only=True)
class Failures:
    """How one API reports errors."""

    exceptions: Mapping[type, type[Refused]] = field(default_factory=dict)
    """The exception for each model that an error's detail can be."""
    codes: tuple[str, ...] = ()
    """The fields, at any depth of a detail, that hold codes."""
    texts: tuple[str, ...] = ()
    transaction_ids: tuple[str, ...] = ()
    when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The values that make a reply a refusal, by their member's name on the wire."""

    def raise_if_refusal(
        self, operation: Operation[Any], response: Response, message: object, *, whole: bool = True
    ) -> None:
        """Raises for a reply that says no in its body, whatever its status says.

        Beside results, or a part that was not read, the no may be for only some of what was sent.
        """
        if not (self.when and (verdict := self._verdict(message))):
            return
        said = " is ".join(verdict)
        is_cut = not whole or (isinstance(response, StreamedResponse) and response.items)
        error: ReplyError
        if not operation.read_only and (is_cut or self._has_results(message)):
            said += ", perhaps only in part"
            error = self.build(UnreadableReply, operation.name, response, message, said)
            error.partial = message
        else:
            kind = self.exceptions.get(type(message), Refused)
            error = self.build(kind, operation.name, response, message, said)
        error.codes = error.codes or (verdict[1],)
        raise error from None

    def _verdict(self, value: object) -> tuple[str, str] | None:
        """The name and the text that say no."""
        return next(((n, t) for n, t in _single_values(value) if t in self.when.get(n, ())), None)

    def _has_results(self, value: object, name: str = "", *, required: bool = True) -> bool:
        """Whether there are items, or an optional part, that are not the reasons for a refusal."""
        reasons = (*self.codes, *self.texts)
        if isinstance(value, list) and name.lower() not in ("error", "errors"):
            return not all(name in reasons and isinstance(item, str | int) for item in value)
        if isinstance(value, XmlModel | JsonModel):
            members = record_of(type(value)).members
            parts = [(m.name, getattr(value, m.name), m.required) for m in members]
            extras = value.extra if isinstance(value, XmlModel) else [value.extra]
            parts += [("", extra, True) for extra in extras]
        elif isinstance(value, dict):
            parts = [(key, inner, False) for key, inner in value.items()]
        else:
            return isinstance(value, XmlElement)
        is_expected = required or self._verdict(value) or _values(value, reasons)
        if not is_expected and any(_single_values(value)):
            return True
        return any(self._has_results(part, key, required=must) for key, part, must in parts)

    def error(self, operation: str, response: Response, detail: object = None) -> ReplyError:
        if response.status in (401, 403):
            return self.build(AuthenticationError, operation, response, detail)
        if response.status in RATE_LIMITS:
            limited = self.build(RateLimited, operation, response, detail)
            limited.retry_after = retry_after(response.headers)
            return limited
        model = type(detail[0] if isinstance(detail, list) and detail else detail)
        return self.build(self.exceptions.get(model, Refused), operation, response, detail)

    def build(
        self, kind: type[E], operation: str, response: Response, detail: object, summary: str = ""
    ) -> E:
        codes, texts = _values(detail, self.codes), _values(detail, self.texts)
        said = "; ".join(filter(None, [summary, ", ".join(codes), *texts])) or excerpt(response)
        if 300 <= response.status < 400 and "Location" in response.headers:
            said = f"redirects are never followed; it points to {response.headers['Location']}"
        status = "" if response.is_success else f" with status {response.status}"
        return kind(
            f"{operation} was refused{status}{': ' if said else ''}{said}",
            status=response.status,
            headers=response.headers,
            body=response.body,
            detail=detail,
            codes=codes,
            texts=texts,
            transaction_id=next(iter(_values(detail, self.transaction_ids)), None),
        )


def _values(detail: object, names: tuple[str, ...]) -> list[str]:
    return [
        str(value)
        for path, value in walk(detail)
        if isinstance(value, str | int) and path.rpartition(".")[2].partition("[")[0] in names
    ]


def _single_values(value: object, name: str = "") -> Iterator[tuple[str, str]]:
    """Names and texts as on the wire. Lists are left out: an item does not speak for the whole."""
    if isinstance(value, XmlModel | JsonModel):
        for member in record_of(type(value)).members:
            inner = getattr(value, member.name)
            yield from _single_values(inner, local_name(member.wire_name) or name)
        yield from _single_values(value.extra)
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from _single_values(inner, key)
    elif isinstance(value, bool):
        yield name, str(value).lower()
    elif isinstance(value, str | int | Decimal):
        yield name, str(value).strip()


def excerpt(response: Response) -> str:
    """The start of a body, as one line of text."""
    try:
        data = as_utf8(response.body, charset_of(response.media_type))
    except InvalidMessage:
        data = response.body
    start = data[: 4 * _LONGEST_EXCERPT]
    text = " ".join(start.decode(errors="replace").split())
    # The dots also tell the redactor that a secret may have been cut in two.
    is_whole = len(start) == len(data) and len(text) <= _LONGEST_EXCERPT
    return text if is_whole else text[:_LONGEST_EXCERPT] + "..."


def unreadable(
    operation: str, response: Response, why: object, partial: object = None
) -> UnreadableReply:
    """The error for a reply that cannot be read. `partial` is as much of the result as could."""
    error = UnreadableReply(
        f"the reply to {operation} cannot be read: {why}",
        status=response.status,
        headers=response.headers,
        body=response.body,
    )
    error.faults = why.faults if isinstance(why, InvalidMessage) else (Fault("", str(why)),)
    error.partial = partial
    return error


@dataclass(frozen=True, kw_only=True, eq=False)
class Operation(ABC, Generic[T_co]):
    name: str
    """The operation's name in the schema."""
    method_name: str
    path: str
    """The path that follows the base URL."""
    failures: Failures
    safe: bool = False
    """Whether repeating it does no harm."""
    read_only: bool = False
    """Whether it changes none of the operator's data."""
    if_unknown: str = "Check with the operator before you send it again."
    """How to find out whether a call took effect."""
    header_aliases: Mapping[str, str] = field(default_factory=dict)
    paging: Paging | None = None

    @property
    @abstractmethod
    def arguments(self) -> list[Member]:
        """What the operation's method takes."""

    def call(self, /, **arguments: object) -> Call[T_co]:
        return Call(self, arguments)

    @abstractmethod
    def build(
        self,
        arguments: Mapping[str, object],
        base_url: str,
        path: str,
        constant: Headers,
        *,
        strict: bool,
    ) -> Request:
        """The request for a method's arguments and the client's `constant` headers, unsigned."""

    @abstractmethod
    def splitter(
        self, arguments: Mapping[str, object], head: Response | None, *, strict: bool = False
    ) -> Splitter | None:
        """The splitter for a reply that starts as `head`, or for any. None if it cannot stream."""

    @abstractmethod
    def read(self, call: Call[Any], response: Response) -> T_co:
        """The result in a response. Raises a `ReplyError` if there is none."""

    def with_main_headers(self, response: Response) -> Response:
        """The response with each header that came under an alias also under its main name."""
        headers = response.headers
        main = {name: headers[a] for a, name in self.header_aliases.items() if a in headers}
        return replace(response, headers=Headers(main) | headers) if main else response


@dataclass(frozen=True, slots=True)
class Call(Generic[T_co]):
    """An operation with its arguments. Making one checks nothing and sends nothing."""

    operation: Operation[T_co]
    arguments: Mapping[str, object] = field(repr=False)
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    strict_reply: bool = False
    """Whether the reply is held to the schema."""
    warn: Callable[[str], None] = field(default=lambda _: None, repr=False)
    """Logs what a reply has beyond the schema, where the result does not show it."""
    header_namespaces: frozenset[str] = frozenset()
    """The namespaces of the SOAP header blocks that the client adds, and so expects in a reply."""

    def read(self, response: Response) -> T_co:
        try:
            return self.operation.read(self, response)
        except UnreadableReply as error:
            # A stream has taken the items out of a list that the schema may not allow to be empty.
            is_emptied = isinstance(response, StreamedResponse) and response.items
            if not is_emptied or not all("has 0 " in fault.message for fault in error.faults):
                raise
        return self.operation.read(replace(self, strict_reply=False), response)


def url_of(base_url: str, path: str) -> str:
    return base_url.rstrip("/") + path if path else base_url
