"""WS-Security for requests: a timestamp, a username token and an X.509 signature."""

from __future__ import annotations

import hashlib
import secrets
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from uuid import uuid4

from lxml import etree

from ...errors import UsageError
from ...scalars.escaping import NOT_XML
from ...schema.names import local_name, namespace_of
from ...xml.parsing import Node, parse_own, tag_of
from ..certificate import ClientCertificate
from ..wire import Request
from .signature import Signer

_OASIS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss"
_WSSE = f"{_OASIS}-wssecurity-secext-1.0.xsd"
_WSU = f"{_OASIS}-wssecurity-utility-1.0.xsd"
_BASE64 = f"{_OASIS}-soap-message-security-1.0#Base64Binary"
_X509 = f"{_OASIS}-x509-token-profile-1.0#X509v3"
_PASSWORD = f"{_OASIS}-username-token-profile-1.0#Password"
_ID = f"{{{_WSU}}}Id"
_TIMESTAMP = f"{{{_WSU}}}Timestamp"
_USERNAME_TOKEN = f"{{{_WSSE}}}UsernameToken"
SECURITY = f"{{{_WSSE}}}Security"

_LONGEST_LIFETIME = 365 * 24 * 3600


@dataclass(frozen=True, kw_only=True)
class WsSecurity:
    """A WS-Security header, made anew for each attempt. Signatures of replies are not verified."""

    user: str | None = None
    password: str | None = field(default=None, repr=False)
    digest: bool = False
    """Send a digest of the password in place of its text."""
    sign_with: ClientCertificate | None = None
    """Signs the body, the timestamp, and any header that the WSDL's policy names."""
    suite: str | None = None
    """The policy's algorithm suite, such as "Basic256". None uses SHA-256 throughout."""
    lifetime: float | None = 300
    """Seconds until the timestamp expires. None sends no timestamp."""
    _signer: Signer | None = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if (self.user is None) != (self.password is None) or (self.digest and self.user is None):
            raise UsageError("a username token needs both user and password")
        for name, text in (("user", self.user), ("password", self.password)):
            if text is not None and (not isinstance(text, str) or NOT_XML.search(text)):
                raise UsageError(f"{name} must be a str, of characters that XML allows")
        if self.lifetime is not None and not (
            type(self.lifetime) in (int, float) and 0 < self.lifetime <= _LONGEST_LIFETIME
        ):
            raise UsageError("lifetime must be a number of seconds, above 0 and up to a year")
        if self.sign_with is not None:
            object.__setattr__(self, "_signer", Signer(self.sign_with, self.suite))
        elif self.suite is not None:
            raise UsageError("suite only applies to a signature: give sign_with too")
        elif self.user is None and self.lifetime is None:
            raise UsageError("WsSecurity needs a user, sign_with or a lifetime")


def secured(
    request: Request, settings: WsSecurity, signed_headers: Sequence[str], *, inclusive: bool
) -> Request:
    """`signed_headers` are tags, in which `*` stands for any namespace or name."""
    envelope, now = parse_own(request.body.decode()), datetime.now(UTC)
    header, body = envelope[:2]
    security = _security_in(header)
    if settings.lifetime is not None:
        timestamp = _add_only(security, _TIMESTAMP)
        _add(timestamp, f"{{{_WSU}}}Created", _time(now))
        _add(timestamp, f"{{{_WSU}}}Expires", _time(now + timedelta(seconds=settings.lifetime)))
        security.insert(0, timestamp)
    if settings.user is not None:
        _add_username_token(security, settings, _time(now))
    if settings._signer is not None:
        parts = [body, *security.findall(_TIMESTAMP)]
        for tag in signed_headers:
            parts += (security if tag == _USERNAME_TOKEN else header).iterchildren(tag)
        parts = [part for part in parts if part is not security]
        _sign(security, parts, settings._signer, inclusive=inclusive)
    return replace(request, body=etree.tostring(envelope, encoding="UTF-8", xml_declaration=True))


def secret_elements(body: bytes) -> tuple[str, ...]:
    """The elements of a request that hold the password, or against which it could be guessed."""
    if b'URI="#UsernameToken-' in body:
        return "Password", "DigestValue", "SignatureValue"
    return ("Password",) if b"UsernameToken" in body else ()


def _security_in(header: Node) -> Node:
    """A receiver takes only one such block, so one that the caller sends is added to."""
    soap = f"{{{namespace_of(tag_of(header))}}}"
    for block in header.iterfind(SECURITY):
        if block.get(soap + "actor") is None and block.get(soap + "role") is None:
            return block
    required = {soap + "mustUnderstand": "1"}
    return etree.SubElement(header, SECURITY, required, nsmap={"wsse": _WSSE, "wsu": _WSU})


def _add_username_token(security: Node, settings: WsSecurity, created: str) -> None:
    nonce, password = secrets.token_bytes(16), settings.password or ""
    if settings.digest:
        password = b64encode(hashlib.sha1(nonce + (created + password).encode()).digest()).decode()
    token, kind = _add_only(security, _USERNAME_TOKEN), "Digest" if settings.digest else "Text"
    _add(token, f"{{{_WSSE}}}Username", settings.user)
    _add(token, f"{{{_WSSE}}}Password", password, Type=_PASSWORD + kind)
    _add(token, f"{{{_WSSE}}}Nonce", b64encode(nonce).decode(), EncodingType=_BASE64)
    _add(token, f"{{{_WSU}}}Created", created)


def _sign(security: Node, parts: list[Node], signer: Signer, *, inclusive: bool) -> None:
    certificate = b64encode(signer.certificate).decode()
    tag = f"{{{_WSSE}}}BinarySecurityToken"
    token = _add(security, tag, certificate, EncodingType=_BASE64, ValueType=_X509)
    by_id = {_id_of(part): part for part in parts}
    key_info = signer.sign(security, by_id, _ID, inclusive=inclusive)
    reference = _add(key_info, f"{{{_WSSE}}}SecurityTokenReference")
    _add(reference, f"{{{_WSSE}}}Reference", URI=f"#{_id_of(token)}", ValueType=_X509)


def _id_of(node: Node) -> str:
    name = node.get(_ID) or f"{local_name(tag_of(node))}-{uuid4()}"
    node.set(_ID, name)
    return name


def _add_only(security: Node, tag: str) -> Node:
    if security.find(tag) is not None:
        raise UsageError(f"both soap_headers and security have a {local_name(tag)}; send one")
    return _add(security, tag)


def _add(parent: Node, tag: str, text: str | None = None, **attributes: str) -> Node:
    node = etree.SubElement(parent, tag, attributes)
    node.text = text
    return node


def _time(moment: datetime) -> str:
    """The Basic Security Profile allows no finer than milliseconds."""
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
