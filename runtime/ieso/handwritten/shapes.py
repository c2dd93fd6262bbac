"""The places where the guide allows the WSDL more than one shape. `needs.toml` lists them."""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol, TypeVar, overload, runtime_checkable

from lxml import etree

from ... import XmlElement
from ...extend import XmlModel
from .. import _codecs as codecs
from .. import _operations as operations
from .. import models

M = TypeVar("M", bound=XmlModel)

TOKEN_HEADER = "ws-auth-token"


def instructions_in(reply: models.RetrieveDispatchResponse) -> list[models.DispatchInstruction]:
    """A reply's instructions. Either level can be the one that repeats (sections 2.2 and 3.2)."""
    groups = _listed(reply.dispatch_instructions)
    return [found for group in groups for found in _listed(group.dispatch_instruction)]


def _listed(member: list[M] | M | None) -> list[M]:
    return member if isinstance(member, list) else [member] if member else []


@runtime_checkable
class HasOffsetAndLimit(Protocol):
    offset: int | None
    limit: int | None


@overload
def paging_of(request: HasOffsetAndLimit, filters: object) -> HasOffsetAndLimit: ...
@overload
def paging_of(request: object, filters: HasOffsetAndLimit) -> HasOffsetAndLimit: ...
def paging_of(request: object, filters: object) -> HasOffsetAndLimit:
    """Whichever of the two has the offset and the limit. Section 2.2 leaves that open."""
    return next(part for part in (request, filters) if isinstance(part, HasOffsetAndLimit))


def page_request(
    filters: models.Filters, offset: int, limit: int
) -> models.RetrieveDispatchRequest:
    filters = replace(filters)
    request = models.RetrieveDispatchRequest(filters=filters)
    paging = paging_of(request, filters)
    paging.offset, paging.limit = offset, limit
    return request


def token_header(token: str) -> XmlElement:
    """The token's header block as the WSDL declares it, or else in the requests' namespace."""
    for name, part in (operations.RETRIEVE_DISPATCH.headers or {}).items():
        if name == "ws_auth_token":
            return codecs.MESSAGES.as_element(part.wrap(token))
    login = codecs.MESSAGES.as_element(models.LoginRequest(username=token, password=token))
    namespace = etree.QName(etree.fromstring(login.xml)).namespace
    header = etree.Element(etree.QName(namespace, TOKEN_HEADER))
    header.text = token
    return XmlElement(etree.tostring(header, encoding="unicode"))
