"""Operations that post an XML message in a SOAP envelope."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

from ...codec.media_types import charset_of
from ...codec.place import quoted
from ...errors import InvalidMessage, ReplyError, SoapError, UnreadableReply, invalid
from ...model import XmlElement, XmlExtra, XmlMessage, XmlModel, XmlText
from ...schema.members import Member
from ...schema.names import namespace_of
from ...schema.records import record_of
from ...schema.types import Type
from ...streams.items import Splitter
from ...xml.messages import XmlMessages
from ...xml.parsing import parse, parse_own, tag_of
from ...xml.soap import SoapFault, is_envelope
from ..envelopes import mtom
from ..envelopes.headers import Addressing
from ..envelopes.multipart import is_multipart_related
from ..wire import Headers, Request, Response, StreamedResponse
from .operation import RATE_LIMITS, Call, Operation, excerpt, unreadable, url_of
from .unrecognised import name_of, soap_reference, unrecognised_children

T_co = TypeVar("T_co", covariant=True)

_MODULES = ("models", "operations")
"""A method names these, so an argument of such a name has an underscore after it."""
_LONGEST_EMPTY_ENVELOPE = 2**16
_MUST_UNDERSTAND = re.compile(r'<[^>]*:mustUnderstand="(?:1|true)"')
_PLUMBING = re.compile(r"/addressing$|/oasis-200401-wss-")
"""Namespaces of headers that servers add unasked, and that do not change what a body means."""


@dataclass(frozen=True, slots=True)
class MessagePart:
    """The part of a message that an operation uses: all of it, or some elements in one field."""

    root: type[Any]
    field: str | None = None
    models: tuple[type, ...] = ()
    """Which of the field's elements, if it is a choice."""
    is_list: bool = False
    doc: str = ""

    @property
    def value_type(self) -> Type:
        """The type of one value of a request's part."""
        if self.field is None:
            return self.root
        return self.models[0] if self.models else record_of(self.root).by_name[self.field].each

    def wrap(self, value: object) -> Any:
        if self.field is None:
            return value
        return self.root(**{self.field: [value] if self.is_list else value})

    def pick(self, message: object) -> list[Any]:
        if not isinstance(message, self.root):
            return []
        if self.field is None:
            return [message]
        found = getattr(message, self.field)
        values = found if self.is_list else [] if found is None else [found]
        return [value for value in values if not self.models or isinstance(value, self.models)]


@dataclass(frozen=True, kw_only=True, eq=False)
class SoapOperation(Operation[T_co]):
    messages: XmlMessages
    action: str = ""
    addressing: Addressing | None = None
    signed_headers: tuple[str, ...] = ()
    """The tags of what the policy wants signed besides the body and the timestamp."""
    inclusive_c14n: bool = False
    confidential: bool = False
    """Whether the policy wants the request encrypted."""
    request: MessagePart
    headers: Mapping[str, MessagePart] | None = None
    """SOAP header blocks, by argument."""
    reply: MessagePart | None
    """Where the result is in the reply, or None for a one-way operation."""
    many: bool = False
    """Whether the result is a list of all that `reply` picks."""
    streamed: type | None = None
    """The result's model, if that is a header and one long list."""
    errors: MessagePart | None = None
    """Where an API that does not use SOAP faults puts its errors."""

    @property
    def arguments(self) -> list[Member]:
        request = self.request.value_type
        own = record_of(request).members if isinstance(request, type) else None
        found = [Member("value", "", request)] if own is None else list(own)
        found = [replace(m, name=f"{m.name}_") if m.name in _MODULES else m for m in found]
        for name, part in (self.headers or {}).items():
            found.append(Member(name, "", part.value_type, required=False, doc=part.doc))
        return found

    def build(
        self,
        arguments: Mapping[str, object],
        base_url: str,
        path: str,
        constant: Headers,
        *,
        strict: bool,
    ) -> Request:
        message = self.request.wrap(arguments["body"])
        if not isinstance(message, self.request.root):
            raise invalid(f"expected {self.request.root.__name__}, got {type(message).__name__}")
        blocks = [
            self.messages.as_element(part.wrap(arguments[argument]), strict=strict)
            for argument, part in (self.headers or {}).items()
            if arguments.get(argument) is not None
        ]
        if blocks:
            message = replace(message, soap_headers=(*message.soap_headers, *blocks))
        body = self.messages.encode(message, envelope=True, strict=strict)
        if self.messages.soap_version == "1.1":
            headers = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": f'"{self.action}"'}
        else:
            action = f'; action="{self.action}"' if self.action else ""
            headers = {"Content-Type": f"application/soap+xml; charset=utf-8{action}"}
        return Request("POST", url_of(base_url, path), Headers(headers) | constant, body)

    def splitter(
        self, arguments: Mapping[str, object], head: Response | None, *, strict: bool = False
    ) -> Splitter | None:
        media_type = head.media_type if head else ""
        if self.streamed is None or "html" in media_type:
            return None
        if is_multipart_related(media_type):
            splitter = self.messages.splitter(self.streamed, "utf-8", strict=strict)
            return mtom.MtomSplitter(splitter, media_type)
        return self.messages.splitter(self.streamed, charset_of(media_type), strict=strict)

    def read(self, call: Call[Any], response: Response) -> T_co:
        is_whole = response.body and not isinstance(response, StreamedResponse)
        if not (is_whole and is_multipart_related(response.media_type)):
            return self._read_envelope(call, response)
        try:
            body, unused = mtom.unpack(response.body, response.media_type)
        except InvalidMessage as error:
            self._raise_refusal(None, response)
            raise unreadable(self.name, response, error) from error
        headers = response.headers | {"Content-Type": mtom.UNPACKED}
        try:
            result = self._read_envelope(call, Response(response.status, headers, body))
        except ReplyError as error:
            if unused:  # The envelope alone would lose them.
                error.headers, error.body = response.headers, response.body
            raise
        if unused:
            raise unreadable(self.name, response, mtom.describe_unused(unused), result)
        return result

    def _read_envelope(self, call: Call[Any], response: Response) -> T_co:
        if self.reply is None and response.is_success and _has_no_message(response):
            return cast(T_co, None)
        try:
            message = self._decode(response, strict=call.strict_reply)
        except InvalidMessage as error:
            raise self._undecodable(response, error, strict=call.strict_reply) from error
        self._raise_refusal(message, response)
        result = self._result(message, response)
        for block in message.soap_headers:
            if block.position is not None:
                call.warn(f"the unknown element {quoted(name_of(block))} after the SOAP body")
            elif _MUST_UNDERSTAND.match(block.xml) and not self._is_known(block, call):
                header = f"the unknown SOAP header {quoted(name_of(block))}"
                if not _PLUMBING.search(_namespace(block)):
                    raise unreadable(self.name, response, f"{header} must be understood", result)
                call.warn(f"{header}, with mustUnderstand")
        if why := soap_reference(response, result):
            raise unreadable(self.name, response, why)
        if why := unrecognised_children(result, response):
            raise unreadable(self.name, response, why, result)
        return cast(T_co, result)

    def _is_known(self, block: XmlElement, call: Call[Any]) -> bool:
        namespace = _namespace(block)
        is_addressing = self.addressing and namespace == self.addressing.namespace
        if is_addressing or namespace in call.header_namespaces:
            return True
        try:
            self.messages.decode(block.xml)
        except InvalidMessage:
            return False
        return True

    def _decode(self, response: Response, *, strict: bool) -> XmlMessage:
        media_type = response.media_type if "/" in response.media_type else None
        return self.messages.decode(response.body, media_type, strict=strict)

    def _undecodable(
        self, response: Response, error: InvalidMessage, *, strict: bool
    ) -> ReplyError:
        partial, reference = error.partial, soap_reference(response)
        # A flaw in an error message must not hide the refusal.
        with suppress(InvalidMessage):
            message = self._decode(response, strict=False) if strict else partial
            self._raise_refusal(message, response, whole=strict)
        self._raise_refusal(None, response)
        if response.is_web_page:
            return unreadable(self.name, response, f"it is a web page: {excerpt(response)}")
        if reference:
            return unreadable(self.name, response, f"{reference}: {error}")
        try:
            return unreadable(self.name, response, error, self._result(partial, response))
        except UnreadableReply:
            return unreadable(self.name, response, error)

    def _raise_refusal(
        self, message: XmlMessage | None, response: Response, *, whole: bool = True
    ) -> None:
        if isinstance(message, SoapFault):
            raise self._fault(response, message) from None
        errors = self.errors.pick(message) if self.errors else []
        if not errors and (response.is_success or response.status == 500):
            self.failures.raise_if_refusal(self, response, message, whole=whole)
        if errors or not response.is_success:
            detail = errors if self.errors and self.errors.is_list else next(iter(errors), None)
            refusal = self.failures.error(self.name, response, detail or None)
            receipts = self.reply.pick(message) if self.reply and self.reply.field else []
            if errors and receipts and not self.safe:
                # Taken for a refusal, it would be sent again.
                said = "; ".join(refusal.texts) or excerpt(response)
                why = f"it holds both a result and an error: {said}"
                raise unreadable(self.name, response, why, receipts if self.many else receipts[0])
            raise refusal from None

    def _result(self, message: XmlMessage | None, response: Response) -> object:
        if self.reply is None or not isinstance(message, self.reply.root):
            expected = self.reply.root.__name__ if self.reply else "no message"
            raise unreadable(
                self.name, response, f"expected {expected}, got {type(message).__name__}"
            )
        results = self.reply.pick(message)
        if self.reply.field is not None:
            # The caller sees only the part, so what stands beside it must not vanish.
            others = len(replace(self.reply, models=()).pick(message)) - len(results)
            if others or (message.extra and not results):
                raise unreadable(
                    self.name, response, "it holds elements that answer something else"
                )
            if message.extra and isinstance(results[0], XmlModel):
                results[0].extra += tuple(map(_adopted, message.extra))
        if self.many:
            return results
        if len(results) != 1:
            raise unreadable(self.name, response, f"expected one answer, got {len(results)}")
        return results[0]

    def _fault(self, response: Response, fault: SoapFault) -> ReplyError:
        detail = next((entry for entry in fault.detail if isinstance(entry, XmlMessage)), None)
        if response.status in (401, 403, *RATE_LIMITS):
            return self.failures.error(self.name, response, detail)
        kind = self.failures.exceptions.get(type(detail), SoapError)
        error = self.failures.build(
            kind, self.name, response, detail, f"{fault.code}: {fault.text}"
        )
        if isinstance(error, SoapError):
            error.code, error.text = fault.code, fault.text
        error.codes = error.codes or (fault.code,)
        error.texts = error.texts or (fault.text,)
        return error


def _namespace(block: XmlElement) -> str:
    return namespace_of(tag_of(parse_own(block.xml)))


def _has_no_message(response: Response) -> bool:
    """Servers answer a one-way operation with nothing, or with an envelope whose body is empty."""
    if len(response.body) > _LONGEST_EMPTY_ENVELOPE:
        return False
    try:
        root = parse(response.body, charset_of(response.media_type))
    except InvalidMessage:
        return not response.body.strip()
    body = root.find("{*}Body") if is_envelope(root) else None
    return body is not None and not len(body) and not (body.text or "").strip()


def _adopted(extra: XmlExtra) -> XmlExtra:
    """An extra of the message around a result, without its position in that message."""
    return (
        replace(extra, position=0) if isinstance(extra, XmlText) else replace(extra, position=None)
    )
