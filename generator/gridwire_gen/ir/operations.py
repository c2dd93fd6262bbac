"""REST and SOAP operations: what each sends, and what it may get back."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ..errors import Position
from .types import Branch, Type


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    location: Literal["path", "query", "header", "cookie", "form"]
    type: Type
    required: bool
    style: str
    explode: bool
    position: Position = field(compare=False)
    doc: str = field(default="", compare=False)
    default: str | None = None
    examples: tuple[str, ...] = field(default=(), compare=False)
    media_type: str = ""
    """The media type of a field in a multipart form, if the schema gives one."""
    allow_reserved: bool = False


@dataclass(frozen=True, slots=True)
class Body:
    media_type: str
    type: Type | Literal["text", "bytes", "form"]
    """A form is made of the parameters whose location is "form"."""
    is_twin: bool = False
    """Whether it is a JSON reply in another format, which a caller gets only by asking."""


@dataclass(frozen=True, slots=True)
class ReplyHeader:
    """Callers get it as text, so it has no `Type`."""

    name: str
    required: bool
    keywords: tuple[tuple[str, str], ...]
    """The keywords of its schema, each with its value as JSON."""


@dataclass(frozen=True, slots=True)
class Reply:
    status: str
    """Such as "200", "4XX" or "default"."""
    bodies: tuple[Body, ...]
    headers: tuple[ReplyHeader, ...] = ()


@dataclass(frozen=True, slots=True, order=True)
class Credential:
    """A security scheme, as one operation asks for it."""

    scheme: str
    """Such as "basic", "oauth2" or "API key in header x-key"."""
    scopes: tuple[str, ...] = ()
    flows: tuple[str, ...] = ()
    """The ways to get a token, each with its address."""


PAGING_PARAMETERS = ("page", "offset", "cursor", "size", "start", "end")
"""The settings of a `Paging` that name a parameter."""


@dataclass(frozen=True, slots=True)
class Paging:
    """How an operation's result is cut into pages and windows."""

    settings: tuple[tuple[str, str | int | tuple[str, ...]], ...]
    """The arguments of the runtime's `Paging`, but with the parameters' names on the wire."""
    item: Type
    """What an iterator yields."""


@dataclass(frozen=True, slots=True, kw_only=True)
class _Operation:
    name: str
    path: str
    position: Position = field(compare=False)
    doc: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class RestOperation(_Operation):
    method: str
    parameters: tuple[Parameter, ...]
    request: tuple[Body, ...]
    request_required: bool
    replies: tuple[Reply, ...]
    header_aliases: tuple[tuple[str, str], ...] = ()
    extensions: tuple[tuple[str, str], ...] = ()
    logins: tuple[tuple[Credential, ...], ...] = ((),)
    """A call needs all the credentials of one of these."""
    paging: Paging | None = None

    @property
    def form(self) -> str:
        """The media type of its form, if it has one: the last of the request's."""
        has_form = any(parameter.location == "form" for parameter in self.parameters)
        return self.request[-1].media_type if has_form else ""

    @property
    def successes(self) -> tuple[Reply, ...]:
        named = tuple(reply for reply in self.replies if reply.status.startswith("2"))
        return named or tuple(reply for reply in self.replies if reply.status == "default")

    @property
    def redirects(self) -> tuple[str, ...]:
        """The documented redirects that are results. Any other says that no change was made."""
        statuses = {reply.status for reply in self.replies}
        reads = self.method in ("GET", "HEAD")
        possible = ("301", "302", "303", "307", "308") if reads else ("302", "303")
        return tuple(status for status in possible if statuses & {status, "3XX"})

    @property
    def may_be_unchanged(self) -> bool:
        """Whether a 304 can reach the caller. One that answers the client's own question cannot."""
        asks = {p.name.lower() for p in self.parameters} & {"if-none-match", "if-modified-since"}
        headers = {header.name.lower() for reply in self.successes for header in reply.headers}
        client_asks = self.method == "GET" and headers & {"etag", "last-modified"} and not asks
        return not client_asks and any(reply.status == "304" for reply in self.replies)

    @property
    def results(self) -> list[Body]:
        return [body for reply in self.successes for body in reply.bodies]

    @property
    def failures(self) -> tuple[Reply, ...]:
        return tuple(reply for reply in self.replies if reply not in self.successes)


@dataclass(frozen=True, slots=True)
class MessagePart:
    """What an operation means of a message: all of it, or some elements in one of its fields."""

    root: Branch
    field: str | None = None
    """Its id."""
    elements: tuple[str, ...] = ()
    """Which of the field's elements, if it is a choice."""


Need: TypeAlias = Literal[
    "basic", "client certificate", "password digest", "signature", "timestamp", "username token"
]


@dataclass(frozen=True, slots=True)
class Policy:
    """What a WSDL asks of a request besides its content."""

    addressing: str = ""
    """The namespace of the WS-Addressing headers to send, if any."""
    needs: tuple[Need, ...] = ()
    """What the caller must give the client."""
    unmet: tuple[str, ...] = ()
    """The assertions that no client of ours meets, each as `prefix:name`."""
    signed_headers: tuple[str, ...] = ()
    """What a signature must cover besides body and timestamp, as `{namespace}name` or with `*`."""
    suite: str = ""
    """The algorithm suite of the signature, if one is needed."""
    inclusive_c14n: bool = False
    """Whether a signature must use inclusive canonicalization, in place of exclusive."""
    confidential: bool = False
    """Whether it asks for encryption of any kind, or may do so in a part that is not read."""


@dataclass(frozen=True, slots=True, kw_only=True)
class SoapOperation(_Operation):
    action: str
    request: MessagePart
    reply: MessagePart | None
    many: bool = False
    errors: MessagePart | None = None
    headers: tuple[Branch, ...] = ()
    faults: tuple[Branch, ...] = ()
    reply_headers: tuple[str, ...] = ()
    """The names of their elements."""
    policy: Policy = Policy()
    addressing_action: str = ""
    """The value of `wsa:Action`, if the policy asks for WS-Addressing."""


Operation: TypeAlias = RestOperation | SoapOperation
